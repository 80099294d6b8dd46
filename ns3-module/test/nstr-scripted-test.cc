// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-scripted-test.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/nstr-padding.h"
#include "ns3/qos-txop.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

constexpr uint32_t PACKET_BYTES = 1000;
constexpr uint32_t SUBFRAME_BYTES = PACKET_BYTES + 44;
constexpr uint16_t EXPERIMENTAL_ETHERTYPE = 0x88b5;
constexpr std::array CHANNELS{"{36, 20, BAND_5GHZ, 0}", "{1, 20, BAND_6GHZ, 0}"};
constexpr std::array MCS{"8", "11"};

} // namespace

NstrScriptedTest::NstrScriptedTest(const std::string& name)
    : TestCase(name)
{
}

void
NstrScriptedTest::Configure()
{
}

void
NstrScriptedTest::Build()
{
    const std::array air{CreateObject<MultiModelSpectrumChannel>(),
                         CreateObject<MultiModelSpectrumChannel>()};
    const std::array spectra{WIFI_SPECTRUM_5_GHZ, WIFI_SPECTRUM_6_GHZ};
    const auto install = [&](Who who, const std::vector<uint8_t>& links) {
        const bool isMld = links.size() > 1;
        WifiHelper wifi;
        wifi.SetStandard(isMld ? WIFI_STANDARD_80211be : WIFI_STANDARD_80211ax);
        SpectrumWifiPhyHelper phy(links.size());
        for (uint8_t index = 0; index < links.size(); ++index)
        {
            const auto link = links[index];
            phy.Set(index, "ChannelSettings", StringValue(CHANNELS[link]));
            phy.AddChannel(air[link], spectra[link]);
            // The AP has one rate for all its stations, so that is an HE rate.
            wifi.SetRemoteStationManager(
                index,
                "ns3::ConstantRateWifiManager",
                "DataMode",
                StringValue(std::string(who == STATION ? "EhtMcs" : "HeMcs") + MCS[link]));
        }
        NstrMacHelper mac;
        mac.SetType(who == THE_AP ? "ns3::ApWifiMac" : "ns3::StaWifiMac",
                    "BE_MaxAmpduSize",
                    UintegerValue(AMPDU * SUBFRAME_BYTES));
        const auto node = CreateObject<Node>();
        MobilityHelper().Install(node);
        const auto devices = wifi.Install(phy, mac, node);
        WifiHelper::AssignStreams(devices, 100 * who);
        m_devices[who] = DynamicCast<WifiNetDevice>(devices.Get(0));
    };
    install(THE_AP, {0, 1});
    install(STATION, {0, 1});
    install(LEGACY_0, {0});
    install(LEGACY_1, {1});
}

void
NstrScriptedTest::Observe(Who who)
{
    const auto device = m_devices[who];
    for (const auto& phy : device->GetPhys())
    {
        const auto band = phy->GetPhyBand();
        const auto record = [=, this](WifiConstPsduMap psdus, WifiTxVector txVector, double) {
            const auto& psdu = *psdus.begin()->second;
            const auto fillers = std::ranges::count_if(psdu, [](const auto& mpdu) {
                return NstrPadding::IsFiller(*mpdu);
            });
            const auto start = Simulator::Now() - m_origin;
            m_sent[who].push_back({start,
                                   start + WifiPhy::CalculateTxDuration(psdus, txVector, band),
                                   band == WIFI_PHY_BAND_6GHZ,
                                   psdu.GetHeader(0).GetType(),
                                   static_cast<uint32_t>(psdu.GetNMpdus() - fillers),
                                   fillers > 0,
                                   psdu.GetHeader(0).IsRetry()});
        };
        phy->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(record));
    }
    if (const auto manager = device->GetMac()->GetObject<NstrManager>())
    {
        manager->TraceConnectWithoutContext(
            "Event",
            Callback<void, uint8_t, NstrEvent>([=, this](uint8_t link, NstrEvent event) {
                m_events[who].push_back({event, {Simulator::Now() - m_origin, link}});
            }));
    }
    device->SetReceiveCallback(
        [=, this](Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&) {
            ++m_received[who];
            return true;
        });
}

