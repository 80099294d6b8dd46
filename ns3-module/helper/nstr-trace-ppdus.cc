// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-ppdus.h"

#include "nstr-trace-frames.h"

#include "ns3/nstr-internals.h"
#include "ns3/nstr-manager.h"
#include "ns3/phy-entity.h"
#include "ns3/qos-txop.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// A PPDU is kept this long after its end: the longest AIFS, and far longer than propagation takes.
constexpr int64_t AFTERMATH_NS = 316'000;

/// @return each PSDU with its receiver; one that lists several stations, with each of them
std::vector<std::pair<Mac48Address, Ptr<const WifiPsdu>>>
ListAddressees(const WifiConstPsduMap& psdus, const WifiMac& sender, uint8_t linkId)
{
    std::vector<std::pair<Mac48Address, Ptr<const WifiPsdu>>> addressees;
    for (const auto& [user, psdu] : psdus)
    {
        const auto& first = **psdu->begin();
        const auto before = addressees.size();
        if (first.GetHeader().GetAddr1().IsGroup() && sender.GetTypeOfStation() == AP)
        {
            const auto& stations = static_cast<const ApWifiMac&>(sender).GetStaList(linkId);
            for (const auto id : NstrTraceFrames::GetListed(first))
            {
                if (stations.contains(id))
                {
                    addressees.emplace_back(stations.at(id), psdu);
                }
            }
        }
        if (addressees.size() == before)
        {
            addressees.emplace_back(first.GetHeader().GetAddr1(), psdu);
        }
    }
    return addressees;
}

} // namespace

NstrTracePpdus::NstrTracePpdus(NstrTraceSession& session,
                               NstrTraceDeliveries& deliveries,
                               std::function<void()> discover)
    : m_session(session),
      m_deliveries(deliveries),
      m_discover(std::move(discover))
{
}

void
NstrTracePpdus::Watch(const Member& member, const NstrTraceQueues& queues)
{
    auto& device = m_devices.emplace_back(Device{member, queues, {m_session, member}, {}});
    for (const auto& each : member.mac->GetDevice()->GetPhys())
    {
        auto& phy = *each;
        m_session.Connect<Ptr<const WifiPpdu>, const WifiTxVector&>(
            phy,
            "SignalTransmission",
            [this, &device, &phy](const auto& ppdu, const auto& txVector) {
                NotifySent(device, phy, *ppdu, txVector);
            });
        m_session.Connect<Ptr<const WifiPpdu>,
                          RxSignalInfo,
                          const WifiTxVector&,
                          const std::vector<bool>&>(
            *phy.GetState(),
            "RxOutcome",
            [this,
             &device,
             &phy](const auto& ppdu, const auto&, const auto& txVector, const auto& isOk) {
                NotifyReceived(device.member, phy, ppdu, txVector, isOk);
                if (device.member.description.nstr_links[0] !=
                        device.member.description.nstr_links[1] &&
                    std::ranges::find(isOk, true) != isOk.end())
                {
                    NotifyDecoded(device, phy, *ppdu);
                }
            });
    }
    if (member.mac->GetTypeOfStation() == STA)
    {
        m_session.Connect<Mac48Address>(*member.mac, "DeAssoc", [&device](auto&) {
            device.radios.NotifyLeft();
        });
    }
    if (member.mac->GetQosSupported())
    {
        WatchTxops(device);
    }
}

void
NstrTracePpdus::WatchTxops(Device& device)
{
    for (const auto category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        auto* txop = PeekPointer(device.member.mac->GetQosTxop(category));
        auto* access = &device.access;
        m_session.Connect<Time, Time, uint8_t>(*txop, "TxopTrace", [=](auto&, auto&, auto link) {
            access->NotifyReleased(link);
        });
        // After a failure in mid-TXOP, ns-3 contends again without releasing the link.
        m_session.Connect<uint32_t, uint8_t>(*txop, "BackoffTrace", [=](auto, auto link) {
            if (access->IsInTxop(link) && txop->GetTxopStartTime(link))
            {
                access->NotifyReleased(link);
            }
        });
    }
}

