// SPDX-License-Identifier: GPL-2.0-only

#include "flow.h"

#include "queue-copies.h"

#include "ns3/llc-snap-header.h"
#include "ns3/nstr-trace-recorder.h"
#include "ns3/originator-block-ack-agreement.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3::scenario
{
namespace
{

/// The address by which `own` knows `peer`. A legacy station knows only the AP's link address.
Mac48Address
PeerAddress(Ptr<WifiMac> own, Ptr<WifiMac> peer)
{
    const bool isLegacy = own->GetTypeOfStation() == STA && own->GetNLinks() == 1;
    return isLegacy ? own->GetBssid(SINGLE_LINK_OP_ID) : peer->GetAddress();
}

} // namespace

Flow::Flow(Ptr<WifiNetDevice> sender,
           Ptr<WifiNetDevice> receiver,
           AcIndex category,
           bool hasShortcuts)
    : m_sender(sender->GetMac()),
      m_receiver(receiver->GetMac()),
      m_category(category),
      m_tid(wifiAcList.at(category).GetLowTid()),
      m_hasShortcuts(hasShortcuts)
{
}

Ptr<Packet>
Flow::Wrap(Ptr<Packet> payload, uint16_t protocol)
{
    LlcSnapHeader llc;
    llc.SetType(protocol);
    payload->AddHeader(llc);
    return payload;
}

void
Flow::Send(Ptr<const Packet> packet, uint32_t copies)
{
    for (uint32_t sent = 0; sent < copies; ++sent)
    {
        // The first packet of a burst makes the MAC ask for the channel. The others need only be
        // queued.
        if (sent > 0 && m_hasShortcuts && m_header)
        {
            QueueCopies(*GetQueue(), Create<WifiMpdu>(packet, *m_header), copies - sent);
            break;
        }
        HandToMac(*packet);
    }
    m_backlog += copies;
}

void
Flow::HandToMac(const Packet& packet)
{
    const auto enqueue = [&] {
        m_sender->Enqueue(packet.Copy(), m_receiver->GetAddress(), m_sender->GetAddress(), m_tid);
    };
    if (m_header)
    {
        enqueue();
        return;
    }
    const auto copyHeader = MakeCallback(&Flow::CopyHeader, this);
    GetQueue()->TraceConnectWithoutContext("Enqueue", copyHeader);
    enqueue();
    GetQueue()->TraceDisconnectWithoutContext("Enqueue", copyHeader);
}

void
Flow::CopyHeader(Ptr<const WifiMpdu> mpdu)
{
    m_header = mpdu->GetHeader();
}

void
Flow::Refuse(NstrTraceRecorder& recorder, uint32_t packets) const
{
    recorder.NotifyRefused(m_sender->GetAddress(), m_receiver->GetAddress(), m_category, packets);
}

void
Flow::ExpectBundles(uint32_t packets)
{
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
Flow::NotifyDequeued()
{
    --m_backlog;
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
