// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-traffic-view.h"

#include "nstr-internals.h"

#include "ns3/llc-snap-header.h"
#include "ns3/mpdu-aggregator.h"
#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue-scheduler.h"

namespace ns3
{

namespace
{

/// Calls `visit` with the ID and the MPDUs of each queue of unicast data that the link may serve.
template <class Visit>
void
ForEachDataQueue(const WifiMac& mac, AcIndex category, std::optional<uint8_t> linkId, Visit visit)
{
    const auto scheduler = mac.GetMacQueueScheduler();
    for (auto id = scheduler->GetNext(category, linkId); id;
         id = scheduler->GetNext(category, linkId, *id))
    {
        const auto& entries = NstrQueueInternals::Entries(*mac.GetTxopQueue(category), *id);
        if (!entries.empty() && NstrIsUnicastData(entries.front().mpdu->GetHeader()))
        {
            visit(*id, entries);
        }
    }
}

/// @return the address that a queue has for the device with this link or MLD address
Mac48Address
QueuedAddress(const WifiMac& mac, Mac48Address address)
{
    return mac.GetMldAddress(address).value_or(address);
}

} // namespace

nstr::Queue
NstrDescribeQueue(const WifiMac& mac, AcIndex category, std::optional<Mac48Address> receiver)
{
    nstr::Queue queue{};
    ForEachDataQueue(mac, category, std::nullopt, [&](const auto& id, const auto& entries) {
        const auto& oldest = *entries.front().mpdu;
        if (receiver && oldest.GetHeader().GetAddr1() != QueuedAddress(mac, *receiver))
        {
            return;
        }
        const uint64_t headerBytes =
            oldest.GetSize() - oldest.GetPacketSize() + LLC_SNAP_HEADER_LENGTH;
        const uint64_t bytes = mac.GetTxopQueue(category)->GetNBytes(id);
        const uint64_t ageNs = (Simulator::Now() - oldest.GetTimestamp()).GetNanoSeconds();
        queue.packets += entries.size();
        queue.bytes += bytes - std::min(bytes, headerBytes * entries.size());
        queue.oldest_age_ns = std::max(queue.oldest_age_ns, ageNs);
    });
    return queue;
}

void
NstrDescribeRate(nstr::LinkView& view, const NstrLink& link, AcIndex category, Mac48Address peer)
{
    const auto mac = link.GetMac();
    WifiMacHeader header(WIFI_MAC_QOSDATA);
    header.SetAddr1(peer);
    const auto txVector = mac->GetWifiRemoteStationManager(link.GetLinkId())
                              ->GetDataTxVector(header, link.GetPhy()->GetChannelWidth());
    view.rate_bps = txVector.GetMode().GetDataRate(txVector);

    uint32_t bytes = 0;
    ForEachDataQueue(*mac, category, link.GetLinkId(), [&](const auto&, const auto& entries) {
        const auto& first = entries.front().mpdu->GetHeader();
        if (bytes > 0 || first.GetAddr1() != QueuedAddress(*mac, peer))
        {
            return;
        }
        const auto tid = first.GetQosTid();
        const auto mostBytes =
            link.GetMpduAggregator()->GetMaxAmpduSize(peer, tid, txVector.GetModulationClass());
        auto room =
            std::max<int>(1, mac->GetQosTxop(category)->GetBaBufferSize(first.GetAddr1(), tid));
        for (auto entry = entries.begin(); entry != entries.end() && room-- > 0; ++entry)
        {
            const auto more = MpduAggregator::GetSizeIfAggregated(entry->mpdu->GetSize(), bytes);
            if (bytes > 0 && more > mostBytes)
            {
                break;
            }
            bytes = entry->inflights.empty() ? more : bytes;
        }
    });
    if (bytes > 0)
    {
        const auto airtime =
            WifiPhy::CalculateTxDuration(bytes, txVector, link.GetPhy()->GetPhyBand());
        view.airtime_ns = Min(airtime, GetPpduMaxTime(WIFI_PREAMBLE_EHT_MU)).GetNanoSeconds();
    }
}

std::vector<NstrNextFrame>
NstrListWaiting(const NstrLink& link, QosTxop& edca)
{
    std::vector<NstrNextFrame> waiting;
    const auto mac = link.GetMac();
    ForEachDataQueue(*mac,
                     edca.GetAccessCategory(),
                     link.GetLinkId(),
                     [&](const auto& id, const auto&) {
                         if (const auto frame = NstrPeekAgreedData(*mac, edca, id))
                         {
                             waiting.push_back(*frame);
                         }
                     });
    return waiting;
}

std::vector<NstrNextFrame>
NstrListQueued(const NstrLink& link, const QosTxop& edca)
{
    std::vector<NstrNextFrame> queued;
    ForEachDataQueue(*link.GetMac(),
                     edca.GetAccessCategory(),
                     link.GetLinkId(),
                     [&](const auto&, const auto& entries) {
                         if (const auto& newest = entries.back(); newest.inflights.empty())
                         {
                             const auto& header = newest.mpdu->GetHeader();
                             queued.push_back({header.GetAddr1(), header.GetQosTid()});
                         }
                     });
    return queued;
}

void
NstrDescribePackets(nstr::Outcome& outcome, const WifiPsdu& psdu)
{
    uint64_t totalDelayNs = 0;
    for (const auto& mpdu : psdu)
    {
        // An acknowledged MPDU has left the queue. After a failure, one that has was dropped.
        const bool isDelivered = outcome.success && !mpdu->IsQueued();
        ++(isDelivered ? outcome.delivered : outcome.lost);
        totalDelayNs +=
            isDelivered ? (Simulator::Now() - mpdu->GetTimestamp()).GetNanoSeconds() : 0;
    }
    outcome.delay_ns = totalDelayNs / std::max(outcome.delivered, 1U);
}

} // namespace ns3
