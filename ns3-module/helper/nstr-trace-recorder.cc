// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-recorder.h"

#include "ns3/rng-seed-manager.h"

namespace ns3
{

namespace
{

std::optional<nstr::EventKind>
ToEventKind(NstrEvent event)
{
    switch (event)
    {
    case NstrEvent::HOLD:
        return nstr::EventKind::Hold;
    case NstrEvent::HOLD_END:
        return nstr::EventKind::HoldEnd;
    case NstrEvent::REDRAW:
        return nstr::EventKind::Redraw;
    case NstrEvent::SKIP:
        return nstr::EventKind::Skip;
    case NstrEvent::SYNC_START:
        return nstr::EventKind::SyncStart;
    case NstrEvent::SYNC_LOST:
        return nstr::EventKind::SyncLost;
    case NstrEvent::SYNC_REGAINED:
        return nstr::EventKind::SyncRegained;
    default:
        return std::nullopt; // a decision to send, which shows as a PPDU
    }
}

} // namespace

NstrTraceRecorder::NstrTraceRecorder(rust::Box<nstr::TraceWriter> writer)
    : m_session(Create<NstrTraceSession>(std::move(writer))),
      m_deliveries(*m_session),
      m_ppdus(*m_session, m_deliveries, [this] {
          if (!m_session->roster.IsPlanned())
          {
              Discover();
          }
      })
{
}

NstrTraceRecorder::~NstrTraceRecorder()
{
    m_session->isWatching = false;
    m_session->roster.Release();
}

void
NstrTraceRecorder::ExpectPlan(const nstr::RunPlan& plan, std::vector<uint32_t> channels)
{
    m_session->hasStreams = !plan.is_cell;
    m_session->roster.ExpectPlan(plan, std::move(channels));
}

void
NstrTraceRecorder::Start(Time start, Time end)
{
    m_session->startNs = start.GetNanoSeconds();
    m_session->endNs = end.GetNanoSeconds();
    m_session->isWatching = true;
    Discover();
}

void
NstrTraceRecorder::ExpectBundles()
{
    m_session->hasBundles = true;
}

void
NstrTraceRecorder::NotifyRefused(Mac48Address sender,
                                 Mac48Address receiver,
                                 AcIndex category,
                                 uint32_t packets)
{
    if (m_session->isWatching && m_session->IsInWindow())
    {
        const auto& roster = m_session->roster;
        m_session->outbox.AddRefused({roster.Find(sender)->description.name,
                                      roster.Find(receiver)->description.name,
                                      category},
                                     packets);
    }
}

void
NstrTraceRecorder::NotifyStream(uint32_t stream, nstr::Fate fate, uint32_t packets, uint64_t bytes)
{
    if (m_session->hasStreams && m_session->isWatching && m_session->IsInWindow())
    {
        const uint64_t nowNs = NstrTraceSession::NowNs();
        m_session->outbox.AddStream({stream, packets, nowNs, bytes, fate, 0, 0});
    }
}

void
NstrTraceRecorder::Stop()
{
    m_session->endNs = std::min(m_session->endNs, NstrTraceSession::NowNs());
    m_ppdus.Flush();
    m_deliveries.Flush();
    m_metrics.Flush();
    for (auto& queues : m_queues)
    {
        queues.Flush();
    }
    for (const auto* device : m_session->roster.FindWithLostLinks())
    {
        m_session->outbox.AddWarning(
            device->description.name,
            "it had a link in only part of the window. Figures per link are "
            "averaged over that one too");
    }
    m_session->isWatching = false;
    m_session->roster.Release();
}

void
NstrTraceRecorder::Finish()
{
    if (m_session->endNs <= m_session->startNs)
    {
        throw NstrError("the simulation ended before the trace was to start");
    }
    nstr::TraceSummary summary{};
    summary.start_ns = m_session->startNs;
    summary.end_ns = m_session->endNs;
    summary.seed = RngSeedManager::GetRun();
    summary.ns3_version = NSTR_NS3_VERSION;
    summary.devices = m_session->roster.Describe();
    m_session->outbox.Finish(std::move(summary));
}

void
NstrTraceRecorder::Discover()
{
    for (const auto* device : m_session->roster.Refresh())
    {
        m_deliveries.Watch(*device);
        m_ppdus.Watch(*device, m_queues.emplace_back(*m_session, m_deliveries, *device));
        WatchManager(*device);
    }
}

void
NstrTraceRecorder::WatchManager(const Member& device)
{
    const auto manager = device.mac->GetObject<NstrManager>();
    if (!manager)
    {
        return;
    }
    m_metrics.Watch(device, manager);
    m_session->Connect<uint8_t, NstrEvent>(
        *manager,
        "Event",
        [this, &device](auto link, auto event) { NotifyEvent(device, link, event); });
    // Also from before the window: a queue that stalled then may still be stalled in it.
    m_session->Connect<std::string>(*manager, "Warning", [this, &device](const auto& text) {
        m_session->outbox.AddWarning(device.description.name, text);
    });
}

void
NstrTraceRecorder::NotifyEvent(const Member& device, uint8_t linkId, NstrEvent event)
{
    if (const auto kind = ToEventKind(event); kind && m_session->IsInWindow())
    {
        auto& roster = m_session->roster;
        const auto link = roster.GetLinkId(device, linkId, {});
        if (link && roster.KeepLinkIfSetUp(device, *link, linkId))
        {
            m_session->outbox.AddEvent(NstrTraceSession::NowNs(),
                                       *link,
                                       device.description.name,
                                       *kind);
        }
    }
}

} // namespace ns3
