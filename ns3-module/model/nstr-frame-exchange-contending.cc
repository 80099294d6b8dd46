// SPDX-License-Identifier: GPL-2.0-only

// NstrFrameExchangeManager: taking a channel access, and telling what the link could send.

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"
#include "nstr-manager.h"

#include "ns3/simulator.h"

namespace ns3
{

bool
NstrFrameExchangeManager::IsAwake() const
{
    const auto state = NstrPhyInternals::States(*m_phy).GetState();
    return state != WifiPhyState::SLEEP && state != WifiPhyState::OFF;
}

bool
NstrFrameExchangeManager::HasData(Ptr<QosTxop> edca) const
{
    if (!IsAwake())
    {
        return false;
    }
    if (NstrPeekAgreedData(*m_mac, *edca, m_linkId))
    {
        return true;
    }
    const auto next = edca->PeekNextMpdu(m_linkId);
    return next && next->GetHeader().HasData();
}

std::optional<NstrNextFrame>
NstrFrameExchangeManager::PeekNextFrame(Ptr<QosTxop> edca)
{
    if (!IsAwake())
    {
        return std::nullopt;
    }
    // Expired MPDUs may call for a BlockAckReq, and that would go before the data. It is either
    // first in the queue or on this list.
    edca->GetWifiMacQueue()->WipeAllExpiredMpdus();
    if (edca->GetBaManager()->GetSendBarIfDataQueuedList().empty())
    {
        if (const auto data = NstrPeekAgreedData(*m_mac, *edca, m_linkId))
        {
            return data;
        }
    }
    // In the order in which HtFrameExchangeManager::StartFrameExchange chooses.
    if (const auto request = GetBar(edca->GetAccessCategory()))
    {
        return NstrNextFrame{request->GetHeader().GetAddr1(), std::nullopt};
    }
    const auto mpdu = edca->PeekNextMpdu(m_linkId);
    if (!mpdu)
    {
        return std::nullopt;
    }
    const auto& header = mpdu->GetHeader();
    if (!NstrIsUnicastData(header) || NeedSetupBlockAck(header.GetAddr1(), header.GetQosTid()))
    {
        return NstrNextFrame{header.GetAddr1(), std::nullopt};
    }
    return NstrNextFrame{header.GetAddr1(), header.GetQosTid()};
}

bool
NstrFrameExchangeManager::HasDataNext(Ptr<QosTxop> edca)
{
    const auto frame = PeekNextFrame(edca);
    return frame && frame->dataTid;
}

MHz_u
NstrFrameExchangeManager::GetTxopWidth() const
{
    return m_allowedWidth;
}

MHz_u
NstrFrameExchangeManager::GetIdleWidth()
{
    const auto interval = std::min(m_phy->GetPifs(), m_activity.Observe().idleTime);
    return std::max(
        MHz_u{20},
        m_channelAccessManager->GetLargestIdlePrimaryChannel(interval, Simulator::Now()));
}

bool
NstrFrameExchangeManager::StartTransmission(Ptr<Txop> edca, MHz_u allowedWidth)
{
    m_granted = PeekPointer(edca);
    const bool transmits =
        edca->IsQosTxop() ? m_manager->NotifyAccess(*this, StaticCast<QosTxop>(edca), allowedWidth)
                          : SendBeacon(edca, allowedWidth);
    m_granted = nullptr;
    return transmits;
}

bool
NstrFrameExchangeManager::SendBeacon(Ptr<Txop> txop, MHz_u width)
{
    // At 2.4 GHz ns-3 wants the channel idle for DIFS, but lets a beacon go after PIFS, and then
    // offers it a width of 0, on which SpectrumWifiPhy aborts.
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

void
NstrFrameExchangeManager::CountDown() const
{
    // This call has no other effect when there already were frames.
    m_channelAccessManager->NeedBackoffUponAccess(m_mac->GetQosTxop(AC_BE),
                                                  Txop::HAD_FRAMES_TO_TRANSMIT,
                                                  Txop::DONT_CHECK_MEDIUM_BUSY);
}

} // namespace ns3
