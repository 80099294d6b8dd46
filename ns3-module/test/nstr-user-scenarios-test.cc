// SPDX-License-Identifier: GPL-2.0-only

// NSTR among the things that users' scenarios contain.

#include "nstr-user-network.h"

#include "ns3/config.h"
#include "ns3/mobility-model.h"
#include "ns3/nstr-compat.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"

using namespace ns3;

namespace
{

/// More than the links can carry together.
constexpr double FLOOD_MBPS = 110;

constexpr auto Joined = &NstrUserNetwork::Joined;

class UserScenarioTest : public TestCase
{
  public:
    using Body = void (UserScenarioTest::*)();

    UserScenarioTest(const std::string& name,
                     Body body,
                     const std::string& policy,
                     const std::string& rateControl = "")
        : TestCase(name + " under " + policy),
          m_body(body),
          m_policy(policy),
          m_rateControl(rateControl)
    {
    }

    void LightUdpArrivesWhole()
    {
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        std::vector<Ptr<PacketSink>> sinks;
        // A packet every 4 ms, and time for 50 of them.
        const auto stop = Joined() + MilliSeconds(202);
        for (const auto x : {2, 3})
        {
            const auto station = network.AddStation("bss", x);
            sinks.push_back(network.SendUdp(station, ap, 2, Joined(), stop));
            sinks.push_back(network.SendUdp(ap, station, 2, Joined(), stop));
        }
        network.FillArpCachesAfter(Joined());
        network.Run(stop + MilliSeconds(100));
        for (const auto& sink : sinks)
        {
            NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx(), 50 * network.PACKET_BYTES, "bytes of a flow");
        }
    }

    void SaturatedUdpUsesBothLinks()
    {
        for (const bool uplink : {true, false})
        {
            NstrUserNetwork network;
            network.mac.SetPolicy(m_policy);
            const auto ap = network.AddAp("bss", 0);
            const auto station = network.AddStation("bss", 2);
            const auto duration = MilliSeconds(200);
            const auto stop = Joined() + duration;
            const auto sink = uplink ? network.SendUdp(station, ap, FLOOD_MBPS, Joined(), stop)
                                     : network.SendUdp(ap, station, FLOOD_MBPS, Joined(), stop);
            network.Run(stop);
            const auto mbps = sink->GetTotalRx() * 8e-6 / duration.GetSeconds();
            NS_TEST_EXPECT_MSG_GT(mbps, network.LINK_MBPS, "more than one link could carry");
            uplink ? ExpectSynchronous(network.GetUplinkOverlaps(station))
                   : ExpectAligned(network.GetDownlinkOverlaps(station));
        }
    }

    void TcpFinishesBothWays()
    {
        constexpr uint64_t BYTES = 600'000;
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        const auto up = network.SendTcp(station, ap, BYTES, Joined());
        const auto down = network.SendTcp(ap, station, BYTES, Joined() + MilliSeconds(20));
        // Less than TCP's shortest time-out, so a stalled queue cannot go unnoticed.
        network.Run(Joined() + MilliSeconds(900));
        NS_TEST_EXPECT_MSG_EQ(up->GetTotalRx(), BYTES, "uplink transfer");
        NS_TEST_EXPECT_MSG_EQ(down->GetTotalRx(), BYTES, "downlink transfer");
        ExpectSynchronous(network.GetUplinkOverlaps(station));
        ExpectAligned(network.GetDownlinkOverlaps(station));
    }

    void RatesFollowAMovingStation()
    {
        NstrUserNetwork network;
        network.wifi.SetRemoteStationManager(m_rateControl);
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", -10, 60);
        const auto stop = Joined() + MilliSeconds(400);
        const auto up = network.SendUdp(station, ap, 40, Joined(), stop);
        const auto down = network.SendUdp(ap, station, 40, Joined() + MilliSeconds(20), stop);
        // An ARP request that collides with the uplink is lost on both links, for a second.
        network.FillArpCachesAfter(Joined());
        network.Run(stop);
        NS_TEST_EXPECT_MSG_GT(network.GetModes(station).size(), 1, "rates that the station used");
        NS_TEST_EXPECT_MSG_GT(up->GetTotalRx(), 0, "uplink bytes");
        NS_TEST_EXPECT_MSG_GT(down->GetTotalRx(), 0, "downlink bytes");
        ExpectSynchronous(network.GetUplinkOverlaps(station));
        ExpectAligned(network.GetDownlinkOverlaps(station));
    }

