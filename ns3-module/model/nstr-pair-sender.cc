// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-pair-sender.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"
#include "nstr-manager.h"
#include "nstr-queue-share.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NstrPairSender::NstrPairSender(NstrManager& manager, NstrLinkPair& pair, NstrHolds& holds)
    : m_manager(manager),
      m_pair(pair),
      m_holds(holds)
{
}

bool
NstrPairSender::SendAlone(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    const auto untilBeacon = m_pair.OtherThan(side).beacons.GetTimeLeft();
    if (untilBeacon == Time{} || &side == m_pair.secondary)
    {
        return m_manager.Redraw(*side.link, edca->GetAccessCategory());
    }
    m_manager.Report(*side.link, NstrEvent::SEND_ALONE);
    return Open(side, edca, width, untilBeacon);
}

bool
NstrPairSender::SendOutsidePolicy(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    if (!m_pair.OtherThan(side).IsSafeToSendBeside())
    {
        return m_manager.Redraw(*side.link, edca->GetAccessCategory());
    }
    return m_txops[side.index].bypassedPolicy = Open(side, edca, width, std::nullopt);
}

bool
NstrPairSender::Open(Side& side, Ptr<QosTxop> edca, MHz_u width, std::optional<Time> timeLeft)
{
    if (const auto limit = edca->GetTxopLimit(side.link->GetLinkId()); limit.IsStrictlyPositive())
    {
        timeLeft = std::min(timeLeft.value_or(limit), limit);
    }
    NstrFrameLimits limits;
    // ns-3 sends a TXOP's first MPDU however little time there is.
    limits.exchangeTime = timeLeft;
    if (timeLeft && (side.receiver->NeedsRts() || side.link->WantsRts()))
    {
        limits.exchangeTime = Max(*timeLeft - NstrStagedFrame::GetUniformRtsTime(), TimeStep(1));
    }
    auto* const frame = side.link->Stage(edca, width, limits);
    if (!frame)
    {
        return m_manager.Redraw(*side.link, edca->GetAccessCategory());
    }
    LaunchAlone(side, *frame);
    return true;
}

void
NstrPairSender::LaunchAlone(Side& side, NstrStagedFrame& frame)
{
    if (side.receiver->NeedsRts())
    {
        frame.RequireRts();
    }
    side.receiver->NotifyAttempt();
    side.link->Launch();
}

NstrFrameLimits
NstrPairSender::GetPairedLimits(const QosTxop& edca, bool opensTxop) const
{
    NstrFrameLimits limits;
    // Padding to the nearest symbol may add half of one, 8 µs at most, to the longer PPDU.
    limits.longestPadded = GetPpduMaxTime(WIFI_PREAMBLE_EHT_MU) - MicroSeconds(8);
    // Each PPDU may be padded to the other's length, so each must fit both TXOPs.
    const bool needsRts = std::ranges::any_of(m_pair.sides, [](const Side& each) {
        return each.receiver->NeedsRts() || each.link->WantsRts();
    });
    for (const auto& each : m_pair.sides)
    {
        const auto linkId = each.link->GetLinkId();
        if (const auto limit = edca.GetTxopLimit(linkId); limit.IsStrictlyPositive())
        {
            const auto rtsTime = needsRts ? NstrStagedFrame::GetUniformRtsTime() : Time{};
            const auto left = opensTxop ? limit - rtsTime : edca.GetRemainingTxop(linkId);
            limits.exchangeTime = std::min(limits.exchangeTime.value_or(left), left);
        }
    }
    return limits;
}

bool
NstrPairSender::SendBoth(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    if (&side != m_pair.secondary)
    {
        return LeadBoth(side, edca, width);
    }
    // The link that leads goes on alone if the other cannot join, so it has to be the primary.
    auto& primary = m_pair.OtherThan(side);
    const auto category = edca->GetAccessCategory();
    if (!primary.receiver->IsBarred() && primary.link->HasDataNext(edca))
    {
        auto& backoff = primary.link->GetBackoff(category);
        const auto counter = backoff.GetCounter();
        m_holds.End(primary, category);
        if (LeadBoth(primary, edca, primary.link->GetIdleWidth()) && counter > 0)
        {
            m_manager.m_countersAtAccess[primary.link->GetLinkId()] = counter;
            backoff.ResumeWith(counter);
        }
    }
    return m_txops[side.index].paired || m_manager.Redraw(*side.link, category);
}

