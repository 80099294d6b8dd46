// SPDX-License-Identifier: GPL-2.0-only

#include "network.h"

#include "fixed-rate-manager.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/node.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/qos-txop.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"

#include <filesystem>

namespace ns3::scenario
{
namespace
{

const std::vector<uint8_t> BOTH_LINKS{0, 1};

/// A station listens for a beacon interval and more. Each listens longer than the one before, so
/// that they associate one at a time.
constexpr uint32_t FIRST_SCAN_MS = 110;
constexpr uint32_t SCAN_STEP_MS = 5;

/// A policy that sends over every beacon is for the audit to report, so its run must not fail.
constexpr uint32_t MAX_MISSED_BEACONS = 1'000'000'000;

/// The delays of ns-3's own EMLSR example.
constexpr uint32_t EMLSR_PADDING_DELAY_US = 32;
constexpr uint32_t EMLSR_TRANSITION_DELAY_US = 128;

std::vector<uint8_t>
LinksOf(const nstr::StationPlan& station)
{
    return station.kind == nstr::DeviceKind::Sld ? std::vector{station.link} : BOTH_LINKS;
}

bool
IsEmlsr(const nstr::StationPlan& station)
{
    return station.kind == nstr::DeviceKind::Emlsr;
}

NstrMacHelper
MakeNstrHelper(const nstr::PolicyPlan& policy, const nstr::Limits& limits)
{
    NstrMacHelper helper;
    helper.SetPolicy(std::string(policy.name), std::string(policy.parameters));
    const TimeValue endTolerance(NanoSeconds(limits.end_tolerance_ns));
    helper.SetApManager("EndTolerance", endTolerance);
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
    return helper;
}

} // namespace

Network::Network(const nstr::RunPlan& plan)
    : m_plan(plan),
      m_radio(plan)
{
    InstallAp();
    for (const auto& station : plan.stations)
    {
        InstallStation(station);
    }
}

Ptr<WifiNetDevice>
Network::GetAp() const
{
    return StaticCast<WifiNetDevice>(m_devices.Get(0));
}

Ptr<WifiNetDevice>
Network::GetStation(std::size_t index) const
{
    return StaticCast<WifiNetDevice>(m_devices.Get(index + 1));
}

bool
Network::HasJoined(std::size_t index) const
{
    const auto station = StaticCast<StaWifiMac>(GetStation(index)->GetMac());
    const auto links = LinksOf(m_plan.stations[index]);
    if (!station->IsAssociated() || station->GetSetupLinkIds().size() != links.size())
    {
        return false;
    }
    for (uint8_t ownLink = 0; ownLink < links.size(); ++ownLink)
    {
        const auto address = station->GetFrameExchangeManager(ownLink)->GetAddress();
        const auto atAp = GetAp()->GetRemoteStationManager(links[ownLink]);
        // A link that did not carry the association starts out in power save mode.
        if (!atAp->IsAssociated(address) || atAp->IsInPsMode(address))
        {
            return false;
        }
        if (IsEmlsr(m_plan.stations[index]) &&
            !(station->IsEmlsrLink(ownLink) && atAp->GetEmlsrEnabled(address)))
        {
            return false;
        }
    }
    return true;
}

int64_t
Network::AssignStreams(int64_t stream)
{
    const auto used = WifiHelper::AssignStreams(m_devices, stream);
    return used + NstrMacHelper::AssignStreams(m_devices, stream + used);
}

void
Network::EnablePcap(const std::string& folder) const
{
    const auto phy = m_radio.MakePhyHelper(BOTH_LINKS, false);
    phy->SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    phy->EnablePcap(folder + "/ap.pcap", GetAp(), true, true);
}

void
Network::EnableAscii(const std::string& folder) const
{
    std::filesystem::create_directory(folder);
    m_radio.MakePhyHelper(BOTH_LINKS, false)->EnableAscii(folder + "/wifi", m_devices);
}

void
Network::InstallAp()
{
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.ConfigEhtOptions("EmlsrActivated",
                          BooleanValue(std::ranges::any_of(m_plan.stations, IsEmlsr)));
    auto mac = MakeNstrHelper(m_plan.ap_policy, m_plan.limits);
    mac.SetType("ns3::ApWifiMac");
    Install(wifi, mac, BOTH_LINKS, false, Vector());
}

void
Network::InstallStation(const nstr::StationPlan& station)
{
    WifiHelper wifi;
    wifi.SetStandard(station.kind == nstr::DeviceKind::Sld ? WIFI_STANDARD_80211ax
                                                           : WIFI_STANDARD_80211be);
    const auto owned =
        station.kind == nstr::DeviceKind::Mld
            ? std::make_unique<NstrMacHelper>(MakeNstrHelper(station.policy, m_plan.limits))
            : std::make_unique<WifiMacHelper>();
    auto& mac = *owned;
    mac.SetType("ns3::StaWifiMac",
                "WaitBeaconTimeout",
                TimeValue(MilliSeconds(FIRST_SCAN_MS + SCAN_STEP_MS * m_devices.GetN())),
                "MaxMissedBeacons",
                UintegerValue(MAX_MISSED_BEACONS));
    if (IsEmlsr(station))
    {
        wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(true));
        // A TXOP is no wider than the PHY that won it, and the auxiliary one defaults to 20 MHz.
        mac.SetEmlsrManager(
            "ns3::DefaultEmlsrManager",
            "EmlsrLinkSet",
            StringValue("0,1"),
            "EmlsrPaddingDelay",
            TimeValue(MicroSeconds(EMLSR_PADDING_DELAY_US)),
            "EmlsrTransitionDelay",
            TimeValue(MicroSeconds(EMLSR_TRANSITION_DELAY_US)),
            "AuxPhyChannelWidth",
            UintegerValue(std::max(m_plan.links[0].width_mhz, m_plan.links[1].width_mhz)));
    }
    Install(wifi, mac, LinksOf(station), IsEmlsr(station), Vector(station.x_m, station.y_m, 0));
}

