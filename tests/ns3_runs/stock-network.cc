// SPDX-License-Identifier: GPL-2.0-only

/**
 * @file
 * An AP between two STR stations, in stock ns-3 with nothing of nstr. Either both upload all they
 * can over UDP, or the west one downloads over TCP while the east one uploads at 2 Mbit/s. It
 * prints what ns-3's sinks have got: the west and the east Mbit/s, and the east delay in ms.
 */

#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/seq-ts-header.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

using namespace ns3;

namespace
{

constexpr uint32_t IP_PACKET_BYTES = 1500;
constexpr uint32_t UDP_PAYLOAD_BYTES = IP_PACKET_BYTES - 28;
constexpr uint32_t TCP_PAYLOAD_BYTES = IP_PACKET_BYTES - 52;
/// More than both links carry.
constexpr double OVERLOAD_MBPS = 55;
constexpr double TRAFFIC_START_S = 1;

struct Received
{
    uint64_t bytes{0};
    uint64_t packets{0};
    Time delay;
};

NetDeviceContainer
InstallWifi(const NodeContainer& nodes, double distanceM)
{
    MobilityHelper mobility;
    const auto places = CreateObject<ListPositionAllocator>();
    for (const auto x : {0.0, -distanceM, distanceM})
    {
        places->Add(Vector(x, 0, 0));
    }
    mobility.SetPositionAllocator(places);
    mobility.Install(nodes);

    SpectrumWifiPhyHelper phy(2);
    phy.Set(0, "ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
    phy.Set(1, "ChannelSettings", StringValue("{1, 20, BAND_6GHZ, 0}"));
    for (const auto& band : {WIFI_SPECTRUM_5_GHZ, WIFI_SPECTRUM_6_GHZ})
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        phy.AddChannel(channel, band);
    }
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("EhtMcs2"));
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));
    wifi.DisableFlowControl();
    NetDeviceContainer devices;
    for (uint32_t index = 0; index < nodes.GetN(); ++index)
    {
        WifiMacHelper mac;
        mac.SetType(index == 0 ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                    "MpduBufferSize",
                    UintegerValue(256));
        devices.Add(wifi.Install(phy, mac, nodes.Get(index)));
    }
    return devices;
}

Ptr<Application>
AddSink(const std::string& factory, Ptr<Node> node, const InetSocketAddress& address)
{
    return PacketSinkHelper(factory, address).Install(node).Get(0);
}

/// Starts a UDP stream. Its `received` bytes are those of whole IP packets.
void
Upload(Ptr<Node> station, Ptr<Node> ap, InetSocketAddress to, double mbps, Received& received)
{
    UdpClientHelper client(to);
    client.SetAttribute("PacketSize", UintegerValue(UDP_PAYLOAD_BYTES));
    client.SetAttribute("Interval", TimeValue(Seconds(8e-6 * IP_PACKET_BYTES / mbps)));
    // One packet ahead of the load, which would drown a hidden station's ARP request.
    client.SetAttribute("MaxPackets", UintegerValue(1));
    client.Install(station).Start(Seconds(TRAFFIC_START_S) - MilliSeconds(50 * station->GetId()));
    client.SetAttribute("MaxPackets", UintegerValue(0));
    client.Install(station).Start(Seconds(TRAFFIC_START_S));
    AddSink("ns3::UdpSocketFactory", ap, to)
        ->TraceConnectWithoutContext("Rx",
                                     Callback<void, Ptr<const Packet>, const Address&>(
                                         [&received](Ptr<const Packet> packet, const Address&) {
                                             SeqTsHeader sent;
                                             packet->PeekHeader(sent);
                                             received.bytes += IP_PACKET_BYTES;
                                             received.delay += Simulator::Now() - sent.GetTs();
                                             ++received.packets;
                                         }));
}

void
Download(Ptr<Node> station, Ptr<Node> ap, InetSocketAddress to, Received& received)
{
    BulkSendHelper sender("ns3::TcpSocketFactory", to);
    sender.SetAttribute("SendSize", UintegerValue(TCP_PAYLOAD_BYTES));
    sender.Install(ap).Start(Seconds(TRAFFIC_START_S));
    AddSink("ns3::TcpSocketFactory", station, to)
        ->TraceConnectWithoutContext("Rx",
                                     Callback<void, Ptr<const Packet>, const Address&>(
                                         [&received](Ptr<const Packet> packet, const Address&) {
                                             received.bytes += packet->GetSize();
                                         }));
}

} // namespace

int
main(int argc, char* argv[])
{
    double distanceM = 35;
    bool rts = false;
    bool tcp = false;
    double warmUpS = 0.5;
    double durationS = 2;
    CommandLine commandLine;
    commandLine.AddValue("distance", "Metres from the AP to either station", distanceM);
    commandLine.AddValue("rts", "Whether data follows RTS/CTS", rts);
    commandLine.AddValue("tcp", "Whether the west station downloads", tcp);
    commandLine.AddValue("warm-up", "Seconds under load before measuring", warmUpS);
    commandLine.AddValue("duration", "Measured seconds", durationS);
    commandLine.Parse(argc, argv);

    // What nstr's scenario has in place of ns-3's defaults.
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Hours(1)));
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("1024p"));
    Config::SetDefault("ns3::QosTxop::UseExplicitBarAfterMissedBlockAck", BooleanValue(false));
    Config::SetDefault("ns3::StaWifiMac::MaxMissedBeacons", UintegerValue(1000));
    Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsTxDurationThresh",
                       TimeValue(NanoSeconds(rts)));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(TCP_PAYLOAD_BYTES));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(2048 * IP_PACKET_BYTES));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(2048 * IP_PACKET_BYTES));

    const NodeContainer nodes(3);
    const auto devices = InstallWifi(nodes, distanceM);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    const auto ap = nodes.Get(0);
    Received west;
    Received east;
    tcp ? Download(nodes.Get(1), ap, {interfaces.GetAddress(1), 1}, west)
        : Upload(nodes.Get(1), ap, {interfaces.GetAddress(0), 1}, OVERLOAD_MBPS, west);
    Upload(nodes.Get(2), ap, {interfaces.GetAddress(0), 2}, tcp ? 2 : OVERLOAD_MBPS, east);

    Simulator::Stop(Seconds(TRAFFIC_START_S + warmUpS));
    Simulator::Run();
    west = east = {};
    Simulator::Stop(Seconds(durationS));
    Simulator::Run();
    std::cout << 8e-6 * west.bytes / durationS << " " << 8e-6 * east.bytes / durationS << " "
              << 1e3 * east.delay.GetSeconds() / east.packets << std::endl;
    Simulator::Destroy();
    return 0;
}
