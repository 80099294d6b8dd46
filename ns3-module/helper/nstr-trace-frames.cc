// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-frames.h"

#include "nstr-trace-stream-tag.h"

#include "ns3/llc-snap-header.h"
#include "ns3/mpdu-aggregator.h"
#include "ns3/nstr-multi-user-frames.h"
#include "ns3/nstr-padding.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

nstr::Frame
ToFrame(const WifiMacHeader& header)
{
    switch (header.GetType())
    {
    case WIFI_MAC_CTL_BACKRESP:
        return nstr::Frame::BlockAck;
    case WIFI_MAC_CTL_BACKREQ:
        return nstr::Frame::BlockAckRequest;
    case WIFI_MAC_CTL_ACK:
        return nstr::Frame::Ack;
    case WIFI_MAC_CTL_RTS:
        return nstr::Frame::Rts;
    case WIFI_MAC_CTL_CTS:
        return nstr::Frame::Cts;
    case WIFI_MAC_CTL_END:
    case WIFI_MAC_CTL_END_ACK:
        return nstr::Frame::CfEnd;
    case WIFI_MAC_CTL_TRIGGER:
        return nstr::Frame::Trigger;
    case WIFI_MAC_MGT_BEACON:
        return nstr::Frame::Beacon;
    default:
        return header.HasData() ? nstr::Frame::Data : nstr::Frame::Management;
    }
}

bool
WantsResponse(nstr::Frame frame, const WifiMacHeader& header)
{
    switch (frame)
    {
    case nstr::Frame::Rts:
    case nstr::Frame::BlockAckRequest:
    case nstr::Frame::Trigger:
        return true;
    case nstr::Frame::Data:
        break;
    case nstr::Frame::Management: // every frame that has no name of its own
        if (header.IsCtl() || header.IsActionNoAck())
        {
            return header.IsPsPoll();
        }
        break;
    default:
        return false;
    }
    return !header.GetAddr1().IsGroup() && (!header.IsQosData() || header.IsQosAck());
}

/// @return where the fillers begin, or the trigger frame that an AP may put behind its data
auto
FindTail(const WifiPsdu& psdu)
{
    auto tail = psdu.end();
    const auto isOfTail = [](const WifiMpdu& mpdu) {
        return mpdu.GetHeader().IsTrigger() || NstrPadding::IsFiller(mpdu);
    };
    while (tail - psdu.begin() > 1 && isOfTail(**std::prev(tail)))
    {
        --tail;
    }
    return tail;
}

uint32_t
WithoutLlc(uint32_t bytes)
{
    return bytes - std::min<uint32_t>(bytes, LLC_SNAP_HEADER_LENGTH);
}

} // namespace

nstr::TracePpdu
NstrTraceFrames::Describe(const WifiPsdu& psdu)
{
    nstr::TracePpdu ppdu{};
    const auto& header = psdu.GetHeader(0);
    ppdu.frame = ToFrame(header);
    ppdu.wants_response =
        WantsResponse(ppdu.frame, header) || (*std::prev(psdu.end()))->GetHeader().IsTrigger();
    ppdu.mpdus = FindTail(psdu) - psdu.begin();
    return ppdu;
}

Time
NstrTraceFrames::GetPadding(const WifiConstPsduMap& psdus,
                            const WifiTxVector& txVector,
                            WifiPhyBand band,
                            Time duration)
{
    const auto hasFillers = [](const auto& entry) {
        const auto tail = FindTail(*entry.second);
        return tail != entry.second->end() && NstrPadding::IsFiller(**tail);
    };
    if (!txVector.IsUlMu() && std::ranges::none_of(psdus, hasFillers))
    {
        return Time{};
    }
    Time longest;
    for (const auto& [user, psdu] : psdus)
    {
        uint32_t bytes = 0;
        for (const auto& mpdu : *psdu)
        {
            if (!NstrPadding::IsFiller(*mpdu))
            {
                bytes = MpduAggregator::GetSizeIfAggregated(mpdu->GetSize(), bytes);
            }
        }
        longest = Max(longest, WifiPhy::CalculateTxDuration(bytes, txVector, band, user));
    }
    return Max(duration - longest, Time{});
}

std::set<uint16_t>
NstrTraceFrames::GetListed(const WifiMpdu& mpdu)
{
    std::set<uint16_t> ids;
    if (mpdu.GetHeader().IsTrigger())
    {
        for (const auto& user : NstrReadTrigger(mpdu))
        {
            ids.insert(user.GetAid12());
        }
    }
    else if (mpdu.GetHeader().IsBlockAck())
    {
        CtrlBAckResponseHeader body;
        mpdu.GetPacket()->PeekHeader(body);
        for (std::size_t index = 0; body.IsMultiSta() && index < body.GetNPerAidTidInfoSubfields();
             ++index)
        {
            ids.insert(body.GetAid11(index));
        }
    }
    return ids;
}

bool
NstrTraceFrames::IsResponse(nstr::Frame frame, const WifiTxVector& txVector, bool toSelf)
{
    return frame == nstr::Frame::Ack || frame == nstr::Frame::BlockAck ||
           (frame == nstr::Frame::Cts && !toSelf) || txVector.IsUlMu();
}

AcIndex
NstrTraceFrames::GetCategory(const WifiMacHeader& header)
{
    return header.IsQosData() ? QosUtilsMapTidToAc(header.GetQosTid()) : AC_BE;
}

uint32_t
NstrTraceFrames::CountBundled(const WifiMpdu& mpdu, bool mayBeBundle)
{
    NstrTraceStreamTag tag;
    return mayBeBundle && mpdu.GetPacket()->PeekPacketTag(tag) ? tag.packets : 1;
}

NstrTraceFrames::Contents
NstrTraceFrames::GetContents(const WifiMpdu& mpdu, bool mayBeBundle)
{
    if (NstrTraceStreamTag tag;
        mayBeBundle && mpdu.GetPacket()->PeekPacketTag(tag) && tag.packets > 1)
    {
        return {tag.packets, tag.packets * tag.bytes};
    }
    const auto& header = mpdu.GetHeader();
    if (header.IsQosData() && header.IsQosAmsdu())
    {
        Contents contents{};
        for (const auto& [msdu, subframeHeader] : mpdu)
        {
            ++contents.packets;
            contents.payloadBytes += WithoutLlc(msdu->GetSize());
        }
        return contents;
    }
    const auto bytes = mpdu.GetPacketSize();
    return {header.IsMoreFragments() ? 0U : 1U,
            header.GetFragmentNumber() == 0 ? WithoutLlc(bytes) : bytes};
}

} // namespace ns3
