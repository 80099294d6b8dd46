// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-agreements.h"

#include "nstr-frame-exchange-manager.h"

#include "ns3/mgt-action-headers.h"
#include "ns3/qos-txop.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

namespace
{

constexpr uint8_t TIDS = 8;

bool
IsInOwnExchange(const WifiMac& mac)
{
    return std::ranges::any_of(mac.GetLinkIds(), [&](uint8_t linkId) {
        const auto link = StaticCast<NstrFrameExchangeManager>(mac.GetFrameExchangeManager(linkId));
        return link->GetActivity().IsInOwnExchange();
    });
}

} // namespace

void
NstrCloseSequenceGap(WifiMac* mac, WifiMacDropReason, Ptr<const WifiMpdu> mpdu)
{
    auto header = mpdu->GetOriginal()->GetHeader();
    if (NstrIsUnicastData(header) && mpdu->HasSeqNoAssigned() && !header.IsRetry())
    {
        header.SetRetry();
        // Deferred, because ns-3 may be in the middle of walking its queue. If it then takes the
        // number back there is no gap, and a BlockAckReq could only get stuck on a dead link.
        Simulator::ScheduleNow([agreements = mac->GetQosTxop(header.GetQosTid())->GetBaManager(),
                                mpdu,
                                header] {
            if (mpdu->HasSeqNoAssigned())
            {
                agreements->NotifyDiscardedMpdu(Create<const WifiMpdu>(mpdu->GetPacket(), header));
            }
        });
    }
}

void
NstrWithdrawRequest(WifiMac& mac, const WifiMpdu& mpdu)
{
    const auto& header = mpdu.GetHeader();
    if (!header.IsAction())
    {
        return;
    }
    const auto [category, action] = WifiActionHeader::Peek(mpdu.GetPacket());
    if (category != WifiActionHeader::BLOCK_ACK ||
        action.blockAck != WifiActionHeader::BLOCK_ACK_ADDBA_REQUEST)
    {
        return;
    }
    const auto tid = GetTid(mpdu.GetPacket(), header);
    const auto peer = mac.GetMldAddress(header.GetAddr1()).value_or(header.GetAddr1());
    Simulator::ScheduleNow([&mac, peer, tid] {
        const auto edca = mac.GetQosTxop(tid);
        const auto agreement = edca->GetBaManager()->GetAgreementAsOriginator(peer, tid);
        if (agreement && agreement->get().IsPending() && mac.CanForwardPacketsTo(peer))
        {
            edca->NotifyOriginatorAgreementNoReply(peer, tid, std::nullopt);
            edca->ResetBa(peer, tid, std::nullopt);
        }
    });
}

void
NstrEndAgreements(StaWifiMac* station, Mac48Address ap)
{
    if (station->IsAssociated())
    {
        return;
    }
    if (IsInOwnExchange(*station))
    {
        // ns-3 needs the agreement and the packets to finish that.
        Simulator::Schedule(station->GetWifiPhy()->GetSlot(), &NstrEndAgreements, station, ap);
        return;
    }
    for (uint8_t tid = 0; tid < TIDS; ++tid)
    {
        if (!station->GetBaAgreementEstablishedAsOriginator(ap, tid))
        {
            continue;
        }
        const auto edca = station->GetQosTxop(tid);
        edca->GetBaManager()->RemoveFromSendBarIfDataQueuedList(ap, tid);
        edca->GetBaManager()->DestroyOriginatorAgreement(ap, tid, std::nullopt);
        while (const auto mpdu = edca->GetWifiMacQueue()->PeekByTidAndAddress(tid, ap))
        {
            edca->GetWifiMacQueue()->Remove(mpdu);
        }
    }
}

} // namespace ns3
