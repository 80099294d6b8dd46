// SPDX-License-Identifier: GPL-2.0-only

#include "network.h"

#include "fixed-rate-manager.h"
#include "link-chooser.h"
#include "ofdma.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/ideal-wifi-manager.h"
#include "ns3/minstrel-ht-wifi-manager.h"
#include "ns3/node.h"
#include "ns3/nstr-compat.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/nstr-manager.h"
#include "ns3/nstr-quick-link.h"
#include "ns3/nstr-trace-roster.h"
#include "ns3/qos-txop.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/thompson-sampling-wifi-manager.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"

#include <stdexcept>

namespace ns3::scenario
{
namespace
{

/// A station listens for a beacon interval and more. Each listens longer than the one before in its
/// BSS, so that they associate one at a time.
constexpr uint32_t FIRST_SCAN_MS = 110;
constexpr uint32_t SCAN_STEP_MS = 5;

/// A policy that sends over every beacon is for the audit to report, so its run must not fail.
constexpr uint32_t MAX_MISSED_BEACONS = 1'000'000'000;

/// The delays of ns-3's own EMLSR example.
constexpr uint32_t EMLSR_PADDING_DELAY_US = 32;
constexpr uint32_t EMLSR_TRANSITION_DELAY_US = 128;

bool
IsEmlsr(const nstr::DevicePlan& device)
{
    return device.kind == nstr::DeviceKind::Emlsr;
}

/// All are as long as ns-3's own, so that a beacon takes the same time in every network.
SsidValue
NameBss(std::size_t ap)
{
    return Ssid(ap == 0 ? "default" : "bss-" + std::to_string(1000 + ap).substr(1));
}

TypeId
GetAdaptiveManager(nstr::RateControl control)
{
    if (control == nstr::RateControl::Ideal)
    {
        return RateManager<IdealWifiManager>::GetTypeId();
    }
    if (control == nstr::RateControl::Thompson)
    {
        return RateManager<ThompsonSamplingWifiManager>::GetTypeId();
    }
    if (!NstrHasWorkingMinstrelHt(NSTR_NS3_VERSION))
    {
        throw std::runtime_error(
            "rate_control is minstrel, which fails an assertion of ns-" NSTR_NS3_VERSION
            "; choose ideal or thompson");
    }
    return RateManager<MinstrelHtWifiManager>::GetTypeId();
}

NstrMacHelper
MakeNstrHelper(const nstr::PolicyPlan& policy, const nstr::RunPlan& plan)
{
    const auto& limits = plan.limits;
    NstrMacHelper helper;
    helper.SetPolicy(std::string(policy.name), std::string(policy.parameters));
    const TimeValue endTolerance(NanoSeconds(limits.end_tolerance_ns));
    helper.SetApManager("EndTolerance", endTolerance);
    // The command's own rows show a starved flow, which is usual in the paper's cell.
    helper.SetApManager("WarnOfStarvation", BooleanValue(false));
    helper.SetStationManager("WarnOfStarvation", BooleanValue(false));
    helper.SetStationManager("EndTolerance",
                             endTolerance,
                             "StartTolerance",
                             TimeValue(NanoSeconds(limits.start_tolerance_ns)),
                             "Interference",
                             BooleanValue(limits.interference),
                             "MediumSyncThreshold",
                             TimeValue(NanoSeconds(limits.sync_threshold_ns)),
                             "MediumSyncDelay",
                             TimeValue(NanoSeconds(limits.sync_delay_ns)),
                             "MediumSyncEdThreshold",
                             DoubleValue(limits.sync_energy_dbm),
                             "MediumSyncMaxAttempts",
                             UintegerValue(limits.sync_attempts),
                             "MediumSyncRts",
                             BooleanValue(limits.sync_rts));
    helper.SetStationManager("MediumSyncRenewsAttempts",
                             BooleanValue(plan.rules.sync_renew),
                             "AssistedRecovery",
                             BooleanValue(plan.rules.assisted_recovery),
                             "LosesRestOfPpdu",
                             BooleanValue(plan.rules.loses_rest));
    helper.SetApManager("KnowsNstr", BooleanValue(!plan.rules.unaware_ap));
    return helper;
}

} // namespace

Network::Network(const nstr::RunPlan& plan)
    : m_plan(plan),
      m_propagation(CreateObject<Propagation>(plan)),
      m_radio(plan, m_propagation)
{
    std::vector<uint32_t> stationsOfAp(plan.devices.size());
    for (std::size_t index = 0; index < plan.devices.size(); ++index)
    {
        const auto ap = plan.devices[index].ap;
        ap == index ? InstallAp(index) : InstallStation(index, stationsOfAp[ap]++);
    }
    if (plan.shortcuts && !plan.spectrum)
    {
        m_radio.LeaveOutUnnoticed(m_devices);
    }
}

Ptr<WifiNetDevice>
Network::GetDevice(std::size_t index) const
{
    return StaticCast<WifiNetDevice>(m_devices.Get(index));
}

std::vector<uint32_t>
Network::GetChannels() const
{
    std::vector<uint32_t> channels(m_plan.links.size());
    for (std::size_t ap = 0; m_plan.devices[ap].kind == nstr::DeviceKind::Ap; ++ap)
    {
        for (const auto& radio : m_plan.devices[ap].radios)
        {
            channels[radio.link] =
                NstrTraceRoster::GetChannel(*GetDevice(ap)->GetPhy(radio.link_at_ap));
        }
    }
    return channels;
}

bool
Network::HasJoined(std::size_t index) const
{
    const auto& planned = m_plan.devices[index];
    const auto station = StaticCast<StaWifiMac>(GetDevice(index)->GetMac());
    if (!station->IsAssociated() || station->GetSetupLinkIds().size() != planned.radios.size())
    {
        return false;
    }
    return std::all_of(planned.radios.begin(), planned.radios.end(), [&](const auto& radio) {
        const auto ownLink = planned.radios.size() > 1 ? radio.link_at_ap : SINGLE_LINK_OP_ID;
        const auto address = station->GetFrameExchangeManager(ownLink)->GetAddress();
        const auto atAp = GetDevice(planned.ap)->GetRemoteStationManager(radio.link_at_ap);
        // A link that did not carry the association starts out in power save mode.
        return atAp->IsAssociated(address) && !atAp->IsInPsMode(address) &&
               (!IsEmlsr(planned) ||
                (station->IsEmlsrLink(ownLink) && atAp->GetEmlsrEnabled(address)));
    });
}

void
Network::OpenChannel()
{
    m_propagation->Open();
    // Set-up favours the first link, and a policy that seeks the quieter one would never get over
    // it.
    for (std::size_t index = 0; index < m_plan.devices.size(); ++index)
    {
        if (const auto manager = GetDevice(index)->GetMac()->GetObject<NstrManager>())
        {
            manager->ForgetBusyShares();
        }
    }
    StartTriggering(m_devices, m_plan);
}

void
Network::AssignStreams()
{
    auto used = WifiHelper::AssignStreams(m_devices, 0);
    used += NstrMacHelper::AssignStreams(m_devices, used);
    m_propagation->AssignStreams(used);
}

void
Network::InstallAp(std::size_t index)
{
    const auto isOwnEmlsr = [index](const auto& each) { return each.ap == index && IsEmlsr(each); };
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.ConfigEhtOptions("EmlsrActivated",
                          BooleanValue(std::ranges::any_of(m_plan.devices, isOwnEmlsr)));
    auto mac = MakeNstrHelper(m_plan.devices[index].policy, m_plan);
    mac.SetType("ns3::ApWifiMac", "Ssid", NameBss(index));
    mac.SetMobileAp(m_plan.rules.mobile_ap && index == 0);
    if (m_plan.devices[index].radios.size() > 1)
    {
        ConfigureOfdmaAp(wifi, mac, m_plan, m_plan.devices[index]);
    }
    Install(wifi, mac, index);
}

void
Network::InstallStation(std::size_t index, uint32_t rank)
{
    const auto& station = m_plan.devices[index];
    WifiHelper wifi;
    wifi.SetStandard(station.kind == nstr::DeviceKind::Sld ? WIFI_STANDARD_80211ax
                                                           : WIFI_STANDARD_80211be);
    auto nstrMac = MakeNstrHelper(station.policy, m_plan);
    nstrMac.SetStationManager("FirstPhy",
                              UintegerValue(station.pair[0]),
                              "SecondPhy",
                              UintegerValue(station.pair[1]));
    WifiMacHelper stockMac;
    auto& mac = station.kind == nstr::DeviceKind::Mld ? nstrMac : stockMac;
    mac.SetType("ns3::StaWifiMac",
                "Ssid",
                NameBss(station.ap),
                "MaxMissedBeacons",
                UintegerValue(MAX_MISSED_BEACONS));
    ConfigureOfdmaStation(mac, m_plan);
    if (IsEmlsr(station))
    {
        std::string links;
        uint32_t widestMhz = 0;
        for (const auto& radio : station.radios)
        {
            links += (links.empty() ? "" : ",") + std::to_string(radio.link_at_ap);
            widestMhz = std::max(widestMhz, m_plan.links[radio.link].settings.width_mhz);
        }
        wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(true));
        // A TXOP is no wider than the PHY that won it, and an auxiliary one defaults to 20 MHz.
        mac.SetEmlsrManager("ns3::DefaultEmlsrManager",
                            "EmlsrLinkSet",
                            StringValue(links),
                            "EmlsrPaddingDelay",
                            TimeValue(MicroSeconds(EMLSR_PADDING_DELAY_US)),
                            "EmlsrTransitionDelay",
                            TimeValue(MicroSeconds(EMLSR_TRANSITION_DELAY_US)),
                            "AuxPhyChannelWidth",
                            UintegerValue(widestMhz));
    }
    Install(wifi, mac, index);
    const auto scanTime = MilliSeconds(FIRST_SCAN_MS + SCAN_STEP_MS * (rank + 1));
    StaticCast<StaWifiMac>(GetDevice(index)->GetMac())
        ->SetAssocManager(CreateObject<LinkChooser>(station, scanTime));
    if (m_plan.rate_control == nstr::RateControl::Fixed)
    {
        TellApOfRates(index);
    }
}

