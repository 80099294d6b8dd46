// SPDX-License-Identifier: GPL-2.0-only
#include "nstr-multi-user-link.h"

#include "nstr-internals.h"
#include "nstr-multi-user-frames.h"
#include "nstr-padding.h"

#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-protection.h"

#include <utility>

namespace ns3
{

namespace
{

/// The final allocation may lengthen the preamble by some symbols over the one that was tried.
constexpr int64_t ALLOCATION_MARGIN_US = 32;

/// An MU-RTS must not ask for a CTS from a station that has been taken out of the trigger frame.
void
ProtectOnlyThoseTriggered(MultiUserScheduler::UlMuInfo& uplink)
{
    auto& protection = uplink.txParams.m_protection;
    if (protection->method != WifiProtection::MU_RTS_CTS)
    {
        return;
    }
    auto& request = static_cast<WifiMuRtsCtsProtection&>(*protection).muRts;
    for (auto user = request.begin(); user != request.end();)
    {
        const bool stays =
            uplink.trigger.FindUserInfoWithAid(user->GetAid12()) != uplink.trigger.end();
        user = stays ? std::next(user) : request.RemoveUserInfoField(user);
    }
    if (request.GetNUserInfoFields() == 0)
    {
        protection = std::make_unique<WifiNoProtection>();
    }
}

} // namespace

void
NstrMultiUserLink::DoDispose()
{
    m_plan = {};
    NstrEmlsrLink::DoDispose();
}

void
NstrMultiUserLink::NotifyChannelReleased(Ptr<Txop> txop)
{
    m_isMultiUser = false;
    EhtFrameExchangeManager::NotifyChannelReleased(txop);
}

Ptr<MultiUserScheduler>
NstrMultiUserLink::GetScheduler() const
{
    return m_apMac ? m_apMac->GetObject<MultiUserScheduler>() : nullptr;
}

void
NstrMultiUserLink::SetPlan(NstrMultiUserPlan plan)
{
    m_plan = std::move(plan);
}

bool
NstrMultiUserLink::IsMultiUser() const
{
    return m_isMultiUser;
}

bool
NstrMultiUserLink::IsSchedulersTurn(Ptr<QosTxop> edca)
{
    const auto next = PeekNextFrame(edca);
    return !next || (next->dataTid &&
                     m_mac->GetBaAgreementEstablishedAsOriginator(next->receiver, *next->dataTid));
}

bool
NstrMultiUserLink::StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame)
{
    m_isMultiUser = false;
    auto scheduler = m_plan.scheduler;
    if (const auto usual = scheduler || !m_plan.isAllowed ? nullptr : GetScheduler();
        usual && IsSchedulersTurn(edca))
    {
        scheduler = usual;
    }
    if (scheduler)
    {
        m_admitted.clear();
        SetMultiUserScheduler(scheduler);
        const auto format = scheduler->NotifyAccessGranted(edca,
                                                           availableTime,
                                                           initialFrame,
                                                           m_allowedWidth,
                                                           m_linkId);
        if (format == MultiUserScheduler::NO_TX)
        {
            return false;
        }
        if (format == MultiUserScheduler::DL_MU_TX)
        {
            return SendDownlink(scheduler->GetDlMuInfo(m_linkId));
        }
        if (format == MultiUserScheduler::UL_MU_TX && SendTrigger(*scheduler))
        {
            return true;
        }
    }
    if (m_apMac)
    {
        SetMultiUserScheduler(nullptr); // or ns-3 would ask it again
    }
    return EhtFrameExchangeManager::StartFrameExchange(edca, availableTime, initialFrame);
}

bool
NstrMultiUserLink::IsWithinPlan(uint32_t psduBytes,
                                Mac48Address receiver,
                                const WifiTxParameters& txParams) const
{
    const bool isFirst = txParams.LastAddedIsFirstMpdu(receiver);
    if (isFirst && m_admitted.contains(receiver))
    {
        return true;
    }
    if (isFirst && m_plan.mostDownlinkUsers > 0 && m_admitted.size() >= m_plan.mostDownlinkUsers)
    {
        return false;
    }
    if (!m_plan.aligned.empty())
    {
        // An aligned PPDU has no MU-RTS before it, which an EMLSR station needs.
        const auto padded =
            GetTxDuration(psduBytes + 2 * NstrPadding::MPDU_OVERHEAD_BYTES, receiver, txParams);
        const auto margin = MicroSeconds(isFirst ? ALLOCATION_MARGIN_US : 0);
        if (GetWifiRemoteStationManager()->GetEmlsrEnabled(receiver) ||
            padded + margin + NstrGetTimeToAsk(txParams, *m_phy) > m_plan.target + m_plan.tolerance)
        {
            return false;
        }
    }
    m_admitted.insert(receiver);
    return true;
}

