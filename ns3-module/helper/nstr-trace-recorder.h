// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_RECORDER_H
#define NSTR_TRACE_RECORDER_H

#include "nstr-trace-access.h"
#include "nstr-trace-frames.h"
#include "nstr-trace-outbox.h"
#include "nstr-trace-roster.h"

#include "ns3/nstr-manager.h"
#include "ns3/queue-item.h"
#include "ns3/queue.h"
#include "ns3/simple-ref-count.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-ppdu.h"

#include <list>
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

    struct Device;

    /// One of a device's PHYs.
    struct Radio
    {
        Device& device;
        const WifiPhy& phy;

        /// @return the link that it serves at the moment, as the device numbers it
        std::optional<uint8_t> GetLinkId() const
        {
            return device.member.mac->GetLinkForPhy(Ptr<const WifiPhy>(&phy));
        }
    };

    /// One of its MAC queues.
    struct Queue
    {
        Device& device;
        const QueueBase& packets;
        AcIndex category;
    };

    /// What is kept about a device. The trace sources point into it.
    struct Device
    {
        explicit Device(const Member& listed)
            : member(listed),
              access(listed.mac->GetQosSupported())
        {
        }

        const Member& member;
        NstrTraceAccess access;
        /// By receiver and TID, which is what a series of sequence numbers belongs to.
        std::map<std::pair<std::size_t, uint8_t>, NstrTraceDeliveries> deliveries;
        std::list<Radio> radios;
        std::list<Queue> queues;
    };

    /// A PPDU whose reception may still be to come.
    struct Pending
    {
        const Member* receiver;   ///< null for a group address
        const WifiPsdu* identity; ///< only ever compared
        Ptr<const WifiPsdu> psdu; ///< until it is received
        Device* sender;
        uint32_t mpdus;   ///< in the PSDU, padding aside
        uint32_t bundled; ///< how many MPDUs each of them stands for
        AcIndex category; ///< of a data frame
        nstr::TracePpdu record;
    };

    static uint64_t ToNs(Time time)
    {
        return time.GetNanoSeconds();
    }

    void Discover();
    void Watch(Device& device);
    void WatchQueues(Device& device);
    void WatchQueueDisc(const Member& device);
    /// The handler takes this recorder, and then the source's arguments.
    template <class... Args, class Handler>
    void Connect(ObjectBase& source, const std::string& name, Handler handler);

    void NotifySent(const Radio& radio, const WifiPpdu& ppdu, const WifiTxVector& txVector);
    void NotifyReceived(const Radio& radio,
                        const Ptr<const WifiPpdu>& ppdu,
                        const std::vector<bool>& isOk);
    void NotifyDelivered(Pending& ppdu, const std::vector<bool>& isOk);
    void NotifyEnqueued(const Queue& queue, const WifiMpdu& mpdu);
    void NotifyDropped(Device& sender, WifiMacDropReason reason, const WifiMpdu& mpdu);
    void NotifyQueueDiscDrop(const Member& sender, const QueueDiscItem& item);
    void NotifyEvent(const Member& device, uint8_t linkId, NstrEvent event);

    static NstrTraceDeliveries& GetDeliveries(Device& sender,
                                              const Member& receiver,
                                              const WifiMacHeader& header);
    /// @return how many packets a data frame stands for
    uint32_t CountBundled(const WifiMpdu& mpdu) const;
    NstrTraceFrames::Contents GetContents(const WifiMpdu& mpdu) const;
    bool IsInWindow() const;
    void WritePpdusEndedBefore(Time time);

    bool m_watching{false};
    std::vector<Pending> m_pending; ///< in order of start
    Time m_start;
    Time m_end;
    std::optional<uint32_t> m_bundledPayloadBytes;
    NstrTraceOutbox m_outbox;
    NstrTraceRoster m_roster;
    std::list<Device> m_devices;
};

} // namespace ns3

#endif // NSTR_TRACE_RECORDER_H