void
Network::Install(WifiHelper& wifi,
                 const WifiMacHelper& mac,
                 const std::vector<uint8_t>& links,
                 bool roaming,
                 const Vector& position)
{
    auto node = CreateObject<Node>();
    auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(position);
    node->AggregateObject(mobility);

    for (uint8_t ownLink = 0; ownLink < links.size(); ++ownLink)
    {
        const auto& link = m_plan.links[links[ownLink]];
        wifi.SetRemoteStationManager(ownLink,
                                     FixedRateManager::GetTypeId().GetName(),
                                     "Mcs",
                                     UintegerValue(link.mcs),
                                     "Streams",
                                     UintegerValue(link.streams),
                                     "GuardInterval",
                                     TimeValue(NanoSeconds(link.gi_ns)),
                                     // Any data PPDU lasts longer than 1 ns; 0 means no RTS.
                                     "RtsCtsTxDurationThresh",
                                     TimeValue(NanoSeconds(m_plan.rts ? 1 : 0)));
    }
    // There is no traffic control layer above the device for flow control to hold back.
    wifi.DisableFlowControl();
    const auto devices = wifi.Install(*m_radio.MakePhyHelper(links, roaming), mac, node);
    ConfigureMac(StaticCast<WifiNetDevice>(devices.Get(0))->GetMac(), links);
    m_devices.Add(devices);
}

void
Network::ConfigureMac(Ptr<WifiMac> mac, const std::vector<uint8_t>& links) const
{
    if (m_plan.shortcuts)
    {
        // Nothing above the MAC waits for the packets.
        mac->SetForwardUpCallback([](Ptr<const Packet>, Mac48Address, Mac48Address) {});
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
        for (const auto link : links)
        {
            const auto& edca = m_plan.edca[link][category];
            minWindows.push_back(edca.cw_min);
            maxWindows.push_back(edca.cw_max);
            aifsns.push_back(edca.aifsn);
        }
        const auto txop = mac->GetQosTxop(category);
        txop->SetMinCws(minWindows);
        txop->SetMaxCws(maxWindows);
        txop->SetAifsns(aifsns);
        txop->SetTxopLimits(std::vector(links.size(), MicroSeconds(m_plan.txop_limit_us)));
        txop->SetAttribute("UseExplicitBarAfterMissedBlockAck",
                           BooleanValue(m_plan.block_ack_request));

        // Each flow limits its own backlog, and a packet waits for as long as it takes.
        const auto queue = txop->GetWifiMacQueue();
        queue->SetMaxSize(QueueSize(PACKETS, std::numeric_limits<int32_t>::max()));
        queue->SetMaxDelay(Years(1));
    }
}

} // namespace ns3::scenario