void
Network::Install(WifiHelper& wifi, const WifiMacHelper& mac, std::size_t index)
{
    const auto& device = m_plan.devices[index];
    const auto node = CreateObject<Node>();
    node->AggregateObject(m_propagation->Place(index));
    ChooseRates(wifi, device);
    // There is no traffic control layer above the device for flow control to hold back.
    wifi.DisableFlowControl();
    m_devices.Add(wifi.Install(*m_radio.MakePhyHelper(device), mac, node));
    ConfigureMac(GetDevice(index)->GetMac(), device);
}

void
Network::ChooseRates(WifiHelper& wifi, const nstr::DevicePlan& device) const
{
    // Any data PPDU lasts longer than 1 ns; 0 means no RTS.
    const TimeValue rtsFrom(NanoSeconds(m_plan.rts ? 1 : 0));
    for (uint8_t phy = 0; phy < device.radios.size(); ++phy)
    {
        const auto& radio = device.radios[phy];
        const TimeValue guardInterval(NanoSeconds(m_plan.links[radio.link].settings.gi_ns));
        if (m_plan.rate_control != nstr::RateControl::Fixed)
        {
            wifi.ConfigHeOptions("GuardInterval", guardInterval);
            wifi.SetRemoteStationManager(phy,
                                         GetAdaptiveManager(m_plan.rate_control).GetName(),
                                         "RtsCtsTxDurationThresh",
                                         rtsFrom);
            continue;
        }
        wifi.SetRemoteStationManager(phy,
                                     FixedRateManager::GetTypeId().GetName(),
                                     "Mcs",
                                     UintegerValue(radio.mcs),
                                     "Streams",
                                     UintegerValue(radio.streams),
                                     "GuardInterval",
                                     guardInterval,
                                     "RtsCtsTxDurationThresh",
                                     rtsFrom);
    }
}

