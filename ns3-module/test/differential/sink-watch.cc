// SPDX-License-Identifier: GPL-2.0-only

#include "sink-watch.h"

#include "ns3/inet-socket-address.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// Twice as long as a packet may stay in a MAC's queue, and over five times a source's longest gap.
constexpr double PATIENCE_S = 1;
/// ARP has made its last try after 3 s, and TCP its second retransmission.
constexpr double PATIENCE_WITH_RETRIES_S = 4;

} // namespace

SinkWatch::SinkWatch(const NetworkPlan::Flow& flow, Ptr<Node> node, uint16_t port, Time countUntil)
    : m_flow(flow),
      m_countUntil(countUntil)
{
    PacketSinkHelper helper(flow.tcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory",
                            InetSocketAddress(Ipv4Address::GetAny(), port));
    const auto sink = helper.Install(node).Get(0);
    sink->TraceConnectWithoutContext("Rx", MakeCallback(&SinkWatch::Receive, this));
}

void
SinkWatch::Receive(Ptr<const Packet> packet, const Address&)
{
    m_worstSilence = GetWorstSilence();
    m_latest = Simulator::Now();
    if (*m_latest > m_countUntil)
    {
        return;
    }
    SeqTsHeader header;
    header.SetSeq(m_packets.size());
    if (!m_flow.tcp)
    {
        packet->PeekHeader(header);
    }
    m_packets.insert(header.GetSeq());
}

Time
SinkWatch::GetSilenceStart() const
{
    return m_latest.value_or(m_flow.start);
}

double
SinkWatch::GetPresentSilence() const
{
    const bool mayAwaitRetry = m_flow.tcp || (m_flow.to && !m_latest);
    return (Simulator::Now() - GetSilenceStart()).GetSeconds() /
           (mayAwaitRetry ? PATIENCE_WITH_RETRIES_S : PATIENCE_S);
}

bool
SinkWatch::IsStalled() const
{
    return GetPresentSilence() >= 1;
}

double
SinkWatch::GetWorstSilence() const
{
    return std::max(m_worstSilence, GetPresentSilence());
}

std::size_t
SinkWatch::GetPackets() const
{
    return m_packets.size();
}

} // namespace ns3
