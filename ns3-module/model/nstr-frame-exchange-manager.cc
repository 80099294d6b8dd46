// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-frame-exchange-manager.h"

#include "nstr-agreements.h"
#include "nstr-manager.h"

#include "ns3/double.h"
#include "ns3/simulator.h"
#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-protection.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrFrameExchangeManager);

namespace
{

/// ns-3.44 sets no Duration where it asks for no response, and aborts if a retry still has its own.
void
ClearOldDurations(const WifiPsdu& psdu)
{
    const auto duration = [](const auto& mpdu) { return mpdu->GetHeader().GetDuration(); };
    if (std::ranges::adjacent_find(psdu, std::not_equal_to{}, duration) != psdu.end())
    {
        const_cast<WifiPsdu&>(psdu).SetDuration(Time{});
    }
}

} // namespace

TypeId
NstrFrameExchangeManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::NstrFrameExchangeManager")
                            .SetParent<EhtFrameExchangeManager>()
                            .SetGroupName("Nstr")
                            .AddConstructor<NstrFrameExchangeManager>();
    return tid;
}

NstrFrameExchangeManager::NstrFrameExchangeManager()
    : m_backoffs{{{*this, AC_BE}, {*this, AC_BK}, {*this, AC_VI}, {*this, AC_VO}}}
{
}

void
NstrFrameExchangeManager::SetManager(NstrManager* manager)
{
    m_manager = manager;
}

NstrBackoff&
NstrFrameExchangeManager::GetBackoff(AcIndex category)
{
    return m_backoffs.at(category);
}

void
NstrFrameExchangeManager::Reset()
{
    EhtFrameExchangeManager::Reset();
    m_padding.reset();
    m_activity.NotifyOwnExchangeEnded();
    if (m_manager)
    {
        m_manager->NotifyReleased(*this);
    }
}

void
NstrFrameExchangeManager::NotifyPsduBegins()
{
    if (m_accessBlocked && m_txTimer.IsRunning())
    {
        UnblockAccess();
    }
}

void
NstrFrameExchangeManager::NotifyFrameDecoded(const WifiPsdu& psdu, const WifiTxVector& txVector)
{
    m_manager->NotifyFrameDecoded(*this, psdu, txVector);
}

NstrAnswer
NstrFrameExchangeManager::ChooseAnswer()
{
    return m_manager->ChooseAnswer(*this);
}

void
NstrFrameExchangeManager::NotifyDownlinkSent(const WifiConstPsduMap& psdus)
{
    m_sentData.airtime = m_phy->GetDelayUntilIdle();
    for (const auto& [user, psdu] : psdus)
    {
        m_manager->m_stalls.NotifySent(*this, psdu->GetHeader(0));
        if (m_manager->SeesTraffic() && psdu->GetAddr1() == m_activity.GetPeer())
        {
            m_sentData.psdu = psdu;
        }
    }
}

bool
NstrFrameExchangeManager::StartTransmission(Ptr<Txop> edca, MHz_u allowedWidth)
{
    m_granted = PeekPointer(edca);
    if (!m_unasked.empty() && edca->IsQosTxop())
    {
        AskForDelayedBlockAck(StaticCast<QosTxop>(edca));
    }
    const bool transmits =
        edca->IsQosTxop() ? m_manager->NotifyAccess(*this, StaticCast<QosTxop>(edca), allowedWidth)
                          : SendBeacon(edca, allowedWidth);
    m_granted = nullptr;
    return transmits;
}

/// With BaThreshold, ns-3 counts on asking with a later packet. If another link has taken the last,
/// a lost MPDU stays in flight on this one, and the recipient holds back all behind it.
void
NstrFrameExchangeManager::AskForDelayedBlockAck(Ptr<QosTxop> edca)
{
    std::erase_if(m_unasked, [this](const auto& entry) {
        return !entry.second->IsQueued() || !entry.second->GetInFlightLinkIds().contains(m_linkId);
    });
    for (const auto& [tid, mpdu] : m_unasked)
    {
        const auto peer = mpdu->GetOriginal()->GetHeader().GetAddr1();
        if (m_mac->GetQosTxop(tid) == edca && m_mac->CanForwardPacketsTo(peer) &&
            m_mac->GetBaAgreementEstablishedAsOriginator(peer, tid) && !PeekNextFrame(edca))
        {
            const auto [request, header] = edca->PrepareBlockAckRequest(peer, tid);
            edca->GetBaManager()->ScheduleBar(request, header);
        }
    }
}

