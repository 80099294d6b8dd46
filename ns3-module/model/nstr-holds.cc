// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-holds.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-manager.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NstrHolds::NstrHolds(NstrManager& manager,
                     NstrLinkPair& pair,
                     Question interrupted,
                     Question timeIsUp)
    : m_manager(manager),
      m_pair(pair),
      m_interrupted(std::move(interrupted)),
      m_timeIsUp(std::move(timeIsUp))
{
}

bool
NstrHolds::IsHolding(const Side& side, AcIndex category) const
{
    return m_entries[side.index][category].holding;
}

void
NstrHolds::Hold(Side& side, AcIndex category, Time limit)
{
    auto& entry = m_entries[side.index][category];
    if (!std::exchange(entry.holding, true))
    {
        WatchLinksIfHolding();
        side.link->GetBackoff(category).Suspend();
        m_manager.Report(*side.link, NstrEvent::HOLD);
    }
    // ns-3 stops a link that finds all frames in flight on the other, and does not restart it when
    // they come back for another try.
    m_pair.OtherThan(side).link->GetBackoff(category).Wake();
    if (limit.IsZero())
    {
        return;
    }
    entry.timeLimit = Simulator::Schedule(limit, [this, &side, &entry, category] {
        if (!entry.interruption.IsPending())
        {
            m_timeIsUp(side, category);
        }
    });
}

bool
NstrHolds::End(Side& side, AcIndex category)
{
    auto& entry = m_entries[side.index][category];
    if (!std::exchange(entry.holding, false))
    {
        return false;
    }
    WatchLinksIfHolding();
    entry.interruption.Cancel();
    entry.timeLimit.Cancel();
    m_manager.Report(*side.link, NstrEvent::HOLD_END);
    return true;
}

void
NstrHolds::Release(Side& side, AcIndex category)
{
    if (End(side, category))
    {
        side.link->GetBackoff(category).Resume();
    }
}

void
NstrHolds::WatchLinksIfHolding()
{
    const bool isHolding = std::ranges::any_of(m_entries, [](const auto& entries) {
        return std::ranges::any_of(entries, &Entry::holding);
    });
    for (auto& side : m_pair.sides)
    {
        side.receiver->SetReportsBusy(isHolding);
    }
}

void
NstrHolds::NotifyBusy()
{
    for (auto& side : m_pair.sides)
    {
        for (const auto category : NSTR_CATEGORIES)
        {
            // Deferred, because the PHY is in the middle of changing its state.
            if (auto& entry = m_entries[side.index][category];
                entry.holding && !entry.interruption.IsPending())
            {
                entry.interruption = Simulator::ScheduleNow(
                    [this, &side, category] { m_interrupted(side, category); });
            }
        }
    }
}

} // namespace ns3
