// SPDX-License-Identifier: GPL-2.0-only

// NstrTraceRecorder: recording PPDUs and events.

#include "nstr-trace-recorder.h"

#include "ns3/nstr-internals.h"
#include "ns3/phy-entity.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// A PPDU's reception is settled this long after its end: 30 km of propagation.
constexpr uint32_t SETTLING_US = 100;

std::optional<nstr::EventKind>
ToEventKind(NstrEvent event)
{
    switch (event)
    {
    case NstrEvent::HOLD:
        return nstr::EventKind::Hold;
    case NstrEvent::HOLD_END:
        return nstr::EventKind::HoldEnd;
    case NstrEvent::REDRAW:
        return nstr::EventKind::Redraw;
    case NstrEvent::SKIP:
        return nstr::EventKind::Skip;
    case NstrEvent::SYNC_START:
        return nstr::EventKind::SyncStart;
    case NstrEvent::SYNC_LOST:
        return nstr::EventKind::SyncLost;
    case NstrEvent::SYNC_REGAINED:
        return nstr::EventKind::SyncRegained;
    default:
        return std::nullopt; // a decision to send, which shows as a PPDU
    }
}

} // namespace

void
NstrTraceRecorder::NotifySent(const Radio& radio,
                              const WifiPpdu& ppdu,
                              const WifiTxVector& txVector)
{
    const auto now = Simulator::Now();
    WritePpdusEndedBefore(now - MicroSeconds(SETTLING_US));
    if (now >= m_end)
    {
        return;
    }
    const auto& sender = radio.device.member;
    const auto& psdus = NstrPpduInternals::Psdus(ppdu);
    const auto band = radio.phy.GetPhyBand();
    auto duration = NstrPhyInternals::States(radio.phy).GetDelayUntilIdle();
    if (duration.IsZero())
    {
        // A flat battery has switched the PHY off, but ns-3 sends the PPDU all the same.
        duration = WifiPhy::CalculateTxDuration(psdus, txVector, band);
    }
    const auto ownLink = radio.GetLinkId();

    // A multi-user PPDU gives a record for each user.
    for (const auto& [user, psdu] : psdus)
    {
        const auto& first = **psdu->begin();
        const auto& header = first.GetHeader();
        auto record = NstrTraceFrames::Describe(*psdu, txVector, band, duration);
        // Devices appear, and their links change, only around management frames.
        if ((record.frame == nstr::Frame::Beacon || record.frame == nstr::Frame::Management) &&
            header.IsMgt())
        {
            Discover();
        }
        const auto address = header.GetAddr1();
        const auto* receiver = m_roster.Find(address);

        record.start_ns = ToNs(now);
        record.end_ns = ToNs(now + duration);
        record.link = m_roster.GetLinkId(sender, ownLink, address);
        record.sender = sender.description.name;
        record.receiver = receiver ? receiver->description.name
                                   : nstr::DeviceName{nstr::DeviceKind::Broadcast, 0};
        record.access = nstr::Access::Response;
        const bool isData = record.frame == nstr::Frame::Data;
        const auto category = isData ? NstrTraceFrames::GetCategory(header) : AC_BE;
        if (!NstrTraceFrames::IsResponse(record.frame, txVector, receiver == &sender))
        {
            radio.device.access.Classify(record, now, ownLink.value(), category);
            if (sender.manager && record.access == nstr::Access::Contention &&
                record.frame != nstr::Frame::Beacon)
            {
                record.counter = sender.manager->GetCounterAtAccess(*ownLink);
            }
        }
        const auto bundled = isData ? CountBundled(first) : 1;
        const auto mpdus = std::exchange(record.mpdus, record.mpdus * bundled);
        m_pending.push_back(
            {receiver, PeekPointer(psdu), psdu, &radio.device, mpdus, bundled, category, record});
    }
}

void
NstrTraceRecorder::NotifyReceived(const Radio& radio,
                                  const Ptr<const WifiPpdu>& ppdu,
                                  const std::vector<bool>& isOk)
{
    const auto isAwaited = [&radio](const Pending& sent) {
        return sent.receiver == &radio.device.member && sent.psdu;
    };
    // An EMLSR station's auxiliary PHY may go on decoding after the main PHY has taken its link.
    if (std::ranges::none_of(m_pending, isAwaited) || !radio.GetLinkId())
    {
        return;
    }
    const auto psdu = ppdu->GetType() == WIFI_PPDU_TYPE_SU
                          ? ppdu->GetPsdu()
                          : radio.phy.GetPhyEntityForPpdu(ppdu)->GetAddressedPsduInPpdu(ppdu);
    // From the back, because a retransmission may reuse the PSDU, and a new PSDU an old address.
    const auto sent = std::find_if(m_pending.rbegin(), m_pending.rend(), [&](const auto& each) {
        return each.identity == PeekPointer(psdu);
    });
    if (sent == m_pending.rend() || !isAwaited(*sent))
    {
        return;
    }
    sent->record.received_mpdus =
        sent->bundled * std::count(isOk.begin(), isOk.begin() + sent->mpdus, true);
    if (sent->record.frame == nstr::Frame::Data)
    {
        NotifyDelivered(*sent, isOk);
    }
    sent->psdu = nullptr;
}

void
NstrTraceRecorder::NotifyEvent(const Member& device, uint8_t linkId, NstrEvent event)
{
    if (const auto kind = ToEventKind(event); kind && IsInWindow())
    {
        const auto link = m_roster.GetLinkId(device, linkId, {});
        m_outbox.AddEvent(ToNs(Simulator::Now()), link, device.description.name, *kind);
    }
}

bool
NstrTraceRecorder::IsInWindow() const
{
    const auto now = Simulator::Now();
    return now >= m_start && now < m_end;
}

void
NstrTraceRecorder::WritePpdusEndedBefore(Time time)
{
    auto sent = m_pending.begin();
    for (; sent != m_pending.end() && NanoSeconds(sent->record.end_ns) < time; ++sent)
    {
        if (sent->record.end_ns > ToNs(m_start) && sent->record.start_ns < ToNs(m_end))
        {
            m_outbox.AddPpdu(sent->record);
        }
    }
    m_pending.erase(m_pending.begin(), sent);
}

} // namespace ns3
