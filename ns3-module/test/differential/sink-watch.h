// SPDX-License-Identifier: GPL-2.0-only

#ifndef SINK_WATCH_H
#define SINK_WATCH_H

#include "network-plan.h"

#include "ns3/node.h"
#include "ns3/packet.h"

#include <set>

namespace ns3
{

/// A PacketSink for one flow on one node, and the silences between what it receives.
class SinkWatch
{
  public:
    /// Counts packets until `countUntil`, so that runs of different lengths compare.
    SinkWatch(const NetworkPlan::Flow& flow, Ptr<Node> node, uint16_t port, Time countUntil);

    /// @return when the latest packet came, or else when the flow started
    Time GetSilenceStart() const;

    /// @return whether the present silence is longer than any timer of the stack can explain
    bool IsStalled() const;

    /// @return the longest silence so far, as a share of the one that would have been a stall
    double GetWorstSilence() const;

    /// @return the packets received; a broadcast that came on several links counts once
    std::size_t GetPackets() const;

  private:
    void Receive(Ptr<const Packet> packet, const Address& from);
    double GetPresentSilence() const;

    const NetworkPlan::Flow& m_flow;
    Time m_countUntil;
    std::optional<Time> m_latest;
    double m_worstSilence{0};
    std::set<uint32_t> m_packets;
};

} // namespace ns3

#endif // SINK_WATCH_H
