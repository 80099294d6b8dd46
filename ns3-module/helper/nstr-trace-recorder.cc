// SPDX-License-Identifier: GPL-2.0-only

// NstrTraceRecorder: watching the devices, and recording PPDUs and events.

#include "nstr-trace-recorder.h"

#include "ns3/node.h"
#include "ns3/nstr-error.h"
#include "ns3/object-map.h"
#include "ns3/phy-entity.h"
#include "ns3/qos-txop.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

/// A PPDU's reception is settled this long after its end: 30 km of propagation.
constexpr uint32_t SETTLING_US = 100;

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
    : m_writer(std::move(writer))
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
    nstr::finish_trace(std::move(m_writer), summary);
}

template <class... Args, class Handler>
void
NstrTraceRecorder::Connect(ObjectBase& source, const std::string& name, Handler handler)
{
    // The source keeps the recorder alive, since it may fire while ns-3 is being torn down.
    const Callback<void, Args...> callback([self = Ptr(this), handler](Args... arguments) {
        if (self->m_watching)
        {
            handler(arguments...);
        }
    });
    if (!source.TraceConnectWithoutContext(name, callback))
    {
        throw NstrError("this release of ns-3 has no trace source " + name);
    }
}

void
NstrTraceRecorder::Discover()
{
    for (const auto* device : m_roster.Refresh())
    {
        m_access.emplace_back();
        Watch(*device);
        WatchQueues(*device);
        WatchQueueDisc(*device);
    }
}

void
NstrTraceRecorder::Watch(const Member& device)
{
    for (const auto& owned : device.mac->GetDevice()->GetPhys())
    {
        auto* phy = PeekPointer(owned);
        Connect<WifiConstPsduMap, WifiTxVector, double>(
            *phy,
            "PhyTxPsduBegin",
            [this, &device, phy](const auto& psdus, const auto& txVector, double) {
                NotifySent(device, phy, psdus, txVector);
            });
        Connect<Ptr<const WifiPpdu>, RxSignalInfo, const WifiTxVector&, const std::vector<bool>&>(
            *phy->GetState(),
            "RxOutcome",
            [this, &device, phy](const auto& ppdu, const auto&, const auto&, const auto& isOk) {
                const auto psdu =
                    ppdu->GetType() == WIFI_PPDU_TYPE_SU
                        ? ppdu->GetPsdu()
                        : phy->GetPhyEntityForPpdu(ppdu)->GetAddressedPsduInPpdu(ppdu);
                NotifyReceived(device, PeekPointer(psdu), isOk);
            });
    }
    if (const auto manager = device.mac->GetObject<NstrManager>())
    {
        Connect<uint8_t, NstrEvent>(*manager, "Event", [this, &device](uint8_t link, auto event) {
            NotifyEvent(device, link, event);
        });
    }
}

