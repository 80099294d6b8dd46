// SPDX-License-Identifier: GPL-2.0-only

// NstrTraceRecorder: counting the packets that are offered, delivered and dropped.

#include "nstr-trace-recorder.h"

#include "ns3/llc-snap-header.h"
#include "ns3/sta-wifi-mac.h"

#include <utility>

namespace ns3
{

void
NstrTraceRecorder::NotifyDelivered(Pending& ppdu, const std::vector<bool>& isOk)
{
    auto& record = ppdu.record;
    const auto& header = ppdu.psdu->GetHeader(0);
    auto& deliveries = GetDeliveries(*ppdu.sender, *ppdu.receiver, header);
    const nstr::TraceFlow flow{record.sender, record.receiver, ppdu.category};
    const bool counts = record.end_ns > ToNs(m_start) && record.end_ns <= ToNs(m_end);

    // Packets that were offered together are reported together.
    Time offeredAt;
    uint32_t packets = 0;
    const auto report = [&] {
        if (packets > 0)
        {
            const auto delayNs = record.end_ns - ToNs(offeredAt);
            m_outbox.AddDelivered(flow, record.link, delayNs, std::exchange(packets, 0));
        }
    };
    const auto mpdus = ppdu.psdu->begin();
    for (uint32_t i = 0; i < ppdu.mpdus; ++i)
    {
        const auto& mpdu = *mpdus[i];
        if (!isOk[i] || !mpdu.GetHeader().HasData() || !deliveries.Add(mpdu) || !counts)
        {
            continue;
        }
        if (const auto timestamp = mpdu.GetTimestamp(); timestamp != offeredAt)
        {
            report();
            offeredAt = timestamp;
        }
        const auto contents = GetContents(mpdu);
        packets += contents.packets;
        record.delivered_bytes += contents.payloadBytes;
    }
    report();
}

void
NstrTraceRecorder::NotifyEnqueued(const Queue& queue, const WifiMpdu& mpdu)
{
    // An A-MSDU or a fragment takes the place of packets that were counted already.
    const auto& header = mpdu.GetHeader();
    if (!header.HasData() || mpdu.IsFragment() || (header.IsQosData() && header.IsQosAmsdu()))
    {
        return;
    }
    if (queue.packets.GetNPackets() == 1)
    {
        queue.device.access.NotifyBacklogged(queue.category);
    }
    if (const auto* receiver = m_roster.Find(header.GetAddr1()); receiver && IsInWindow())
    {
        m_outbox.AddOffered(
            {queue.device.member.description.name, receiver->description.name, queue.category},
            CountBundled(mpdu));
    }
}

void
NstrTraceRecorder::NotifyDropped(Device& sender, WifiMacDropReason reason, const WifiMpdu& mpdu)
{
    const auto& header = mpdu.GetHeader();
    const auto* receiver = header.HasData() ? m_roster.Find(header.GetAddr1()) : nullptr;
    if (!receiver || !IsInWindow())
    {
        return;
    }
    // A sender may give up on a packet that arrived, if only the acknowledgements were lost.
    if (header.IsRetry() && GetDeliveries(sender, *receiver, header).Contains(mpdu))
    {
        return;
    }
    const nstr::TraceFlow flow{sender.member.description.name,
                               receiver->description.name,
                               NstrTraceFrames::GetCategory(header)};
    const auto packets = std::max(GetContents(mpdu).packets, 1U);
    if (reason == WIFI_MAC_DROP_FAILED_ENQUEUE)
    {
        m_outbox.AddOffered(flow, packets);
    }
    m_outbox.AddDropped(flow, packets);
}

void
NstrTraceRecorder::NotifyQueueDiscDrop(const Member& sender, const QueueDiscItem& item)
{
    auto receiver = Mac48Address::ConvertFrom(item.GetAddress());
    if (const auto station = DynamicCast<StaWifiMac>(sender.mac))
    {
        if (!station->IsAssociated())
        {
            return;
        }
        receiver = station->GetBssid(*station->GetSetupLinkIds().begin());
    }
    if (m_roster.Find(receiver))
    {
        // A Wi-Fi device numbers its queues by access category.
        const auto category = static_cast<AcIndex>(item.GetTxQueueIndex());
        NotifyRefused(sender.mac->GetAddress(), receiver, category);
    }
}

void
NstrTraceRecorder::NotifyRefused(Mac48Address sender, Mac48Address receiver, AcIndex category)
{
    if (m_watching && IsInWindow())
    {
        const nstr::TraceFlow flow{m_roster.Find(sender)->description.name,
                                   m_roster.Find(receiver)->description.name,
                                   category};
        m_outbox.AddOffered(flow, 1);
        m_outbox.AddDropped(flow, 1);
    }
}

NstrTraceDeliveries&
NstrTraceRecorder::GetDeliveries(Device& sender,
                                 const Member& receiver,
                                 const WifiMacHeader& header)
{
    const uint8_t tid = header.IsQosData() ? header.GetQosTid() : WIFI_TID_UNDEFINED;
    return sender.deliveries[{receiver.index, tid}];
}

uint32_t
NstrTraceRecorder::CountBundled(const WifiMpdu& mpdu) const
{
    if (!m_bundledPayloadBytes)
    {
        return 1;
    }
    const auto packetBytes = *m_bundledPayloadBytes + LLC_SNAP_HEADER_LENGTH;
    return 1 +
           (mpdu.GetPacketSize() - packetBytes) / NstrTraceFrames::GetSubframeBytes(packetBytes);
}

NstrTraceFrames::Contents
NstrTraceRecorder::GetContents(const WifiMpdu& mpdu) const
{
    if (const auto packets = CountBundled(mpdu); packets > 1)
    {
        return {packets, packets * *m_bundledPayloadBytes};
    }
    return NstrTraceFrames::GetContents(mpdu);
}

} // namespace ns3
