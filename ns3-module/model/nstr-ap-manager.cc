// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-ap-manager.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-traffic-view.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/nstr-bridge.h"
#include "ns3/uinteger.h"

#include <sstream>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrApManager);

/// A refused station polls again after the next beacon, so by default this is half a second.
constexpr uint32_t POLLS_UNTIL_STALLED = 5;

TypeId
NstrApManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::NstrApManager")
            .SetParent<NstrManager>()
            .SetGroupName("Nstr")
            .AddConstructor<NstrApManager>()
            .AddAttribute("GuardGroupFrames",
                          "Whether a beacon or other group frame waits while an NSTR station "
                          "sends on the paired link.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&NstrApManager::m_guardsGroupFrames),
                          MakeBooleanChecker())
            .AddAttribute("KnowsNstr",
                          "Whether it keeps the NSTR rules. If not, it serves all stations as "
                          "stock ns-3 does, and never asks its policy.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&NstrApManager::m_knowsNstr),
                          MakeBooleanChecker())
            .AddAttribute("TriggerBothLinks",
                          "Whether the second link joins a Basic Trigger frame for NSTR stations, "
                          "if it is idle.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&NstrApManager::m_triggersBothLinks),
                          MakeBooleanChecker())
            .AddAttribute(
                "MaxDownlinkUsers",
                "The most stations in one downlink PPDU. Zero leaves it to the scheduler.",
                UintegerValue(0),
                MakeUintegerAccessor(&NstrApManager::m_mostDownlinkUsers),
                MakeUintegerChecker<uint32_t>());
    return tid;
}

void
NstrApManager::DoDispose()
{
    m_peers = {};
    m_partners.clear();
    NstrManager::DoDispose();
}

NstrManager::Link*
NstrApManager::FindNstrPartner(const Link& link, const Peer& peer) const
{
    const auto partner = std::ranges::find_if(m_links, [&](const auto& other) {
        return PeekPointer(other) != &link && peer.HasPairOn(*link.GetPhy(), *other->GetPhy());
    });
    return partner == m_links.end() ? nullptr : PeekPointer(*partner);
}

bool
NstrApManager::IsBeaconAtRisk(Link& link, Link& other, const Peer& peer) const
{
    return m_guardsGroupFrames && other.GetActivity().IsSendingBeacon() &&
           peer.IsDeafened(*link.GetPhy(), *other.GetPhy());
}

bool
NstrApManager::IsExchangingWith(Link& link, const Peer& peer)
{
    return std::ranges::any_of(link.GetActivity().GetPeers(), [&](Mac48Address address) {
        // Its answer would make it miss a group frame.
        return address.IsGroup() ? m_guardsGroupFrames && peer.nstr
                                 : peer.mac && m_peers.Identify(address).mac == peer.mac;
    });
}

bool
NstrApManager::NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width)
{
    return Serve(link, edca, width);
}

bool
NstrApManager::HoldsBeaconBack(Link& link, Txop& txop, MHz_u width)
{
    // Stations fall silent for a beacon by themselves, so the link need not be kept for it.
    return m_knowsNstr && m_guardsGroupFrames &&
           m_groupGuard.FindWait(link, NstrGroupGuard::GetFrameTime(link, txop, width));
}

bool
NstrApManager::MayAnswerPoll(Link& link, Mac48Address station)
{
    const auto& peer = m_peers.Identify(station);
    auto* const partner = FindNstrPartner(link, peer);
    // The poll was sent as best effort. ns-3 builds the answer in one go, so it cannot be padded.
    const auto edca = link.GetMac()->GetQosTxop(AC_BE);
    if (m_knowsNstr && partner &&
        (IsBeaconAtRisk(link, *partner, peer) ||
         Ask(link, *partner, edca, station, 0).action != nstr::Action::Send))
    {
        Report(link, NstrEvent::SKIP);
        if (++m_refusedPolls[peer.mac] == POLLS_UNTIL_STALLED)
        {
            std::ostringstream text;
            text << "a queue may have stalled, because the policy " << GetPolicyName()
                 << " has refused " << POLLS_UNTIL_STALLED << " PS-Polls in a row from "
                 << peer.mac->GetAddress();
            Warn(text.str());
        }
        return false;
    }
    return true;
}

void
NstrApManager::NotifyPollAnswered(Mac48Address station)
{
    m_refusedPolls.erase(m_peers.Identify(station).mac);
}

bool
NstrApManager::NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca)
{
    return Serve(link, edca, std::nullopt);
}

