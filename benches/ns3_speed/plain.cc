// SPDX-License-Identifier: GPL-2.0-only

/**
 * @file
 * The benchmark's STR scenario in stock ns-3, set up the usual way: SpectrumWifiPhy, and packet
 * sockets fed by a timer. It prints the mean link throughput in Mbit/s, and uses nothing of nstr
 * unless SHORTCUT_HELPER is defined.
 */

#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/network-module.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

#ifdef SHORTCUT_HELPER
#include "nstr-shortcut-helper.h"
#endif

using namespace ns3;

namespace
{

constexpr uint32_t PAYLOAD_BYTES = 1500;
constexpr uint32_t AMPDU_BYTES = 64 * 1544;
constexpr double LINK_BPS = 432e6;
/// Each device is offered twice its share. Offering more would only slow this program down.
constexpr double OVERLOAD = 2;
constexpr double TRAFFIC_START_S = 1;

struct Link
{
    const char* settings;
    const FrequencyRange& range;
    Ptr<SpectrumChannel> channel;
};

Ptr<SpectrumChannel>
MakeChannel()
{
    auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetReference(10, 66.7);
    auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(loss);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

NetDeviceContainer
Install(const NodeContainer& nodes, const std::string& macType, const std::vector<Link>& links)
{
    const bool isEht = links.size() > 1;
    WifiHelper wifi;
    wifi.SetStandard(isEht ? WIFI_STANDARD_80211be : WIFI_STANDARD_80211ax);
    // This manager has one mode for all peers, so the AP must use one that legacy stations know.
    const bool sendsEht = isEht && macType == "ns3::StaWifiMac";
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue(sendsEht ? "EhtMcs8" : "HeMcs8"));
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));

    SpectrumWifiPhyHelper phy(links.size());
    phy.Set("TxPowerStart", DoubleValue(30));
    phy.Set("TxPowerEnd", DoubleValue(30));
    for (uint8_t i = 0; i < links.size(); ++i)
    {
        phy.Set(i, "ChannelSettings", StringValue(links[i].settings));
        phy.AddChannel(links[i].channel, links[i].range);
        phy.AddPhyToFreqRangeMapping(i, links[i].range);
    }
    WifiMacHelper mac;
    mac.SetType(macType,
                "BE_MaxAmpduSize",
                UintegerValue(AMPDU_BYTES),
                "MpduBufferSize",
                UintegerValue(256));
    return wifi.Install(phy, mac, nodes);
}

void
AddFlow(Ptr<NetDevice> sender, Ptr<NetDevice> receiver, double bitsPerSecond)
{
    PacketSocketAddress address;
    address.SetSingleDevice(sender->GetIfIndex());
    address.SetPhysicalAddress(receiver->GetAddress());
    address.SetProtocol(1);
    auto client = CreateObject<PacketSocketClient>();
    client->SetAttribute("PacketSize", UintegerValue(PAYLOAD_BYTES));
    client->SetAttribute("MaxPackets", UintegerValue(0));
    client->SetAttribute("Interval", TimeValue(Seconds(8 * PAYLOAD_BYTES / bitsPerSecond)));
    client->SetRemote(address);
    client->SetStartTime(Seconds(TRAFFIC_START_S));
    sender->GetNode()->AddApplication(client);
}

void
AddServer(Ptr<NetDevice> device, Time measureFrom, uint64_t& bytes)
{
    PacketSocketAddress address;
    address.SetSingleDevice(device->GetIfIndex());
    address.SetProtocol(1);
    auto server = CreateObject<PacketSocketServer>();
    server->SetLocal(address);
    server->TraceConnectWithoutContext(
        "Rx",
        Callback<void, Ptr<const Packet>, const Address&>(
            [measureFrom, &bytes](Ptr<const Packet> packet, const Address&) {
                bytes += Simulator::Now() >= measureFrom ? packet->GetSize() : 0;
            }));
    device->GetNode()->AddApplication(server);
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t stations = 2;
    double warmUpS = 0.2;
    double durationS = 1;
    CommandLine commandLine;
    commandLine.AddValue("stations", "STR stations, and legacy stations per link", stations);
    commandLine.AddValue("warm-up", "Seconds under load before measuring", warmUpS);
    commandLine.AddValue("duration", "Measured seconds", durationS);
    commandLine.Parse(argc, argv);

    // As in nstr's scenario, packets do not expire and a missed Block Ack is followed by the data.
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Hours(1)));
    Config::SetDefault("ns3::QosTxop::UseExplicitBarAfterMissedBlockAck", BooleanValue(false));
    Config::SetDefault("ns3::StaWifiMac::MaxMissedBeacons", UintegerValue(1000));

    const Link first{"{42, 80, BAND_5GHZ, 0}", WIFI_SPECTRUM_5_GHZ, MakeChannel()};
    const Link second{"{7, 80, BAND_6GHZ, 0}", WIFI_SPECTRUM_6_GHZ, MakeChannel()};
    const auto ap = Install(NodeContainer(1), "ns3::ApWifiMac", {first, second}).Get(0);
    auto devices = Install(NodeContainer(stations), "ns3::StaWifiMac", {first, second});
    devices.Add(Install(NodeContainer(stations), "ns3::StaWifiMac", {first}));
    devices.Add(Install(NodeContainer(stations), "ns3::StaWifiMac", {second}));

#ifdef SHORTCUT_HELPER
    NstrShortcutHelper::Install(NetDeviceContainer(ap, devices));
#endif

    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::UniformDiscPositionAllocator", "rho", DoubleValue(5));
    mobility.InstallAll();
    PacketSocketHelper().Install(NodeContainer::GetGlobal());

    const auto measureFrom = Seconds(TRAFFIC_START_S + warmUpS);
    const double offeredPerLink = OVERLOAD * LINK_BPS / (2 * stations + 1);
    uint64_t bytes = 0;
    AddServer(ap, measureFrom, bytes);
    // The AP's flows share a queue, which must have room for full A-MPDUs of each.
    DynamicCast<WifiNetDevice>(ap)->GetMac()->GetTxopQueue(AC_BE)->SetAttribute(
        "MaxSize",
        QueueSizeValue(QueueSize(PACKETS, 500 * devices.GetN())));
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const double offered = (i < stations ? 2 : 1) * offeredPerLink;
        AddFlow(devices.Get(i), ap, offered);
        AddFlow(ap, devices.Get(i), offered / (2 * stations));
        AddServer(devices.Get(i), measureFrom, bytes);
    }

    Simulator::Stop(measureFrom + Seconds(durationS));
    Simulator::Run();
    Simulator::Destroy();
    std::cout << 8e-6 * bytes / durationS / 2 << std::endl;
    return 0;
}
