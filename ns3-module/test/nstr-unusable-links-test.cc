// SPDX-License-Identifier: GPL-2.0-only

// When one link is jammed, unmapped or not shared with the AP, the other carries on, or we say why.

#include "nstr-user-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/nstr-bridge.h"
#include "ns3/qos-txop.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

#include <iostream>
#include <sstream>

using namespace ns3;

namespace
{

constexpr auto Joined = &NstrUserNetwork::Joined;
/// Well under what one link carries.
constexpr double LOAD_MBPS = 8;

/// Takes over the standard error stream for as long as it lives.
class Warnings
{
  public:
    Warnings()
        : m_usual(std::cerr.rdbuf(m_text.rdbuf()))
    {
    }

    ~Warnings()
    {
        std::cerr.rdbuf(m_usual);
    }

    std::string Get() const
    {
        return m_text.str();
    }

  private:
    std::ostringstream m_text;
    std::streambuf* m_usual;
};

/// Sends a steady flow through a network that the test has prepared, and then disturbed.
class UnusableLinkTest : public TestCase
{
  public:
    using Step = std::function<void(NstrUserNetwork&)>;

    struct Plan
    {
        std::string policy;
        std::string parameters{};
        bool uplink{true};
        Step beforeAp{};
        Step beforeStation{};
        Step duringTraffic{};
        bool delivers{true};
        std::string warning{}; ///< part of the one that must be given; empty for none
    };

    UnusableLinkTest(const std::string& name, const Plan& plan)
        : TestCase(name + (plan.uplink ? ", uplink, " : ", downlink, ") + plan.policy),
          m_plan(plan)
    {
    }

  private:
    void DoRun() override
    {
        const Warnings warnings;
        NstrUserNetwork network;
        const auto take = [&network](const Step& step) { step ? step(network) : void(); };
        network.mac.SetPolicy(m_plan.policy, m_plan.parameters);
        take(m_plan.beforeAp);
        const auto ap = network.AddAp("bss", 0);
        take(m_plan.beforeStation);
        const auto station = network.AddStation("bss", 2);
        network.Join();
        const auto [from, to] = m_plan.uplink ? std::pair{station, ap} : std::pair{ap, station};
        // What is in flight when a link is jammed can stall ns-3 itself, so the flow pauses.
        network.SendUdp(from, to, LOAD_MBPS, Time{}, MilliSeconds(20));
        network.Run(MilliSeconds(30));
        take(m_plan.duringTraffic);
        const auto sink = network.SendUdp(from, to, LOAD_MBPS, Time{}, MicroSeconds(100'500));
        network.Run(MilliSeconds(130));

        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES,
                              (m_plan.delivers ? 100 : 0),
                              "packets");
        const auto text = warnings.Get();
        const bool isAsExpected =
            m_plan.warning.empty() ? text.empty() : text.find(m_plan.warning) != std::string::npos;
        NS_TEST_EXPECT_MSG_EQ(isAsExpected, true, "warnings: " << text);
    }

    Plan m_plan;
};

void
SetGain(int phy, double gainDb)
{
    Config::Set("/NodeList/*/DeviceList/*/$ns3::WifiNetDevice/Phys/" + std::to_string(phy) +
                    "/TxGain",
                DoubleValue(gainDb));
}

/// Leaves the link idle at both ends, but lets no frame get through.
void
PutOutOfRange(int phy)
{
    SetGain(phy, -100);
}

/// It keeps a link busy for `flood`, with gaps too short for a station's counter to move.
void
AddGreedyNeighbour(NstrUserNetwork& network, uint8_t band, Time flood)
{
    network.UseBands({band});
    const auto neighbour = network.AddAp("next-door", 4);
    const auto greedy = neighbour->GetMac()->GetQosTxop(AC_BE);
    greedy->SetAifsn(2);
    greedy->SetMinCw(0);
    greedy->SetMaxCw(0);
    network.SendUdp(neighbour, network.AddStation("next-door", 5), 40, Joined(), Joined() + flood);
}

class StarvationTest : public TestCase
{
  public:
    StarvationTest(const std::string& policy, std::vector<uint8_t> busyBands, bool isStarved)
        : TestCase("A queue beside a link that is never free, " + policy),
          m_policy(policy),
          m_busyBands(std::move(busyBands)),
          m_isStarved(isStarved)
    {
    }

