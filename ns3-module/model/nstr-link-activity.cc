// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-link-activity.h"

#include "nstr-interference.h"
#include "nstr-internals.h"
#include "nstr-link.h"
#include "nstr-multi-user-frames.h"
#include "nstr-padding.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"

#include <cmath>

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
NstrLinkActivity::IsIdentified(Time now) const
{
    return IsReceiving(now) && now >= m_psduKnown;
}

bool
NstrLinkActivity::IsLatestPsduForUs() const
{
    return m_psduIsForUs;
}

bool
NstrLinkActivity::IsForUs(const WifiMpdu& first) const
{
    const auto& header = first.GetHeader();
    if (!header.GetAddr1().IsGroup())
    {
        return header.GetAddr1() == m_link.GetAddress();
    }
    if (header.GetAddr2() != m_link.GetBssid() || !header.IsTrigger())
    {
        return header.GetAddr2() == m_link.GetBssid() && !header.IsCtl();
    }
    const auto station = DynamicCast<StaWifiMac>(m_link.GetMac());
    const auto trigger = NstrReadTrigger(first);
    return station && station->IsAssociated() &&
           trigger.FindUserInfoWithAid(station->GetAssociationId()) != trigger.end();
}

Time
NstrLinkActivity::GetTimeToAddresses(const WifiMacHeader& first, const WifiTxVector& txVector) const
{
    // An EHT or a multi-user preamble names the station. An HE one says whether it is for an AP.
    const auto format = txVector.GetModulationClass();
    if (format == WIFI_MOD_CLASS_EHT || txVector.IsMu() ||
        (format == WIFI_MOD_CLASS_HE && first.IsToDs() && m_link.GetBssid() != m_link.GetAddress()))
    {
        return Time{};
    }
    // The SERVICE field and the tail, a delimiter, and a header up to its second address.
    const double bits = 22 + 8 * ((format >= WIFI_MOD_CLASS_VHT ? 4 : 0) + 16);
    const auto symbol =
        NanoSeconds(format == WIFI_MOD_CLASS_HE ? 12'800 : 3'200) +
        (format >= WIFI_MOD_CLASS_HT ? txVector.GetGuardInterval() : NanoSeconds(800));
    const auto symbolBits = txVector.GetMode().GetDataRate(txVector) * symbol.GetSeconds();
    return symbol * static_cast<int64_t>(std::ceil(bits / std::round(symbolBits)));
}

bool
NstrLinkActivity::IsOnlyNoise(Time now, WifiPhyState state) const
{
    const auto& phy = *m_link.GetPhy();
    return state == WifiPhyState::CCA_BUSY && !NstrPhyInternals::CurrentSignal(phy) &&
           NstrHearsOnlyNoise(phy, now);
}

/// @return whether it is locked on to a PPDU that began too late to follow from its own
bool
NstrLinkActivity::IsInterrupted() const
{
    const auto& phy = *m_link.GetPhy();
    const auto& signal = NstrPhyInternals::CurrentSignal(phy);
    return signal &&
           signal->GetStartTime() > NstrPhyInternals::States(phy).GetLastTime({WifiPhyState::TX}) +
                                        phy.GetSifs() + phy.GetSlot();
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
        return now < m_dataEnd   ? Activity::Sending
               : IsInterrupted() ? Activity::Unidentified
                                 : Activity::Awaiting;
    }
    if (now < m_incomingEnd || state == WifiPhyState::TX)
    {
        // A station that missed the reservation may have taken the link.
        const bool isAp = m_link.GetBssid() == m_link.GetAddress();
        return isAp && !IsIdentified(now) && IsInterrupted() ? Activity::Unidentified
                                                             : Activity::Incoming;
    }
    if (now < m_deafEnd)
    {
        return Activity::Deaf;
    }
    if (IsIdentified(now))
    {
        return m_psduIsForUs ? Activity::Incoming : Activity::Overheard;
    }
    if (IsReceiving(now))
    {
        return Activity::Unidentified;
    }
    if (now < m_passedOverEnd)
    {
        return Activity::Overheard;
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
        snapshot.noise = !IsReceiving(now) &&
                         now >= Max(m_passedOverEnd, m_link.GetAccessManager()->GetNavEnd());
    }
    if (state == WifiPhyState::TX || (state == WifiPhyState::RX && now >= m_psduKnown))
    {
        snapshot.remainingTime = states.GetDelayUntilIdle();
    }
    else if (snapshot.activity == Activity::Overheard && now < m_passedOverEnd)
    {
        snapshot.remainingTime = m_passedOverEnd - now;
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
    for (const auto& end : {m_dataEnd,
                            m_incomingEnd,
                            m_deafEnd,
                            m_psduEnd,
                            m_passedOverEnd,
                            m_link.GetAccessManager()->GetNavEnd()})
    {
        wait = end >= now ? std::min(wait, end - now) : wait;
    }
    return m_psduKnown > now ? std::min(wait, m_psduKnown - now) : wait;
}

const WifiMacHeader*
NstrLinkActivity::GetArrivingData() const
{
    const bool isArriving = IsIdentified(Simulator::Now()) && !m_psduSpoiled;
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
    const bool isArriving = IsIdentified(Simulator::Now()) && m_psduIsForUs;
    return isArriving ? m_psdu->GetHeader(0).GetAddr2() : m_incomingPeer;
}

std::vector<Mac48Address>
NstrLinkActivity::GetPeers() const
{
    auto peers = m_stations;
    if (const auto peer = GetPeer())
    {
        peers.push_back(*peer);
    }
    return peers;
}

