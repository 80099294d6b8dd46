// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_QUEUE_SHARE_H
#define NSTR_QUEUE_SHARE_H

#include "nstr-frame-exchange-manager.h"

namespace ns3
{

/// One half of a synchronous start.
struct NstrCarrier
{
    NstrFrameExchangeManager& link; ///< its link
    MHz_u width;                    ///< the width that it may use
};

/**
 * Shares a station's waiting data between two PPDUs, so that the longer is as short as it can be.
 *
 * @param edca the access category
 * @param first the link that fills its A-MPDU first
 * @param second the link that takes the rest
 * @param limits what holds for both PPDUs
 * @return the most bytes for the first PSDU, or none if the links do not draw on one queue
 */
std::optional<uint32_t> NstrShareQueue(QosTxop& edca,
                                       NstrCarrier first,
                                       NstrCarrier second,
                                       const NstrFrameLimits& limits);

} // namespace ns3

#endif // NSTR_QUEUE_SHARE_H
