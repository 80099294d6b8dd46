// SPDX-License-Identifier: GPL-2.0-only

#include "traffic.h"

#include "ns3/ipv4.h"
#include "ns3/node.h"
#include "ns3/nstr-trace-stream-tag.h"
#include "ns3/wifi-mac-queue.h"

#include <numeric>

namespace ns3::scenario
{

Traffic::Traffic(const nstr::RunPlan& plan,
                 const Network& network,
                 rust::Box<nstr::RunArrivals> arrivals,
                 NstrTraceRecorder& recorder)
    : m_plan(plan),
      m_arrivals(std::move(arrivals)),
      m_transfers(plan, network)
{
    for (const auto& planned : plan.flows)
    {
        const auto receiver = network.GetDevice(planned.receiver);
        auto& flow = m_flows.emplace_back(network.GetDevice(planned.sender),
                                          receiver,
                                          static_cast<AcIndex>(planned.category),
                                          plan.shortcuts);
        auto& sharing = m_queues[PeekPointer(flow.GetQueue())];
        if (sharing.empty())
        {
            flow.GetQueue()->TraceConnectWithoutContext(
                "Dequeue",
                MakeCallback(&Traffic::NotifyDequeued, this, &std::as_const(sharing)));
        }
        sharing[receiver->GetMac()->GetAddress()] = &flow;
        if (plan.shortcuts && !receiver->GetNode()->GetObject<Ipv4>())
        {
            // Nothing above the MAC waits for the packets.
            receiver->GetMac()->SetForwardUpCallback(
                [](Ptr<const Packet>, Mac48Address, Mac48Address) {});
        }
    }
    for (uint32_t stream = 0; stream < plan.streams.size(); ++stream)
    {
        m_sources.emplace_back(plan, stream, m_flows[plan.streams[stream].flow], recorder);
    }
}

Flow&
Traffic::GetFlow(std::size_t index)
{
    return m_flows.at(index);
}

void
Traffic::Start()
{
    std::vector<uint32_t> order(m_sources.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [this](auto each) { return m_plan.streams[each].flow; });
    for (std::size_t turn = 0; turn < order.size(); ++turn)
    {
        const auto& planned = m_plan.streams[order[turn]];
        auto& source = m_sources[order[turn]];
        switch (planned.supply)
        {
        case nstr::Supply::Saturated:
            // The AP serves the oldest packet first. With the queues filled one A-MPDU at a time,
            // each a nanosecond after the last, it takes its flows in turn.
            source.Saturate(NanoSeconds(turn), NanoSeconds(order.size()));
            break;
        case nstr::Supply::Tcp:
            m_transfers.Start(order[turn], source, m_flows[planned.return_flow]);
            break;
        default:
            source.Follow(*m_arrivals);
        }
    }
}

bool
Traffic::AreQueuesIntact() const
{
    return std::ranges::all_of(m_queues, [](const auto& entry) {
        uint32_t backlog = 0;
        for (const auto& [destination, flow] : entry.second)
        {
            backlog += flow->GetBacklog();
        }
        return entry.first->QueueBase::GetNPackets() >= backlog;
    });
}

void
Traffic::NotifyDequeued(const QueueFlows* flows, Ptr<const WifiMpdu> mpdu)
{
    const auto& header = mpdu->GetHeader();
    if (!header.HasData())
    {
        return;
    }
    flows->at(header.IsToDs() ? header.GetAddr3() : header.GetAddr1())->NotifyDequeued();
    if (NstrTraceStreamTag tag; mpdu->GetPacket()->PeekPacketTag(tag))
    {
        m_sources[tag.stream].NotifyDequeued();
    }
}

} // namespace ns3::scenario
