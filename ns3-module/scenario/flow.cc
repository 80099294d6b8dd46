// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "ns3/llc-snap-header.h"
#include "ns3/nstr-trace-frames.h"
#include "ns3/nstr-trace-recorder.h"
#include "ns3/originator-block-ack-agreement.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"

#include <cmath>

namespace ns3::scenario
{
namespace
{

/// The EtherType that IEEE 802 sets aside for local experiments.
constexpr uint16_t PROTOCOL = 0x88b5;

Ptr<Packet>
MakePacket(uint32_t payloadBytes)
{
    auto packet = Create<Packet>(payloadBytes);
    LlcSnapHeader llc;
    llc.SetType(PROTOCOL);
    packet->AddHeader(llc);
    return packet;
}

/// The address by which `own` knows `peer`. A legacy station knows only the AP's link address.
Mac48Address
PeerAddress(Ptr<WifiMac> own, Ptr<WifiMac> peer)
{
    return own->GetNLinks() == 1 ? own->GetBssid(SINGLE_LINK_OP_ID) : peer->GetAddress();
}

} // namespace

Flow::Flow(const nstr::RunPlan& plan,
           Ptr<WifiNetDevice> sender,
           Ptr<WifiNetDevice> receiver,
           AcIndex category)
    : m_plan(plan),
      m_sender(sender->GetMac()),
      m_receiver(receiver->GetMac()),
      m_category(category),
      m_tid(wifiAcList.at(category).GetLowTid()),
      m_packet(MakePacket(plan.payload_bytes)),
      m_random(CreateObject<UniformRandomVariable>())
{
}

void
Flow::AssignStream(int64_t stream)
{
    m_random->SetStream(stream);
}

void
Flow::Offer(uint32_t mpdus)
{
    const auto queue = GetQueue();
    for (uint32_t i = 0; i < mpdus; ++i)
    {
        // The first packet of a burst makes the MAC ask for the channel. The others need only be
        // queued, and since no one writes to a queued packet they can all be the same object.
        if (i > 0 && m_plan.shortcuts && m_header)
        {
            queue->Enqueue(Create<WifiMpdu>(m_packet, *m_header));
        }
        else if (m_header)
        {
            HandToMac();
        }
        else
        {
            const auto copyHeader = MakeCallback(&Flow::CopyHeader, this);
            queue->TraceConnectWithoutContext("Enqueue", copyHeader);
            HandToMac();
            queue->TraceDisconnectWithoutContext("Enqueue", copyHeader);
        }
    }
    m_backlog += mpdus;
}

void
Flow::HandToMac()
{
    m_sender->Enqueue(m_packet->Copy(), m_receiver->GetAddress(), m_sender->GetAddress(), m_tid);
}

void
Flow::Bundle(uint32_t packets)
{
    const auto subframeBytes = NstrTraceFrames::GetSubframeBytes(m_packet->GetSize());
    m_packet = MakePacket((packets - 1) * subframeBytes + m_plan.payload_bytes);

    // On one link the window never binds, as it holds an A-MPDU. On two, only the sender's shrinks,
    // since the receiver's decides the length of a Block Ack.
    if (m_sender->GetNLinks() == 1 || m_receiver->GetNLinks() == 1)
    {
        return;
    }
    const auto agreement =
        m_sender->GetBaAgreementEstablishedAsOriginator(PeerAddress(m_sender, m_receiver), m_tid);
    auto& own = const_cast<OriginatorBlockAckAgreement&>(agreement.value().get());
    own.SetBufferSize(own.GetBufferSize() / packets);
}

void
Flow::CopyHeader(Ptr<const WifiMpdu> mpdu)
{
    m_header = mpdu->GetHeader();
}

void
Flow::KeepToppedUp()
{
    m_toppedUp = true;
}

void
Flow::NotifyDequeued()
{
    --m_backlog;
    // The queue is in the middle of a change, so the replacement has to wait its turn.
    if (m_toppedUp && m_owed++ == 0)
    {
        Simulator::ScheduleNow(&Flow::TopUp, this);
    }
}

void
Flow::TopUp()
{
    Offer(std::exchange(m_owed, 0));
}

void
Flow::StartArrivals(Ptr<NstrTraceRecorder> recorder)
{
    m_recorder = recorder;
    m_arrivalNs = Simulator::Now().GetNanoSeconds();
    // Constant flows get a random phase, or they would all contend in the same instant.
    ScheduleArrival(m_plan.arrivals == nstr::Arrivals::Constant ? m_random->GetValue()
                                                                : -std::log(m_random->GetValue()));
}

void
Flow::ScheduleArrival(double intervals)
{
    m_arrivalNs += intervals * m_plan.packet_interval_ns;
    // An arrival beyond the end of any run would overflow ns-3's clock.
    if (m_arrivalNs < Years(1).GetNanoSeconds())
    {
        const auto delay = NanoSeconds(std::llround(m_arrivalNs)) - Simulator::Now();
        Simulator::Schedule(delay, &Flow::Arrive, this);
    }
}

void
Flow::Arrive()
{
    if (m_backlog < m_plan.queue_packets)
    {
        Offer(1);
    }
    else
    {
        m_recorder->NotifyRefused(m_sender->GetAddress(), m_receiver->GetAddress(), m_category);
    }
    ScheduleArrival(m_plan.arrivals == nstr::Arrivals::Constant ? 1
                                                                : -std::log(m_random->GetValue()));
}

Ptr<WifiMacQueue>
Flow::GetQueue() const
{
    return m_sender->GetTxopQueue(m_category);
}

uint32_t
Flow::GetBacklog() const
{
    return m_backlog;
}

bool
Flow::HasAgreement() const
{
    return m_sender->GetBaAgreementEstablishedAsOriginator(PeerAddress(m_sender, m_receiver),
                                                           m_tid) &&
           m_receiver->GetBaAgreementEstablishedAsRecipient(PeerAddress(m_receiver, m_sender),
                                                            m_tid);
}

} // namespace ns3::scenario
