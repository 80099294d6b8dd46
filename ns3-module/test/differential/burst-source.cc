// SPDX-License-Identifier: GPL-2.0-only

#include "burst-source.h"

#include "ns3/flow-id-tag.h"
#include "ns3/node.h"
#include "ns3/seq-ts-header.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{

BurstSource::BurstSource(const NetworkPlan::Flow& flow, Ptr<Node> node, InetSocketAddress target)
    : m_flow(flow),
      m_node(node),
      m_target(target),
      m_jitter(CreateObject<UniformRandomVariable>())
{
    // Far above the devices' streams, and the same whatever the policy.
    m_jitter->SetStream(1'000'000 + target.GetPort());
    Simulator::ScheduleWithContext(node->GetId(), flow.start, &BurstSource::Start, this);
}

void
BurstSource::Start()
{
    const auto factory = m_flow.tcp ? "ns3::TcpSocketFactory" : "ns3::UdpSocketFactory";
    m_socket = Socket::CreateSocket(m_node, TypeId::LookupByName(factory));
    if (m_flow.tcp)
    {
        m_socket->SetAttribute("SegmentSize", UintegerValue(1400));
    }
    // The three high bits of the type of service are the TID.
    m_socket->SetIpTos(wifiAcList.at(m_flow.category).GetLowTid() << 5);
    m_socket->SetAllowBroadcast(!m_flow.to);
    m_socket->Bind();
    m_socket->Connect(m_target);
    SendBurst();
}

void
BurstSource::SendBurst()
{
    for (uint32_t count = 0; count < m_flow.burst; ++count)
    {
        SeqTsHeader header;
        header.SetSeq(m_sent++);
        const auto packet = Create<Packet>(m_flow.packetBytes - header.GetSerializedSize());
        packet->AddHeader(header);
        packet->AddByteTag(FlowIdTag(m_target.GetPort()));
        m_socket->Send(packet);
    }
    const auto gap = Seconds(m_flow.period.GetSeconds() * m_jitter->GetValue(0.5, 1.5));
    m_nextBurst = Simulator::Schedule(gap, &BurstSource::SendBurst, this);
}

void
BurstSource::Stop()
{
    m_nextBurst.Cancel();
}

} // namespace ns3
