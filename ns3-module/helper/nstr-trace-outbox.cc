// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-outbox.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr std::size_t BATCH_RECORDS = 512;

bool
IsSameDevice(nstr::DeviceName first, nstr::DeviceName second)
{
    return first.kind == second.kind && first.number == second.number;
}

bool
IsSameFlow(const nstr::TraceFlow& first, const nstr::TraceFlow& second)
{
    return IsSameDevice(first.sender, second.sender) &&
           IsSameDevice(first.receiver, second.receiver) && first.category == second.category;
}

} // namespace

NstrTraceOutbox::NstrTraceOutbox(rust::Box<nstr::TraceWriter> writer)
    : m_writer(std::move(writer))
{
}

template <class Record>
void
NstrTraceOutbox::Add(std::vector<Record>& batch, const Record& record)
{
    batch.push_back(record);
    if (batch.size() == BATCH_RECORDS)
    {
        Flush();
    }
}

void
NstrTraceOutbox::AddPpdu(const nstr::TracePpdu& ppdu)
{
    Add(m_ppdus, ppdu);
}

void
NstrTraceOutbox::AddEvent(uint64_t timeNs,
                          uint8_t link,
                          nstr::DeviceName device,
                          nstr::EventKind kind)
{
    Add(m_events, {timeNs, device, link, kind});
}

void
NstrTraceOutbox::AddOffered(const nstr::TraceFlow& flow, uint32_t packets)
{
    // A source offers its packets one at a time, and mostly in bursts.
    if (!m_offered.empty() && IsSameFlow(m_offered.back().flow, flow) &&
        m_offered.back().packets <= UINT32_MAX - packets)
    {
        m_offered.back().packets += packets;
        return;
    }
    Add(m_offered, {flow, packets});
}

void
NstrTraceOutbox::AddDelivered(const nstr::TraceFlow& flow,
                              uint8_t link,
                              uint64_t delayNs,
                              uint32_t packets)
{
    Add(m_delivered, {{flow, packets}, delayNs, link});
}

void
NstrTraceOutbox::AddDropped(const nstr::TraceFlow& flow, uint32_t packets)
{
    Add(m_dropped, {flow, packets});
}

void
NstrTraceOutbox::Flush()
{
    const auto drain = [](auto& batch, const auto& write) {
        std::ranges::for_each(batch, write);
        batch.clear();
    };
    auto& writer = *m_writer;
    drain(m_ppdus, [&](const auto& ppdu) { writer.ppdu(ppdu); });
    drain(m_events, [&](const auto& event) {
        writer.event(event.timeNs, event.link, event.device, event.kind);
    });
    drain(m_offered, [&](const auto& count) { writer.offered(count.flow, count.packets); });
    drain(m_delivered, [&](const auto& delivery) {
        const auto& [flow, packets] = delivery.count;
        writer.delivered(flow, delivery.link, delivery.delayNs, packets);
    });
    drain(m_dropped, [&](const auto& count) { writer.dropped(count.flow, count.packets); });
}

void
NstrTraceOutbox::Finish(const nstr::TraceSummary& summary)
{
    Flush();
    nstr::finish_trace(std::move(m_writer), summary);
}

} // namespace ns3
