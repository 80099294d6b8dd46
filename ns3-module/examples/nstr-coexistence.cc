// SPDX-License-Identifier: GPL-2.0-only

// The scenario of Jung et al., arXiv:2509.01201: an AP MLD, NSTR stations, and 802.11ax stations on
// each of its two links, all saturated in both directions. The program prints the four throughputs
// beside the paper's model.
//
// It uses ns-3's stock PHY and is meant to be copied. `nstr compare` runs the same scenario many
// times faster.

#include "ns3/core-module.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nstr-module.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/qos-txop.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-net-device.h"

#include <iomanip>

using namespace ns3;

namespace
{

constexpr uint32_t PAYLOAD_BYTES = 1500;
constexpr uint32_t AMPDU_MPDUS = 64;
constexpr uint32_t SUBFRAME_BYTES = PAYLOAD_BYTES + 44; ///< with headers, delimiter and padding
constexpr uint32_t BLOCK_ACK_WINDOW = 256;              ///< room for an A-MPDU on each link
constexpr uint32_t BACKLOG_PACKETS = 2 * BLOCK_ACK_WINDOW;
constexpr uint16_t PROTOCOL = 0x88b5; ///< the EtherType for local experiments

/// Payload received, by sender and receiver.
std::map<std::pair<Address, Address>, uint64_t> g_bytes;

/// One link's radio channel.
struct Link
{
    std::string settings;
    FrequencyRange band;
    Ptr<SpectrumChannel> channel;
};

Link
MakeLink(const std::string& settings, const FrequencyRange& band)
{
    // Everyone hears everyone at one power, so that only collisions lose frames, and lose them all.
    const auto matrix = CreateObject<MatrixPropagationLossModel>();
    matrix->SetDefaultLoss(55);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(matrix);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return {settings, band, channel};
}

/// Adds devices that are multi-link 802.11be if given two links, and 802.11ax if given one.
NetDeviceContainer
AddDevices(uint32_t count, const std::string& macType, const std::vector<Link>& links)
{
    NodeContainer nodes(count);
    MobilityHelper mobility;
    const bool isAp = macType == "ns3::ApWifiMac";
    const double radius = isAp ? 0 : 5;
    mobility.SetPositionAllocator("ns3::UniformDiscPositionAllocator", "rho", DoubleValue(radius));
    mobility.Install(nodes);

    SpectrumWifiPhyHelper phy(links.size());
    for (uint8_t index = 0; index < links.size(); ++index)
    {
        phy.Set(index, "ChannelSettings", StringValue(links[index].settings));
        phy.AddChannel(links[index].channel, links[index].band);
        phy.AddPhyToFreqRangeMapping(index, links[index].band);
    }

    const bool multiLink = links.size() > 1;
    WifiHelper wifi;
    wifi.SetStandard(multiLink ? WIFI_STANDARD_80211be : WIFI_STANDARD_80211ax);
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));
    // This manager has one rate for all peers, so the AP takes the one that all of its stations
    // know.
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue(multiLink && !isAp ? "EhtMcs8" : "HeMcs8"));
    wifi.DisableFlowControl();

    NstrMacHelper mac;
    mac.SetType(macType);
    return wifi.Install(phy, mac, nodes);
}

Ptr<WifiMac>
MacOf(Ptr<NetDevice> device)
{
    return DynamicCast<WifiNetDevice>(device)->GetMac();
}

void
Send(NetDevice* from, Address to)
{
    from->Send(Create<Packet>(PAYLOAD_BYTES), to, PROTOCOL);
}

/// Replaces a packet that has left a queue, which costs far less than a source that overflows it.
void
TopUp(NetDevice* device, Ptr<const WifiMpdu> mpdu)
{
    if (const auto& header = mpdu->GetHeader(); header.HasData())
    {
        const auto to = header.IsToDs() ? header.GetAddr3() : header.GetAddr1();
        Simulator::ScheduleNow(&Send, device, Address(to));
    }
}

bool
Receive(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address& from)
{
    g_bytes[{from, device->GetAddress()}] += packet->GetSize();
    return true;
}

