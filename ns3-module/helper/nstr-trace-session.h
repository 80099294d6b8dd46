// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_SESSION_H
#define NSTR_TRACE_SESSION_H

#include "nstr-trace-outbox.h"
#include "nstr-trace-roster.h"
#include "nstr-trace-stream-tag.h"

#include "ns3/nstr-error.h"
#include "ns3/simple-ref-count.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

/// What all parts of a recording share: its window, its devices and where its records go.
class NstrTraceSession : public SimpleRefCount<NstrTraceSession>
{
  public:
    /// @param writer where the records go
    explicit NstrTraceSession(rust::Box<nstr::TraceWriter> writer)
        : outbox(std::move(writer))
    {
    }

    /// @return the simulated time
    static int64_t NowNs()
    {
        return Simulator::Now().GetNanoSeconds();
    }

    /// @return whether what happens now is recorded
    bool IsInWindow() const
    {
        const auto nowNs = NowNs();
        return nowNs >= startNs && nowNs < endNs;
    }

    /// Tells the stream of `mpdu`, if it has one, what has become of it. Of a bundle, that holds
    /// for `packets`, which are `stepNs` apart.
    void TellStream(const WifiMpdu& mpdu,
                    nstr::Fate fate,
                    uint64_t delayNs,
                    uint32_t packets,
                    uint32_t stepNs = 0)
    {
        if (NstrTraceStreamTag tag;
            hasStreams && packets > 0 && mpdu.GetPacket()->PeekPacketTag(tag))
        {
            const uint64_t offeredNs = mpdu.GetTimestamp().GetNanoSeconds();
            const auto bytes = uint64_t{packets} * tag.bytes;
            outbox.AddStream({tag.stream, packets, offeredNs, bytes, fate, delayNs, stepNs});
        }
    }

    /// Has a trace source call `handler` for as long as the devices are watched.
    template <class... Args, class Handler>
    void Connect(ObjectBase& source, const std::string& name, Handler handler)
    {
        const auto guarded = [this, handler](const Args&... arguments) {
            if (isWatching)
            {
                handler(arguments...);
            }
        };
        // The source keeps the session alive, since it may fire while ns-3 is being torn down. A
        // Callback made straight from a lambda would call it through a second std::function.
        const CallbackComponentVector keepsAlive{
            std::make_shared<CallbackComponent<Ptr<NstrTraceSession>>>(this)};
        const Callback<void, Args...> callback(
            Create<CallbackImpl<void, Args...>>(guarded, keepsAlive));
        if (!source.TraceConnectWithoutContext(name, callback))
        {
            throw NstrError("this release of ns-3 has no trace source " + name);
        }
    }

    bool isWatching{false};
    bool hasStreams{false}; ///< whether the trace has their tables
    int64_t startNs{0};     ///< of the measured window
    int64_t endNs{0};       ///< of the same
    bool hasBundles{false}; ///< see NstrTraceRecorder::ExpectBundles
    NstrTraceOutbox outbox;
    NstrTraceRoster roster;
};

} // namespace ns3

#endif // NSTR_TRACE_SESSION_H
