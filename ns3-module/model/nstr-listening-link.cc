// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-listening-link.h"

#include "nstr-internals.h"
#include "nstr-padding.h"

#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// ns-3 answers a lone MPDU with an Ack, and its sender expects that even after padding.
bool
IsPaddedSingleMpdu(const WifiPsdu& psdu)
{
    return psdu.GetNMpdus() > 1 && NstrPadding::IsFiller(**std::next(psdu.begin()));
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
        m_activity.NotifyReceiving(signal->GetPpdu()->GetPsdu(), psduDuration);
        NotifyPsduBegins();
    }
    EhtFrameExchangeManager::RxStartIndication(txVector, psduDuration);
}

void
NstrListeningLink::PostProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector)
{
    EhtFrameExchangeManager::PostProcessFrame(psdu, txVector);
    m_activity.NotifyReceived(psdu->GetHeader(0));
    if (!m_activity.IsLatestPsduSpoiled())
    {
        NotifyFrameDecoded();
    }
}

void
NstrListeningLink::ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                               RxSignalInfo rxSignalInfo,
                               const WifiTxVector& txVector,
                               bool inAmpdu)
{
    const auto* padded = inAmpdu ? m_activity.GetPaddedPsdu() : nullptr;
    if (!padded || !(NstrPadding::IsFiller(*mpdu) || IsPaddedSingleMpdu(*padded)))
    {
        EhtFrameExchangeManager::ReceiveMpdu(mpdu, rxSignalInfo, txVector, inAmpdu);
    }
}

void
NstrListeningLink::EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                                   const RxSignalInfo& rxSignalInfo,
                                   const WifiTxVector& txVector,
                                   const std::vector<bool>& perMpduStatus)
{
    // Fillers come last, so the first MPDU decoded tells whether any real one was.
    const auto firstDecoded = std::ranges::find(perMpduStatus, true) - perMpduStatus.begin();
    if (m_activity.IsLatestPsduSpoiled() ||
        NstrPadding::IsFiller(**std::next(psdu->begin(), firstDecoded)))
    {
        return;
    }
    if (IsPaddedSingleMpdu(*psdu))
    {
        EhtFrameExchangeManager::ReceiveMpdu(*psdu->begin(), rxSignalInfo, txVector, false);
    }
    else
    {
        EhtFrameExchangeManager::EndReceiveAmpdu(psdu, rxSignalInfo, txVector, perMpduStatus);
    }
}

} // namespace ns3
