// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_QUEUE_COPIES_H
#define NSTR_SCENARIO_QUEUE_COPIES_H

#include "ns3/wifi-mac-queue.h"

namespace ns3::scenario
{

/**
 * Queues `copies` of the MPDU that `queue` has just taken, behind it. It must have room for them.
 *
 * Its scheduler is not told. That goes by the oldest packet for each receiver, which stays the
 * same.
 */
void QueueCopies(WifiMacQueue& queue, Ptr<const WifiMpdu> like, uint32_t copies);

} // namespace ns3::scenario

#endif
