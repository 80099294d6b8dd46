// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-user-network.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/config.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/ipv4.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/neighbor-cache-helper.h"
#include "ns3/non-communicating-net-device.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/waveform-generator.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-psdu.h"

#include <numeric>

namespace ns3
{

namespace
{

struct Band
{
    const char* channel;
    FrequencyRange range;
    double centreHz;
};

const std::array<Band, 3> BANDS{{{"{36, 20, BAND_5GHZ, 0}", WIFI_SPECTRUM_5_GHZ, 5180e6},
                                 {"{1, 20, BAND_6GHZ, 0}", WIFI_SPECTRUM_6_GHZ, 5955e6},
                                 {"{1, 20, BAND_2_4GHZ, 0}", WIFI_SPECTRUM_2_4_GHZ, 2412e6}}};

} // namespace

NstrUserNetwork::NstrUserNetwork(uint8_t nLinks, bool hasPathLoss)
    : m_addresses("10.0.0.0", "255.255.255.0")
{
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
    wifi.SetStandard(WIFI_STANDARD_80211be);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                 "DataMode",
                                 StringValue("EhtMcs3"),
                                 "ControlMode",
                                 StringValue("EhtMcs0"));
    wifi.ConfigHeOptions("GuardInterval", TimeValue(NanoSeconds(800)));

    for (auto& channel : m_air)
    {
        channel = CreateObject<MultiModelSpectrumChannel>();
        if (hasPathLoss)
        {
            channel->AddPropagationLossModel(CreateObject<LogDistancePropagationLossModel>());
        }
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    }
    std::vector<uint8_t> bands(nLinks);
    std::iota(bands.begin(), bands.end(), 0);
    UseBands(bands);
}

void
NstrUserNetwork::UseBands(const std::vector<uint8_t>& bands)
{
    m_phy = SpectrumWifiPhyHelper(bands.size());
    for (uint8_t band = 0; band < BANDS.size(); ++band)
    {
        m_phy.AddChannel(m_air[band], BANDS[band].range);
    }
    for (uint8_t link = 0; link < bands.size(); ++link)
    {
        m_phy.Set(link, "ChannelSettings", StringValue(BANDS.at(bands[link]).channel));
    }
}

void
NstrUserNetwork::Jam(uint8_t band, double dutyCycle)
{
    const auto centre = BANDS.at(band).centreHz;
    const auto density =
        Create<SpectrumValue>(Create<SpectrumModel>(Bands{{centre - 10e6, centre, centre + 10e6}}));
    (*density)[0] = 0.1 / 20e6;
    const auto place = CreateObject<ConstantVelocityMobilityModel>();
    place->SetPosition({0, 1, 0});
    const auto source = CreateObject<WaveformGenerator>();
    const auto device = CreateObject<NonCommunicatingNetDevice>();
    CreateObject<Node>()->AddDevice(device);
    device->SetPhy(source);
    source->SetDevice(device);
    source->SetMobility(place);
    source->SetChannel(m_air[band]);
    source->SetTxPowerSpectralDensity(density);
    source->SetPeriod(MilliSeconds(1));
    source->SetDutyCycle(dutyCycle);
    source->Start();
    Simulator::ScheduleDestroy([source] { source->Dispose(); });
}

NstrUserNetwork::~NstrUserNetwork()
{
    Simulator::Destroy();
    Config::Reset();
}

Ptr<WifiNetDevice>
NstrUserNetwork::AddAp(const std::string& ssid, double x, WifiMacHelper* macHelper)
{
    auto& helper = macHelper ? *macHelper : mac;
    helper.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid(ssid)));
    return Add(helper, x, 0);
}

Ptr<WifiNetDevice>
NstrUserNetwork::AddStation(const std::string& ssid,
                            double x,
                            double speed,
                            WifiMacHelper* macHelper)
{
    auto& helper = macHelper ? *macHelper : mac;
    helper.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid(ssid)));
    return Add(helper, x, speed);
}

NstrUserNetwork::Pair
NstrUserNetwork::AddJoinedPair()
{
    const Pair pair{AddAp("bss", 0), AddStation("bss", 2)};
    Join();
    return pair;
}

void
NstrUserNetwork::Join()
{
    FillArpCachesAfter(Joined());
    Run(Joined());
}

void
NstrUserNetwork::FillArpCachesAfter(Time delay)
{
    Simulator::Schedule(delay, [] { NeighborCacheHelper().PopulateNeighborCache(); });
}