bool
NstrApManager::Serve(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width)
{
    if (width && m_planner.CarryOutOrder(link, edca, *width))
    {
        return true;
    }
    NstrApTurn turn{NstrSkippedQueues(link)};
    auto verdict = m_knowsNstr ? Judge(link, edca, turn) : Verdict::SEND;
    if (link.GetScheduler())
    {
        NstrMultiUserPlan plan;
        const auto next = link.PeekNextFrame(edca);
        const bool isOpen = verdict == Verdict::SEND || verdict == Verdict::SEND_ALIGNED;
        if (m_knowsNstr && isOpen && (!next || next->dataTid))
        {
            plan = m_planner.Plan(link, edca, turn);
            verdict = plan.aligned.empty() ? verdict : Verdict::SEND_ALIGNED;
            // Passing over a station can uncover a group or management frame behind its data.
            if (const auto first = link.PeekNextFrame(edca); first && !first->dataTid)
            {
                verdict = Judge(link, edca, turn);
            }
        }
        plan.isAllowed = isOpen;
        plan.mostDownlinkUsers = m_mostDownlinkUsers;
        link.SetPlan(std::move(plan));
    }
    return CarryOut(verdict, link, edca, width);
}

bool
NstrApManager::CarryOut(Verdict verdict, Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width)
{
    if (verdict == Verdict::SEND)
    {
        return width ? link.OpenTxop(edca, *width) : link.ContinueTxop(edca);
    }
    if ((verdict == Verdict::SEND_ALIGNED && SendBeside(link, edca, width, true)) ||
        (verdict == Verdict::OUTLAST_BEACON && SendBeside(link, edca, width, false)) ||
        (verdict == Verdict::GROUP && SendToGroup(link, edca, width)))
    {
        return true;
    }
    return width ? Redraw(link, edca->GetAccessCategory()) : link.EndTxop(true);
}

bool
NstrApManager::MayClash(Link& other, const Peer& peer)
{
    return other.GetActivity().Get() == nstr::Activity::Unidentified ||
           IsExchangingWith(other, peer);
}

/// Asks the policy about a further station, whose answer changes no counter.
nstr::Action
NstrApManager::Consult(Link& link, Link& other, Ptr<QosTxop> edca, Mac48Address station)
{
    const auto destination = DescribeDestination(link, other, edca->GetAccessCategory(), station);
    RefreshControlsSoon();
    return m_policy->ap_access(Describe(link, other, edca, station), destination).action;
}

void
NstrApManager::NotifyFrameDecoded(Link& link, const WifiPsdu& psdu, const WifiTxVector& txVector)
{
    if (m_knowsNstr)
    {
        m_planner.NotifyDecoded(link, psdu, txVector);
    }
}

std::optional<Mac48Address>
NstrApManager::FindPeerOn(const Link& link, Mac48Address peer) const
{
    return NstrFindStationOn(link, peer);
}

nstr::Destination
NstrApManager::DescribeDestination(Link& link, Link& other, AcIndex category, Mac48Address station)
{
    const auto& peer = m_peers.Identify(station);
    nstr::Destination destination{};
    destination.id =
        StaticCast<ApWifiMac>(link.GetMac())->GetAssociationId(station, link.GetLinkId());
    destination.nstr = peer.HasPairOn(*link.GetPhy(), *other.GetPhy());
    // Data can be made to outlast a beacon, so the policy need not wait for one.
    destination.on_other_link =
        IsExchangingWith(other, peer) && !other.GetActivity().IsSendingBeacon();
    if (SeesTraffic())
    {
        destination.queue = NstrDescribeQueue(*link.GetMac(), category, station);
    }
    return destination;
}

nstr::Decision
NstrApManager::Ask(Link& link,
                   Link& other,
                   Ptr<QosTxop> edca,
                   Mac48Address station,
                   uint32_t skipped)
{
    auto destination = DescribeDestination(link, other, edca->GetAccessCategory(), station);
    destination.skipped = skipped;
    const auto decision = m_policy->ap_access(Describe(link, other, edca, station), destination);
    Adjust(link, other, edca->GetAccessCategory(), decision);
    return decision;
}

void
NstrApManager::LetPolicyChoose(Link& link,
                               Link& other,
                               Ptr<QosTxop> edca,
                               NstrSkippedQueues& skipped)
{
    const auto waiting = NstrListWaiting(link, *edca);
    if (waiting.size() < 2)
    {
        return;
    }
    std::vector<nstr::Destination> destinations;
    for (const auto& frame : waiting)
    {
        destinations.push_back(
            DescribeDestination(link, other, edca->GetAccessCategory(), frame.receiver));
    }
    const auto chosen =
        m_policy->choose_destination(Describe(link, other, edca, waiting.front().receiver),
                                     {destinations.data(), destinations.size()});
    std::for_each_n(waiting.begin(), chosen, [&](const auto& frame) { skipped.Add(frame); });
}