bool
NstrFrameExchangeManager::SendBeacon(Ptr<Txop> txop, MHz_u width)
{
    // It may be 0; see NstrWideBeaconLink.
    width = std::max(width, MHz_u{20});
    if (!m_manager->HoldsBeaconBack(*this, *txop, width))
    {
        return OpenTxop(txop, width);
    }
    txop->StartBackoffNow(1, m_linkId);
    return false;
}

bool
NstrFrameExchangeManager::IsBeingGranted(const Txop& edca) const
{
    return m_granted == &edca;
}

void
NstrFrameExchangeManager::NotifyRedrawn()
{
    m_lastRedraw = Simulator::Now();
}

template <class Stock>
bool
NstrFrameExchangeManager::SendStockBufferedUnit([[maybe_unused]] Mac48Address station)
{
    if constexpr (requires { this->Stock::SendBufferedUnit(station); })
    {
        return this->Stock::SendBufferedUnit(station);
    }
    return false;
}

bool
NstrFrameExchangeManager::SendBufferedUnit(Mac48Address station)
{
    // Without a frame, ns-3 sends an Ack, and the station polls again after a beacon.
    m_answersPoll = true;
    const bool sent = m_manager->MayAnswerPoll(*this, station) && SendStockBufferedUnit(station);
    m_answersPoll = false;
    if (sent)
    {
        m_manager->NotifyPollAnswered(station);
    }
    return sent;
}

bool
NstrFrameExchangeManager::StartTransmission(Ptr<QosTxop> edca, Time txopDuration)
{
    // ns-3 comes here both to open a TXOP and to go on with one.
    if (m_openingTxop)
    {
        return HeFrameExchangeManager::StartTransmission(edca, txopDuration);
    }
    return m_manager->NotifyTxopGoesOn(*this, edca);
}

bool
NstrFrameExchangeManager::OpenTxop(Ptr<Txop> edca, MHz_u width)
{
    // The response time-out freezes the counters as they stand. ns-3 has brought them up to date
    // only if it grants this access itself, and then not one that was redrawn in this instant.
    if (!m_granted || m_lastRedraw == Simulator::Now())
    {
        CountDown();
    }
    m_openingTxop = true;
    const bool started = EhtFrameExchangeManager::StartTransmission(edca, width);
    m_openingTxop = false;
    return started;
}

bool
NstrFrameExchangeManager::ContinueTxop(Ptr<QosTxop> edca)
{
    UnblockAccess();
    return HeFrameExchangeManager::StartTransmission(edca, Time{});
}

NstrStagedFrame*
NstrFrameExchangeManager::Stage(Ptr<QosTxop> edca,
                                std::optional<MHz_u> width,
                                NstrFrameLimits limits)
{
    m_longestSurelyPaddable.reset();
    // ns-3 asks for a delayed acknowledgment with the last packet in the queue, but would not count
    // those that are staged on the other link, and so never ask.
    DoubleValue threshold(0);
    const bool asksAtOnce = limits.longestPadded &&
                            GetAckManager()->GetAttributeFailSafe("BaThreshold", threshold) &&
                            threshold.Get() > 0;
    if (asksAtOnce)
    {
        GetAckManager()->SetAttribute("BaThreshold", DoubleValue(0));
    }
    m_stagingLimits = std::move(limits);
    width ? OpenTxop(edca, *width) : ContinueTxop(edca);
    if (asksAtOnce)
    {
        GetAckManager()->SetAttribute("BaThreshold", threshold);
    }
    m_stagingLimits.reset();
    return m_staged ? &*m_staged : nullptr;
}

bool
NstrFrameExchangeManager::StartFrameExchange(Ptr<QosTxop> edca,
                                             Time availableTime,
                                             bool initialFrame)
{
    if (m_stagingLimits && m_stagingLimits->exchangeTime)
    {
        const auto limit = *m_stagingLimits->exchangeTime;
        availableTime = availableTime == Time::Min() ? limit : std::min(availableTime, limit);
    }
    return NstrMultiUserLink::StartFrameExchange(edca, availableTime, initialFrame);
}

