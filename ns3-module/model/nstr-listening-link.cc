// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-listening-link.h"

#include "nstr-internals.h"
#include "nstr-multi-user-frames.h"
#include "nstr-padding.h"

#include "ns3/phy-entity.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// ns-3 answers a lone MPDU with an Ack, and its sender expects that even after padding,
/// unless it has sent a multi-user PPDU.
bool
IsPaddedSingleMpdu(const WifiPsdu& psdu, const WifiTxVector& txVector)
{
    return psdu.GetNMpdus() > 1 && !txVector.IsMu() &&
           NstrPadding::IsFiller(**std::next(psdu.begin()));
}

} // namespace

NstrListeningLink::NstrListeningLink()
    : m_activity(*this)
{
}

NstrLinkActivity&
NstrListeningLink::GetActivity()
{
    return m_activity;
}

MHz_u
NstrListeningLink::GetIdleWidth()
{
    const auto interval = std::min(m_phy->GetPifs(), m_activity.Observe().idleTime);
    return std::max(
        MHz_u{20},
        m_channelAccessManager->GetLargestIdlePrimaryChannel(interval, Simulator::Now()));
}

void
NstrListeningLink::RxStartIndication(WifiTxVector txVector, Time psduDuration)
{
    if (const auto& signal = NstrPhyInternals::CurrentSignal(*m_phy);
        signal && psduDuration.IsStrictlyPositive())
    {
        const auto ppdu = signal->GetPpdu();
        const auto psdu = txVector.IsDlMu()
                              ? m_phy->GetPhyEntityForPpdu(ppdu)->GetAddressedPsduInPpdu(ppdu)
                              : ppdu->GetPsdu();
        m_activity.NotifyReceiving(psdu, txVector, psduDuration);
        NotifyPsduBegins();
    }
    else if (signal)
    {
        m_activity.NotifyPassedOver(signal->GetEndTime());
    }
    EhtFrameExchangeManager::RxStartIndication(txVector, psduDuration);
}

void
NstrListeningLink::PostProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector)
{
    EhtFrameExchangeManager::PostProcessFrame(psdu, txVector);
    m_activity.NotifyReceived(psdu->GetHeader(0), txVector);
    if (!m_activity.IsLatestPsduSpoiled())
    {
        NotifyFrameDecoded(*psdu, txVector);
    }
}

void
NstrListeningLink::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                               RxSignalInfo rxSignalInfo,
                               const WifiTxVector& txVector,
                               bool inAmpdu)
{
    const auto& header = mpdu->GetHeader();
    if (!inAmpdu && (header.IsRts() || header.IsTrigger()) && m_activity.IsLatestPsduForUs())
    {
        mpdu = ConsiderRequest(mpdu);
    }
    const auto* padded = inAmpdu ? m_activity.GetPaddedPsdu() : nullptr;
    if (!padded ? mpdu != nullptr
                : !(NstrPadding::IsFiller(*mpdu) || IsPaddedSingleMpdu(*padded, txVector)))
    {
        EhtFrameExchangeManager::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
    }
}

/// @return the request as ns-3 is to see it, or null if it goes unanswered
Ptr<const WifiMpdu>
NstrListeningLink::ConsiderRequest(Ptr<const WifiMpdu> request)
{
    const auto answer = ChooseAnswer();
    if (answer == NstrAnswer::WITHHELD)
    {
        m_activity.NotifyWithheld();
        return nullptr;
    }
    if (answer == NstrAnswer::AS_USUAL || !request->GetHeader().IsTrigger())
    {
        return request;
    }
    // A station senses during the SIFS. ns-3 does so at its end, and would hear the other answer.
    auto trigger = NstrReadTrigger(*request);
    if (!UlMuCsMediumIdle(trigger))
    {
        return request;
    }
    trigger.SetCsRequired(false);
    const auto body = Create<Packet>();
    body->AddHeader(trigger);
    return Create<WifiMpdu>(body, request->GetHeader());
}

void
NstrListeningLink::EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                                   const RxSignalInfo& rxSignalInfo,
                                   const WifiTxVector& txVector,
                                   const std::vector<bool>& perMpduStatus)
{
    // Fillers come last, so the first MPDU decoded tells whether any real one was.
    const auto firstDecoded = std::ranges::find(perMpduStatus, true) - perMpduStatus.begin();
    if (m_activity.IsLatestPsduLost() ||
        NstrPadding::IsFiller(**std::next(psdu->begin(), firstDecoded)))
    {
        return;
    }
    if (IsPaddedSingleMpdu(*psdu, txVector))
    {
        EhtFrameExchangeManager::ReceiveMpdu(*psdu->begin(), rxSignalInfo, txVector, false);
    }
    else if (txVector.IsUlMu() && m_mac->GetMldAddress(psdu->GetAddr2()))
    {
        // ns-3 would answer a whole PSDU with "all received", and its sender would take that to
        // cover what it has in flight on other links too. One failure more makes it send a bitmap.
        auto statuses = perMpduStatus;
        statuses.push_back(false);
        EhtFrameExchangeManager::EndReceiveAmpdu(psdu, rxSignalInfo, txVector, statuses);
    }
    else
    {
        EhtFrameExchangeManager::EndReceiveAmpdu(psdu, rxSignalInfo, txVector, perMpduStatus);
    }
}

} // namespace ns3