Ptr<WifiNetDevice>
NstrUserNetwork::Add(const WifiMacHelper& macHelper, double x, double speed)
{
    const auto node = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition({x, 0, 0});
    mobility->SetVelocity({speed, 0, 0});
    node->AggregateObject(mobility);

    const auto devices = wifi.Install(m_phy, macHelper, node);
    m_internet.Install(node);
    m_addresses.Assign(devices);
    m_nextStream += WifiHelper::AssignStreams(devices, m_nextStream);
    m_nextStream += NstrMacHelper::AssignStreams(devices, m_nextStream);
    m_nextStream += m_internet.AssignStreams(NodeContainer(node), m_nextStream);

    const auto device = DynamicCast<WifiNetDevice>(devices.Get(0));
    for (uint8_t phy = 0; phy < device->GetNPhys(); ++phy)
    {
        // A Ptr in here would keep the device alive for ever.
        const auto record = [this, sender = PeekPointer(device), phy](WifiConstPsduMap psdus,
                                                                      WifiTxVector vector,
                                                                      double) {
            const auto& header = psdus.begin()->second->GetHeader(0);
            if (header.HasData() && !header.GetAddr1().IsGroup())
            {
                const auto band = sender->GetPhy(phy)->GetPhyBand();
                const auto end = Now() + WifiPhy::CalculateTxDuration(psdus, vector, band);
                m_ppdus.push_back({sender,
                                   header.GetAddr1(),
                                   phy,
                                   Now(),
                                   end,
                                   vector.GetMode(psdus.begin()->first).GetUniqueName()});
            }
        };
        device->GetPhy(phy)->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(record));
    }
    return device;
}

Ptr<PacketSink>
NstrUserNetwork::Listen(const std::string& protocol, Ptr<NetDevice> device, Address& address)
{
    const auto host = device->GetNode()->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
    address = InetSocketAddress(host, m_nextPort++);
    const auto sinks = PacketSinkHelper(protocol, address).Install(device->GetNode());
    return DynamicCast<PacketSink>(sinks.Get(0));
}

void
NstrUserNetwork::Offer(Ptr<NetDevice> from,
                       const Address& address,
                       double mbps,
                       Time start,
                       Time stop)
{
    OnOffHelper source("ns3::UdpSocketFactory", address);
    source.SetConstantRate(DataRate(mbps * 1e6), PACKET_BYTES);
    auto applications = source.Install(from->GetNode());
    applications.Start(start);
    applications.Stop(stop);
}

Ptr<PacketSink>
NstrUserNetwork::SendUdp(Ptr<NetDevice> from, Ptr<NetDevice> to, double mbps, Time start, Time stop)
{
    Address address;
    const auto sink = Listen("ns3::UdpSocketFactory", to, address);
    Offer(from, address, mbps, start, stop);
    return sink;
}

Ptr<PacketSink>
NstrUserNetwork::Broadcast(Ptr<NetDevice> from,
                           Ptr<NetDevice> to,
                           double mbps,
                           Time start,
                           Time stop)
{
    const auto port = m_nextPort++;
    Offer(from, InetSocketAddress(Ipv4Address("10.0.0.255"), port), mbps, start, stop);
    PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), port));
    return DynamicCast<PacketSink>(sink.Install(to->GetNode()).Get(0));
}

Ptr<PacketSink>
NstrUserNetwork::SendTcp(Ptr<NetDevice> from, Ptr<NetDevice> to, uint64_t bytes, Time start)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(PACKET_BYTES));
    Address address;
    const auto sink = Listen("ns3::TcpSocketFactory", to, address);
    BulkSendHelper source("ns3::TcpSocketFactory", address);
    source.SetAttribute("MaxBytes", UintegerValue(bytes));
    source.Install(from->GetNode()).Start(start);
    return sink;
}

void
NstrUserNetwork::Run(Time duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

NstrUserNetwork::Overlaps
NstrUserNetwork::GetUplinkOverlaps(Ptr<WifiNetDevice> station, uint8_t one, uint8_t other) const
{
    return GetOverlaps([&](const Ppdu& ppdu) { return ppdu.sender == station; }, one, other);
}

NstrUserNetwork::Overlaps
NstrUserNetwork::GetDownlinkOverlaps(Ptr<WifiNetDevice> station, uint8_t one, uint8_t other) const
{
    const auto isForStation = [&](const Ppdu& ppdu) {
        return station->GetMac()->GetLinkIdByAddress(ppdu.receiver).has_value();
    };
    return GetOverlaps(isForStation, one, other);
}

NstrUserNetwork::Overlaps
NstrUserNetwork::GetOverlaps(std::function<bool(const Ppdu&)> counts,
                             uint8_t one,
                             uint8_t other) const
{
    Overlaps overlaps;
    std::map<uint8_t, const Ppdu*> latest;
    for (const auto& ppdu : m_ppdus)
    {
        if ((ppdu.phy != one && ppdu.phy != other) || !counts(ppdu))
        {
            continue;
        }
        latest[ppdu.phy] = &ppdu;
        if (const auto* beside = latest[ppdu.phy == one ? other : one];
            beside && beside->end > ppdu.start)
        {
            ++overlaps.count;
            overlaps.worstStartGap = Max(overlaps.worstStartGap, ppdu.start - beside->start);
            overlaps.worstEndGap = Max(overlaps.worstEndGap, Abs(ppdu.end - beside->end));
        }
    }
    return overlaps;
}

std::set<std::string>
NstrUserNetwork::GetModes(Ptr<WifiNetDevice> device) const
{
    std::set<std::string> modes;
    for (const auto& ppdu : m_ppdus)
    {
        if (ppdu.sender == device)
        {
            modes.insert(ppdu.mode);
        }
    }
    return modes;
}

} // namespace ns3