bool
NstrMultiUserLink::SendDownlink(MultiUserScheduler::DlMuInfo& downlink)
{
    if (downlink.psduMap.empty())
    {
        return false;
    }
    std::vector<Mac48Address> stations;
    std::optional<uint16_t> alignedUser;
    for (const auto& [user, psdu] : downlink.psduMap)
    {
        stations.push_back(psdu->GetAddr1());
        alignedUser = m_plan.aligned.contains(stations.back()) ? user : alignedUser;
    }
    m_timeToAsk = NstrGetTimeToAsk(downlink.txParams, *m_phy);
    m_paddedUser.reset();
    if (alignedUser)
    {
        Align(downlink, *alignedUser);
    }
    m_isMultiUser = true;
    m_activity.NotifyOwnExchange(stations);
    SendPsduMapWithProtection(downlink.psduMap, downlink.txParams);
    return true;
}

void
NstrMultiUserLink::Align(MultiUserScheduler::DlMuInfo& downlink, uint16_t user)
{
    auto& parameters = downlink.txParams;
    // A CTS would deafen the station to the other link's PPDU.
    parameters.m_protection = std::make_unique<WifiNoProtection>();
    const auto shortest = m_plan.target - m_plan.tolerance - m_timeToAsk;
    if (*parameters.m_txDuration >= shortest)
    {
        return;
    }
    const auto psdu = downlink.psduMap.at(user);
    const auto station = psdu->GetAddr1();
    // With fillers, a lone MPDU is an A-MPDU, and is answered by a Block Ack.
    if (auto* const sequence = dynamic_cast<WifiDlMuBarBaSequence*>(&*parameters.m_acknowledgment);
        sequence && sequence->stationsReplyingWithNormalAck.erase(station) > 0)
    {
        sequence->stationsReplyingWithBlockAck[station] = {
            GetWifiRemoteStationManager()->GetBlockAckTxVector(station, parameters.m_txVector),
            m_mac->GetBaTypeAsOriginator(station, psdu->GetHeader(0).GetQosTid())};
        CalculateAcknowledgmentTime(sequence);
    }
    NstrPadDownlink(downlink, user, m_phy->GetPhyBand(), shortest);
    m_paddedUser = user;
}

bool
NstrMultiUserLink::SendTrigger(MultiUserScheduler& scheduler)
{
    auto& uplink = scheduler.GetUlMuInfo(m_linkId);
    NstrSchedulerInternals::LeaveOut(scheduler, m_linkId, [this](uint8_t, Mac48Address station) {
        return m_plan.untriggered.contains(station);
    });
    if (uplink.trigger.GetNUserInfoFields() == 0)
    {
        return false;
    }
    ProtectOnlyThoseTriggered(uplink);
    if (m_plan.beforeTrigger && uplink.trigger.IsBasic())
    {
        m_plan.beforeTrigger(uplink);
    }
    const auto stations = GetTfRecipients(uplink.trigger);
    m_isMultiUser = true;
    m_activity.NotifyOwnExchange(std::vector(stations.begin(), stations.end()));
    const auto psdu = GetWifiPsdu(NstrMakeTrigger(uplink), uplink.txParams.m_txVector);
    SendPsduMapWithProtection({{SU_STA_ID, psdu}}, uplink.txParams);
    return true;
}

void
NstrMultiUserLink::ForwardPsduMapDown(WifiConstPsduMap psduMap, WifiTxVector& txVector)
{
    if (!txVector.IsDlMu())
    {
        EhtFrameExchangeManager::ForwardPsduMapDown(psduMap, txVector);
        return;
    }
    // ns-3 has timed the exchange with the fillers. Only the air gets them, not its bookkeeping.
    auto sent = psduMap;
    if (const auto user = std::exchange(m_paddedUser, std::nullopt))
    {
        sent.at(*user) = NstrTakePaddingOut(const_cast<WifiPsdu&>(*psduMap.at(*user)));
    }
    EhtFrameExchangeManager::ForwardPsduMapDown(sent, txVector);
    m_activity.NotifyDataSent(m_phy->GetDelayUntilIdle(), m_timeToAsk);
    NotifyDownlinkSent(psduMap);
}

} // namespace ns3
