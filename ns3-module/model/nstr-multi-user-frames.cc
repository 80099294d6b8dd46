// SPDX-License-Identifier: GPL-2.0-only
#include "nstr-multi-user-frames.h"

#include "nstr-padding.h"

#include "ns3/he-phy.h"
#include "ns3/mpdu-aggregator.h"
#include "ns3/wifi-acknowledgment.h"

#include <ranges>

namespace ns3
{

CtrlTriggerHeader
NstrReadTrigger(const WifiMpdu& mpdu)
{
    CtrlTriggerHeader trigger;
    mpdu.GetPacket()->PeekHeader(trigger);
    return trigger;
}

Ptr<WifiMpdu>
NstrMakeTrigger(const MultiUserScheduler::UlMuInfo& uplink)
{
    const auto body = Create<Packet>();
    body->AddHeader(uplink.trigger);
    return Create<WifiMpdu>(body, uplink.macHdr);
}

Time
NstrGetTriggerTime(const MultiUserScheduler::UlMuInfo& uplink, WifiPhyBand band)
{
    const auto& txVector = uplink.txParams.m_txVector;
    const auto bytes = NstrMakeTrigger(uplink)->GetSize();
    const bool hasDelimiter = txVector.GetModulationClass() >= WIFI_MOD_CLASS_VHT;
    return WifiPhy::CalculateTxDuration(bytes + (hasDelimiter ? 4 : 0), txVector, band);
}

Time
NstrGetTriggeredTime(const CtrlTriggerHeader& trigger, WifiPhyBand band)
{
    const auto txVector = trigger.GetHeTbTxVector(trigger.begin()->GetAid12());
    return HePhy::ConvertLSigLengthToHeTbPpduDuration(trigger.GetUlLength(), txVector, band);
}

void
NstrPadTrigger(MultiUserScheduler::UlMuInfo& uplink, WifiPhyBand band, Time target)
{
    const auto& txVector = uplink.txParams.m_txVector;
    // What 2 µs carry, so that no symbol is stepped over. The field has at least two bytes.
    const auto step =
        std::max<std::size_t>(2, txVector.GetMode().GetDataRate(txVector) / 4'000'000);
    auto best = uplink.trigger.GetPaddingSize();
    auto duration = NstrGetTriggerTime(uplink, band);
    auto bestDuration = duration;
    while (duration < target)
    {
        uplink.trigger.SetPaddingSize(uplink.trigger.GetPaddingSize() + step);
        duration = NstrGetTriggerTime(uplink, band);
        if (Abs(duration - target) < Abs(bestDuration - target))
        {
            best = uplink.trigger.GetPaddingSize();
            bestDuration = duration;
        }
    }
    uplink.trigger.SetPaddingSize(best);
    uplink.txParams.m_txDuration = bestDuration;
}

Time
NstrGetTimeToAsk(const WifiTxParameters& parameters, const WifiPhy& phy)
{
    if (parameters.m_acknowledgment->method != WifiAcknowledgment::DL_MU_TF_MU_BAR)
    {
        return Time{};
    }
    const auto& sequence = static_cast<const WifiDlMuTfMuBar&>(*parameters.m_acknowledgment);
    const auto answers = HePhy::ConvertLSigLengthToHeTbPpduDuration(
        sequence.ulLength,
        sequence.stationsReplyingWithBlockAck.begin()->second.blockAckTxVector,
        phy.GetPhyBand());
    return *sequence.acknowledgmentTime - phy.GetSifs() - answers;
}

void
NstrPadDownlink(MultiUserScheduler::DlMuInfo& downlink,
                uint16_t user,
                WifiPhyBand band,
                Time shortest)
{
    auto& parameters = downlink.txParams;
    auto& psdu = downlink.psduMap.at(user);
    // ns-3 may yet put a trigger frame behind the fillers, which then end on a whole word.
    uint32_t triggerBytes = 0;
    if (parameters.m_acknowledgment->method == WifiAcknowledgment::DL_MU_AGGREGATE_TF)
    {
        const auto& sequence = static_cast<WifiDlMuAggregateTf&>(*parameters.m_acknowledgment);
        triggerBytes = sequence.stationsReplyingWithBlockAck.at(psdu->GetAddr1()).muBarSize;
    }
    const uint32_t step = triggerBytes > 0 ? 4 : 1;
    const auto least = (psdu->GetSize() + 3) / 4 * 4 + NstrPadding::MPDU_OVERHEAD_BYTES + 2;
    const auto durationOf = [&](uint32_t steps) {
        const auto bytes = least + steps * step;
        return WifiPhy::CalculateTxDuration(
            triggerBytes > 0 ? MpduAggregator::GetSizeIfAggregated(triggerBytes, bytes) : bytes,
            parameters.m_txVector,
            band,
            user);
    };
    // More bytes than the longest PSDU has.
    const auto candidates = std::views::iota(0U, (1U << 24) / step);
    const auto steps = *std::ranges::partition_point(candidates, [&](uint32_t each) {
        return durationOf(each) < shortest;
    });
    psdu = NstrPadding::Pad(psdu, least + steps * step);
    parameters.m_txDuration = durationOf(steps);
}

Ptr<const WifiPsdu>
NstrTakePaddingOut(WifiPsdu& psdu)
{
    std::vector<Ptr<WifiMpdu>> mpdus(psdu.begin(), psdu.end());
    const auto padded = Create<const WifiPsdu>(mpdus);
    std::erase_if(mpdus, [](const auto& mpdu) { return NstrPadding::IsFiller(*mpdu); });
    psdu = WifiPsdu(std::move(mpdus));
    return padded;
}

} // namespace ns3
