// SPDX-License-Identifier: GPL-2.0-only

// NstrStationManager: asking the policy, and holding.

#include "nstr-station-manager.h"

#include "nstr-frame-exchange-manager.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

namespace
{

constexpr std::array CATEGORIES{AC_BE, AC_BK, AC_VI, AC_VO};

} // namespace

NstrStationManager::Side*
NstrStationManager::FindSide(const Link& link)
{
    const auto side = std::ranges::find(m_sides, &link, &Side::link);
    return side == m_sides.end() ? nullptr : &*side;
}

NstrStationManager::Side&
NstrStationManager::OtherThan(const Side& side)
{
    return m_sides[&side == &m_sides[0] ? 1 : 0];
}

bool
NstrStationManager::IsSafeToSendBeside(const Side& side) const
{
    const auto activity = side.link->GetActivity().Get();
    return activity == nstr::Activity::Idle || activity == nstr::Activity::Overheard;
}

nstr::LinkView
NstrStationManager::DescribeLink(Link& link, Ptr<QosTxop> edca) const
{
    const auto& side = *std::ranges::find(m_sides, &link, &Side::link);
    auto view = NstrManager::DescribeLink(link, edca);
    view.holding = side.standby[edca->GetAccessCategory()].holding;
    view.sync_lost = side.receiver->IsSyncLost();
    view.barred = side.receiver->IsBarred();
    return view;
}

bool
NstrStationManager::NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width)
{
    auto* const side = FindSide(link);
    if (!side)
    {
        return link.OpenTxop(edca, width);
    }
    auto& other = OtherThan(*side);
    const auto category = edca->GetAccessCategory();
    const auto frame = link.PeekNextFrame(edca);
    if (!frame)
    {
        // This link will never join the other, so that must not go on waiting for it.
        if (EndHold(other, category))
        {
            other.link->GetBackoff(category).Resume();
        }
        return link.OpenTxop(edca, width);
    }
    if (side->receiver->IsBarred())
    {
        side->standby[category].barred = true;
        link.GetBackoff(category).Suspend();
        return false;
    }
    if (frame->dataTid)
    {
        return Decide(*side, edca, width);
    }
    if (!IsSafeToSendBeside(other))
    {
        return Redraw(link, category);
    }
    side->bypassedPolicy = SendAlone(*side, edca, width);
    return side->bypassedPolicy;
}

bool
NstrStationManager::Decide(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    auto& link = *side.link;
    auto& other = *OtherThan(side).link;
    const auto category = edca->GetAccessCategory();
    const auto decision = m_policy->station_access(Describe(link, other, edca));
    Adjust(link, other, category, decision);
    if (decision.action == nstr::Action::Hold)
    {
        Hold(side, edca, NanoSeconds(decision.hold_ns));
        return false;
    }

    EndHold(side, category);
    switch (decision.action)
    {
    case nstr::Action::SendAlone:
        Report(link, NstrEvent::SEND_ALONE);
        return SendAlone(side, edca, width);
    case nstr::Action::SendBoth:
        return SendBoth(side, edca, width);
    default:
        return Redraw(link, category);
    }
}

void
NstrStationManager::Hold(Side& side, Ptr<QosTxop> edca, Time limit)
{
    const auto category = edca->GetAccessCategory();
    auto& standby = side.standby[category];
    if (!std::exchange(standby.holding, true))
    {
        CountHolds(+1);
        side.link->GetBackoff(category).Suspend();
        Report(*side.link, NstrEvent::HOLD);
    }
    // ns-3 stops a link that finds all frames in flight on the other, and does not restart it when
    // they come back for another try.
    OtherThan(side).link->GetBackoff(category).Wake();
    if (limit.IsZero())
    {
        return;
    }
    standby.timeLimit = Simulator::Schedule(limit, [this, &side, edca, category] {
        if (side.standby[category].interruption.IsPending())
        {
            return;
        }
        if (const auto frame = side.link->PeekNextFrame(edca); frame && frame->dataTid)
        {
            Decide(side, edca, side.link->GetIdleWidth());
            return;
        }
        EndHold(side, category);
        side.link->GetBackoff(category).Resume();
    });
}

bool
NstrStationManager::EndHold(Side& side, AcIndex category)
{
    auto& standby = side.standby[category];
    if (!std::exchange(standby.holding, false))
    {
        return false;
    }
    CountHolds(-1);
    standby.interruption.Cancel();
    standby.timeLimit.Cancel();
    Report(*side.link, NstrEvent::HOLD_END);
    return true;
}

void
NstrStationManager::CountHolds(int change)
{
    m_holds += change;
    for (auto& side : m_sides)
    {
        side.receiver->SetReportsBusy(m_holds > 0);
    }
}

void
NstrStationManager::NotifyBusy()
{
    for (auto& side : m_sides)
    {
        for (const auto category : CATEGORIES)
        {
            // Deferred, because the PHY is in the middle of changing its state.
            if (auto& standby = side.standby[category];
                standby.holding && !standby.interruption.IsPending())
            {
                standby.interruption = Simulator::ScheduleNow(
                    [this, &side, category] { InterruptHold(side, category); });
            }
        }
    }
}

void
NstrStationManager::InterruptHold(Side& side, AcIndex category)
{
    auto& link = *side.link;
    auto& other = *OtherThan(side).link;
    const auto edca = link.GetMac()->GetQosTxop(category);
    auto situation = Describe(link, other, edca);
    situation.own.has_data = link.HasData(edca); // it may have expired during the hold
    const auto decision = m_policy->hold_interrupted(situation);
    Adjust(link, other, category, decision);
    EndHold(side, category);
    if (decision.action == nstr::Action::KeepCounter)
    {
        link.GetBackoff(category).Resume();
    }
    else
    {
        Redraw(link, category);
    }
}

void
NstrStationManager::NotifyFrameDecoded(Link& link)
{
    if (const auto* side = FindSide(link))
    {
        side->receiver->NotifyFrameDecoded();
    }
}

void
NstrStationManager::NotifySyncRegained(Side& side)
{
    Report(*side.link, NstrEvent::SYNC_REGAINED);
    for (const auto category : CATEGORIES)
    {
        if (std::exchange(side.standby[category].barred, false))
        {
            Redraw(*side.link, category);
        }
    }
}

} // namespace ns3
