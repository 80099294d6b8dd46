// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_RECORDER_H
#define NSTR_TRACE_RECORDER_H

#include "nstr-trace-metrics.h"
#include "nstr-trace-ppdus.h"

#include "ns3/nstr-manager.h"

namespace ns3
{

/**
 * Writes a trace of what all Wi-Fi devices put on the air. Scenarios use NstrTraceHelper.
 *
 * A PPDU is seen at its sender's PHY and its fate at its addressee's, so no policy has a say in it.
 */
class NstrTraceRecorder : public SimpleRefCount<NstrTraceRecorder>
{
  public:
    /// @param writer where the records go
    explicit NstrTraceRecorder(rust::Box<nstr::TraceWriter> writer);
    ~NstrTraceRecorder();

    /**
     * Declares, before Start(), that the devices are those of `plan` and stay as they are.
     *
     * @param plan the run, which must outlive the recording
     * @param channels the channel of each of its links, as NstrTraceRoster::GetChannel gives it
     */
    void ExpectPlan(const nstr::RunPlan& plan, std::vector<uint32_t> channels);

    /// Starts to watch the devices, present and future, and to record from `start` to `end`.
    void Start(Time start, Time end);

    /**
     * Declares that an MPDU may be a bundle, as its NstrTraceStreamTag says: it stands for as many
     * MPDUs as would fill the same room in an A-MPDU, and is recorded as those.
     */
    void ExpectBundles();

    /// Counts packets that found no room above the sender's MAC as offered and dropped.
    void NotifyRefused(Mac48Address sender,
                       Mac48Address receiver,
                       AcIndex category,
                       uint32_t packets = 1);

    /// Records what happens to a stream's packets above the MAC, now.
    void NotifyStream(uint32_t stream, nstr::Fate fate, uint32_t packets, uint64_t bytes);

    /// Stops watching, and ends the window now if it is still open.
    void Stop();

    /// Completes the files after Stop(). Throws if the window is empty or a write has failed.
    void Finish();

  private:
    using Member = NstrTraceRoster::Member;

    /// Watches the devices that are new.
    void Discover();
    void WatchManager(const Member& device);
    void NotifyEvent(const Member& device, uint8_t linkId, NstrEvent event);

    Ptr<NstrTraceSession> m_session;
    NstrTraceDeliveries m_deliveries;
    NstrTracePpdus m_ppdus;
    std::list<NstrTraceQueues> m_queues;
    NstrTraceMetrics m_metrics{*m_session};
};

} // namespace ns3

#endif // NSTR_TRACE_RECORDER_H
