// SPDX-License-Identifier: GPL-2.0-only

#include "source.h"

#include "ns3/llc-snap-header.h"
#include "ns3/nstr-trace-frames.h"
#include "ns3/nstr-trace-recorder.h"
#include "ns3/nstr-trace-stream-tag.h"
#include "ns3/simulator.h"

namespace ns3::scenario
{

Source::Source(const nstr::RunPlan& plan, uint32_t stream, Flow& flow, NstrTraceRecorder& recorder)
    : m_plan(plan.streams[stream]),
      m_stream(stream),
      m_flow(flow),
      m_recorder(recorder),
      m_packet(MakePacket(m_plan.payload_bytes))
{
}

Ptr<Packet>
Source::MakePacket(uint32_t payloadBytes, uint32_t bundled) const
{
    const auto subframeBytes =
        NstrTraceFrames::GetSubframeBytes(payloadBytes + LLC_SNAP_HEADER_LENGTH);
    const auto packet = Flow::Wrap(Create<Packet>((bundled - 1) * subframeBytes + payloadBytes));
    packet->AddPacketTag(NstrTraceStreamTag(m_stream, payloadBytes, bundled));
    return packet;
}

uint32_t
Source::Admit(uint32_t packets, uint64_t bytes)
{
    m_recorder.NotifyStream(m_stream, nstr::Fate::Offered, packets, bytes);
    const auto admitted = std::min(packets, m_plan.queue_packets - m_backlog);
    if (const auto refused = packets - admitted)
    {
        const auto admittedBytes = uint64_t{admitted} * m_plan.payload_bytes;
        m_recorder.NotifyStream(m_stream, nstr::Fate::Dropped, refused, bytes - admittedBytes);
        m_flow.Refuse(m_recorder, refused);
    }
    m_backlog += admitted;
    return admitted;
}

void
Source::Saturate(Time first, Time step)
{
    m_bundled = m_plan.packets_per_mpdu;
    if (m_bundled > 1)
    {
        m_packet = MakePacket(m_plan.payload_bytes, m_bundled);
        m_flow.ExpectBundles(m_bundled);
        m_recorder.ExpectBundles();
    }
    for (uint32_t turn = 0; turn < m_plan.queue_packets / m_plan.ampdu_packets; ++turn)
    {
        Simulator::Schedule(first + turn * step,
                            &Source::OfferWhole,
                            this,
                            m_plan.ampdu_packets / m_bundled);
    }
}

void
Source::OfferWhole(uint32_t copies)
{
    const auto packets = copies * m_bundled;
    m_flow.Send(m_packet, Admit(packets, uint64_t{packets} * m_plan.payload_bytes) / m_bundled);
}

void
Source::NotifyDequeued()
{
    m_backlog -= m_bundled;
    // The queue is in the middle of a change, so the replacement has to wait its turn.
    if (m_plan.supply == nstr::Supply::Saturated && m_owed++ == 0)
    {
        Simulator::ScheduleNow(&Source::TopUp, this);
    }
}

void
Source::TopUp()
{
    OfferWhole(std::exchange(m_owed, 0));
}

void
Source::Follow(nstr::RunArrivals& arrivals)
{
    m_arrivals = &arrivals;
    m_start = Simulator::Now();
    AwaitBurst();
}

void
Source::AwaitBurst()
{
    const auto burst = m_arrivals->next_burst(m_stream);
    // An arrival beyond the end of any run would overflow ns-3's clock.
    if (std::cmp_less(burst.time_ns, Years(1).GetNanoSeconds()))
    {
        const auto delay = m_start + NanoSeconds(burst.time_ns) - Simulator::Now();
        Simulator::Schedule(delay, &Source::OfferBurst, this, burst);
    }
}

void
Source::OfferBurst(nstr::Burst burst)
{
    const auto bytes = uint64_t{burst.packets - 1} * m_plan.payload_bytes + burst.last_bytes;
    const auto admitted = Admit(burst.packets, bytes);
    const bool endsShort = admitted == burst.packets && burst.last_bytes < m_plan.payload_bytes;
    m_flow.Send(m_packet, admitted - endsShort);
    if (endsShort)
    {
        m_flow.Send(MakePacket(burst.last_bytes), 1);
    }
    AwaitBurst();
}

void
Source::OfferSegment(Ptr<Packet> packet, uint32_t bytes)
{
    packet->AddPacketTag(NstrTraceStreamTag(m_stream, 0));
    m_flow.Send(packet, Admit(1, bytes));
}

void
Source::NotifyRead(uint32_t bytes)
{
    m_recorder.NotifyStream(m_stream, nstr::Fate::Delivered, 0, bytes);
}

} // namespace ns3::scenario
