// SPDX-License-Identifier: GPL-2.0-only

#include "traffic.h"

#include "ns3/nstr-trace-recorder.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3::scenario
{

Traffic::Traffic(const nstr::RunPlan& plan, const Network& network)
    : m_plan(plan)
{
    for (const auto& planned : plan.flows)
    {
        const auto station = network.GetStation(planned.station);
        const auto receiver = planned.uplink ? network.GetAp() : station;
        auto& flow = m_flows.emplace_back(plan,
                                          planned.uplink ? station : network.GetAp(),
                                          receiver,
                                          static_cast<AcIndex>(planned.category));

        auto& sharing = m_queues[PeekPointer(flow.GetQueue())];
        if (sharing.empty())
        {
            flow.GetQueue()->TraceConnectWithoutContext(
                "Dequeue",
                MakeBoundCallback(&Traffic::NotifyDequeued, &std::as_const(sharing)));
        }
        sharing[receiver->GetMac()->GetAddress()] = &flow;
    }
}

void
Traffic::AssignStreams(int64_t stream)
{
    for (auto& flow : m_flows)
    {
        flow.AssignStream(stream++);
    }
}

Flow&
Traffic::GetFlow(std::size_t index)
{
    return m_flows.at(index);
}

void
Traffic::Start(Ptr<NstrTraceRecorder> recorder)
{
    if (m_plan.arrivals != nstr::Arrivals::Saturated)
    {
        for (auto& flow : m_flows)
        {
            flow.StartArrivals(recorder);
        }
        return;
    }
    recorder->ExpectBundles(m_plan.payload_bytes);
    for (std::size_t index = 0; index < m_flows.size(); ++index)
    {
        auto& flow = m_flows[index];
        const auto bundled = m_plan.stations[m_plan.flows[index].station].packets_per_mpdu;
        flow.Bundle(bundled);
        flow.KeepToppedUp();
        // The AP serves the oldest packet first. With the queues filled one A-MPDU at a time, each
        // a nanosecond after the last, it takes its flows in turn.
        for (const auto turn : {index, m_flows.size() + index})
        {
            Simulator::Schedule(NanoSeconds(turn),
                                &Flow::Offer,
                                &flow,
                                m_plan.queue_packets / 2 / bundled);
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
    if (header.HasData())
    {
        flows->at(header.IsToDs() ? header.GetAddr3() : header.GetAddr1())->NotifyDequeued();
    }
}

} // namespace ns3::scenario