    void TwoBssesShareTheLinks()
    {
        NstrUserNetwork network;
        const auto stop = Joined() + MilliSeconds(400);
        std::vector<Ptr<WifiNetDevice>> stations;
        std::vector<Ptr<PacketSink>> sinks;
        for (const auto& [ssid, x] : {std::pair{"east", 4}, std::pair{"west", -4}})
        {
            const auto ap = network.AddAp(ssid, x);
            stations.push_back(network.AddStation(ssid, 2 * x));
            sinks.push_back(network.SendUdp(stations.back(), ap, 20, Joined(), stop));
            sinks.push_back(network.SendUdp(ap, stations.back(), 20, Joined(), stop));
        }
        network.FillArpCachesAfter(Joined());
        network.Run(stop);
        for (const auto& sink : sinks)
        {
            NS_TEST_EXPECT_MSG_GT(sink->GetTotalRx(), 0, "bytes of a flow");
        }
        for (const auto& station : stations)
        {
            ExpectSynchronous(network.GetUplinkOverlaps(station));
            ExpectAligned(network.GetDownlinkOverlaps(station));
        }
    }

    /// A legacy station's RTS frames collide with one half of some synchronous starts.
    void ExpiryAfterALostRtsLeavesNoGap()
    {
        NstrUserNetwork network;
        Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(0));
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(MilliSeconds(20)));
        const auto ap = network.AddAp("bss", 0);
        const auto stop = Joined() + MilliSeconds(1000);
        std::vector<Ptr<PacketSink>> sinks;
        for (const auto x : {2, -2})
        {
            sinks.push_back(network.SendUdp(network.AddStation("bss", x), ap, 60, Joined(), stop));
        }
        network.UseBands({0});
        network.SendUdp(network.AddStation("bss", 1), ap, 1, Joined(), stop);
        network.FillArpCachesAfter(Joined());
        network.Run(stop - MilliSeconds(300));
        const std::array before{sinks[0]->GetTotalRx(), sinks[1]->GetTotalRx()};
        network.Run(MilliSeconds(300));
        for (const auto index : {0, 1})
        {
            NS_TEST_EXPECT_MSG_GT(sinks[index]->GetTotalRx(), before[index], "bytes at the end");
        }
    }

    void AStationIsCreatedLate()
    {
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        network.SendUdp(network.AddStation("bss", 2), ap, 5, Joined(), Seconds(10));
        network.Run(Joined() + MilliSeconds(50));
        ExpectService(network, ap, network.AddStation("bss", 3));
    }

    void AStationLeavesAndReturns()
    {
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        const auto mobility = station->GetNode()->GetObject<MobilityModel>();
        const auto leaves = Joined() + MilliSeconds(50);
        network.SendUdp(station, ap, 20, Joined(), leaves + MilliSeconds(20));
        network.Run(leaves);

        mobility->SetPosition({5000, 0, 0});
        network.Run(Seconds(1.5));
        const auto mac = DynamicCast<StaWifiMac>(station->GetMac());
        NS_TEST_ASSERT_MSG_EQ(mac->IsAssociated(), false, "association after ten missed beacons");

        mobility->SetPosition({2, 0, 0});
        network.Run(Seconds(1)); // ns-3 takes this long to associate again, with or without NSTR
        ExpectService(network, ap, station);
    }

    void AThirdLinkIsFree()
    {
        NstrUserNetwork network(3);
        network.mac.SetStationManager("FirstPhy", UintegerValue(0), "SecondPhy", UintegerValue(2));
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        // Three links' A-MPDUs must fit into the one Block Ack window.
        ap->GetMac()->SetMpduBufferSize(256);
        station->GetMac()->SetMpduBufferSize(256);
        const auto turn = Joined() + MilliSeconds(150);
        const auto stop = turn + MilliSeconds(250);
        network.SendUdp(station, ap, FLOOD_MBPS, Joined(), turn);
        network.SendUdp(ap, station, FLOOD_MBPS, turn, stop);
        network.Run(stop);
        ExpectSynchronous(network.GetUplinkOverlaps(station, 0, 2));
        ExpectAligned(network.GetDownlinkOverlaps(station, 0, 2));
        for (const auto& free :
             {network.GetUplinkOverlaps(station, 0, 1), network.GetDownlinkOverlaps(station, 0, 1)})
        {
            NS_TEST_EXPECT_MSG_GT(free.worstEndGap, MicroSeconds(100), "ends beside the free link");
        }
    }

  private:
    void DoRun() override
    {
        Config::SetDefault("ns3::NstrManager::Policy", StringValue(m_policy));
        (this->*m_body)();
    }

    /// The station must associate from now on, and then be served as NSTR in both directions.
    void ExpectService(NstrUserNetwork& network, Ptr<WifiNetDevice> ap, Ptr<WifiNetDevice> station)
    {
        const auto turn = Joined() + MilliSeconds(100);
        const auto stop = turn + MilliSeconds(200);
        const auto up = network.SendUdp(station, ap, 60, Joined(), turn);
        const auto down = network.SendUdp(ap, station, 60, turn, stop);
        network.FillArpCachesAfter(turn);
        network.Run(stop);
        NS_TEST_EXPECT_MSG_GT(up->GetTotalRx(), 0, "uplink bytes");
        NS_TEST_EXPECT_MSG_GT(down->GetTotalRx(), 0, "downlink bytes");
        ExpectSynchronous(network.GetUplinkOverlaps(station));
        ExpectAligned(network.GetDownlinkOverlaps(station));
    }

    void ExpectAligned(const NstrUserNetwork::Overlaps& overlaps)
    {
        if (m_policy == "wait") // the others may do without
        {
            NS_TEST_EXPECT_MSG_GT(overlaps.count, 0, "overlapping PPDUs");
        }
        NS_TEST_EXPECT_MSG_LT_OR_EQ(overlaps.worstEndGap,
                                    MicroSeconds(8),
                                    "gap between their ends");
    }

    void ExpectSynchronous(const NstrUserNetwork::Overlaps& overlaps)
    {
        ExpectAligned(overlaps);
        NS_TEST_EXPECT_MSG_LT_OR_EQ(overlaps.worstStartGap, MicroSeconds(4), "gap between starts");
    }

    Body m_body;
    std::string m_policy;
    std::string m_rateControl;
};