NstrApManager::Verdict
NstrApManager::Judge(Link& link, Ptr<QosTxop> edca, NstrApTurn& turn)
{
    auto& skipped = turn.skipped;
    if (SeesTraffic() && m_partners.contains(&link) && link.HasDataNext(edca))
    {
        LetPolicyChoose(link, *m_partners.at(&link), edca, skipped);
    }
    uint32_t skips = 0;
    while (const auto frame = link.PeekNextFrame(edca))
    {
        if (frame->receiver.IsGroup())
        {
            return m_guardsGroupFrames ? Verdict::GROUP : Verdict::SEND;
        }
        const auto& peer = m_peers.Identify(frame->receiver);
        auto* const partner = FindNstrPartner(link, peer);
        if (partner)
        {
            m_partners[&link] = partner;
            m_partners[partner] = &link;
        }
        if (!frame->dataTid)
        {
            return partner && MayClash(*partner, peer) ? Verdict::REFUSE : Verdict::SEND;
        }
        if (!m_partners.contains(&link))
        {
            return Verdict::SEND; // no NSTR station has ever used this link
        }

        auto& other = *m_partners.at(&link);
        const auto decision = Ask(link, other, edca, frame->receiver, skips++);
        turn.answers[peer.mac] = decision.action;
        const bool isRefused =
            decision.action == nstr::Action::Skip || decision.action == nstr::Action::Redraw;
        if (isRefused && partner)
        {
            NotifyRefused(link, other, *frame);
        }
        switch (decision.action)
        {
        case nstr::Action::Send:
            if (IsBeaconAtRisk(link, other, peer))
            {
                return Verdict::OUTLAST_BEACON;
            }
            Report(link, NstrEvent::SEND);
            return Verdict::SEND;
        case nstr::Action::SendAligned:
            // Only an NSTR station needs alignment, or would know what to do with the padding.
            return partner ? Verdict::SEND_ALIGNED : Verdict::SEND;
        case nstr::Action::Skip:
            Report(link, NstrEvent::SKIP);
            skipped.Add(*frame);
            break;
        default:
            return Verdict::REFUSE;
        }
    }
    // With nothing queued, ns-3 gives the link up in its own way.
    return skipped.IsEmpty() ? Verdict::SEND : Verdict::REFUSE;
}

bool
NstrApManager::SendToGroup(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width)
{
    const auto frameTime =
        NstrGroupGuard::GetFrameTime(link, *edca, width.value_or(link.GetTxopWidth()));
    const auto wait = m_groupGuard.FindWait(link, frameTime);
    if (!wait)
    {
        return width ? link.OpenTxop(edca, *width) : link.ContinueTxop(edca);
    }
    if (!width || !wait->isKnown)
    {
        return false;
    }
    link.GetBackoff(edca->GetAccessCategory()).Suspend();
    m_groupGuard.KeepLink(link, *width, frameTime, wait->until, [=, this, &link](bool maySend) {
        // Served anew, since the frame may have come first only because others were skipped.
        maySend ? Serve(link, edca, width) : Redraw(link, edca->GetAccessCategory());
    });
    return true;
}

bool
NstrApManager::SendBeside(Link& link,
                          Ptr<QosTxop> edca,
                          std::optional<MHz_u> width,
                          bool endsTogether)
{
    const auto target = m_partners.at(&link)->GetActivity().GetTimeUntilAsked();
    const auto longest = GetPpduMaxTime(WIFI_PREAMBLE_EHT_MU);
    // The symbol nearest to such an end may lie beyond the longest PPDU, and the one before it too
    // far away.
    if (target > longest - MicroSeconds(8))
    {
        return false;
    }
    // Padding must not take a TXOP past its limit.
    const auto limit = edca->GetTxopLimit(link.GetLinkId());
    if (limit.IsStrictlyPositive() &&
        target > (width ? limit : edca->GetRemainingTxop(link.GetLinkId())))
    {
        return false;
    }

    NstrFrameLimits limits;
    limits.longestPadded = endsTogether ? std::min(target + m_endTolerance, longest) : longest;
    limits.shortestUnpadded = target - m_endTolerance;
    limits.unpaddable = {limits.shortestUnpadded, *limits.longestPadded};
    auto* const frame = link.Stage(edca, width, limits);
    if (!frame)
    {
        return link.IsMultiUser();
    }
    if (!FindNstrPartner(link, m_peers.Identify(frame->GetReceiver())))
    {
        link.Launch(); // the scheduler has passed over the stations that need alignment
        return true;
    }
    frame->DropProtection();
    auto& padding = frame->GetPadding();
    padding.FitTo(target);
    if (endsTogether)
    {
        m_aligned.insert(&link);
    }
    else if (padding.GetDuration() < limits.shortestUnpadded)
    {
        padding.FitTo(padding.GetShortestPaddedDuration()); // too long is no harm here
    }
    Report(link, endsTogether ? NstrEvent::SEND_ALIGNED : NstrEvent::SEND);
    link.Launch();
    return true;
}

void
NstrApManager::NotifyExchangeEnded(Link& link, bool success, bool wasData)
{
    const bool wasAligned = m_aligned.erase(&link) > 0;
    if (const auto partner = m_partners.find(&link); wasData && partner != m_partners.end())
    {
        nstr::Outcome outcome{};
        outcome.success = success;
        outcome.paired = wasAligned;
        if (const auto peer = SeesTraffic() ? link.GetActivity().GetPeer() : std::nullopt)
        {
            outcome.destination =
                StaticCast<ApWifiMac>(link.GetMac())->GetAssociationId(*peer, link.GetLinkId());
        }
        ReportOutcome(link, *partner->second, outcome);
    }
}

} // namespace ns3
