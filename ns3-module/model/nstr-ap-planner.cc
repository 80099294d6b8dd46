// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-ap-planner.h"

#include "nstr-ap-manager.h"
#include "nstr-frame-exchange-manager.h"
#include "nstr-station-manager.h"
#include "nstr-traffic-view.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

namespace ns3
{

NstrApPlanner::NstrApPlanner(NstrApManager& ap)
    : m_ap(ap)
{
}

NstrMultiUserPlan
NstrApPlanner::Plan(Link& link, Ptr<QosTxop> edca, NstrApTurn& turn)
{
    NstrMultiUserPlan plan;
    // Listing walks every queue, and most plans align nobody.
    std::optional<std::vector<NstrNextFrame>> waiting;
    const auto hasData = [&](Mac48Address mld) {
        if (!waiting)
        {
            waiting = NstrListWaiting(link, *edca);
        }
        return std::ranges::count(*waiting, mld, &NstrNextFrame::receiver) > 0;
    };
    const auto ap = StaticCast<ApWifiMac>(link.GetMac());
    for (const auto& [id, station] : ap->GetStaList(link.GetLinkId()))
    {
        const auto& peer = m_ap.m_peers.Identify(station);
        auto* const other = m_ap.FindNstrPartner(link, peer);
        if (!other)
        {
            continue;
        }
        const auto* const partner = m_ap.m_partners.try_emplace(&link, other).first->second;
        const auto answer = turn.answers.find(peer.mac);
        const auto action = answer == turn.answers.end() ? m_ap.Consult(link, *other, edca, station)
                                                         : answer->second;
        const auto mld = peer.mac->GetAddress();
        if (action != nstr::Action::Send || m_ap.MayClash(*other, peer))
        {
            plan.untriggered.insert(station);
        }
        // One PPDU can end with one other link's only.
        if (action == nstr::Action::SendAligned && other == partner && hasData(mld))
        {
            plan.aligned.insert(station);
            plan.target = other->GetActivity().GetTimeUntilAsked();
            plan.tolerance = m_ap.m_endTolerance;
        }
        else if (action != nstr::Action::Send || m_ap.IsBeaconAtRisk(link, *other, peer))
        {
            turn.skipped.AddStation(mld);
        }
    }
    if (m_ap.m_triggersBothLinks)
    {
        plan.beforeTrigger = [=, this, &link](auto& uplink) {
            InviteOtherLink(link, edca, uplink);
        };
    }
    return plan;
}

void
NstrApPlanner::InviteOtherLink(Link& link, Ptr<QosTxop> edca, MultiUserScheduler::UlMuInfo& uplink)
{
    const auto partner = m_ap.m_partners.find(&link);
    if (partner == m_ap.m_partners.end())
    {
        return;
    }
    auto& other = *partner->second;
    std::vector<Mac48Address> stations;
    for (const auto& station : link.GetTfRecipients(uplink.trigger))
    {
        const auto there = NstrFindStationOn(other, station);
        if (there && m_ap.FindNstrPartner(link, m_ap.m_peers.Identify(station)) == &other &&
            m_ap.Consult(other, link, edca, *there) == nstr::Action::Send)
        {
            stations.push_back(*there);
        }
    }
    m_triggers.Invite(link, uplink, other, edca->GetAccessCategory(), std::move(stations));
}

void
NstrApPlanner::NotifyDecoded(Link& link, const WifiPsdu& psdu, const WifiTxVector& txVector)
{
    const auto& header = psdu.GetHeader(0);
    if (header.GetAddr1() != link.GetAddress() || !NstrIsUnicastData(header) || txVector.IsUlMu())
    {
        return;
    }
    // A real station asks in a field of its data frame, which ns-3 lacks.
    const auto& peer = m_ap.m_peers.Identify(header.GetAddr2());
    const auto category = QosUtilsMapTidToAc(header.GetQosTid());
    auto* const other = peer.nstr ? m_ap.FindNstrPartner(link, peer) : nullptr;
    if (!other || !peer.nstr->AsksForTrigger(other->GetLinkId(), category) ||
        !link.GetMac()->GetBaAgreementEstablishedAsRecipient(header.GetAddr2(), header.GetQosTid()))
    {
        return;
    }
    // With no report of its buffer, the station gets as much time as it has just taken.
    const auto band = link.GetPhy()->GetPhyBand();
    const auto taken = WifiPhy::CalculateTxDuration(psdu.GetSize(), txVector, band);
    const auto timerEnd = Simulator::Now() + NanoSeconds(peer.nstr->GetLimits().sync_delay_ns);
    m_triggers.Place(*other,
                     {{NstrFindStationOn(*other, header.GetAddr2()).value()},
                      category,
                      Min(taken, GetPpduMaxTime(WIFI_PREAMBLE_EHT_TB)),
                      timerEnd,
                      std::nullopt},
                     header.GetDuration());
}

bool
NstrApPlanner::CarryOutOrder(Link& link, Ptr<QosTxop> edca, MHz_u width)
{
    auto order = m_triggers.Take(link);
    if (!order)
    {
        return false;
    }
    const bool joins = order->answerEnd.has_value();
    std::erase_if(order->stations, [&](Mac48Address station) {
        const auto& peer = m_ap.m_peers.Identify(station);
        auto* const other = m_ap.FindNstrPartner(link, peer);
        return !other || !NstrFindStationOn(link, station) ||
               (!joins && (m_ap.MayClash(*other, peer) ||
                           m_ap.Consult(link, *other, edca, station) != nstr::Action::Send));
    });
    if (const auto limit = edca->GetTxopLimit(link.GetLinkId()); limit.IsStrictlyPositive())
    {
        // The other half is room enough for the trigger frame and the Block Ack.
        order->airtime = Min(order->airtime, limit / 2);
    }
    link.SetWishes({});
    NstrMultiUserPlan plan;
    plan.scheduler = order->stations.empty()
                         ? nullptr
                         : NstrTriggers::Build(link, width, *order, m_ap.m_endTolerance);
    if (!plan.scheduler)
    {
        return false;
    }
    m_ap.Report(link, joins ? NstrEvent::TRIGGER_BOTH : NstrEvent::ASSIST);
    link.SetPlan(std::move(plan));
    const bool isSent = link.OpenTxop(edca, width);
    link.SetPlan({});
    return isSent;
}

} // namespace ns3