void
NstrTraceRecorder::WatchQueues(const Member& device)
{
    Connect<WifiMacDropReason, Ptr<const WifiMpdu>>(
        *device.mac,
        "DroppedMpdu",
        [this, &device](auto reason, const auto& mpdu) { NotifyDropped(device, reason, *mpdu); });

    const bool hasQos = device.mac->GetQosSupported();
    for (const auto category :
         hasQos ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE_NQOS})
    {
        auto* queue = PeekPointer(device.mac->GetTxopQueue(category));
        Connect<Ptr<const WifiMpdu>>(*queue, "Enqueue", [this, &device, queue](const auto& mpdu) {
            NotifyEnqueued(device, *mpdu, *queue);
        });
        if (hasQos)
        {
            auto* txop = PeekPointer(device.mac->GetQosTxop(category));
            auto* access = &m_access[device.index];
            Connect<Time, Time, uint8_t>(*txop, "TxopTrace", [=](Time, Time, uint8_t link) {
                access->NotifyReleased(link);
            });
            // After a failure in mid-TXOP, ns-3 contends again without releasing the link.
            Connect<uint32_t, uint8_t>(*txop, "BackoffTrace", [=](uint32_t, uint8_t link) {
                if (txop->GetTxopStartTime(link))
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
        Connect<Ptr<const QueueDiscItem>>(*disc, "Drop", [this, &device](const auto& item) {
            NotifyQueueDiscDrop(device, *item);
        });
    }
}

void
NstrTraceRecorder::NotifySent(const Member& sender,
                              Ptr<WifiPhy> phy,
                              const WifiConstPsduMap& psdus,
                              const WifiTxVector& txVector)
{
    const auto now = Simulator::Now();
    WritePpdusEndedBefore(now - MicroSeconds(SETTLING_US));
    if (now >= m_end)
    {
        return;
    }
    const auto end = now + WifiPhy::CalculateTxDuration(psdus, txVector, phy->GetPhyBand());

    // A multi-user PPDU gives a record for each user.
    for (const auto& [user, psdu] : psdus)
    {
        const auto& header = psdu->GetHeader(0);
        // Devices appear, and their links change, only around management frames.
        if (header.IsMgt())
        {
            Discover();
        }
        const auto* receiver = m_roster.Find(header.GetAddr1());

        auto record = NstrTraceFrames::Describe(*psdu, txVector, phy->GetPhyBand());
        record.start_ns = ToNs(now);
        record.end_ns = ToNs(end);
        record.link = m_roster.GetLinkId(sender, phy, header.GetAddr1());
        record.sender = sender.description.name;
        record.receiver = receiver ? receiver->description.name
                                   : nstr::DeviceName{nstr::DeviceKind::Broadcast, 0};
        record.access = nstr::Access::Response;
        if (!NstrTraceFrames::IsResponse(*psdu, txVector, receiver == &sender))
        {
            const auto ownLink = sender.mac->GetLinkForPhy(phy).value();
            m_access[sender.index].Classify(record,
                                            *sender.mac,
                                            ownLink,
                                            NstrTraceFrames::GetCategory(header));
            if (sender.manager && record.access == nstr::Access::Contention && !header.IsBeacon())
            {
                record.counter = sender.manager->GetCounterAtAccess(ownLink);
            }
        }
        const auto bundled = CountBundled(**psdu->begin());
        const auto mpdus = std::exchange(record.mpdus, record.mpdus * bundled);
        m_pending.push_back({record, psdu, mpdus, bundled, &sender, receiver});
    }
}

void
NstrTraceRecorder::NotifyReceived(const Member& device,
                                  const WifiPsdu* psdu,
                                  const std::vector<bool>& isOk)
{
    // From the back, because a retransmission may reuse the PSDU.
    const auto ppdu = std::find_if(m_pending.rbegin(), m_pending.rend(), [psdu](const auto& sent) {
        return PeekPointer(sent.psdu) == psdu;
    });
    if (ppdu == m_pending.rend() || ppdu->receiver != &device)
    {
        return;
    }
    ppdu->record.received_mpdus =
        ppdu->bundled * std::count(isOk.begin(), isOk.begin() + ppdu->mpdus, true);
    if (ppdu->record.frame == nstr::Frame::Data)
    {
        NotifyDelivered(*ppdu, isOk);
    }
}

void
NstrTraceRecorder::NotifyEvent(const Member& device, uint8_t linkId, NstrEvent event)
{
    if (const auto kind = ToEventKind(event); kind && IsInWindow())
    {
        const auto link = m_roster.GetLinkId(device, device.mac->GetWifiPhy(linkId), {});
        m_writer->event(ToNs(Simulator::Now()), link, device.description.name, *kind);
    }
}

bool
NstrTraceRecorder::IsInWindow() const
{
    const auto now = Simulator::Now();
    return now >= m_start && now < m_end;
}

void
NstrTraceRecorder::WritePpdusEndedBefore(Time time)
{
    for (; !m_pending.empty() && NanoSeconds(m_pending.front().record.end_ns) < time;
         m_pending.pop_front())
    {
        const auto& record = m_pending.front().record;
        if (record.end_ns > ToNs(m_start) && record.start_ns < ToNs(m_end))
        {
            m_writer->ppdu(record);
        }
    }
}

} // namespace ns3
