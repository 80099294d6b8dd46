// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-link.h"

#include "nstr-internals.h"

#include <utility>

namespace ns3
{

Ptr<WifiMac>
NstrLink::GetMac() const
{
    return m_mac;
}

Ptr<WifiPhy>
NstrLink::GetPhy() const
{
    return m_phy;
}

Ptr<ChannelAccessManager>
NstrLink::GetAccessManager() const
{
    return m_channelAccessManager;
}

uint8_t
NstrLink::GetLinkId() const
{
    return m_linkId;
}

Time
NstrLink::GetReservationEnd() const
{
    return m_txNav;
}

bool
NstrLink::IsAwake() const
{
    const auto state = NstrPhyInternals::States(*m_phy).GetState();
    return state != WifiPhyState::SLEEP && state != WifiPhyState::OFF;
}

bool
NstrLink::HasData(Ptr<QosTxop> edca) const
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
NstrLink::PeekNextFrame(Ptr<QosTxop> edca)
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
    if (auto request = GetBar(edca->GetAccessCategory()))
    {
        // Looking at a request may give it this link's addresses, which moves it behind the others.
        for (Ptr<WifiMpdu> previous; request != previous;)
        {
            previous = std::exchange(request, GetBar(edca->GetAccessCategory()));
        }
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
NstrLink::HasDataNext(Ptr<QosTxop> edca)
{
    const auto frame = PeekNextFrame(edca);
    return frame && frame->dataTid;
}

MHz_u
NstrLink::GetTxopWidth() const
{
    return m_allowedWidth;
}

void
NstrLink::CountDown() const
{
    // This call has no other effect when there already were frames.
    m_channelAccessManager->NeedBackoffUponAccess(m_mac->GetQosTxop(AC_BE),
                                                  Txop::HAD_FRAMES_TO_TRANSMIT,
                                                  Txop::DONT_CHECK_MEDIUM_BUSY);
}

} // namespace ns3