bool
NstrFrameExchangeManager::IsWithinLimitsIfAddMpdu(Ptr<const WifiMpdu> mpdu,
                                                  const WifiTxParameters& txParams,
                                                  Time ppduDurationLimit) const
{
    if (EhtFrameExchangeManager::IsWithinLimitsIfAddMpdu(mpdu, txParams, ppduDurationLimit))
    {
        return true;
    }
    // ns-3 begins to wait for the answer to a new ADDBA Request before it finds that the request
    // does not fit. It then discards the request.
    if (!mpdu->IsQueued())
    {
        NstrWithdrawRequest(*m_mac, *mpdu);
    }
    return false;
}

bool
NstrFrameExchangeManager::IsWithinSizeAndTimeLimits(uint32_t ppduPayloadSize,
                                                    Mac48Address receiver,
                                                    const WifiTxParameters& txParams,
                                                    Time ppduDurationLimit) const
{
    if (!EhtFrameExchangeManager::IsWithinSizeAndTimeLimits(ppduPayloadSize,
                                                            receiver,
                                                            txParams,
                                                            ppduDurationLimit))
    {
        return false;
    }
    if (m_wishes.longestPpdu && txParams.m_txDuration > m_wishes.longestPpdu &&
        !txParams.LastAddedIsFirstMpdu(receiver))
    {
        return false;
    }
    if (txParams.m_txVector.IsDlMu())
    {
        return IsWithinPlan(ppduPayloadSize, receiver, txParams);
    }
    // A trigger frame is no part of what is being staged.
    if (!m_stagingLimits || !m_stagingLimits->longestPadded ||
        txParams.GetPsduInfo(receiver)->header.IsTrigger())
    {
        return true;
    }
    if (!NstrPadding::CanPad(txParams.m_txVector))
    {
        const auto [shortest, longest] = m_stagingLimits->unpaddable;
        return shortest <= *txParams.m_txDuration && *txParams.m_txDuration <= longest;
    }
    const bool isFirst = !m_longestSurelyPaddable;
    if (!isFirst && ppduPayloadSize > m_stagingLimits->mostBytes.value_or(UINT32_MAX))
    {
        return false;
    }
    // This runs for every MPDU, so the padded duration is worked out only near the limit.
    const auto duration = *txParams.m_txDuration;
    const auto longest = *m_stagingLimits->longestPadded;
    if (isFirst)
    {
        m_longestSurelyPaddable = longest - NanoSeconds(NstrPadding::SMALLEST_FILLER_AT_MOST_NS);
    }
    if (duration >= m_stagingLimits->shortestUnpadded)
    {
        return duration <= longest;
    }
    return duration <= *m_longestSurelyPaddable ||
           NstrPadding(ppduPayloadSize, txParams.m_txVector, m_phy->GetPhyBand())
                   .GetShortestPaddedDuration() <= longest;
}

void
NstrFrameExchangeManager::StartProtection(const WifiTxParameters& txParams)
{
    if (txParams.m_txVector.IsUlMu() || (IsMultiUser() && m_edca))
    {
        // A triggered PPDU is part of the AP's exchange, which leaves the station no choice.
        if (IsMultiUser())
        {
            m_exchangeIsData = txParams.m_txVector.IsDlMu();
            m_sentData = {nullptr, Time{}, m_edca->GetAccessCategory()};
        }
        NstrMultiUserLink::StartProtection(txParams);
        return;
    }
    const auto& [receiver, psdu] = *txParams.GetPsduInfoMap().begin();
    m_exchangeIsData = NstrIsUnicastData(psdu.header) && !m_answersPoll;
    if (m_answersPoll)
    {
        // The TXOP is the station's, so ns-3 will not tell us when this exchange ends.
        m_activity.NotifyAnswering(txParams.m_protection->protectionTime.value_or(Time{}) +
                                   *txParams.m_txDuration +
                                   *txParams.m_acknowledgment->acknowledgmentTime);
    }
    else
    {
        m_activity.NotifyOwnExchange(receiver);
    }
    m_sentData = {nullptr, Time{}, m_edca ? m_edca->GetAccessCategory() : AC_BE};
    // The argument is a private, non-const member of a base class.
    auto& parameters = const_cast<WifiTxParameters&>(txParams);
    if (m_exchangeIsData && std::exchange(m_wishes.rts, false))
    {
        NstrStagedFrame(parameters, GetWifiRemoteStationManager(), m_phy->GetPhyBand())
            .RequireRts();
    }
    if (!m_stagingLimits)
    {
        NstrMultiUserLink::StartProtection(txParams);
        return;
    }
    m_staged.emplace(parameters, GetWifiRemoteStationManager(), m_phy->GetPhyBand());
}