void
NstrScriptedTest::DoRun()
{
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(1);
    Config::SetDefault("ns3::WifiMac::MpduBufferSize", UintegerValue(256));
    Config::SetDefault("ns3::QosTxop::UseExplicitBarAfterMissedBlockAck", BooleanValue(false));
    Configure();
    Build();

    int64_t microseconds = 300'000;
    for (const auto station : {STATION, LEGACY_0, LEGACY_1})
    {
        After(microseconds += 10'000, [=, this] { Send(station, THE_AP, 2, {0, 0}); });
        After(microseconds += 10'000, [=, this] { Send(THE_AP, station, 2, {0, 0}); });
    }
    After(microseconds += 10'000,
          [this] { GetMac(THE_AP)->SetAttribute("BeaconGeneration", BooleanValue(false)); });
    After(microseconds += 10'000, [this] {
        m_origin = Simulator::Now();
        for (const auto who : {THE_AP, STATION, LEGACY_0, LEGACY_1})
        {
            Observe(who);
        }
        Script();
    });
    Simulator::Stop(MicroSeconds(microseconds + 20'000));
    Simulator::Run();

    Check();
    m_devices = {};
    Simulator::Destroy();
    Config::Reset();
}

void
NstrScriptedTest::After(int64_t microseconds, std::function<void()> action)
{
    Simulator::Schedule(MicroSeconds(microseconds), action);
}

void
NstrScriptedTest::Send(Who from, Who to, uint32_t packets, std::array<uint32_t, 2> counters)
{
    for (const auto link : GetMac(from)->GetLinkIds())
    {
        GetMac(from)->GetQosTxop(AC_BE)->StartBackoffNow(counters.at(link), link);
    }
    for (uint32_t count = 0; count < packets; ++count)
    {
        m_devices[from]->Send(Create<Packet>(PACKET_BYTES),
                              m_devices[to]->GetAddress(),
                              EXPERIMENTAL_ETHERTYPE);
    }
}

Ptr<WifiMac>
NstrScriptedTest::GetMac(Who who) const
{
    return m_devices[who]->GetMac();
}

uint32_t
NstrScriptedTest::GetReceived(Who who) const
{
    return m_received[who];
}

std::vector<NstrScriptedTest::Ppdu>
NstrScriptedTest::GetSent(Who who, WifiMacType type) const
{
    auto sent = m_sent[who];
    std::erase_if(sent, [type](const Ppdu& ppdu) { return ppdu.type != type; });
    return sent;
}

std::vector<NstrScriptedTest::Happening>
NstrScriptedTest::GetEvents(Who who, NstrEvent event) const
{
    std::vector<Happening> found;
    for (const auto& [kind, happening] : m_events[who])
    {
        if (kind == event)
        {
            found.push_back(happening);
        }
    }
    return found;
}

void
NstrScriptedTest::ExpectExpiry(Time time, int64_t setAtMicroseconds, uint32_t counter)
{
    // Counting starts at the link's next slot boundary.
    const auto earliest = MicroSeconds(setAtMicroseconds + 9 * counter);
    NS_TEST_EXPECT_MSG_GT_OR_EQ(time, earliest, "before the counter expired");
    NS_TEST_EXPECT_MSG_LT_OR_EQ(time, earliest + MicroSeconds(9), "after the counter expired");
}

void
NstrScriptedTest::ExpectEndTogether(const Ppdu& first, const Ppdu& second)
{
    NS_TEST_EXPECT_MSG_NE(+first.link, +second.link, "both are on one link");
    NS_TEST_EXPECT_MSG_LT_OR_EQ(Abs(first.end - second.end), MicroSeconds(8), "unaligned ends");
}

} // namespace ns3
