// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-activity-watch.h"

#include "nstr-frame-exchange-manager.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NstrActivityWatch::NstrActivityWatch(NstrLinkPair& pair, std::function<void(Side&)> changed)
    : m_pair(pair),
      m_changed(std::move(changed))
{
}

void
NstrActivityWatch::SetWatching(bool isWatching)
{
    if (std::exchange(m_isWatching, isWatching) != isWatching)
    {
        m_soon.Cancel();
        m_later.Cancel();
        LookSoon();
    }
}

void
NstrActivityWatch::LookSoon()
{
    // Deferred, because the PHY or the MAC is in the middle of changing its state.
    if (m_isWatching && !m_soon.IsPending())
    {
        m_soon = Simulator::ScheduleNow(&NstrActivityWatch::Look, this);
    }
}

void
NstrActivityWatch::Look()
{
    auto wait = Time::Max();
    for (auto& side : m_pair.sides)
    {
        const auto& activity = side.link->GetActivity();
        wait = std::min(wait, activity.GetTimeToNextEnd());
        // Noise counts as overheard, but a policy that waits for a PPDU's end must learn of that.
        const auto snapshot = activity.Observe();
        if (const std::pair now{snapshot.activity, snapshot.noise};
            std::exchange(m_seen[side.index], now) != now)
        {
            m_changed(side);
        }
    }
    // Nothing announces the end of a NAV or of mere energy. ns-3 has dealt with it a step later.
    m_later.Cancel();
    if (wait != Time::Max())
    {
        m_later = Simulator::Schedule(wait + TimeStep(1), &NstrActivityWatch::Look, this);
    }
}

} // namespace ns3
