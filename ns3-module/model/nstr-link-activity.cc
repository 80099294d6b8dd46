// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-link-activity.h"

#include "nstr-interference.h"
#include "nstr-internals.h"
#include "nstr-link.h"
#include "nstr-padding.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

namespace ns3
{

using nstr::Activity;

NstrLinkActivity::NstrLinkActivity(const NstrLink& link)
    : m_link(link)
{
}

bool
NstrLinkActivity::IsReceiving(Time now) const
{
    // The PHY's state is idle from the first moment of a PPDU's last instant, but its frame is
    // handed up later in that instant.
    return m_psdu && now <= m_psduEnd;
}

bool
NstrLinkActivity::IsLatestPsduForUs() const
{
    const auto& header = m_psdu->GetHeader(0);
    if (header.GetAddr1().IsGroup())
    {
        return !header.IsCtl() && header.GetAddr2() == m_link.GetBssid();
    }
    return header.GetAddr1() == m_link.GetAddress();
}

bool
NstrLinkActivity::IsOnlyNoise(Time now, WifiPhyState state) const
{
    const auto& phy = *m_link.GetPhy();
    return state == WifiPhyState::CCA_BUSY && !NstrPhyInternals::CurrentSignal(phy) &&
           NstrHearsOnlyNoise(phy, now);
}

Activity
NstrLinkActivity::Get() const
{
    return Get(Simulator::Now(), NstrPhyInternals::States(*m_link.GetPhy()).GetState());
}

Activity
NstrLinkActivity::Get(Time now, WifiPhyState state) const
{
    if (m_ownPeer)
    {
        return now < m_dataEnd ? Activity::Sending : Activity::Awaiting;
    }
    if (now < m_incomingEnd || state == WifiPhyState::TX)
    {
        return Activity::Incoming;
    }
    if (now < m_deafEnd)
    {
        return Activity::Deaf;
    }
    if (IsReceiving(now))
    {
        return IsLatestPsduForUs() ? Activity::Incoming : Activity::Overheard;
    }
    if (NstrPhyInternals::IsBusy(*m_link.GetPhy(), state))
    {
        return IsOnlyNoise(now, state) ? Activity::Overheard : Activity::Unidentified;
    }
    return now < m_link.GetAccessManager()->GetNavEnd() ? Activity::Overheard : Activity::Idle;
}

NstrLinkActivity::Snapshot
NstrLinkActivity::Observe() const
{
    const auto now = Simulator::Now();
    const auto& states = NstrPhyInternals::States(*m_link.GetPhy());
    const auto state = states.GetState();
    Snapshot snapshot{Get(now, state), Time{}, Time{}, false};
    if (snapshot.activity == Activity::Idle)
    {
        const auto phyBusyEnd = states.GetLastTime(
            {WifiPhyState::TX, WifiPhyState::RX, WifiPhyState::CCA_BUSY, WifiPhyState::SWITCHING});
        const auto navEnd = m_link.GetAccessManager()->GetNavEnd();
        snapshot.idleTime =
            now - std::max({phyBusyEnd, navEnd, m_ownExchangeEnd, m_incomingEnd, m_deafEnd});
    }
    // With no PSDU arriving and no NAV, only noise can have made it so.
    if (snapshot.activity == Activity::Overheard)
    {
        snapshot.noise = !IsReceiving(now) && now >= m_link.GetAccessManager()->GetNavEnd();
    }
    if (state == WifiPhyState::TX || state == WifiPhyState::RX)
    {
        snapshot.remainingTime = states.GetDelayUntilIdle();
    }
    return snapshot;
}

Time
NstrLinkActivity::GetTimeToNextEnd() const
{
    const auto now = Simulator::Now();
    const auto& states = NstrPhyInternals::States(*m_link.GetPhy());
    auto wait =
        m_link.IsAwake() && !states.IsStateIdle() ? states.GetDelayUntilIdle() : Time::Max();
    for (const auto& end :
         {m_dataEnd, m_incomingEnd, m_deafEnd, m_psduEnd, m_link.GetAccessManager()->GetNavEnd()})
    {
        wait = end >= now ? std::min(wait, end - now) : wait;
    }
    return wait;
}

const WifiMacHeader*
NstrLinkActivity::GetArrivingData() const
{
    const bool isArriving = IsReceiving(Simulator::Now()) && !m_psduSpoiled;
    return isArriving && m_psdu->GetHeader(0).HasData() ? &m_psdu->GetHeader(0) : nullptr;
}

std::optional<Mac48Address>
NstrLinkActivity::GetPeer() const
{
    if (m_ownPeer)
    {
        return m_ownPeer;
    }
    if (Get() != Activity::Incoming)
    {
        return std::nullopt;
    }
    const bool isArriving = IsReceiving(Simulator::Now()) && IsLatestPsduForUs();
    return isArriving ? m_psdu->GetHeader(0).GetAddr2() : m_incomingPeer;
}

std::optional<NstrLinkActivity::PeerTurn>
NstrLinkActivity::GetPeerTurn() const
{
    const auto now = Simulator::Now();
    if (m_ownPeer)
    {
        return PeerTurn{*m_ownPeer, m_dataEnd, m_link.GetReservationEnd()};
    }
    if (IsReceiving(now))
    {
        const auto& header = m_psdu->GetHeader(0);
        const auto rest = header.IsRts() ? header.GetDuration() : Time{};
        return PeerTurn{header.GetAddr2(), now, m_psduEnd + rest};
    }
    if (m_peerSendsAgain && now < m_incomingEnd)
    {
        return PeerTurn{m_incomingPeer, now, m_incomingEnd};
    }
    return std::nullopt;
}

bool
NstrLinkActivity::IsIdentifying() const
{
    return !m_ownPeer && !IsReceiving(Simulator::Now()) &&
           NstrPhyInternals::CurrentSignal(*m_link.GetPhy());
}

Time
NstrLinkActivity::GetLastBeaconTime() const
{
    return m_lastBeacon;
}

bool
NstrLinkActivity::IsSendingBeacon() const
{
    return Simulator::Now() < m_beaconEnd;
}

bool
NstrLinkActivity::IsInOwnExchange() const
{
    return m_ownPeer.has_value();
}

bool
NstrLinkActivity::IsDeaf() const
{
    return Simulator::Now() < m_deafEnd;
}

const WifiPsdu*
NstrLinkActivity::GetPaddedPsdu()
{
    if (!m_psduPadded)
    {
        m_psduPadded = m_psdu && NstrPadding::IsFiller(**std::prev(m_psdu->end()));
    }
    return *m_psduPadded ? PeekPointer(m_psdu) : nullptr;
}

bool
NstrLinkActivity::IsLatestPsduSpoiled() const
{
    return m_psduSpoiled;
}

void
NstrLinkActivity::NotifyOwnExchange(Mac48Address peer)
{
    m_ownPeer = peer;
    m_incomingEnd = std::min(m_incomingEnd, Simulator::Now());
    m_psduEnd = Time::Min();
}

void
NstrLinkActivity::NotifyAnswering(Time duration)
{
    m_incomingEnd = Simulator::Now() + duration;
    m_peerSendsAgain = true;
}

void
NstrLinkActivity::NotifyOwnExchangeEnded()
{
    if (m_ownPeer)
    {
        m_ownPeer.reset();
        m_ownExchangeEnd = Simulator::Now();
    }
}

void
NstrLinkActivity::NotifyDataSent(Time duration)
{
    m_dataEnd = Simulator::Now() + duration;
}

void
NstrLinkActivity::NotifyBeaconSent(Time duration)
{
    m_beaconEnd = Simulator::Now() + duration;
}

void
NstrLinkActivity::NotifyReceiving(Ptr<const WifiPsdu> psdu, Time remaining)
{
    const auto now = Simulator::Now();
    m_psdu = psdu;
    m_psduEnd = now + remaining;
    m_psduPadded.reset();
    m_psduSpoiled = now < m_deafEnd;
    if (psdu->GetHeader(0).IsBeacon() && IsLatestPsduForUs())
    {
        m_lastBeacon = now;
    }
}

void
NstrLinkActivity::NotifyReceived(const WifiMacHeader& header)
{
    const auto now = Simulator::Now();
    m_psdu = nullptr;
    m_psduEnd = Time::Min();
    const auto type = header.GetType();
    const bool isResponse =
        type == WIFI_MAC_CTL_ACK || type == WIFI_MAC_CTL_BACKRESP || type == WIFI_MAC_CTL_CTS;
    if (m_psduSpoiled || isResponse || header.GetAddr1() != m_link.GetAddress())
    {
        m_incomingEnd = std::min(m_incomingEnd, now);
        return;
    }
    // ns-3 sets no NAV at the addressee, so we keep the reservation ourselves. A PS-Poll has an
    // association ID in place of a duration.
    m_incomingPeer = header.GetAddr2();
    m_peerSendsAgain = header.IsRts();
    m_incomingEnd = now + (header.IsPsPoll() ? m_link.GetPhy()->GetPifs() : header.GetDuration());
}

void
NstrLinkActivity::NotifyDeafFor(Time duration)
{
    const auto now = Simulator::Now();
    m_deafEnd = now + duration;
    m_psduSpoiled |= now < m_psduEnd;
}

} // namespace ns3
