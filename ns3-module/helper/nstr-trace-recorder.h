// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_RECORDER_H
#define NSTR_TRACE_RECORDER_H

#include "nstr-trace-access.h"
#include "nstr-trace-frames.h"
#include "nstr-trace-roster.h"

#include "ns3/nstr-manager.h"
#include "ns3/queue-item.h"
#include "ns3/queue.h"
#include "ns3/simple-ref-count.h"
#include "ns3/wifi-ppdu.h"

#include <deque>
#include <map>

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

    /// Starts to watch the devices, present and future, and to record from `start` to `end`.
    void Start(Time start, Time end);

    /**
     * Declares that all packets have `payloadBytes`, so that a larger MPDU is a bundle: it stands
     * for as many MPDUs as would fill the same room in an A-MPDU, and is recorded as those.
     */
    void ExpectBundles(uint32_t payloadBytes);

    /// Counts a packet that found no room above the sender's MAC as offered and dropped.
    void NotifyRefused(Mac48Address sender, Mac48Address receiver, AcIndex category);

    /// Stops watching, and ends the window now if it is still open.
    void Stop();

    /// Completes the files after Stop(). Throws if the window is empty or a write has failed.
    void Finish();

  private:
    using Member = NstrTraceRoster::Member;

    /// A PPDU whose reception may still be to come.
    struct Pending
    {
        nstr::TracePpdu record;
        Ptr<const WifiPsdu> psdu;
        uint32_t mpdus;   ///< in the PSDU, padding aside
        uint32_t bundled; ///< how many MPDUs each of them stands for
        const Member* sender;
        const Member* receiver; ///< null for a group address
    };

    static uint64_t ToNs(Time time)
    {
        return time.GetNanoSeconds();
    }

    void Discover();
    void Watch(const Member& device);
    void WatchQueues(const Member& device);
    void WatchQueueDisc(const Member& device);
    template <class... Args, class Handler>
    void Connect(ObjectBase& source, const std::string& name, Handler handler);

    void NotifySent(const Member& sender,
                    Ptr<WifiPhy> phy,
                    const WifiConstPsduMap& psdus,
                    const WifiTxVector& txVector);
    void NotifyReceived(const Member& device, const WifiPsdu* psdu, const std::vector<bool>& isOk);
    void NotifyDelivered(Pending& ppdu, const std::vector<bool>& isOk);
    void NotifyEnqueued(const Member& sender, const WifiMpdu& mpdu, const QueueBase& queue);
    void NotifyDropped(const Member& sender, WifiMacDropReason reason, const WifiMpdu& mpdu);
    void NotifyQueueDiscDrop(const Member& sender, const QueueDiscItem& item);
    void NotifyEvent(const Member& device, uint8_t linkId, NstrEvent event);

    /// @return the flow of a unicast data frame to a known device
    std::optional<nstr::TraceFlow> FindFlow(const Member& sender, const WifiMpdu& mpdu) const;
    NstrTraceDeliveries& GetDeliveries(const Member& sender,
                                       const Member& receiver,
                                       const WifiMacHeader& header);
    uint32_t CountBundled(const WifiMpdu& mpdu) const;
    NstrTraceFrames::Contents GetContents(const WifiMpdu& mpdu) const;
    bool IsInWindow() const;
    void WritePpdusEndedBefore(Time time);

    rust::Box<nstr::TraceWriter> m_writer;
    Time m_start;
    Time m_end;
    bool m_watching{false};
    std::optional<uint32_t> m_bundledPayloadBytes;
    NstrTraceRoster m_roster;
    std::deque<NstrTraceAccess> m_access; ///< by roster index
    std::deque<Pending> m_pending;        ///< in order of start
    /// By sender, receiver and TID, which is what a series of sequence numbers belongs to.
    std::map<std::tuple<std::size_t, std::size_t, uint8_t>, NstrTraceDeliveries> m_deliveries;
};

} // namespace ns3

#endif // NSTR_TRACE_RECORDER_H