/// Builds the frame that is to end with the first, if there is one.
NstrStagedFrame*
NstrPairSender::StageBeside(NstrStagedFrame* first,
                            Side& side,
                            Ptr<QosTxop> edca,
                            std::optional<MHz_u> width,
                            NstrFrameLimits limits)
{
    if (!first || !m_manager.MayPadFor(side.link->PeekNextFrame(edca)->receiver))
    {
        return first || &side == m_pair.secondary ? nullptr : side.link->Stage(edca, width, limits);
    }
    auto& padding = first->GetPadding();
    const auto tolerance = m_manager.m_endTolerance;
    limits.unpaddable = {padding.GetDuration() - tolerance, padding.GetDuration() + tolerance};
    if (!m_manager.MayPadFor(first->GetReceiver()))
    {
        padding.Forbid();
    }
    if (!padding.IsPossible())
    {
        limits.shortestUnpadded = limits.unpaddable.first;
        limits.longestPadded = Min(limits.unpaddable.second, *limits.longestPadded);
    }
    // A PPDU at the lowest legacy rates may last longer than any that can be padded.
    const bool isInReach = limits.unpaddable.first < *limits.longestPadded;
    return isInReach ? side.link->Stage(edca, width, limits) : nullptr;
}

bool
NstrPairSender::LeadBoth(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    auto& other = m_pair.OtherThan(side);
    const auto category = edca->GetAccessCategory();
    if (other.receiver->IsBarred())
    {
        if (m_holds.End(other, category))
        {
            m_manager.Redraw(*other.link, category);
        }
        return SendAlone(side, edca, width);
    }
    const auto limits = GetPairedLimits(*edca, true);
    const auto otherWidth = other.link->GetIdleWidth();
    auto ownLimits = limits;
    ownLimits.mostBytes =
        NstrShareQueue(*edca, {*side.link, width}, {*other.link, otherWidth}, limits);
    auto* const ownFrame = side.link->Stage(edca, width, ownLimits);
    if (!ownFrame)
    {
        return m_manager.Redraw(*side.link, category);
    }

    auto& otherBackoff = other.link->GetBackoff(category);
    const auto otherCounter = otherBackoff.GetCounter();
    const bool otherHeld = m_holds.End(other, category);
    const bool otherMayJoin = other.link->HasDataNext(edca);
    auto* const otherFrame =
        otherMayJoin ? StageBeside(ownFrame, other, edca, otherWidth, limits) : nullptr;
    if (!otherFrame)
    {
        if (otherHeld || otherMayJoin)
        {
            m_manager.Redraw(*other.link, category);
        }
        m_manager.Report(*side.link, NstrEvent::SEND_ALONE);
        LaunchAlone(side, *ownFrame);
        return true;
    }

    if (otherCounter > 0)
    {
        m_manager.m_countersAtAccess[other.link->GetLinkId()] = otherCounter;
        otherBackoff.ResumeWith(otherCounter);
    }
    if (ownFrame->HasRts() || otherFrame->HasRts() || side.receiver->NeedsRts() ||
        other.receiver->NeedsRts())
    {
        ownFrame->RequireUniformRts();
        otherFrame->RequireUniformRts();
    }
    else
    {
        // A CTS-to-self need not last equally long on both links.
        ownFrame->DropProtection();
        otherFrame->DropProtection();
    }
    for (auto& each : m_pair.sides)
    {
        each.receiver->NotifyAttempt();
        m_txops[each.index].paired = true;
    }
    m_manager.Report(*side.link, NstrEvent::SYNC_START);
    LaunchBoth(side, *ownFrame, *otherFrame);
    return true;
}

void
NstrPairSender::LaunchBoth(Side& side, NstrStagedFrame& own, NstrStagedFrame& other)
{
    NstrPadding::Equalise(own.GetPadding(), other.GetPadding(), m_manager.m_endTolerance);
    side.link->Launch();
    m_pair.OtherThan(side).link->Launch();
}

