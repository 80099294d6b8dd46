// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-metrics.h"

#include <utility>

namespace ns3
{

NstrTraceMetrics::NstrTraceMetrics(NstrTraceSession& session)
    : m_session(session)
{
}

NstrTraceMetrics::~NstrTraceMetrics()
{
    m_next.Cancel();
}

void
NstrTraceMetrics::Watch(const NstrTraceRoster::Member& device, Ptr<NstrManager> manager)
{
    m_managers.emplace_back(&device, manager);
    if (!m_next.IsPending())
    {
        const auto waitNs = std::max<int64_t>(m_session.startNs - NstrTraceSession::NowNs(), 0);
        m_next = Simulator::Schedule(NanoSeconds(waitNs), &NstrTraceMetrics::Tick, this);
    }
}

void
NstrTraceMetrics::Tick()
{
    const auto nowNs = NstrTraceSession::NowNs();
    if (nowNs >= m_session.endNs)
    {
        Flush();
    }
    else if (Sample(nowNs))
    {
        const auto waitNs = std::min<int64_t>(nstr::metrics_period_ns(), m_session.endNs - nowNs);
        m_next = Simulator::Schedule(NanoSeconds(waitNs), &NstrTraceMetrics::Tick, this);
    }
}

void
NstrTraceMetrics::Flush()
{
    m_next.Cancel();
    if (!std::exchange(m_hasEnded, true))
    {
        std::ranges::for_each(m_managers, [](const auto& entry) { entry.second->EndRun(); });
        Sample(m_session.endNs);
    }
    m_managers.clear();
}

bool
NstrTraceMetrics::Sample(int64_t timeNs)
{
    bool mayTell = false;
    for (const auto& [device, manager] : m_managers)
    {
        // A manager has no policy until the simulation has started it.
        mayTell |= manager->SeesTraffic() || !manager->m_policy;
        if (manager->SeesTraffic())
        {
            m_session.outbox.AddMetrics(timeNs, device->description.name, *manager->m_policy);
        }
    }
    return mayTell;
}

} // namespace ns3