  private:
    void DoRun() override
    {
        const Warnings warnings;
        NstrUserNetwork network;
        network.mac.SetPolicy(m_policy);
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        const auto flood = MilliSeconds(700);
        for (const auto band : m_busyBands)
        {
            AddGreedyNeighbour(network, band, flood);
        }
        network.Join();
        const auto sink = network.SendUdp(station, ap, 1, Time{}, Seconds(10));
        network.Run(MilliSeconds(50));
        const auto atFirst = sink->GetTotalRx();
        network.Run(flood - MilliSeconds(50));

        const auto text = warnings.Get();
        NS_TEST_EXPECT_MSG_EQ((sink->GetTotalRx() == atFirst), m_isStarved, "nothing delivered");
        const auto expected = "a queue is starved, because the policy " + m_policy;
        NS_TEST_EXPECT_MSG_EQ((text.find(expected) != std::string::npos), m_isStarved, text);
        NS_TEST_EXPECT_MSG_EQ(std::ranges::count(text, '\n'), m_isStarved, "warnings");
        network.Run(MilliSeconds(300));
        NS_TEST_EXPECT_MSG_GT(sink->GetTotalRx(), atFirst, "bytes once the link is free");
    }

    std::string m_policy;
    std::vector<uint8_t> m_busyBands;
    bool m_isStarved;
};

class ShortLifetimeTest : public TestCase
{
  public:
    ShortLifetimeTest()
        : TestCase("A packet that expires while the policy refuses it is told of at once")
    {
    }

  private:
    void DoRun() override
    {
        const Warnings warnings;
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        station->GetMac()->GetTxopQueue(AC_BE)->SetMaxDelay(MilliSeconds(20));
        AddGreedyNeighbour(network, 1, MilliSeconds(100));
        network.Join();
        network.SendUdp(station, ap, 1, Time{}, MilliSeconds(100));
        network.Run(MilliSeconds(100));
        NS_TEST_EXPECT_MSG_NE(warnings.Get().find("is starved"), std::string::npos, "warning");
    }
};

class ExpiredRequestTest : public TestCase
{
  public:
    ExpiredRequestTest()
        : TestCase("An ADDBA Request that expires does not block its flow for good")
    {
    }

  private:
    void DoRun() override
    {
        const Warnings warnings;
        NstrUserNetwork network;
        const auto [ap, station] = network.AddJoinedPair();
        // Shorter than the first attempt and its time-out.
        const auto queue = station->GetMac()->GetTxopQueue(AC_BE);
        queue->SetMaxDelay(MicroSeconds(250));
        PutOutOfRange(0);
        PutOutOfRange(1);
        network.SendUdp(station, ap, LOAD_MBPS, Time{}, MicroSeconds(1500));
        network.Run(MilliSeconds(30));
        SetGain(0, 0);
        SetGain(1, 0);
        queue->SetMaxDelay(MilliSeconds(500));
        const auto sink = network.SendUdp(station, ap, LOAD_MBPS, Time{}, MicroSeconds(100'500));
        network.Run(MilliSeconds(130));
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES, 100, "packets");
    }
};

class DeadThirdLinkTest : public TestCase
{
  public:
    DeadThirdLinkTest()
        : TestCase("A dead third link does not use up the packets that a holding pair leaves it")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network(3);
        const auto [ap, station] = network.AddJoinedPair();
        network.SendUdp(station, ap, LOAD_MBPS, Time{}, MilliSeconds(5));
        network.Run(MilliSeconds(10));
        PutOutOfRange(2);
        // So far apart that no packet wakes the pair for the one before it.
        const auto sink = network.SendUdp(station, ap, 0.16, Time{}, MilliSeconds(1010));
        network.Run(MilliSeconds(1050));
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES, 20, "packets");
    }
};

class SlicedHelperTest : public TestCase
{
  public:
    explicit SlicedHelperTest(bool hasOwnAssocManager)
        : TestCase(std::string("A helper that is copied into a WifiMacHelper says so") +
                   (hasOwnAssocManager ? ", with a chosen association manager" : "")),
          m_hasOwnAssocManager(hasOwnAssocManager)
    {
    }

  private:
    void DoRun() override
    {
        const Warnings warnings;
        {
            NstrUserNetwork network;
            network.AddAp("bss", 0);
            if (m_hasOwnAssocManager)
            {
                network.mac.SetAssocManager("ns3::WifiDefaultAssocManager");
                network.mac.SetType("ns3::StaWifiMac");
            }
            WifiMacHelper copy = network.mac;
            network.AddStation("bss", 2, 0, &copy);
            network.Run(MilliSeconds(1));
        }
        const auto text = warnings.Get();
        NS_TEST_EXPECT_MSG_NE(text.find("copied into a WifiMacHelper"), std::string::npos, text);
        NS_TEST_EXPECT_MSG_EQ(std::ranges::count(text, '\n'), 1, text);
    }

    bool m_hasOwnAssocManager;
};

class LostPrimaryLinkTest : public TestCase
{
  public:
    LostPrimaryLinkTest()
        : TestCase("A station that loses a mobile AP's beacons says so, and comes back")
    {
    }

