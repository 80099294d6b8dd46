// SPDX-License-Identifier: GPL-2.0-only

#include "device-watch.h"

#include "ns3/arp-cache.h"
#include "ns3/flow-id-tag.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/mgt-action-headers.h"
#include "ns3/nstr-manager.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-psdu.h"

namespace ns3
{

namespace
{

/// ns-3 only returns false for a trace source that it does not know.
template <class... Arguments>
void
Connect(Ptr<Object> object, const std::string& source, auto listener)
{
    const bool found =
        object->TraceConnectWithoutContext(source, Callback<void, Arguments...>(listener));
    NS_ABORT_MSG_UNLESS(found, "No trace source " << source);
}

bool
IsAddbaRequest(const WifiMpdu& mpdu)
{
    if (!mpdu.GetHeader().IsAction())
    {
        return false;
    }
    const auto [kind, action] = WifiActionHeader::Peek(mpdu.GetPacket());
    return kind == WifiActionHeader::BLOCK_ACK &&
           action.blockAck == WifiActionHeader::BLOCK_ACK_ADDBA_REQUEST;
}

} // namespace

DeviceWatch::DeviceWatch(Ptr<WifiNetDevice> device, Time countFrom, Time countUntil)
    : m_device(device)
{
    const auto mac = device->GetMac();
    if (DynamicCast<StaWifiMac>(mac))
    {
        Connect<Mac48Address>(mac, "DeAssoc", [this](auto) { ++disassociations; });
        Connect<Time>(mac, "BeaconArrival", [=, this](Time now) {
            m_longestBeaconGap = GetLongestBeaconGap();
            latestBeacon = now;
            beacons += countFrom <= now && now < countUntil;
        });
    }
    if (const auto manager = mac->GetObject<NstrManager>())
    {
        Connect<std::string>(manager, "Warning", [this](auto text) {
            if (text.find("has stalled") != std::string::npos)
            {
                warnings.push_back(text);
            }
            toldOfStarvation |= text.find("is starved") != std::string::npos;
        });
    }
    Connect<Ptr<const Packet>>(mac, "MacTx", [this](auto packet) {
        if (FlowIdTag tag; packet->FindFirstMatchingByteTag(tag))
        {
            m_handed[tag.GetFlowId()].insert(Simulator::Now());
        }
    });
    for (const auto category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        const auto note = [=, this](auto mpdu) { NoteExpiry(category, mpdu); };
        Connect<Ptr<const WifiMpdu>>(mac->GetTxopQueue(category), "Expired", note);
        using State = OriginatorBlockAckAgreement::State;
        const auto follow = [this](Time now, Mac48Address recipient, uint8_t tid, State state) {
            m_pendingSince[{recipient, tid}] = state == State::PENDING ? now : Time::Max();
        };
        Connect<Time, Mac48Address, uint8_t, State>(mac->GetQosTxop(category)->GetBaManager(),
                                                    "AgreementState",
                                                    follow);
    }
    for (const auto& each : device->GetPhys())
    {
        const auto record = [this, phy = PeekPointer(each)](const WifiConstPsduMap& psdus,
                                                            const WifiTxVector& vector,
                                                            double) {
            const auto& first = **psdus.begin()->second->begin();
            const auto& header = first.GetHeader();
            if (IsAddbaRequest(first))
            {
                NoteRequest(first);
            }
            else if (header.HasData())
            {
                data.push_back({Simulator::Now(),
                                WifiPhy::CalculateTxDuration(psdus, vector, phy->GetPhyBand()),
                                static_cast<int>(phy->GetFrequency()),
                                QosUtilsMapTidToAc(header.IsQosData() ? header.GetQosTid() : 0)});
            }
        };
        Connect<WifiConstPsduMap, WifiTxVector, double>(each, "PhyTxPsduBegin", record);
    }
}

void
DeviceWatch::LookAtQueues()
{
    for (const auto category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        // An A-MPDU that has just been acknowledged leaves some room.
        const auto queue = m_device->GetMac()->GetTxopQueue(category);
        m_wasFull[category][Simulator::Now()] =
            queue->GetNPackets() >= 0.9 * queue->GetMaxSize().GetValue() ||
            m_expiring.contains(category);
    }
    m_expiring.clear();
}

bool
DeviceWatch::WasMostlyFull(AcIndex category, Time since) const
{
    const auto& looks = m_wasFull.at(category);
    const auto first = looks.lower_bound(since);
    const auto full = std::count_if(first, looks.end(), [](auto& look) { return look.second; });
    return 2 * full > std::distance(first, looks.end());
}

bool
DeviceWatch::WasHanded(uint16_t port, Time after, Time before) const
{
    const auto isBetween = [&](Time time) { return after < time && time < before; };
    return m_handed.contains(port) && std::ranges::any_of(m_handed.at(port), isBetween);
}

void
DeviceWatch::ForgetNeighbours() const
{
    m_device->GetNode()->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache()->Flush();
}

bool
DeviceWatch::IsAssociated() const
{
    const auto station = DynamicCast<StaWifiMac>(m_device->GetMac());
    return !station || station->IsAssociated();
}

void
DeviceWatch::NoteRequest(const WifiMpdu& mpdu)
{
    const auto tid = GetTid(mpdu.GetPacket(), mpdu.GetHeader());
    if (m_device->GetMac()->GetBaAgreementEstablishedAsOriginator(mpdu.GetHeader().GetAddr1(), tid))
    {
        repeatedRequests.insert(QosUtilsMapTidToAc(tid));
    }
}

void
DeviceWatch::NoteExpiry(AcIndex category, Ptr<const WifiMpdu> mpdu)
{
    const auto mac = m_device->GetMac();
    m_expiring.insert(category);
    if (!mac->GetObject<NstrManager>() && mpdu->GetHeader().HasData() &&
        !mpdu->GetHeader().IsRetry())
    {
        // Deferred, because ns-3 may yet take the number back.
        Simulator::ScheduleNow([=, this] {
            if (mpdu->HasSeqNoAssigned())
            {
                sequenceGaps.insert(category);
            }
        });
    }
    if (IsAddbaRequest(*mpdu))
    {
        const auto phy = mac->GetWifiPhy(*mac->GetLinkIdByAddress(mpdu->GetHeader().GetAddr2()));
        lostRequests.push_back({category, static_cast<int>(phy->GetFrequency())});
    }
}

Time
DeviceWatch::GetLongestBeaconGap() const
{
    return Max(m_longestBeaconGap, Simulator::Now() - latestBeacon);
}

bool
DeviceWatch::IsStockAndAwaitsAgreement(AcIndex category, Time since) const
{
    return !m_device->GetMac()->GetObject<NstrManager>() &&
           std::ranges::any_of(m_pendingSince, [&](const auto& entry) {
               return QosUtilsMapTidToAc(entry.first.second) == category && entry.second < since;
           });
}

bool
DeviceWatch::IsStockAndHasNotAsked(AcIndex category, Time since) const
{
    const auto mac = m_device->GetMac();
    const auto queue = mac->GetTxopQueue(category);
    const auto linkId = *mac->GetLinkIds().begin();
    for (auto mpdu = queue->PeekFirstAvailable(linkId); mpdu && !mac->GetObject<NstrManager>();
         mpdu = queue->PeekFirstAvailable(linkId, mpdu))
    {
        if (mpdu->GetHeader().HasData() && mpdu->IsInFlight() && mpdu->GetTimestamp() < since)
        {
            return true;
        }
    }
    return false;
}

bool
DeviceWatch::HasStrandedData(AcIndex category, int frequencyMhz, Time since) const
{
    const auto isRecent = [&](const Ppdu& ppdu) {
        return ppdu.frequencyMhz == frequencyMhz && ppdu.start >= since;
    };
    const auto mac = m_device->GetMac();
    const auto queue = mac->GetTxopQueue(category);
    for (const auto linkId : mac->GetLinkIds())
    {
        if (static_cast<int>(mac->GetWifiPhy(linkId)->GetFrequency()) != frequencyMhz)
        {
            continue;
        }
        for (auto mpdu = queue->PeekFirstAvailable(linkId); mpdu;
             mpdu = queue->PeekFirstAvailable(linkId, mpdu))
        {
            if (mpdu->GetHeader().HasData() && mpdu->GetInFlightLinkIds().contains(linkId))
            {
                return std::ranges::none_of(data, isRecent);
            }
        }
    }
    return false;
}

} // namespace ns3
