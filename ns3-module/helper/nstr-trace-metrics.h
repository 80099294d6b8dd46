// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_METRICS_H
#define NSTR_TRACE_METRICS_H

#include "nstr-trace-session.h"

#include "ns3/event-id.h"
#include "ns3/nstr-manager.h"

namespace ns3
{

/// Records the values that policies tell, at both ends of the window and every 10 ms between.
class NstrTraceMetrics
{
  public:
    /// @param session the recording, which outlives this object
    explicit NstrTraceMetrics(NstrTraceSession& session);
    NstrTraceMetrics(const NstrTraceMetrics&) = delete;
    NstrTraceMetrics& operator=(const NstrTraceMetrics&) = delete;
    ~NstrTraceMetrics();

    /// Adds a device and its manager.
    void Watch(const NstrTraceRoster::Member& device, Ptr<NstrManager> manager);

    /// Tells the policies that the run is over, and records their last values.
    void Flush();

  private:
    void Tick();
    bool Sample(int64_t timeNs);

    NstrTraceSession& m_session;
    std::vector<std::pair<const NstrTraceRoster::Member*, Ptr<NstrManager>>> m_managers;
    EventId m_next;
    bool m_hasEnded{false};
};

} // namespace ns3

#endif // NSTR_TRACE_METRICS_H
