// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_NEXT_FRAME_H
#define NSTR_NEXT_FRAME_H

#include "ns3/qos-txop.h"
#include "ns3/wifi-mac-queue-container.h"
#include "ns3/wifi-mac.h"

#include <optional>

namespace ns3
{

/// The frame that a link would send next.
struct NstrNextFrame
{
    /// Its receiver, by link or by MLD address.
    Mac48Address receiver;
    /// Its TID if it is unicast data, the only kind of frame that a policy decides about.
    std::optional<uint8_t> dataTid;
};

/// @return whether a policy decides about a frame with this header
inline bool
NstrIsUnicastData(const WifiMacHeader& header)
{
    return header.HasData() && header.IsQosData() && !header.GetAddr1().IsGroup();
}

/**
 * A quick QosTxop::PeekNextMpdu for the usual case, in which the link's first queue has data to
 * send under a Block Ack agreement. ns-3 makes several look-ups for each MPDU in flight before that
 * data.
 *
 * @return the receiver and TID that PeekNextMpdu would find, or none if only it can tell
 */
std::optional<NstrNextFrame> NstrPeekAgreedData(const WifiMac& mac, QosTxop& edca, uint8_t linkId);

/// The same for any one of the queues.
std::optional<NstrNextFrame> NstrPeekAgreedData(const WifiMac& mac,
                                                QosTxop& edca,
                                                const WifiContainerQueueId& queueId);

} // namespace ns3

#endif // NSTR_NEXT_FRAME_H
