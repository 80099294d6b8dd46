// SPDX-License-Identifier: GPL-2.0-only

// TCP downloads to NSTR stations, with rate control.
//
// TCP is a hard case for NSTR: each station must send acknowledgments while the AP is still sending
// to it. The program prints each download's goodput and counts the devices' decisions. Compare
// --nstr=false, and the policies of `nstr policy list` through --policy.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nstr-module.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"

using namespace ns3;

namespace
{

std::map<NstrEvent, uint64_t> g_eventCounts;

void
CountEvent(uint8_t /* linkId */, NstrEvent event)
{
    ++g_eventCounts[event];
}

/// Makes the first node the AP and the others its stations.
NetDeviceContainer
InstallWifi(const NodeContainer& nodes, WifiMacHelper& mac)
{
    SpectrumWifiPhyHelper phy(2);
    phy.Set(0, "ChannelSettings", StringValue("{0, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{0, 40, BAND_6GHZ, 0}"));
    for (const auto& band : {WIFI_SPECTRUM_5_GHZ, WIFI_SPECTRUM_6_GHZ})
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        phy.AddChannel(channel, band);
    }

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::IdealWifiManager");

    NetDeviceContainer devices;
    for (uint32_t index = 0; index < nodes.GetN(); ++index)
    {
        // The links share one Block Ack window, and the default of 64 is too small for two.
        mac.SetType(index == 0 ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                    "MpduBufferSize",
                    UintegerValue(256));
        devices.Add(wifi.Install(phy, mac, nodes.Get(index)));
    }
    const int64_t firstStream = 1;
    const auto used = WifiHelper::AssignStreams(devices, firstStream);
    NstrMacHelper::AssignStreams(devices, firstStream + used);
    return devices;
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t nStations = 2;
    bool nstr = true;
    Time duration = Seconds(2);
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));

    CommandLine command(__FILE__);
    command.AddValue("stations", "Number of stations", nStations);
    command.AddValue("nstr", "Whether they are NSTR, or else STR", nstr);
    command.AddValue("policy", "ns3::NstrManager::Policy");
    command.AddValue("parameters", "ns3::NstrManager::PolicyParameters");
    command.AddValue("duration", "How long the downloads last", duration);
    command.Parse(argc, argv);

    NodeContainer nodes(1 + nStations);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::UniformDiscPositionAllocator", "rho", DoubleValue(8));
    mobility.Install(nodes);

    NstrMacHelper nstrMac;
    WifiMacHelper strMac;
    const auto devices = InstallWifi(nodes, nstr ? nstrMac : strMac);
    Config::ConnectWithoutContextFailSafe(
        "/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/Mac/$ns3::NstrManager/Event",
        MakeCallback(&CountEvent));

    InternetStackHelper().Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
    const auto start = Seconds(0.5);
    ApplicationContainer sinks;
    for (uint32_t index = 1; index < nodes.GetN(); ++index)
    {
        const InetSocketAddress address(interfaces.GetAddress(index), 9);
        sinks.Add(PacketSinkHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(index)));
        BulkSendHelper("ns3::TcpSocketFactory", address).Install(nodes.Get(0)).Start(start);
    }

    Simulator::Stop(start + duration);
    Simulator::Run();

    uint64_t totalBytes = 0;
    for (uint32_t index = 0; index < sinks.GetN(); ++index)
    {
        const auto bytes = DynamicCast<PacketSink>(sinks.Get(index))->GetTotalRx();
        std::cout << "Station " << index << ": " << bytes * 8e-6 / duration.GetSeconds()
                  << " Mbit/s\n";
        totalBytes += bytes;
    }
    for (const auto& [event, count] : g_eventCounts)
    {
        std::cout << event << ": " << count << "\n";
    }
    Simulator::Destroy();
    return totalBytes > 0 ? 0 : 1;
}