Time
NstrLinkActivity::GetTimeUntilAsked() const
{
    return Simulator::Now() < m_dataEnd ? m_askedEnd - Simulator::Now() : Observe().remainingTime;
}

Time
NstrLinkActivity::GetRequestEnd() const
{
    return IsReceiving(Simulator::Now()) ? m_psduEnd : m_requestEnd;
}

std::optional<NstrLinkActivity::PeerTurn>
NstrLinkActivity::GetPeerTurn() const
{
    const auto now = Simulator::Now();
    if (m_ownPeer)
    {
        return PeerTurn{GetPeers(), m_dataEnd, m_link.GetReservationEnd()};
    }
    if (IsIdentified(now))
    {
        const auto& header = m_psdu->GetHeader(0);
        const auto rest = header.IsRts() ? header.GetDuration() : Time{};
        return PeerTurn{{header.GetAddr2()}, now, m_psduEnd + rest};
    }
    if (m_peerSendsAgain && now < m_incomingEnd)
    {
        return PeerTurn{{m_incomingPeer}, now, m_incomingEnd};
    }
    return std::nullopt;
}

bool
NstrLinkActivity::IsIdentifying() const
{
    return !m_ownPeer && !IsIdentified(Simulator::Now()) && Simulator::Now() >= m_passedOverEnd &&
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
        // Only a trigger frame may come after the fillers.
        const auto isFiller = [](const auto& mpdu) { return NstrPadding::IsFiller(*mpdu); };
        m_psduPadded = m_psdu && m_psdu->GetNMpdus() > 1 &&
                       std::any_of(m_psdu->end() - 2, m_psdu->end(), isFiller);
    }
    return *m_psduPadded ? PeekPointer(m_psdu) : nullptr;
}

bool
NstrLinkActivity::IsLatestPsduSpoiled() const
{
    return m_psduSpoiled;
}

bool
NstrLinkActivity::IsLatestPsduLost() const
{
    return m_psduSpoiled && m_losesRest;
}

void
NstrLinkActivity::NotifyOwnExchange(Mac48Address peer)
{
    m_ownPeer = peer;
    m_incomingEnd = std::min(m_incomingEnd, Simulator::Now());
    m_psduEnd = Time::Min();
}

void
NstrLinkActivity::NotifyOwnExchange(const std::vector<Mac48Address>& stations)
{
    NotifyOwnExchange(stations.front());
    m_stations = stations;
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
        m_stations.clear();
        m_ownExchangeEnd = Simulator::Now();
    }
}

void
NstrLinkActivity::NotifyDataSent(Time duration, Time timeToAsk)
{
    m_dataEnd = Simulator::Now() + duration;
    m_askedEnd = m_dataEnd + timeToAsk;
}

void
NstrLinkActivity::NotifyBeaconSent(Time duration)
{
    m_beaconEnd = Simulator::Now() + duration;
}

void
NstrLinkActivity::NotifyReceiving(Ptr<const WifiPsdu> psdu,
                                  const WifiTxVector& txVector,
                                  Time remaining)
{
    const auto now = Simulator::Now();
    m_psdu = psdu;
    m_psduEnd = now + remaining;
    m_psduKnown = now + Min(GetTimeToAddresses(psdu->GetHeader(0), txVector), remaining);
    m_psduIsForUs = IsForUs(**psdu->begin());
    m_isWithheld = false;
    m_psduPadded.reset();
    // A receiver that recovers within a PPDU may even get through a long preamble that was cut.
    const auto start = NstrPhyInternals::CurrentSignal(*m_link.GetPhy())->GetStartTime();
    m_psduSpoiled = (m_losesRest ? now : start) < m_deafEnd;
    if (psdu->GetHeader(0).IsBeacon() && IsLatestPsduForUs())
    {
        m_lastBeacon = now;
    }
}

void
NstrLinkActivity::NotifyPassedOver(Time end)
{
    m_passedOverEnd = end;
}

void
NstrLinkActivity::NotifyWithheld()
{
    m_isWithheld = true;
}

void
NstrLinkActivity::NotifyReceived(const WifiMacHeader& header, const WifiTxVector& txVector)
{
    const auto now = Simulator::Now();
    m_psdu = nullptr;
    m_psduEnd = Time::Min();
    const auto type = header.GetType();
    const bool isResponse =
        type == WIFI_MAC_CTL_ACK || type == WIFI_MAC_CTL_BACKRESP || type == WIFI_MAC_CTL_CTS;
    const bool asksUs =
        header.IsTrigger() ? m_psduIsForUs : header.GetAddr1() == m_link.GetAddress();
    // A triggered PPDU is part of this device's own exchange.
    if (IsLatestPsduLost() || m_isWithheld || isResponse || !asksUs || txVector.IsUlMu())
    {
        m_incomingEnd = std::min(m_incomingEnd, now);
        return;
    }
    // ns-3 sets no NAV at the addressee, so we keep the reservation ourselves. A PS-Poll has an
    // association ID in place of a duration.
    m_incomingPeer = header.GetAddr2();
    m_requestEnd = now;
    m_peerSendsAgain = header.IsRts();
    m_incomingEnd = now + (header.IsPsPoll() ? m_link.GetPhy()->GetPifs() : header.GetDuration());
}

void
NstrLinkActivity::NotifyDeafFor(Time duration, bool losesRest)
{
    const auto now = Simulator::Now();
    m_losesRest = losesRest;
    m_deafEnd = now + duration;
    m_psduSpoiled |= now < m_psduEnd;
}

} // namespace ns3