void
NstrTracePpdus::NotifySent(Device& device,
                           const WifiPhy& phy,
                           const WifiPpdu& ppdu,
                           const WifiTxVector& txVector)
{
    const auto nowNs = NstrTraceSession::NowNs();
    WriteThoseEndedBefore(nowNs - AFTERMATH_NS);
    if (nowNs >= m_session.endNs)
    {
        return;
    }
    const auto& sender = device.member;
    const auto& psdus = NstrPpduInternals::Psdus(ppdu);
    const auto band = phy.GetPhyBand();
    auto duration = NstrPhyInternals::States(phy).GetDelayUntilIdle();
    if (duration.IsZero())
    {
        // A flat battery has switched the PHY off, but ns-3 sends the PPDU all the same.
        duration = WifiPhy::CalculateTxDuration(psdus, txVector, band);
    }
    const auto endNs = nowNs + duration.GetNanoSeconds();
    const auto ownLink = sender.mac->GetLinkForPhy(Ptr<const WifiPhy>(&phy)).value();

    const auto padding = NstrTraceFrames::GetPadding(psdus, txVector, band, duration);
    for (const auto& [address, psdu] : ListAddressees(psdus, *sender.mac, ownLink))
    {
        const auto& first = **psdu->begin();
        const auto& header = first.GetHeader();
        auto record = NstrTraceFrames::Describe(*psdu);
        record.padding_ns = padding.GetNanoSeconds();
        if ((record.frame == nstr::Frame::Beacon || record.frame == nstr::Frame::Management) &&
            header.IsMgt())
        {
            m_discover();
        }
        const auto* receiver = m_session.roster.Find(address);

        const auto link = m_session.roster.GetLinkId(sender, ownLink, address);
        if (!link)
        {
            continue;
        }
        record.start_ns = nowNs;
        record.end_ns = endNs;
        record.link = *link;
        record.sender = sender.description.name;
        record.receiver = receiver ? receiver->description.name
                                   : nstr::DeviceName{nstr::DeviceKind::Broadcast, 0};
        record.access = nstr::Access::Response;
        const bool isData = record.frame == nstr::Frame::Data;
        const auto category = isData ? NstrTraceFrames::GetCategory(header) : AC_BE;
        if (!NstrTraceFrames::IsResponse(record.frame, txVector, receiver == &sender))
        {
            const auto backloggedSince = device.queues.GetBackloggedSince(category);
            device.access.Classify(record, header, *sender.mac, ownLink, backloggedSince);
            if (sender.manager && record.access == nstr::Access::Contention &&
                record.frame != nstr::Frame::Beacon)
            {
                record.counter = sender.manager->GetCounterAtAccess(ownLink);
            }
        }
        const auto mpdus = record.mpdus;
        record.mpdus *= isData ? NstrTraceFrames::CountBundled(first, m_session.hasBundles) : 1;
        const NstrTraceAiring airing{&sender,
                                     receiver,
                                     PeekPointer(psdu),
                                     psdu,
                                     ppdu.GetUid(),
                                     NstrTraceRoster::GetChannel(phy),
                                     mpdus,
                                     record};
        if (endNs > m_session.startNs)
        {
            device.radios.NotifySent(airing, ownLink, m_airings);
        }
        m_airings.push_back(airing);
    }
}

void
NstrTracePpdus::NotifyReceived(const Member& device,
                               const WifiPhy& phy,
                               const Ptr<const WifiPpdu>& ppdu,
                               const WifiTxVector& txVector,
                               const std::vector<bool>& isOk)
{
    const auto isAwaited = [&device](const NstrTraceAiring& sent) {
        return sent.receiver == &device && sent.psdu;
    };
    // An EMLSR station's auxiliary PHY may go on decoding after the main PHY has taken its link.
    if (std::ranges::none_of(m_airings, isAwaited) ||
        !device.mac->GetLinkForPhy(Ptr<const WifiPhy>(&phy)))
    {
        return;
    }
    const auto psdu = ppdu->GetType() == WIFI_PPDU_TYPE_SU
                          ? ppdu->GetPsdu()
                          : phy.GetPhyEntityForPpdu(ppdu)->GetAddressedPsduInPpdu(ppdu);
    // From the back, because a retransmission may reuse the PSDU, and a new PSDU an old address.
    const auto sent = std::find_if(m_airings.rbegin(), m_airings.rend(), [&](const auto& each) {
        return each.identity == PeekPointer(psdu) && each.receiver == &device;
    });
    if (sent == m_airings.rend() || !isAwaited(*sent))
    {
        return;
    }
    const auto bundled = sent->record.mpdus / sent->mpdus;
    sent->record.received_mpdus =
        bundled * std::count(isOk.begin(), isOk.begin() + sent->mpdus, true);
    if (txVector.IsTriggerResponding())
    {
        // The answers to an MU-RTS are one and the same signal.
        for (auto& other : m_airings)
        {
            if (other.ppduUid == sent->ppduUid && other.record.frame == nstr::Frame::Cts)
            {
                other.record.received_mpdus = sent->record.received_mpdus;
            }
        }
    }
    if (sent->record.frame == nstr::Frame::Data)
    {
        m_deliveries.NotifyDecoded(*sent, txVector, isOk);
    }
    sent->psdu = nullptr;
}

void
NstrTracePpdus::NotifyDecoded(Device& device, const WifiPhy& phy, const WifiPpdu& ppdu)
{
    // Any frame restores medium sync, and the audit finds only those of the link's own channel.
    const auto sent = std::ranges::find(m_airings, ppdu.GetUid(), &NstrTraceAiring::ppduUid);
    if (sent != m_airings.end() && sent->channel != NstrTraceRoster::GetChannel(phy))
    {
        const auto linkId = device.member.mac->GetLinkForPhy(Ptr<const WifiPhy>(&phy));
        device.radios.NotifyOverheard(*sent, linkId.value());
    }
}

void
NstrTracePpdus::WriteThoseEndedBefore(int64_t timeNs)
{
    auto sent = m_airings.begin();
    for (; sent != m_airings.end() && std::cmp_less(sent->record.end_ns, timeNs); ++sent)
    {
        if (std::cmp_greater(sent->record.end_ns, m_session.startNs) &&
            std::cmp_less(sent->record.start_ns, m_session.endNs))
        {
            m_session.outbox.AddPpdu(sent->record);
        }
    }
    m_airings.erase(m_airings.begin(), sent);
}

void
NstrTracePpdus::Flush()
{
    WriteThoseEndedBefore(INT64_MAX);
}

} // namespace ns3
