// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-link-activity.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"
#include "ns3/wifi-phy-state-helper.h"

namespace ns3
{

using nstr::Activity;

NstrLinkActivity::NstrLinkActivity(const NstrFrameExchangeManager& link)
    : m_link(link)
{
}

bool
NstrLinkActivity::IsReceiving() const
{
    // The PHY's state is idle from the first moment of a PPDU's last instant, but its frame is
    // handed up later in that instant.
    return m_psdu && Simulator::Now() <= m_psduEnd;
}

bool
NstrLinkActivity::IsReceivingForUs() const
{
    return IsReceiving() && m_psdu->GetHeader(0).GetAddr1() == m_link.GetAddress();
}

Activity
NstrLinkActivity::Get() const
{
    const auto now = Simulator::Now();
    const auto phy = m_link.GetPhy();
    if (m_ownPeer)
    {
        return now < m_dataEnd ? Activity::Sending : Activity::Awaiting;
    }
    if (now < m_incomingEnd || phy->IsStateTx())
    {
        return Activity::Incoming;
    }
    if (IsDeaf())
    {
        return Activity::Deaf;
    }
    if (IsReceiving())
    {
        return IsReceivingForUs() ? Activity::Incoming : Activity::Overheard;
    }
    if (NstrPhyInternals::IsBusy(*phy))
    {
        return Activity::Unidentified;
    }
    return now < m_link.GetAccessManager()->GetNavEnd() ? Activity::Overheard : Activity::Idle;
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
    return IsReceivingForUs() ? m_psdu->GetHeader(0).GetAddr2() : m_incomingPeer;
}

Time
NstrLinkActivity::GetIdleTime() const
{
    if (Get() != Activity::Idle)
    {
        return Time{};
    }
    const auto phyBusyEnd = m_link.GetPhy()->GetState()->GetLastTime(
        {WifiPhyState::TX, WifiPhyState::RX, WifiPhyState::CCA_BUSY, WifiPhyState::SWITCHING});
    const auto navEnd = m_link.GetAccessManager()->GetNavEnd();
    return Simulator::Now() -
           std::max({phyBusyEnd, navEnd, m_ownExchangeEnd, m_incomingEnd, m_deafEnd});
}

Time
NstrLinkActivity::GetRemainingTime() const
{
    const auto phy = m_link.GetPhy();
    return phy->IsStateTx() || phy->IsStateRx() ? phy->GetDelayUntilIdle() : Time{};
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

Ptr<const WifiPsdu>
NstrLinkActivity::GetLatestPsdu() const
{
    return m_psdu;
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
NstrLinkActivity::NotifyReceiving(Ptr<const WifiPsdu> psdu, Time remaining)
{
    m_psdu = psdu;
    m_psduEnd = Simulator::Now() + remaining;
    m_psduSpoiled = IsDeaf();
}

void
NstrLinkActivity::NotifyReceived(const WifiMacHeader& header)
{
    const auto now = Simulator::Now();
    m_psduEnd = Time::Min();
    const bool isResponse = header.IsAck() || header.IsBlockAck() || header.IsCts();
    if (header.GetAddr1() != m_link.GetAddress() || isResponse || m_psduSpoiled)
    {
        m_incomingEnd = std::min(m_incomingEnd, now);
        return;
    }
    // ns-3 sets no NAV at the addressee, so we keep the reservation ourselves. A PS-Poll has an
    // association ID in place of a duration.
    m_incomingPeer = header.GetAddr2();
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
