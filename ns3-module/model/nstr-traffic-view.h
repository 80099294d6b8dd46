// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRAFFIC_VIEW_H
#define NSTR_TRAFFIC_VIEW_H

// What a policy that sees traffic is shown of queues, rates and finished exchanges.

#include "nstr-link.h"

namespace nstr
{
struct LinkView;
struct Outcome;
struct Queue;
} // namespace nstr

namespace ns3
{

/// @return the access category's unicast data, or the part of it that is for one receiver
nstr::Queue NstrDescribeQueue(const WifiMac& mac,
                              AcIndex category,
                              std::optional<Mac48Address> receiver = std::nullopt);

/// Fills in the link's rate to a peer, given by its address there, and the airtime of its data.
void NstrDescribeRate(nstr::LinkView& view,
                      const NstrLink& link,
                      AcIndex category,
                      Mac48Address peer);

/// @return the data that the link could send now, by receiver and TID, in the order of its queue
std::vector<NstrNextFrame> NstrListWaiting(const NstrLink& link, QosTxop& edca);

/// @return the same with those that lack an agreement, or room in its window
std::vector<NstrNextFrame> NstrListQueued(const NstrLink& link, const QosTxop& edca);

/// Fills in what became of the packets of `psdu`, whose exchange has just ended as `outcome` says.
void NstrDescribePackets(nstr::Outcome& outcome, const WifiPsdu& psdu);

} // namespace ns3

#endif // NSTR_TRAFFIC_VIEW_H