void
RunFor(Time duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

/// Brings every flow to full load. All handshakes come first, since a starved station finishes
/// none.
void
WarmUp(Ptr<NetDevice> ap, const NetDeviceContainer& stations)
{
    std::vector<std::pair<Ptr<NetDevice>, Ptr<NetDevice>>> flows;
    RunFor(Seconds(1.5));
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        NS_ABORT_MSG_UNLESS(DynamicCast<StaWifiMac>(MacOf(*station))->IsAssociated(),
                            "A station has not associated during the warm-up");
        flows.emplace_back(*station, ap);
        flows.emplace_back(ap, *station);
    }
    for (const auto& [from, to] : flows)
    {
        // The second packet in a queue starts the Block Ack agreement.
        Send(PeekPointer(from), to->GetAddress());
        Send(PeekPointer(from), to->GetAddress());
        RunFor(MilliSeconds(20));
    }

    const NetDeviceContainer devices(ap, stations);
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        (*device)->SetReceiveCallback(MakeCallback(&Receive));
        MacOf(*device)->GetTxopQueue(AC_BE)->TraceConnectWithoutContext(
            "Dequeue",
            MakeBoundCallback(&TopUp, PeekPointer(*device)));
    }
    for (uint32_t packet = 0; packet < BACKLOG_PACKETS; ++packet)
    {
        for (const auto& [from, to] : flows)
        {
            Send(PeekPointer(from), to->GetAddress());
        }
    }
    RunFor(MilliSeconds(100));
    g_bytes.clear();
}

/// Prints a class's throughputs per device and link.
void
Print(const std::string& name,
      Ptr<NetDevice> ap,
      const NetDeviceContainer& stations,
      Time duration,
      const NstrPredictor::Figures& model)
{
    double uplink = 0;
    double downlink = 0;
    for (auto station = stations.Begin(); station != stations.End(); ++station)
    {
        const auto mbpsPerByte =
            8e-6 / duration.GetSeconds() / stations.GetN() / MacOf(*station)->GetNLinks();
        uplink += mbpsPerByte * g_bytes[{(*station)->GetAddress(), ap->GetAddress()}];
        downlink += mbpsPerByte * g_bytes[{ap->GetAddress(), (*station)->GetAddress()}];
    }
    std::cout << std::fixed << std::setprecision(2) << name << " uplink:   " << uplink << " (model "
              << model.uplinkMbps << ")\n"
              << name << " downlink: " << downlink << " (model " << model.downlinkMbps << ")\n";
}

} // namespace

int
main(int argc, char* argv[])
{
    // The model knows no queue limit, packet lifetime, BlockAckReq or lost association.
    Config::SetDefault("ns3::WifiMacQueue::MaxSize", StringValue("1000000p"));
    Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(Days(1)));
    Config::SetDefault("ns3::QosTxop::UseExplicitBarAfterMissedBlockAck", BooleanValue(false));
    Config::SetDefault("ns3::StaWifiMac::MaxMissedBeacons", UintegerValue(1'000'000));
    Config::SetDefault("ns3::WifiMac::MpduBufferSize", UintegerValue(BLOCK_ACK_WINDOW));
    Config::SetDefault("ns3::WifiMac::BE_MaxAmpduSize",
                       UintegerValue(AMPDU_MPDUS * SUBFRAME_BYTES));

    uint32_t nMlds = 2;
    uint32_t nSlds = 2;
    Time duration = Seconds(2);
    std::string trace;
    CommandLine command(__FILE__);
    command.AddValue("mld", "NSTR stations", nMlds);
    command.AddValue("sld", "802.11ax stations on each link", nSlds);
    command.AddValue("duration", "Measured time, after the warm-up", duration);
    command.AddValue("trace", "A folder for the trace that `nstr analyze` reads", trace);
    command.Parse(argc, argv);
    NS_ABORT_MSG_IF(nMlds == 0 || nSlds == 0, "The scenario needs stations of both kinds");

    NstrPredictor predictor;
    predictor.nstrStations = nMlds;
    predictor.links[0].legacyStations = predictor.links[1].legacyStations = nSlds;
    const auto model = predictor.Predict("paper").links[0];

    const std::vector links{MakeLink("{42, 80, BAND_5GHZ, 0}", WIFI_SPECTRUM_5_GHZ),
                            MakeLink("{7, 80, BAND_6GHZ, 0}", WIFI_SPECTRUM_6_GHZ)};
    const auto ap = AddDevices(1, "ns3::ApWifiMac", links).Get(0);
    const auto mlds = AddDevices(nMlds, "ns3::StaWifiMac", links);
    NetDeviceContainer slds;
    for (const auto& link : links)
    {
        slds.Add(AddDevices(nSlds, "ns3::StaWifiMac", {link}));
    }

    WarmUp(ap, NetDeviceContainer(mlds, slds));
    if (!trace.empty())
    {
        NstrTraceHelper::Enable(trace, Now());
    }
    RunFor(duration);

    NS_ABORT_MSG_IF(g_bytes.empty(), "Nothing was received");
    std::cout << "Mbit/s per device per link\n";
    Print("Legacy", ap, slds, duration, *model.legacy);
    Print("NSTR  ", ap, mlds, duration, *model.nstr);
    Simulator::Destroy();
    return 0;
}
