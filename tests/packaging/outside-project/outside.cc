// SPDX-License-Identifier: GPL-2.0-only

// A user's program: simulates an NSTR uplink into the trace folder argv[1], and asks the predictor.

#include "ns3/config.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nstr-module.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"

#include <iomanip>

using namespace ns3;

int
main(int, char* argv[])
{
    NodeContainer nodes(2);
    MobilityHelper().Install(nodes);
    PacketSocketHelper().Install(nodes);

    SpectrumWifiPhyHelper phy(2);
    phy.Set(0, "ChannelSettings", StringValue("{0, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{0, 20, BAND_6GHZ, 0}"));
    phy.AddChannel(CreateObject<MultiModelSpectrumChannel>(), WIFI_SPECTRUM_5_GHZ);
    phy.AddChannel(CreateObject<MultiModelSpectrumChannel>(), WIFI_SPECTRUM_6_GHZ);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("EhtMcs3"));
    NstrMacHelper mac;
    mac.SetType("ns3::ApWifiMac");
    const auto ap = wifi.Install(phy, mac, nodes.Get(0)).Get(0);
    mac.SetType("ns3::StaWifiMac");
    wifi.Install(phy, mac, nodes.Get(1));

    PacketSocketAddress address;
    address.SetSingleDevice(0);
    address.SetPhysicalAddress(ap->GetAddress());
    address.SetProtocol(1);
    const auto sinks = PacketSinkHelper("ns3::PacketSocketFactory", address).Install(nodes.Get(0));
    OnOffHelper source("ns3::PacketSocketFactory", address);
    source.SetConstantRate(DataRate("80Mbps"), 1000);
    auto sources = source.Install(nodes.Get(1));
    sources.Start(Seconds(0.3));
    sources.Stop(Seconds(0.4));

    uint32_t synchronousStarts = 0;
    Config::ConnectWithoutContext(
        "/NodeList/1/DeviceList/0/$ns3::WifiNetDevice/Mac/$ns3::NstrManager/Event",
        Callback<void, uint8_t, NstrEvent>([&](uint8_t, NstrEvent event) {
            synchronousStarts += event == NstrEvent::SYNC_START;
        }));

    // The queue has drained by the end, so the trace and the socket have seen the same packets.
    NstrTraceHelper::Enable(argv[1]);
    Simulator::Stop(Seconds(1));
    Simulator::Run();
    const auto bytes = DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx();
    Simulator::Destroy();

    std::cout << std::setprecision(12) << "synchronous starts: " << synchronousStarts
              << "\nreceived Mbit/s: " << bytes * 8e-6 << "\npredicted Mbit/s: "
              << NstrPredictor().Predict("paper").links[0].legacy->uplinkMbps << "\n";
}
