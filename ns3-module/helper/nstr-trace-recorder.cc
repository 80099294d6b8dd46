// SPDX-License-Identifier: GPL-2.0-only

// NstrTraceRecorder: starting, finishing, and connecting to the devices.

#include "nstr-trace-recorder.h"

#include "ns3/node.h"
#include "ns3/nstr-error.h"
#include "ns3/object-map.h"
#include "ns3/qos-txop.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

NstrTraceRecorder::NstrTraceRecorder(rust::Box<nstr::TraceWriter> writer)
    : m_outbox(std::move(writer))
{
}

void
NstrTraceRecorder::Start(Time start, Time end)
{
    m_start = start;
    m_end = end;
    m_watching = true;
    Discover();
}

void
NstrTraceRecorder::ExpectBundles(uint32_t payloadBytes)
{
    m_bundledPayloadBytes = payloadBytes;
}

void
NstrTraceRecorder::Stop()
{
    m_end = std::min(m_end, Simulator::Now());
    WritePpdusEndedBefore(Time::Max());
    m_watching = false;
    m_roster.Release();
}

void
NstrTraceRecorder::Finish()
{
    if (m_end <= m_start)
    {
        throw NstrError("the simulation ended before the trace was to start");
    }
    nstr::TraceSummary summary{};
    summary.start_ns = ToNs(m_start);
    summary.end_ns = ToNs(m_end);
    summary.seed = RngSeedManager::GetRun();
    summary.ns3_version = NSTR_NS3_VERSION;
    summary.devices = m_roster.Describe();
    m_outbox.Finish(summary);
}

template <class... Args, class Handler>
void
NstrTraceRecorder::Connect(ObjectBase& source, const std::string& name, Handler handler)
{
    const auto guarded = [this, handler](const Args&... arguments) {
        if (m_watching)
        {
            handler(*this, arguments...);
        }
    };
    // The source keeps the recorder alive, since it may fire while ns-3 is being torn down. A
    // Callback made straight from a lambda would call it through a second std::function.
    const CallbackComponentVector keepsAlive{
        std::make_shared<CallbackComponent<Ptr<NstrTraceRecorder>>>(this)};
    const Callback<void, Args...> callback(
        Create<CallbackImpl<void, Args...>>(guarded, keepsAlive));
    if (!source.TraceConnectWithoutContext(name, callback))
    {
        throw NstrError("this release of ns-3 has no trace source " + name);
    }
}

void
NstrTraceRecorder::Discover()
{
    for (const auto* member : m_roster.Refresh())
    {
        auto& device = m_devices.emplace_back(*member);
        Watch(device);
        WatchQueues(device);
        WatchQueueDisc(*member);
    }
}

void
NstrTraceRecorder::Watch(Device& device)
{
    const auto mac = device.member.mac;
    for (const auto& phy : mac->GetDevice()->GetPhys())
    {
        const auto* radio = &device.radios.emplace_back(Radio{device, *phy});
        Connect<Ptr<const WifiPpdu>, const WifiTxVector&>(
            *phy,
            "SignalTransmission",
            [radio](auto& self, const auto& ppdu, const auto& txVector) {
                self.NotifySent(*radio, *ppdu, txVector);
            });
        Connect<Ptr<const WifiPpdu>, RxSignalInfo, const WifiTxVector&, const std::vector<bool>&>(
            *phy->GetState(),
            "RxOutcome",
            [radio](auto& self, const auto& ppdu, const auto&, const auto&, const auto& isOk) {
                self.NotifyReceived(*radio, ppdu, isOk);
            });
    }
    if (const auto manager = mac->GetObject<NstrManager>())
    {
        Connect<uint8_t, NstrEvent>(*manager,
                                    "Event",
                                    [&member = device.member](auto& self, auto link, auto event) {
                                        self.NotifyEvent(member, link, event);
                                    });
    }
}

void
NstrTraceRecorder::WatchQueues(Device& device)
{
    const auto mac = device.member.mac;
    Connect<WifiMacDropReason, Ptr<const WifiMpdu>>(
        *mac,
        "DroppedMpdu",
        [&device](auto& self, auto reason, const auto& mpdu) {
            self.NotifyDropped(device, reason, *mpdu);
        });

    const bool hasQos = mac->GetQosSupported();
    for (const auto category :
         hasQos ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE_NQOS})
    {
        const auto macQueue = mac->GetTxopQueue(category);
        const auto* queue =
            &device.queues.emplace_back(Queue{device, *macQueue, hasQos ? category : AC_BE});
        Connect<Ptr<const WifiMpdu>>(*macQueue, "Enqueue", [queue](auto& self, const auto& mpdu) {
            self.NotifyEnqueued(*queue, *mpdu);
        });
        if (hasQos)
        {
            auto* txop = PeekPointer(mac->GetQosTxop(category));
            auto* access = &device.access;
            Connect<Time, Time, uint8_t>(*txop, "TxopTrace", [=](auto&, auto&, auto&, auto link) {
                access->NotifyReleased(link);
            });
            // After a failure in mid-TXOP, ns-3 contends again without releasing the link.
            Connect<uint32_t, uint8_t>(*txop, "BackoffTrace", [=](auto&, auto, auto link) {
                if (access->IsInTxop(link) && txop->GetTxopStartTime(link))
                {
                    access->NotifyReleased(link);
                }
            });
        }
    }
}

void
NstrTraceRecorder::WatchQueueDisc(const Member& device)
{
    // By name, so that a program without the traffic-control module need not link it.
    TypeId layerType;
    if (!TypeId::LookupByNameFailSafe("ns3::TrafficControlLayer", &layerType))
    {
        return;
    }
    const auto netDevice = device.mac->GetDevice();
    ObjectMapValue discs;
    if (const auto layer = netDevice->GetNode()->GetObject<Object>(layerType))
    {
        layer->GetAttribute("RootQueueDiscList", discs);
    }
    if (const auto disc = discs.Get(netDevice->GetIfIndex()))
    {
        Connect<Ptr<const QueueDiscItem>>(*disc, "Drop", [&device](auto& self, const auto& item) {
            self.NotifyQueueDiscDrop(device, *item);
        });
    }
}

} // namespace ns3