  private:
    void DoRun() override
    {
        const Warnings warnings;
        NstrUserNetwork network;
        network.mac.SetMobileAp();
        Config::SetDefault("ns3::StaWifiMac::MaxMissedBeacons", UintegerValue(2));
        const auto [ap, station] = network.AddJoinedPair();
        // Packets that have been tried are still expiring when the association ends.
        network.SendUdp(station, ap, LOAD_MBPS, Time{}, MilliSeconds(300));
        network.Run(MilliSeconds(20));
        PutOutOfRange(0);
        network.Run(MilliSeconds(900));
        const auto text = warnings.Get();
        NS_TEST_EXPECT_MSG_NE(text.find("beacons on link 0 only"), std::string::npos, text);

        SetGain(0, 0);
        network.Run(Joined());
        network.Join();
        const auto sink = network.SendUdp(station, ap, LOAD_MBPS, Time{}, MicroSeconds(100'500));
        network.Run(MilliSeconds(130));
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES, 100, "packets");
    }
};

class UnusableLinksSuite : public TestSuite
{
  public:
    UnusableLinksSuite()
        : TestSuite("nstr-unusable-links", Type::SYSTEM)
    {
        for (const bool uplink : {true, false})
        {
            for (const auto& policy : nstr::built_in_policies())
            {
                AddNoise({.policy = std::string(policy), .uplink = uplink});
            }
            for (const auto policy : {"wait", "async", "single-link", "adaptive"})
            {
                AddBands({.policy = policy, .uplink = uplink});
                AddMapping({.policy = policy, .uplink = uplink});
            }
            Add("Noise on the only link that the policy uses",
                {.policy = "single-link",
                 .parameters = "link=1",
                 .uplink = uplink,
                 .duringTraffic = Jam(1),
                 .delivers = false,
                 .warning = "link 1 is jammed by noise"});
            Add("The only link that the policy uses is out of range",
                {.policy = "single-link",
                 .uplink = uplink,
                 .duringTraffic = [](auto&) { PutOutOfRange(0); },
                 .delivers = false,
                 .warning = "link 0 gets no answer"});
        }
        Add("A pair that is not set up, beside a third link",
            {.policy = "wait",
             .beforeStation =
                 [](auto& network) {
                     network.UseBands({0, 1, 2});
                     network.mac.SetStationManager("SecondPhy", UintegerValue(2));
                 },
             .warning = "works as an STR station"});
        Add("EMLSR that is allowed but never entered",
            {.policy = "wait",
             .beforeStation =
                 [](auto& network) {
                     network.wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(true));
                 },
             .warning = "works as an STR station"});
        AddTestCase(new StarvationTest("wait", {1}, true));
        AddTestCase(new StarvationTest("conservative", {0, 1}, true));
        AddTestCase(new StarvationTest("adaptive", {1}, false));
        AddTestCase(new ShortLifetimeTest);
        AddTestCase(new ExpiredRequestTest);
        AddTestCase(new DeadThirdLinkTest);
        AddTestCase(new SlicedHelperTest(false));
        AddTestCase(new SlicedHelperTest(true));
        AddTestCase(new LostPrimaryLinkTest);
    }

  private:
    using Plan = UnusableLinkTest::Plan;

    static UnusableLinkTest::Step Jam(double dutyCycle)
    {
        return [dutyCycle](auto& network) { network.Jam(1, dutyCycle); };
    }

    void Add(const std::string& name, const Plan& plan)
    {
        AddTestCase(new UnusableLinkTest(name, plan));
    }

    void AddNoise(Plan plan)
    {
        plan.duringTraffic = Jam(1);
        Add("Steady noise", plan);
        plan.duringTraffic = Jam(0.99);
        Add("Noise with pauses too short to use", plan);
    }

    void AddBands(Plan plan)
    {
        using Bands = std::vector<uint8_t>;
        for (const auto& [name, ap, station] :
             {std::tuple{"A tri-band AP", Bands{2, 0, 1}, Bands{0, 1}},
              {"Bands in another order", Bands{0, 1}, Bands{1, 0}},
              {"One band in common", Bands{2, 1}, Bands{0, 1}},
              {"An AP with one link", Bands{1}, Bands{0, 1}}})
        {
            plan.beforeAp = [bands = ap](auto& network) { network.UseBands(bands); };
            plan.beforeStation = [bands = station](auto& network) {
                // A control rate that 2.4 GHz lacks, to which association may yet move a link.
                network.wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                                     "DataMode",
                                                     StringValue("EhtMcs3"));
                network.UseBands(bands);
            };
            Add(name, plan);
        }
    }

    void AddMapping(Plan plan)
    {
        plan.beforeAp = [](auto& network) {
            const StringValue secondLinkOnly("0,1,2,3,4,5,6,7 1");
            network.wifi.ConfigEhtOptions("TidToLinkMappingDl",
                                          secondLinkOnly,
                                          "TidToLinkMappingUl",
                                          secondLinkOnly);
        };
        plan.delivers = plan.policy != "single-link";
        plan.warning = plan.delivers ? "" : "link 0 does not have that TID mapped";
        Add("All TIDs on link 1", plan);
    }
} g_unusableLinksSuite;

} // namespace
