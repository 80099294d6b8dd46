// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-quick-link.h"

#include "nstr-internals.h"

#include "ns3/mpdu-aggregator.h"
#include "ns3/wifi-acknowledgment.h"
#include "ns3/wifi-protection.h"
#include "ns3/wifi-utils.h"

#include <algorithm>
#include <utility>

namespace ns3
{

namespace
{

/// @return `queued` as it is sent on the link of `first`, which is for the same receiver
Ptr<WifiMpdu>
AddressLike(const Ptr<WifiMpdu>& first, const Ptr<WifiMpdu>& queued, uint8_t linkId)
{
    if (first->IsOriginal())
    {
        return queued;
    }
    auto alias = queued->CreateAlias(linkId);
    alias->GetHeader().SetAddr1(first->GetHeader().GetAddr1());
    alias->GetHeader().SetAddr2(first->GetHeader().GetAddr2());
    return alias;
}

} // namespace

void
NstrQuickLink::EnableShortcuts()
{
    m_hasShortcuts = true;
}

bool
NstrQuickLink::SendDataFrame(Ptr<WifiMpdu> first, Time availableTime, bool initialFrame)
{
    const auto& header = first->GetHeader();
    const auto edca = m_mac->GetQosTxop(header.GetQosTid());
    // Up to two MPDUs are ns-3's in any case.
    if (!m_hasShortcuts || header.GetAddr1().IsGroup() ||
        edca->GetWifiMacQueue()->QueueBase::GetNPackets() <= 2)
    {
        return NstrLink::SendDataFrame(first, availableTime, initialFrame);
    }
    WifiTxParameters frame;
    frame.m_txVector = GetWifiRemoteStationManager()->GetDataTxVector(header, m_allowedWidth);
    Mpdus mpdus{edca->GetNextMpdu(m_linkId, first, frame, availableTime, initialFrame)};
    if (!mpdus.front())
    {
        return false;
    }
    if (!AppendWaiting(mpdus, *edca, frame, availableTime))
    {
        // This is empty, or begins with the one that it goes on from.
        const auto rest = m_mpduAggregator->GetNextAmpdu(mpdus.back(), frame, availableTime);
        mpdus.insert(mpdus.end(), rest.begin() + !rest.empty(), rest.end());
    }
    if (mpdus.size() > 1)
    {
        SendPsduWithProtection(Create<WifiPsdu>(std::move(mpdus)), frame);
    }
    else if (frame.m_acknowledgment->method == WifiAcknowledgment::BAR_BLOCK_ACK)
    {
        SendPsduWithProtection(GetWifiPsdu(mpdus.front(), frame.m_txVector), frame);
    }
    else
    {
        SendMpduWithProtection(mpdus.front(), frame);
    }
    return true;
}

/// Adds those behind the first for as long as they wait inside the window.
/// @return whether the A-MPDU is complete
bool
NstrQuickLink::AppendWaiting(Mpdus& mpdus,
                             QosTxop& edca,
                             WifiTxParameters& frame,
                             Time availableTime)
{
    const auto first = mpdus.front();
    const auto original = first->GetOriginal();
    const auto& header = original->GetHeader();
    const auto& queue = NstrQueueInternals::Entries(*edca.GetWifiMacQueue(),
                                                    WifiMacQueueContainer::GetQueueId(original));
    const auto isFirst = [&](const auto& entry) { return entry.mpdu == original; };
    auto entry = std::next(std::ranges::find_if(queue, isFirst));
    if (entry == queue.end())
    {
        return true;
    }
    const auto tid = header.GetQosTid();
    const auto agreement = m_mac->GetBaAgreementEstablishedAsOriginator(header.GetAddr1(), tid);
    const auto mostBytes = m_mpduAggregator->GetMaxAmpduSize(first->GetHeader().GetAddr1(),
                                                             tid,
                                                             frame.m_txVector.GetModulationClass());
    if (!agreement || mostBytes == 0)
    {
        return false;
    }
    const auto windowStart = agreement->get().GetStartingSequence();
    const auto windowSize = agreement->get().GetBufferSize();
    auto& lengths = m_lengths[NstrPpduFormat::GetKey(*m_phy, frame.m_txVector)];
    lengths.resize(std::max<std::size_t>(lengths.size(), windowSize));
    auto nextNumber = edca.PeekNextSequenceNumberFor(&header);

    for (; entry != queue.end(); ++entry)
    {
        const auto& queued = entry->mpdu;
        const bool isNew = !queued->HasSeqNoAssigned();
        const auto number = isNew ? nextNumber : queued->GetHeader().GetSequenceNumber();
        if (!entry->inflights.empty() || !IsInWindow(number, windowStart, windowSize))
        {
            return false;
        }
        queued->GetHeader().SetSequenceNumber(number);
        const auto mpdu = AddressLike(first, queued, m_linkId);
        if (frame.m_acknowledgment->method != WifiAcknowledgment::BLOCK_ACK)
        {
            if (!edca.GetNextMpdu(m_linkId, mpdu, frame, availableTime, false))
            {
                return true;
            }
        }
        else if (Append(mpdu, frame, mostBytes, availableTime, lengths.at(mpdus.size())))
        {
            edca.AssignSequenceNumber(mpdu);
        }
        else
        {
            return true;
        }
        mpdus.push_back(mpdu);
        nextNumber = (nextNumber + isNew) % SEQNO_SPACE_SIZE;
    }
    return true;
}

/// @return whether `mpdu` fits, and so is part of `frame` now
bool
NstrQuickLink::Append(Ptr<WifiMpdu> mpdu,
                      WifiTxParameters& frame,
                      uint32_t mostBytes,
                      Time availableTime,
                      Length& known) const
{
    const auto receiver = mpdu->GetHeader().GetAddr1();
    frame.AddMpdu(mpdu);
    if (const auto bytes = frame.GetSize(receiver); bytes != known.bytes)
    {
        known = {bytes, GetTxDuration(bytes, receiver, frame)};
    }
    const auto shorter = std::exchange(frame.m_txDuration, known.duration);
    const auto longest = availableTime == Time::Min()
                             ? availableTime
                             : availableTime - *frame.m_protection->protectionTime -
                                   *frame.m_acknowledgment->acknowledgmentTime;
    if (known.bytes <= mostBytes &&
        IsWithinSizeAndTimeLimits(known.bytes, receiver, frame, longest))
    {
        return true;
    }
    frame.UndoAddMpdu();
    frame.m_txDuration = shorter;
    return false;
}

void
NstrQuickLink::NotifyTxToEdca(Ptr<const WifiPsdu> psdu) const
{
    const auto& header = psdu->GetHeader(0);
    if (!m_hasShortcuts || psdu->GetNMpdus() == 1 || !header.IsQosData() ||
        !m_mac->GetBaAgreementEstablishedAsOriginator(header.GetAddr1(), header.GetQosTid()))
    {
        NstrLink::NotifyTxToEdca(psdu);
        return;
    }
    // One agreement covers them all. Padding and a trigger frame await no acknowledgment.
    const auto edca = m_mac->GetQosTxop(header.GetQosTid());
    const auto inFlight = edca->GetBaManager();
    const auto queue = edca->GetWifiMacQueue();
    for (const auto& mpdu : *psdu)
    {
        if (mpdu->GetHeader().HasData())
        {
            inFlight->StorePacket(queue->GetOriginal(mpdu));
        }
    }
}

} // namespace ns3
