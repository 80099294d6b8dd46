// Networks that users might write, in none of which the audit may blame a conforming policy.
//   audited --case=NAME --policy=wait --trace=FOLDER
// It prints what ns-3's own sources and sinks have counted.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/nstr-module.h"
#include "ns3/propagation-module.h"
#include "ns3/spectrum-module.h"
#include "ns3/wifi-module.h"

using namespace ns3;

namespace
{

const Time START = Seconds(0.6);
using Channels = std::vector<std::string>;

class Network
{
  public:
    Network(const std::string& policy, bool fading)
    {
        m_nstr.SetPolicy(policy);
        for (auto& air : m_air)
        {
            air = CreateObject<MultiModelSpectrumChannel>();
            air->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
            air->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
            if (fading)
            {
                air->AddPropagationLossModel(CreateObject<NakagamiPropagationLossModel>());
            }
        }
        SetStandard(WIFI_STANDARD_80211be, "EhtMcs2", "EhtMcs0");
    }

    void SetStandard(WifiStandard standard, const std::string& mode, const std::string& control)
    {
        wifi.SetStandard(standard);
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(mode),
                                     "ControlMode",
                                     StringValue(control));
    }

    /// Adds an AP, or else a station of `ap` with traffic both ways.
    Ptr<WifiNetDevice> Add(double x, Ptr<WifiNetDevice> ap, WifiMacHelper* mac = nullptr)
    {
        mac = mac ? mac : &m_nstr;
        const auto ssid = ap ? ap->GetMac()->GetSsid() : Ssid(std::to_string(x));
        mac->SetType(ap ? "ns3::StaWifiMac" : "ns3::ApWifiMac", "Ssid", SsidValue(ssid));
        SpectrumWifiPhyHelper phy(channels.size());
        phy.AddChannel(m_air[0], WIFI_SPECTRUM_2_4_GHZ);
        phy.AddChannel(m_air[1], WIFI_SPECTRUM_5_GHZ);
        phy.AddChannel(m_air[2], WIFI_SPECTRUM_6_GHZ);
        for (uint8_t link = 0; link < channels.size(); ++link)
        {
            phy.Set(link, "ChannelSettings", StringValue(channels[link]));
        }
        const auto node = CreateObject<Node>();
        MobilityHelper().Install(node);
        node->GetObject<MobilityModel>()->SetPosition({x, 0, 0});
        const auto devices = wifi.Install(phy, *mac, node);
        InternetStackHelper().Install(node);
        m_addresses.Assign(devices);
        if (ap)
        {
            Send(node, ap->GetNode());
            Send(ap->GetNode(), node);
        }
        return DynamicCast<WifiNetDevice>(devices.Get(0));
    }

    void Send(Ptr<Node> from, Ptr<Node> to, uint8_t tos = 0)
    {
        const InetSocketAddress address(to->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(),
                                        ++m_port);
        sinks.Add(PacketSinkHelper("ns3::UdpSocketFactory", address).Install(to));
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate("5Mbps"), 1000);
        source.SetAttribute("Tos", UintegerValue(tos));
        auto sender = source.Install(from);
        sender.Start(START + MicroSeconds(130 * m_port));
        sender.Stop(START + Seconds(0.5));
    }

    WifiHelper wifi;
    Channels channels{"{38, 40, BAND_5GHZ, 0}", "{1, 20, BAND_6GHZ, 0}"};
    ApplicationContainer sinks;

  private:
    NstrMacHelper m_nstr;
    std::array<Ptr<MultiModelSpectrumChannel>, 3> m_air;
    Ipv4AddressHelper m_addresses{"10.0.0.0", "255.255.255.0"};
    uint16_t m_port{0};
};

/// An AP with a station on either side. @return the AP
Ptr<WifiNetDevice>
AddCell(Network& network, double distance)
{
    const auto ap = network.Add(0, nullptr);
    network.Add(distance, ap);
    network.Add(-distance, ap);
    return ap;
}

/// Waits for a pause, since ns-3 aborts if a response falls due during a switch.
void
SwitchChannel()
{
    const auto ap = DynamicCast<WifiNetDevice>(NodeList::GetNode(0)->GetDevice(0))->GetMac();
    if (ap->GetChannelAccessManager(0)->GetLargestIdlePrimaryChannel(MicroSeconds(30), Now()) == 0)
    {
        Simulator::Schedule(MicroSeconds(10), &SwitchChannel);
        return;
    }
    Config::Set("/NodeList/*/DeviceList/0/Phys/0/ChannelSettings",
                StringValue("{46, 40, BAND_5GHZ, 0}"));
}

