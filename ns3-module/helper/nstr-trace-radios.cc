// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-radios.h"

#include "nstr-trace-access.h"

#include "ns3/channel-access-manager.h"
#include "ns3/nstr-internals.h"
#include "ns3/nstr-mobile-ap-manager.h"
#include "ns3/nstr-multi-user-frames.h"
#include "ns3/sta-wifi-mac.h"

#include <utility>

namespace ns3
{

NstrTraceRadios::NstrTraceRadios(NstrTraceSession& session, const Member& device)
    : m_session(session),
      m_device(device)
{
}

void
NstrTraceRadios::NotifySent(const NstrTraceAiring& own,
                            uint8_t linkId,
                            std::span<const NstrTraceAiring> earlier)
{
    auto& mac = *m_device.mac;
    const auto& record = own.record;
    TellChannel(record.link, *mac.GetWifiPhy(linkId));
    TellAp(own, linkId);
    if (!std::exchange(m_hasToldSettings, true))
    {
        TellSettings(record.link);
    }
    if (record.frame == nstr::Frame::Trigger &&
        NstrReadTrigger(**own.psdu->begin()).GetCsRequired())
    {
        Tell(record.link, nstr::Fact::SensingTrigger, record.end_ns);
    }
    if (record.access == nstr::Access::Contention)
    {
        TellMissesOnOwnLink(own, linkId, earlier);
    }
    // Only these devices are held to what their other links do, and they number links as the AP.
    const bool isAp = m_device.description.name.kind == nstr::DeviceKind::Ap;
    if (record.access == nstr::Access::Response || !(isAp || (m_device.manager && m_ap)))
    {
        return;
    }
    for (const auto other : mac.GetLinkIds())
    {
        if (const auto phy = other == linkId ? nullptr : mac.GetWifiPhy(other);
            phy && !phy->IsStateOff())
        {
            TellMissesOnOtherLink(other, *phy, earlier);
        }
    }
}

void
NstrTraceRadios::NotifyOverheard(const NstrTraceAiring& other, uint8_t linkId)
{
    if (const auto link = m_session.roster.GetLinkId(m_device, linkId, {});
        link && m_session.IsInWindow())
    {
        Tell(*link, nstr::Fact::Overheard, other.record.end_ns);
    }
}

void
NstrTraceRadios::NotifyLeft()
{
    if (m_session.IsInWindow())
    {
        m_ap = nullptr;
        Tell(0, nstr::Fact::Left, 0);
    }
}

void
NstrTraceRadios::TellSettings(uint8_t anyLink)
{
    const auto* paired = dynamic_cast<const NstrStationManager*>(m_device.manager);
    if (paired && !paired->RenewsAttempts())
    {
        Tell(anyLink, nstr::Fact::KeepsAttempts, 0);
    }
    if (const auto* mobile = dynamic_cast<const NstrMobileApManager*>(m_device.manager))
    {
        const auto primary = mobile->GetPrimaryLinkId();
        const auto link = m_session.roster.NumberLink(primary, *m_device.mac->GetWifiPhy(primary));
        Tell(link, nstr::Fact::Primary, 0);
    }
}

void
NstrTraceRadios::TellChannel(uint8_t link, const WifiPhy& phy)
{
    const auto channel = NstrTraceRoster::GetChannel(phy);
    const auto told = std::exchange(m_links.at(link).channel, channel);
    if (!told)
    {
        m_session.roster.KeepLink(m_device, link, phy);
    }
    else if (*told != channel)
    {
        Tell(link, nstr::Fact::Channel, channel);
    }
}

void
NstrTraceRadios::TellAp(const NstrTraceAiring& own, uint8_t linkId)
{
    if (m_device.mac->GetTypeOfStation() != STA)
    {
        return;
    }
    const auto& station = static_cast<const StaWifiMac&>(*m_device.mac);
    const auto* ap =
        station.IsAssociated() ? m_session.roster.Find(station.GetBssid(linkId)) : nullptr;
    // Association may move a PHY to another channel, so until then the pair is not the roster's.
    const bool isFirst = !m_hasToldSettings && m_device.manager;
    if (std::exchange(m_ap, ap) != ap || isFirst)
    {
        Tell(own.record.link,
             ap ? nstr::Fact::Joined : nstr::Fact::Left,
             ap ? ap->description.name.number : 0);
    }
}

void
NstrTraceRadios::TellMissesOnOwnLink(const NstrTraceAiring& own,
                                     uint8_t linkId,
                                     std::span<const NstrTraceAiring> earlier)
{
    const auto& record = own.record;
    const auto phy = m_device.mac->GetWifiPhy(linkId);
    const bool isBeacon = record.frame == nstr::Frame::Beacon;
    const auto* opener = NstrTraceAccess::FindOpener(*m_device.mac, linkId);
    // Not the PHY's own PIFS, which keeps the long slot at 2.4 GHz after a change to the short one.
    const auto slots = opener && !isBeacon ? opener->GetAifsn(linkId) : 1;
    const uint64_t idleNs =
        opener || isBeacon ? (phy->GetSifs() + slots * phy->GetSlot()).GetNanoSeconds() : 0;
    auto& told = m_links.at(record.link);
    if (std::exchange(isBeacon ? told.pifsNs : told.aifsNs, idleNs) != idleNs)
    {
        Tell(record.link, isBeacon ? nstr::Fact::Pifs : nstr::Fact::Aifs, idleNs);
    }
    // Nobody is expected to sense a PPDU within a slot. A link's slot may change from 20 to 9 µs.
    const uint64_t slotNs = std::min<int64_t>(phy->GetSlot().GetNanoSeconds(), 9000);
    for (const auto& other : earlier)
    {
        if (other.channel == own.channel && other.sender != &m_device &&
            m_session.roster.MayNotice(m_device, *other.sender) &&
            other.record.start_ns + slotNs <= record.start_ns &&
            other.record.end_ns + idleNs > record.start_ns &&
            IsIdleSince(linkId, other.record.end_ns))
        {
            Tell(record.link, nstr::Fact::Unsensed, other.record.end_ns);
        }
    }
}

void
NstrTraceRadios::TellMissesOnOtherLink(uint8_t linkId,
                                       const WifiPhy& phy,
                                       std::span<const NstrTraceAiring> earlier)
{
    const auto link = m_session.roster.NumberLink(linkId, phy);
    if (m_links.at(link).channel)
    {
        TellChannel(link, phy);
    }
    const uint64_t nowNs = NstrTraceSession::NowNs();
    for (const auto& other : earlier)
    {
        const bool concernsUs =
            other.receiver ? other.receiver == &m_device : other.sender != &m_device;
        if (!concernsUs || other.record.link != link || other.record.start_ns == nowNs ||
            other.record.end_ns <= nowNs || !m_session.roster.MayNotice(m_device, *other.sender))
        {
            continue;
        }
        if (IsIdleSince(linkId, nowNs))
        {
            Tell(link, nstr::Fact::Unsensed, other.record.end_ns);
        }
        else if (const auto& signal = NstrPhyInternals::CurrentSignal(phy);
                 !signal || signal->GetPpdu()->GetUid() != other.ppduUid)
        {
            Tell(link, nstr::Fact::Undecoded, other.record.end_ns);
        }
    }
}

bool
NstrTraceRadios::IsIdleSince(uint8_t linkId, uint64_t timeNs) const
{
    // ns-3 keeps what the PHY has reported here, apart from the NAV and from any backoff.
    const auto now = Simulator::Now();
    const auto interval = Max(now - NanoSeconds(timeNs), Time{}) + NanoSeconds(1);
    const auto reports = m_device.mac->GetChannelAccessManager(linkId);
    return reports->GetLargestIdlePrimaryChannel(interval, now) > MHz_u{0};
}

void
NstrTraceRadios::Tell(uint8_t link, nstr::Fact fact, uint64_t value)
{
    const uint64_t nowNs = NstrTraceSession::NowNs();
    m_session.outbox.AddFact({nowNs, link, m_device.description.name, fact, value});
}

} // namespace ns3
