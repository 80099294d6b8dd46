// SPDX-License-Identifier: GPL-2.0-only

// One NSTR station sends UDP to its AP over a 5 GHz and a 6 GHz link.
//
// This is a stock multi-link scenario but for the lines marked NSTR. Try
//   --ns3::NstrManager::Policy=NAME       with a name from `nstr policy list`
//   --PrintAttributes=ns3::NstrStationManager

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nstr-module.h" // NSTR
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"

using namespace ns3;

int
main(int argc, char* argv[])
{
    Time duration = Seconds(1);
    CommandLine command(__FILE__);
    command.AddValue("duration", "How long the station sends", duration);
    command.Parse(argc, argv);

    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);

    SpectrumWifiPhyHelper phy(2);
    phy.Set(0, "ChannelSettings", StringValue("{0, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{0, 20, BAND_6GHZ, 0}"));
    for (const auto& band : {WIFI_SPECTRUM_5_GHZ, WIFI_SPECTRUM_6_GHZ})
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        phy.AddChannel(channel, band);
    }

    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("EhtMcs3"));

    NstrMacHelper mac; // NSTR: in place of WifiMacHelper
    mac.SetType("ns3::ApWifiMac");
    auto devices = wifi.Install(phy, mac, nodes.Get(0));
    mac.SetType("ns3::StaWifiMac");
    devices.Add(wifi.Install(phy, mac, nodes.Get(1)));

    InternetStackHelper().Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const InetSocketAddress apAddress(interfaces.GetAddress(0), 9);
    const auto sinks = PacketSinkHelper("ns3::UdpSocketFactory", apAddress).Install(nodes.Get(0));
    OnOffHelper source("ns3::UdpSocketFactory", apAddress);
    source.SetConstantRate(DataRate("80Mbps"), 1400);
    const auto start = Seconds(0.5);
    source.Install(nodes.Get(1)).Start(start);

    Simulator::Stop(start + duration);
    Simulator::Run();
    const auto bytes = DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx();
    Simulator::Destroy();

    std::cout << "Uplink: " << bytes * 8e-6 / duration.GetSeconds() << " Mbit/s\n";
    return bytes > 0 ? 0 : 1;
}