const std::map<std::string, std::function<void(Network&)>> CASES{
    {"fading", [](auto& network) { AddCell(network, 22); }},
    {"hidden-stations", [](auto& network) { AddCell(network, 30); }},
    {"edca",
     [](auto& network) {
         Config::SetDefault("ns3::QosFrameExchangeManager::PifsRecovery", BooleanValue(true));
         const auto ap = AddCell(network, 30);
         ap->GetMac()->GetQosTxop(AC_BE)->SetAifsns({2, 9});
         ap->GetMac()->GetQosTxop(AC_VO)->SetAifsns({1, 1});
         for (const uint8_t tos : {0x20, 0xa0, 0xc0})
         {
             network.Send(ap->GetNode(), NodeList::GetNode(1), tos);
             network.Send(NodeList::GetNode(2), ap->GetNode(), tos);
         }
     }},
    {"overlapping-channels",
     [](auto& network) {
         network.channels[0] = "{42, 80, BAND_5GHZ, 0}";
         AddCell(network, 10);
         network.channels = {"{42, 80, BAND_5GHZ, 3}", "{3, 40, BAND_6GHZ, 0}"};
         network.Add(20, network.Add(25, nullptr));
     }},
    {"emlsr",
     [](auto& network) {
         network.wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(true));
         const auto ap = network.Add(0, nullptr);
         WifiMacHelper mac;
         mac.SetEmlsrManager("ns3::DefaultEmlsrManager",
                             "EmlsrLinkSet",
                             StringValue("0,1"),
                             "EmlsrPaddingDelay",
                             TimeValue(MicroSeconds(256)),
                             "EmlsrTransitionDelay",
                             TimeValue(MicroSeconds(256)));
         network.Add(3, ap, &mac);
         network.wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(false));
         network.Add(-3, ap);
     }},
    {"old-devices",
     [](auto& network) {
         network.channels[0] = "{1, 20, BAND_2_4GHZ, 0}";
         AddCell(network, 10);
         // A neighbour without QoS, which sends in fragments.
         Config::SetDefault("ns3::WifiRemoteStationManager::FragmentationThreshold",
                            UintegerValue(600));
         network.channels.pop_back();
         network.SetStandard(WIFI_STANDARD_80211g, "ErpOfdmRate24Mbps", "ErpOfdmRate6Mbps");
         WifiMacHelper mac;
         network.Add(20, network.Add(25, nullptr, &mac), &mac);
     }},
    {"channel-switch",
     [](auto& network) {
         network.wifi.SetRemoteStationManager("ns3::IdealWifiManager");
         AddCell(network, 5);
         Simulator::Schedule(START + MilliSeconds(50), &SwitchChannel);
     }},
};

} // namespace

int
main(int argc, char* argv[])
{
    std::string name;
    std::string policy = "wait";
    std::string trace;
    CommandLine command;
    command.AddValue("case", "The network", name);
    command.AddValue("policy", "That of its NSTR devices", policy);
    command.AddValue("trace", "A folder for `nstr analyze`", trace);
    command.Parse(argc, argv);

    Network network(policy, name == "fading");
    CASES.at(name)(network);
    Simulator::Schedule(START, [] { NeighborCacheHelper().PopulateNeighborCache(); });
    std::map<uint32_t, Time> txTime;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (const auto& phy : DynamicCast<WifiNetDevice>((*node)->GetDevice(0))->GetPhys())
        {
            const auto add =
                [&total = txTime[(*node)->GetId()]](Time start, Time length, WifiPhyState state) {
                    total += state == WifiPhyState::TX && start >= START ? length : Time{};
                };
            phy->GetState()->TraceConnectWithoutContext(
                "State",
                Callback<void, Time, Time, WifiPhyState>(add));
        }
    }
    // A station that has lost its association still receives a packet, and then throws it away.
    uint64_t discarded = 0;
    Config::ConnectWithoutContext("/NodeList/*/DeviceList/0/Mac/MacRxDrop",
                                  Callback<void, Ptr<const Packet>>([&](Ptr<const Packet> packet) {
                                      discarded += packet->GetSize() > 1000;
                                  }));
    NstrTraceHelper::Enable(trace, START);
    // Long enough for every queue and reordering buffer to empty.
    Simulator::Stop(START + Seconds(2.5));
    Simulator::Run();

    uint64_t bytes = 0;
    for (auto sink = network.sinks.Begin(); sink != network.sinks.End(); ++sink)
    {
        bytes += DynamicCast<PacketSink>(*sink)->GetTotalRx();
    }
    std::cout << "{\"packets\": " << bytes / 1000 << ", \"discarded\": " << discarded
              << ", \"ap_airtime_s\": " << txTime[0].GetSeconds() << "}\n";
    Simulator::Destroy();
}
