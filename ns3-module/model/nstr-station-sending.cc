// SPDX-License-Identifier: GPL-2.0-only

// NstrStationManager: sending on one link or on both, and going on with a TXOP.

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"
#include "nstr-station-manager.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

namespace
{

bool
HasDataNext(NstrFrameExchangeManager& link, Ptr<QosTxop> edca)
{
    const auto frame = link.PeekNextFrame(edca);
    return frame && frame->dataTid;
}

} // namespace

bool
NstrStationManager::SendAlone(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    NstrFrameLimits limits;
    if (const auto limit = edca->GetTxopLimit(side.link->GetLinkId());
        limit.IsStrictlyPositive() && side.receiver->NeedsRts())
    {
        limits.exchangeTime = limit - NstrStagedFrame::GetUniformRtsTime();
    }
    auto* const frame = side.link->Stage(edca, width, limits);
    if (!frame)
    {
        return Redraw(*side.link, edca->GetAccessCategory());
    }
    LaunchAlone(side, *frame);
    return true;
}

void
NstrStationManager::LaunchAlone(Side& side, NstrStagedFrame& frame)
{
    if (side.receiver->NeedsRts())
    {
        frame.RequireRts();
    }
    side.receiver->NotifyAttempt();
    side.link->Launch();
}

NstrStagedFrame*
NstrStationManager::StagePart(Side& side, Ptr<QosTxop> edca, std::optional<MHz_u> width)
{
    NstrFrameLimits limits;
    // Padding to the nearest symbol may add half of one, 8 µs at most, to the longer PPDU.
    limits.longestPadded = GetPpduMaxTime(WIFI_PREAMBLE_EHT_MU) - MicroSeconds(8);
    // Each PPDU may be padded to the other's length, so each must fit both TXOPs.
    const bool needsRts = m_sides[0].receiver->NeedsRts() || m_sides[1].receiver->NeedsRts();
    for (const auto& each : m_sides)
    {
        const auto linkId = each.link->GetLinkId();
        if (const auto limit = edca->GetTxopLimit(linkId); limit.IsStrictlyPositive())
        {
            const auto rtsTime = needsRts ? NstrStagedFrame::GetUniformRtsTime() : Time{};
            const auto left = width ? limit - rtsTime : edca->GetRemainingTxop(linkId);
            limits.exchangeTime = std::min(limits.exchangeTime.value_or(left), left);
        }
    }
    return side.link->Stage(edca, width, limits);
}

bool
NstrStationManager::SendBoth(Side& side, Ptr<QosTxop> edca, MHz_u width)
{
    auto& other = OtherThan(side);
    const auto category = edca->GetAccessCategory();
    auto* const ownFrame = StagePart(side, edca, width);
    if (!ownFrame)
    {
        return Redraw(*side.link, category);
    }

    auto& otherBackoff = other.link->GetBackoff(category);
    const auto otherCounter = otherBackoff.GetCounter();
    const bool otherHeld = EndHold(other, category);
    const bool otherMayJoin = !other.receiver->IsBarred() && HasDataNext(*other.link, edca);
    auto* const otherFrame =
        otherMayJoin ? StagePart(other, edca, other.link->GetIdleWidth()) : nullptr;
    if (!otherFrame)
    {
        if (otherHeld || otherMayJoin)
        {
            Redraw(*other.link, category);
        }
        Report(*side.link, NstrEvent::SEND_ALONE);
        LaunchAlone(side, *ownFrame);
        return true;
    }

    if (otherCounter > 0)
    {
        m_countersAtAccess[other.link->GetLinkId()] = otherCounter;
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
    for (auto& each : m_sides)
    {
        each.receiver->NotifyAttempt();
        each.inPairedTxop = true;
    }
    Report(*side.link, NstrEvent::SYNC_START);
    LaunchBoth(side, *ownFrame, *otherFrame);
    return true;
}

void
NstrStationManager::LaunchBoth(Side& side, NstrStagedFrame& own, NstrStagedFrame& other)
{
    NstrPadding::Equalise(own.GetPadding(), other.GetPadding(), m_endTolerance);
    side.link->Launch();
    OtherThan(side).link->Launch();
}

bool
NstrStationManager::NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca)
{
    auto* const side = FindSide(link);
    if (!side)
    {
        return link.ContinueTxop(edca);
    }
    if (side->exchangeFailed)
    {
        // PIFS recovery would be a fresh attempt outside the policy and the medium sync rules.
        link.AbandonTxop();
        return false;
    }
    auto& other = OtherThan(*side);
    if (side->inPairedTxop && other.inPairedTxop)
    {
        if (other.paused)
        {
            return ContinueBoth(*side, edca);
        }
        side->paused = true;
        link.PauseTxop();
        return true;
    }
    const bool isSafe = IsSafeToSendBeside(other);
    const bool goesOn = isSafe && !side->inPairedTxop && !side->bypassedPolicy;
    return goesOn ? link.ContinueTxop(edca) : link.EndTxop(isSafe);
}

bool
NstrStationManager::ContinueBoth(Side& side, Ptr<QosTxop> edca)
{
    auto& other = OtherThan(side);
    other.paused = false;
    const auto stage = [&](Side& each) {
        const bool canGoOn = edca->GetTxopLimit(each.link->GetLinkId()).IsStrictlyPositive() &&
                             HasDataNext(*each.link, edca);
        return canGoOn ? StagePart(each, edca, std::nullopt) : nullptr;
    };
    // Whatever has begun on either link in the meantime may be meant for us.
    const bool mayTransmit = std::ranges::none_of(m_sides, [](const Side& each) {
        return NstrPhyInternals::IsBusy(*each.link->GetPhy());
    });
    auto* const ownFrame = mayTransmit ? stage(side) : nullptr;
    auto* const otherFrame = mayTransmit ? stage(other) : nullptr;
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

void
NstrStationManager::NotifyExchangeEnded(Link& link, bool success, bool wasData)
{
    auto* const side = FindSide(link);
    if (!side)
    {
        return;
    }
    side->exchangeFailed = !success;
    auto& other = *OtherThan(*side).link;
    if (side->inPairedTxop && !success)
    {
        other.CancelPadding();
    }
    if (wasData)
    {
        ReportOutcome(link, other, success, side->inPairedTxop);
    }
}

void
NstrStationManager::NotifyReleased(Link& link)
{
    NstrManager::NotifyReleased(link);
    auto* const side = FindSide(link);
    if (!side)
    {
        return;
    }
    side->inPairedTxop = false;
    side->bypassedPolicy = false;
    side->paused = false;
    if (auto& other = OtherThan(*side); std::exchange(other.paused, false))
    {
        Simulator::ScheduleNow(
            [this, side, &other] { other.link->EndTxop(IsSafeToSendBeside(*side)); });
    }
}

} // namespace ns3
