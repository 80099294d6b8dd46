// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_OUTBOX_H
#define NSTR_TRACE_OUTBOX_H

#include "ns3/nstr-bridge.h"

#include <map>
#include <string>
#include <vector>

namespace ns3
{

/**
 * Collects a trace's records and hands them to the writer in batches.
 *
 * Between two PPDUs ns-3 pushes the writer out of the processor's caches, so a record written alone
 * costs several times as much.
 */
class NstrTraceOutbox
{
  public:
    /// @param writer where the records go
    explicit NstrTraceOutbox(rust::Box<nstr::TraceWriter> writer);

    /// A PPDU whose fate is known.
    void AddPpdu(const nstr::TracePpdu& ppdu);

    /// Something that a device's NstrManager has reported.
    void AddEvent(uint64_t timeNs, uint8_t link, nstr::DeviceName device, nstr::EventKind kind);

    /// Packets that the flow's source has handed over.
    void AddOffered(const nstr::TraceFlow& flow, uint32_t packets);

    /// Packets that have arrived `stepNs` apart, the last with `delayNs`.
    void AddDelivered(const nstr::TraceFlow& flow,
                      uint8_t link,
                      uint64_t delayNs,
                      uint32_t stepNs,
                      uint32_t packets);

    /// Packets that will never arrive.
    void AddDropped(const nstr::TraceFlow& flow, uint32_t packets);

    /// Packets that were dropped as soon as they were offered.
    void AddRefused(const nstr::TraceFlow& flow, uint32_t packets);

    /// News of some packets of a stream.
    void AddStream(const nstr::TraceStream& record);

    /// Something that the audit must know about a radio.
    void AddFact(const nstr::TraceFact& fact);

    /// The values that a device's policy tells now.
    void AddMetrics(uint64_t timeNs, nstr::DeviceName device, nstr::DevicePolicy& policy);

    /// Something that a user must know about a device. Only its first few are kept, each once.
    void AddWarning(nstr::DeviceName device, const std::string& text);

    /// Writes what is left and completes the files. Throws if a write has failed.
    void Finish(nstr::TraceSummary summary);

  private:
    struct Event
    {
        uint64_t timeNs;
        nstr::DeviceName device;
        uint8_t link;
        nstr::EventKind kind;
    };

    struct Count
    {
        nstr::TraceFlow flow;
        uint32_t packets;
    };

    struct Delivery
    {
        Count count;
        uint64_t delayNs;
        uint32_t stepNs;
        uint8_t link;
    };

    template <class Record>
    void Add(std::vector<Record>& batch, const Record& record);
    void Flush();

    rust::Box<nstr::TraceWriter> m_writer;
    std::vector<nstr::TracePpdu> m_ppdus;
    std::vector<Event> m_events;
    std::vector<Count> m_offered;
    std::vector<Delivery> m_delivered;
    std::vector<Count> m_dropped;
    std::vector<nstr::TraceStream> m_streams;
    std::vector<nstr::TraceFact> m_facts;
    std::map<std::string, std::vector<std::string>> m_warnings; ///< by device
};

} // namespace ns3

#endif // NSTR_TRACE_OUTBOX_H