void
NstrFrameExchangeManager::SetWishes(const NstrWishes& wishes)
{
    m_wishes = wishes;
}

bool
NstrFrameExchangeManager::WantsRts() const
{
    return m_wishes.rts;
}

const NstrSentData&
NstrFrameExchangeManager::GetSentData() const
{
    return m_sentData;
}

void
NstrFrameExchangeManager::Launch()
{
    auto& parameters = m_staged->GetParameters();
    const auto& padding = m_staged->GetPadding();
    if (m_exchangeIsData && padding.IsPadded() && padding.GetDuration() > *parameters.m_txDuration)
    {
        m_padding = {padding.GetPsduBytes(),
                     padding.GetDuration() - *parameters.m_txDuration,
                     *parameters.m_acknowledgment->acknowledgmentTime,
                     padding.GetDuration()};
        parameters.m_txDuration = padding.GetDuration(); // for the NAV that an RTS sets
    }
    m_staged.reset();
    NstrMultiUserLink::StartProtection(parameters);
}

void
NstrFrameExchangeManager::CancelPadding()
{
    m_padding.reset();
}

void
NstrFrameExchangeManager::ForwardPsduDown(Ptr<const WifiPsdu> psdu, WifiTxVector& txVector)
{
    const bool isData = NstrIsUnicastData(psdu->GetHeader(0));
    if (isData && !m_txTimer.IsRunning())
    {
        ClearOldDurations(*psdu);
        m_unasked[psdu->GetHeader(0).GetQosTid()] = *psdu->begin();
    }
    if (isData && m_manager->SeesTraffic())
    {
        m_sentData.psdu = psdu;
    }
    if (isData && m_padding)
    {
        psdu = ApplyPadding(psdu, *std::exchange(m_padding, std::nullopt));
    }
    else if (psdu->GetHeader(0).IsCfEnd())
    {
        m_activity.NotifyOwnExchange(m_self); // it is addressed to all, but nobody needs it
    }
    EhtFrameExchangeManager::ForwardPsduDown(psdu, txVector);
    if (isData)
    {
        m_sentData.airtime = m_phy->GetDelayUntilIdle();
        m_activity.NotifyDataSent(m_sentData.airtime);
        m_manager->m_stalls.NotifySent(*this, psdu->GetHeader(0));
    }
    else if (psdu->GetHeader(0).IsBeacon())
    {
        m_activity.NotifyBeaconSent(m_phy->GetDelayUntilIdle());
    }
}

Ptr<const WifiPsdu>
NstrFrameExchangeManager::ApplyPadding(Ptr<const WifiPsdu> psdu, const PendingPadding& padding)
{
    if (m_txTimer.IsRunning())
    {
        const auto timeout = m_txTimer.GetDelayLeft() + padding.extraTime;
        m_txTimer.Reschedule(timeout);
        BlockAccessFor(timeout);
    }
    else
    {
        m_paddingEnd = Simulator::Now() + padding.duration;
    }

    auto padded = NstrPadding::Pad(psdu, padding.psduBytes);
    // A Duration that reaches to the end of the TXOP must not move out with the PPDU's end.
    padded->SetDuration(std::max(padding.responseTime, psdu->GetDuration() - padding.extraTime));
    return padded;
}

Time
NstrFrameExchangeManager::Reserve(Time duration, MHz_u width)
{
    // At the rate of a group frame, which every station of the BSS can decode.
    auto txVector =
        GetWifiRemoteStationManager()->GetRtsTxVector(Mac48Address::GetBroadcast(), width);
    WifiMacHeader header(WIFI_MAC_CTL_CTS);
    header.SetAddr1(m_self);
    const auto cts = Create<WifiMpdu>(Create<Packet>(), header);
    const auto ctsTime =
        WifiPhy::CalculateTxDuration(GetWifiPsdu(cts, txVector), txVector, m_phy->GetPhyBand());
    // The Duration field holds 15 bits of microseconds.
    const auto nav = std::clamp(duration - ctsTime, m_phy->GetSifs(), MicroSeconds(0x7fff));
    cts->GetHeader().SetDuration(nav);
    m_activity.NotifyOwnExchange(Mac48Address::GetBroadcast());
    // ns-3 has opened no TXOP, but the trace looks here for the category that has won the link.
    const auto winner = DynamicCast<QosTxop>(Ptr(const_cast<Txop*>(m_granted)));
    const auto dcf = std::exchange(m_dcf, winner);
    const auto edca = std::exchange(m_edca, winner);
    ForwardMpduDown(cts, txVector);
    m_dcf = dcf;
    m_edca = edca;
    BlockAccessFor(ctsTime + nav);
    return ctsTime;
}