void
Network::TellApOfRates(std::size_t index) const
{
    const auto& station = m_plan.devices[index];
    for (uint8_t phy = 0; phy < station.radios.size(); ++phy)
    {
        const auto& radio = station.radios[phy];
        const auto address = GetDevice(index)->GetMac()->GetFrameExchangeManager(phy)->GetAddress();
        StaticCast<FixedRateManager>(
            GetDevice(station.ap)->GetRemoteStationManager(radio.link_at_ap))
            ->SetRateOf(address, radio.mcs, radio.streams);
    }
}

void
Network::ConfigureMac(Ptr<WifiMac> mac, const nstr::DevicePlan& device) const
{
    for (const auto linkId : mac->GetLinkIds())
    {
        const auto link = DynamicCast<NstrQuickLink>(mac->GetFrameExchangeManager(linkId));
        if (link && m_plan.shortcuts)
        {
            link->EnableShortcuts();
        }
    }
    mac->SetMpduBufferSize(m_plan.block_ack_window);
    for (const std::string category : {"BE", "BK", "VI", "VO"})
    {
        mac->SetAttribute(category + "_MaxAmpduSize", UintegerValue(m_plan.ampdu_bytes));
    }
    for (const auto category : {AC_BE, AC_BK, AC_VI, AC_VO})
    {
        std::vector<uint32_t> minWindows;
        std::vector<uint32_t> maxWindows;
        std::vector<uint8_t> aifsns;
        for (const auto& radio : device.radios)
        {
            const auto& edca = m_plan.links[radio.link].edca[category];
            minWindows.push_back(edca.cw_min);
            maxWindows.push_back(edca.cw_max);
            aifsns.push_back(edca.aifsn);
        }
        const auto txop = mac->GetQosTxop(category);
        txop->SetMinCws(minWindows);
        txop->SetMaxCws(maxWindows);
        txop->SetAifsns(aifsns);
        txop->SetTxopLimits(std::vector(device.radios.size(), MicroSeconds(m_plan.txop_limit_us)));
        txop->SetAttribute("UseExplicitBarAfterMissedBlockAck",
                           BooleanValue(m_plan.block_ack_request));

        // Each stream limits its own backlog, and a packet waits for as long as it takes.
        const auto queue = txop->GetWifiMacQueue();
        queue->SetMaxSize(QueueSize(PACKETS, std::numeric_limits<int32_t>::max()));
        queue->SetMaxDelay(Years(1));
    }
}

} // namespace ns3::scenario
