// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-outbox.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr std::size_t BATCH_RECORDS = 512;
constexpr std::size_t WARNINGS_PER_DEVICE = 10;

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
                              uint32_t stepNs,
                              uint32_t packets)
{
    if (packets > 0)
    {
        Add(m_delivered, {{flow, packets}, delayNs, stepNs, link});
    }
}

void
NstrTraceOutbox::AddDropped(const nstr::TraceFlow& flow, uint32_t packets)
{
    Add(m_dropped, {flow, packets});
}

void
NstrTraceOutbox::AddRefused(const nstr::TraceFlow& flow, uint32_t packets)
{
    AddOffered(flow, packets);
    AddDropped(flow, packets);
}

void
NstrTraceOutbox::AddStream(const nstr::TraceStream& record)
{
    Add(m_streams, record);
}

void
NstrTraceOutbox::AddFact(const nstr::TraceFact& fact)
{
    Add(m_facts, fact);
}

void
NstrTraceOutbox::AddMetrics(uint64_t timeNs, nstr::DeviceName device, nstr::DevicePolicy& policy)
{
    m_writer->metrics(timeNs, device, policy);
}

void
NstrTraceOutbox::AddWarning(nstr::DeviceName device, const std::string& text)
{
    auto& texts = m_warnings[std::string(nstr::device_name(device))];
    if (texts.size() < WARNINGS_PER_DEVICE && std::ranges::find(texts, text) == texts.end())
    {
        texts.push_back(text);
    }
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
    drain(m_facts, [&](const auto& fact) { writer.radio_fact(fact); });
    drain(m_offered, [&](const auto& count) { writer.offered(count.flow, count.packets); });
    drain(m_delivered, [&](const auto& delivery) {
        const auto& [flow, packets] = delivery.count;
        writer.delivered(flow, delivery.link, delivery.delayNs, delivery.stepNs, packets);
    });
    drain(m_streams, [&](const auto& record) { writer.stream(record); });
    drain(m_dropped, [&](const auto& count) { writer.dropped(count.flow, count.packets); });
}

void
NstrTraceOutbox::Finish(nstr::TraceSummary summary)
{
    Flush();
    for (const auto& [device, texts] : m_warnings)
    {
        for (const auto& text : texts)
        {
            summary.warnings.push_back(rust::String::lossy(device + ": " + text));
        }
    }
    nstr::finish_trace(std::move(m_writer), summary);
}

} // namespace ns3