class UserScenarioSuite : public TestSuite
{
  public:
    UserScenarioSuite()
        : TestSuite("nstr-user-scenarios", Type::SYSTEM)
    {
        for (const auto policy : {"wait", "adaptive", "pifs"})
        {
            Add("Saturated UDP uses both links", &Test::SaturatedUdpUsesBothLinks, policy);
        }
        Add("Expiry after a lost RTS leaves no gap", &Test::ExpiryAfterALostRtsLeavesNoGap, "wait");
        std::vector<std::string> managers{"Ideal", "ThompsonSampling"};
        if (NstrHasWorkingMinstrelHt(NSTR_NS3_VERSION))
        {
            managers.emplace_back("MinstrelHt");
        }
        for (const auto policy : {"wait", "async", "single-link", "adaptive"})
        {
            Add("Light UDP traffic arrives whole", &Test::LightUdpArrivesWhole, policy);
            Add("TCP finishes in both directions", &Test::TcpFinishesBothWays, policy);
            for (const auto& manager : managers)
            {
                AddTestCase(new Test(manager + " rates follow a moving station",
                                     &Test::RatesFollowAMovingStation,
                                     policy,
                                     "ns3::" + manager + "WifiManager"));
            }
            Add("Two BSSs share the links", &Test::TwoBssesShareTheLinks, policy);
            Add("A station is created late", &Test::AStationIsCreatedLate, policy);
            Add("A station leaves and returns", &Test::AStationLeavesAndReturns, policy);
            Add("A third link is free", &Test::AThirdLinkIsFree, policy);
        }
    }

  private:
    using Test = UserScenarioTest;

    void Add(const std::string& name, Test::Body body, const std::string& policy)
    {
        AddTestCase(new Test(name, body, policy));
    }
} g_userScenarioSuite;

} // namespace