void
NstrFrameExchangeManager::BlockAccessFor(Time duration)
{
    // The Ack time-out cannot be set twice, but the CTS time-out is free now and acts alike.
    m_channelAccessManager->NotifyCtsTimeoutStartNow(duration);
    m_accessBlocked = true;
}

void
NstrFrameExchangeManager::UnblockAccess()
{
    if (std::exchange(m_accessBlocked, false))
    {
        m_channelAccessManager->NotifyCtsTimeoutResetNow();
    }
}

void
NstrFrameExchangeManager::PauseTxop()
{
    BlockAccessFor(m_edca->GetRemainingTxop(m_linkId) + GetPpduMaxTime(WIFI_PREAMBLE_EHT_MU));
}

bool
NstrFrameExchangeManager::SendCfEndIfNeeded()
{
    // While staging, the manager has yet to decide whether this link may send anything.
    return !m_stagingLimits && EhtFrameExchangeManager::SendCfEndIfNeeded();
}

bool
NstrFrameExchangeManager::EndTxop(bool mayTransmit)
{
    if (!m_edca)
    {
        return false; // without a TXOP limit, ns-3 releases the link when it finds no frame
    }
    UnblockAccess();
    if (mayTransmit && !m_phy->IsStateRx() && m_edca->GetTxopLimit(m_linkId).IsStrictlyPositive())
    {
        return SendCfEndIfNeeded();
    }
    if (m_txNav > Simulator::Now())
    {
        // The others keep their NAV. Contending now, we would have the link to ourselves.
        BlockAccessFor(m_txNav - Simulator::Now());
    }
    NotifyChannelReleased(std::exchange(m_edca, nullptr));
    return false;
}

void
NstrFrameExchangeManager::AbandonTxop()
{
    m_edca->UpdateFailedCw(m_linkId);
    EndTxop(false);
}

void
NstrFrameExchangeManager::ReportOutcome(bool success)
{
    m_padding.reset();
    UnblockAccess();
    // Any one answer makes a multi-user exchange a success.
    for (const auto& peer : m_activity.GetPeers())
    {
        m_manager->WatchOutcome(*this, peer, success, m_exchangeIsData);
    }
    m_manager->NotifyExchangeEnded(*this, success, m_exchangeIsData);
}

void
NstrFrameExchangeManager::TransmissionSucceeded()
{
    if (const auto left = m_paddingEnd - Simulator::Now(); left.IsStrictlyPositive())
    {
        // With no response to wait for, ns-3 has timed the exchange by the unpadded PPDU.
        Simulator::Schedule(left, &NstrFrameExchangeManager::TransmissionSucceeded, this);
        return;
    }
    ReportOutcome(true);
    EhtFrameExchangeManager::TransmissionSucceeded();
}

void
NstrFrameExchangeManager::TransmissionFailed(bool forceCurrentCw)
{
    ReportOutcome(false);
    EhtFrameExchangeManager::TransmissionFailed(forceCurrentCw);
    if (!m_edca && m_activity.IsInOwnExchange())
    {
        // With PifsRecovery off, ns-3 backs off within the TXOP and does not release the link.
        m_activity.NotifyOwnExchangeEnded();
        m_manager->NotifyReleased(*this);
    }
}

void
NstrFrameExchangeManager::NotifyChannelReleased(Ptr<Txop> txop)
{
    NstrMultiUserLink::NotifyChannelReleased(txop);
    if (txop->IsQosTxop())
    {
        GetBackoff(StaticCast<QosTxop>(txop)->GetAccessCategory()).NotifyReleased();
    }
    if (m_activity.IsInOwnExchange())
    {
        m_activity.NotifyOwnExchangeEnded();
        m_manager->NotifyReleased(*this);
    }
}

} // namespace ns3