bool
NstrPairSender::GoOn(Side& side, Ptr<QosTxop> edca)
{
    auto& link = *side.link;
    auto& txop = m_txops[side.index];
    if (txop.exchangeFailed)
    {
        // PIFS recovery would be a fresh attempt outside the policy and the medium sync rules.
        link.AbandonTxop();
        return false;
    }
    auto& other = m_pair.OtherThan(side);
    if (txop.paired && m_txops[other.index].paired)
    {
        if (m_txops[other.index].paused)
        {
            return GoOnBoth(side, edca);
        }
        txop.paused = true;
        link.PauseTxop();
        return true;
    }
    const bool isSafe = other.IsSafeToSendBeside();
    const bool goesOn = isSafe && !txop.paired && !txop.bypassedPolicy;
    return goesOn ? GoOnAlone(side, edca) : link.EndTxop(isSafe);
}

bool
NstrPairSender::GoOnAlone(Side& side, Ptr<QosTxop> edca)
{
    auto& link = *side.link;
    const auto untilBeacon = m_pair.OtherThan(side).beacons.GetTimeLeft();
    if (!untilBeacon || *untilBeacon >= edca->GetRemainingTxop(link.GetLinkId()))
    {
        return link.ContinueTxop(edca);
    }
    NstrFrameLimits limits;
    limits.exchangeTime = untilBeacon;
    if (untilBeacon->IsZero() || !link.Stage(edca, std::nullopt, limits))
    {
        return link.EndTxop(true);
    }
    link.Launch();
    return true;
}

bool
NstrPairSender::GoOnBoth(Side& side, Ptr<QosTxop> edca)
{
    auto& other = m_pair.OtherThan(side);
    m_txops[other.index].paused = false;
    // Whatever has begun on either link in the meantime may be meant for us.
    const bool mayTransmit = std::ranges::none_of(m_pair.sides, [](const Side& each) {
        return NstrPhyInternals::IsBusy(*each.link->GetPhy());
    });
    const auto canGoOn = [&](Side& each) {
        return mayTransmit && edca->GetTxopLimit(each.link->GetLinkId()).IsStrictlyPositive() &&
               each.link->HasDataNext(edca);
    };
    const auto limits = GetPairedLimits(*edca, false);
    auto ownLimits = limits;
    if (canGoOn(other))
    {
        ownLimits.mostBytes = NstrShareQueue(*edca,
                                             {*side.link, side.link->GetTxopWidth()},
                                             {*other.link, other.link->GetTxopWidth()},
                                             limits);
    }
    auto* const ownFrame = canGoOn(side) ? side.link->Stage(edca, {}, ownLimits) : nullptr;
    auto* const otherFrame =
        canGoOn(other) ? StageBeside(ownFrame, other, edca, {}, limits) : nullptr;
    if (ownFrame && otherFrame)
    {
        ownFrame->DropProtection();
        otherFrame->DropProtection();
        LaunchBoth(side, *ownFrame, *otherFrame);
        return true;
    }
    if (ownFrame || otherFrame)
    {
        (ownFrame ? other : side).link->EndTxop(false);
        (ownFrame ? side : other).link->Launch();
        return ownFrame != nullptr;
    }
    other.link->EndTxop(mayTransmit);
    return side.link->EndTxop(mayTransmit);
}

bool
NstrPairSender::NotifyExchangeEnded(Side& side, bool success)
{
    auto& txop = m_txops[side.index];
    txop.exchangeFailed = !success;
    if (txop.paired && !success)
    {
        m_pair.OtherThan(side).link->CancelPadding();
    }
    return txop.paired;
}

void
NstrPairSender::NotifyReleased(Side& side)
{
    m_txops[side.index] = {.exchangeFailed = m_txops[side.index].exchangeFailed};
    if (auto& other = m_pair.OtherThan(side); std::exchange(m_txops[other.index].paused, false))
    {
        Simulator::ScheduleNow([&side, &other] { other.link->EndTxop(side.IsSafeToSendBeside()); });
    }
}

} // namespace ns3
