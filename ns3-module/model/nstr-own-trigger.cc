// SPDX-License-Identifier: GPL-2.0-only
#include "nstr-own-trigger.h"

#include "nstr-compat.h"
#include "nstr-multi-user-frames.h"

#include "ns3/he-configuration.h"
#include "ns3/he-phy.h"
#include "ns3/wifi-protection.h"

namespace ns3
{

NstrOwnTrigger::NstrOwnTrigger(NstrLink& link,
                               MHz_u width,
                               AcIndex category,
                               const std::vector<Mac48Address>& stations)
    : m_band(link.GetPhy()->GetPhyBand())
{
    m_apMac = StaticCast<ApWifiMac>(link.GetMac());
    const auto rates = GetWifiRemoteStationManager(link.GetLinkId());
    WifiTxVector answer;
    answer.SetPreambleType(WIFI_PREAMBLE_EHT_TB);
    answer.SetEhtPpduType(0);
    answer.SetChannelWidth(width);
    answer.SetGuardInterval(m_apMac->GetHeConfiguration()->GetGuardInterval());
    const auto units = NstrShareChannel(width, stations.size());
    for (std::size_t index = 0; index < std::min(units.size(), stations.size()); ++index)
    {
        WifiMacHeader data(WIFI_MAC_QOSDATA);
        data.SetAddr1(stations[index]);
        const auto rate = rates->GetDataTxVector(data, width);
        // A station that gets its data at a legacy rate still has to answer at an EHT one.
        const bool hasMcs = rate.GetModulationClass() >= WIFI_MOD_CLASS_VHT;
        const uint8_t mcs = hasMcs ? rate.GetMode().GetMcsValue() : 0;
        answer.SetHeMuUserInfo(m_apMac->GetAssociationId(stations[index], link.GetLinkId()),
                               {units[index], mcs, rate.GetNss()});
    }

    m_uplink.trigger = CtrlTriggerHeader(TriggerFrameType::BASIC_TRIGGER, answer);
    for (auto& user : m_uplink.trigger)
    {
        user.SetBasicTriggerDepUserInfo(0, 0, category);
    }
    const auto frame = GetTriggerFrame(m_uplink.trigger, link.GetLinkId());
    m_uplink.macHdr = frame->GetHeader();
    m_uplink.txParams.m_txVector = rates->GetRtsTxVector(m_uplink.macHdr.GetAddr1(), width);
    link.TryAddMpdu(frame, m_uplink.txParams, Time::Min());
    m_uplink.txParams.m_protection = std::make_unique<WifiNoProtection>();
}

Time
NstrOwnTrigger::PadTo(Time target)
{
    NstrPadTrigger(m_uplink, m_band, target);
    return *m_uplink.txParams.m_txDuration;
}

Time
NstrOwnTrigger::AskFor(Time target)
{
    auto& trigger = m_uplink.trigger;
    const auto answer = trigger.GetHeTbTxVector(trigger.begin()->GetAid12());
    // ns-3 rounds down to a symbol, of 16 µs at most.
    const auto under = HePhy::ConvertHeTbPpduDurationToLSigLength(target, answer, m_band);
    const auto beyond = Min(target + MicroSeconds(8), GetPpduMaxTime(WIFI_PREAMBLE_EHT_TB));
    const auto over = HePhy::ConvertHeTbPpduDurationToLSigLength(beyond, answer, m_band);
    const auto& nearer = Abs(under.second - target) <= Abs(over.second - target) ? under : over;
    trigger.SetUlLength(nearer.first);
    return nearer.second;
}

MultiUserScheduler::TxFormat
NstrOwnTrigger::SelectTxFormat()
{
    return UL_MU_TX;
}

MultiUserScheduler::DlMuInfo
NstrOwnTrigger::ComputeDlMuInfo()
{
    return {};
}

MultiUserScheduler::UlMuInfo
NstrOwnTrigger::ComputeUlMuInfo()
{
    return std::move(m_uplink);
}

} // namespace ns3
