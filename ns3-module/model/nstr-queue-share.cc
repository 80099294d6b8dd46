// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-queue-share.h"

#include "nstr-internals.h"
#include "nstr-padding.h"

#include "ns3/mpdu-aggregator.h"
#include "ns3/msdu-aggregator.h"
#include "ns3/nstr-bridge.h"
#include "ns3/wifi-mac-queue-scheduler.h"
#include "ns3/wifi-utils.h"

#include <numeric>

namespace ns3
{

namespace
{

constexpr uint32_t AMSDU_SUBFRAME_HEADER_BYTES = 14;

/// What one link's PPDU can take.
struct Capacity
{
    double nsPerByte;
    double mostBytes;
    uint32_t mostAmsduBytes;
};

Capacity
CapacityOf(NstrCarrier carrier, WifiMacHeader header, const NstrFrameLimits& limits)
{
    auto& link = carrier.link;
    const auto stations = link.GetMac()->GetWifiRemoteStationManager(link.GetLinkId());
    const auto peer =
        stations->GetAffiliatedStaAddress(header.GetAddr1()).value_or(link.GetBssid());
    header.SetAddr1(peer);
    const auto txVector = stations->GetDataTxVector(header, carrier.width);
    const auto tid = header.GetQosTid();
    const auto modulation = txVector.GetModulationClass();

    const auto longest = Min(*limits.longestPadded, limits.exchangeTime.value_or(Time::Max()));
    const auto dataTime = longest - WifiPhy::CalculatePhyPreambleAndHeaderDuration(txVector);
    const double nsPerByte = 8e9 / txVector.GetMode().GetDataRate(txVector);
    return {nsPerByte,
            std::min<double>(dataTime.GetNanoSeconds() / nsPerByte,
                             link.GetMpduAggregator()->GetMaxAmpduSize(peer, tid, modulation)),
            link.GetMsduAggregator()->GetMaxAmsduSize(peer, tid, modulation)};
}

/// @return the bytes that each packet which could be sent now adds to a PSDU, up to a total
std::vector<double>
MeasureWaiting(const WifiMacQueueContainer::ContainerQueue& queue,
               QosTxop& edca,
               uint32_t mostAmsduBytes,
               double enoughBytes)
{
    const auto& header = queue.front().mpdu->GetHeader();
    const auto& agreement =
        edca.GetBaManager()->GetAgreementAsOriginator(header.GetAddr1(), header.GetQosTid())->get();
    const auto used = (edca.PeekNextSequenceNumberFor(&header) + SEQNO_SPACE_SIZE -
                       agreement.GetStartingSequence()) %
                      SEQNO_SPACE_SIZE;
    double freeNumbers = static_cast<double>(agreement.GetBufferSize()) - used;

    std::vector<double> sizes;
    for (const auto& entry : queue)
    {
        if (!entry.inflights.empty())
        {
            continue;
        }
        const auto& mpdu = *entry.mpdu;
        double bytes = mpdu.GetPacketSize();
        double partOfMpdu = 1;
        if (!mpdu.HasSeqNoAssigned())
        {
            // Only a packet that has never been sent can still become part of an A-MSDU.
            const auto subframeBytes = mpdu.GetPacketSize() + AMSDU_SUBFRAME_HEADER_BYTES;
            if (const auto perAmsdu = mostAmsduBytes / subframeBytes; perAmsdu > 1)
            {
                bytes = subframeBytes;
                partOfMpdu = 1.0 / perAmsdu;
            }
            freeNumbers -= partOfMpdu;
        }
        if (freeNumbers < -partOfMpdu / 2 || enoughBytes < 0)
        {
            break;
        }
        // Subframes are padded to a multiple of 4 bytes.
        sizes.push_back(4 * std::ceil((bytes + partOfMpdu * NstrPadding::MPDU_OVERHEAD_BYTES) / 4));
        enoughBytes -= sizes.back();
    }
    return sizes;
}

} // namespace

std::optional<uint32_t>
NstrShareQueue(QosTxop& edca, NstrCarrier first, NstrCarrier second, const NstrFrameLimits& limits)
{
    const auto mac = first.link.GetMac();
    const auto own = NstrPeekAgreedData(*mac, edca, first.link.GetLinkId());
    const auto other = second.link.PeekNextFrame(&edca);
    if (!own || !other || own->dataTid != other->dataTid || own->receiver != other->receiver)
    {
        return std::nullopt;
    }
    const auto queueId =
        mac->GetMacQueueScheduler()->GetNext(edca.GetAccessCategory(), first.link.GetLinkId());
    const auto& queue = NstrQueueInternals::Entries(*edca.GetWifiMacQueue(), *queueId);
    const auto& header = queue.front().mpdu->GetHeader();
    const auto ownRoom = CapacityOf(first, header, limits);
    const auto otherRoom = CapacityOf(second, header, limits);
    const auto sizes = MeasureWaiting(queue,
                                      edca,
                                      ownRoom.mostAmsduBytes,
                                      ownRoom.mostBytes + otherRoom.mostBytes);
    if (sizes.empty())
    {
        return std::nullopt;
    }

    const auto meanBytes = std::reduce(sizes.begin(), sizes.end()) / sizes.size();
    const auto share = nstr::deciding_share(sizes.size(),
                                            meanBytes * ownRoom.nsPerByte,
                                            meanBytes * otherRoom.nsPerByte,
                                            std::max(1.0, otherRoom.mostBytes / meanBytes));
    if (share >= sizes.size())
    {
        return std::nullopt;
    }
    // Halfway into the next packet, since the sizes are not exact to the byte.
    return std::reduce(sizes.begin(), sizes.begin() + share) + sizes[share] / 2;
}

} // namespace ns3
