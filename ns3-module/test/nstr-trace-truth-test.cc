// SPDX-License-Identifier: GPL-2.0-only

// The trace's delays, losses and radios against what ns-3's own sources and sinks count.

#include "nstr-trace-files.h"
#include "nstr-user-network.h"

#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/nstr-manager.h"
#include "ns3/nstr-trace-helper.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue-scheduler.h"
#include "ns3/wifi-mac-queue.h"

#include <filesystem>
#include <set>

using namespace ns3;
using namespace ns3::tracefiles;

namespace
{

const Time START = MilliSeconds(300);

/// An AP and a station that know each other's addresses.
struct Pair
{
    explicit Pair(double distance = 2)
        : ap(network.AddAp("a", 0)),
          station(network.AddStation("a", distance))
    {
        network.FillArpCachesAfter(START);
    }

    /// Sends UDP for 200 ms, and notes when each packet was sent and how long it took.
    void Send(Ptr<WifiNetDevice> from, double mbps, Time start = START)
    {
        const auto sink = network.SendUdp(from,
                                          from == ap ? station : ap,
                                          mbps,
                                          start,
                                          start + MilliSeconds(200));
        from->GetNode()->GetApplication(0)->TraceConnectWithoutContext(
            "Tx",
            Callback<void, Ptr<const Packet>>(
                [this](auto packet) { sent[packet->GetUid()] = Now(); }));
        sink->TraceConnectWithoutContext(
            "Rx",
            Callback<void, Ptr<const Packet>, const Address&>([this](auto packet, auto&) {
                delaysNs.push_back((Now() - sent.at(packet->GetUid())).GetNanoSeconds());
            }));
    }

    std::map<uint64_t, Time> sent;
    std::vector<double> delaysNs;
    NstrUserNetwork network;
    Ptr<WifiNetDevice> ap;
    Ptr<WifiNetDevice> station;
};

/// Runs one of its methods as a test.
class TraceTruthTest : public TestCase
{
  public:
    TraceTruthTest(const std::string& name, std::function<void(TraceTruthTest&)> body)
        : TestCase(name),
          m_body(body)
    {
    }

    /// Long A-MPDUs on both links, in which packets leave early and wait behind lost ones.
    void DelaysAreTheSinks(uint32_t amsduBytes, double errorRate)
    {
        std::vector<double> sink;
        {
            Pair pair;
            pair.station->GetMac()->SetAttribute("BE_MaxAmsduSize", UintegerValue(amsduBytes));
            const auto losses = CreateObject<RateErrorModel>();
            losses->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
            losses->AssignStreams(0);
            pair.ap->GetPhy(0)->SetPostReceptionErrorModel(losses);
            Simulator::Schedule(START + MilliSeconds(5), [=] { losses->SetRate(errorRate); });
            pair.Send(pair.station, 45);
            NstrTraceHelper::Enable(m_folder, START);
            pair.network.Run(Seconds(0.7));
            sink = pair.delaysNs;
        }
        std::vector<double> traced;
        for (const auto& bin : ReadTable(m_folder + "/delays.csv"))
        {
            traced.insert(traced.end(),
                          std::stoul(bin.at("packets")),
                          std::stod(bin.at("delay_ns")));
        }
        NS_TEST_ASSERT_MSG_GT(sink.size(), 1000, "little traffic");
        NS_TEST_ASSERT_MSG_EQ(traced.size(), sink.size(), "packets");
        std::ranges::sort(sink);
        std::ranges::sort(traced);
        for (std::size_t rank = 0; rank < sink.size(); rank += 20)
        {
            // The width of a bin.
            NS_TEST_ASSERT_MSG_EQ_TOL(traced[rank], sink[rank], sink[rank] / 128, rank);
        }
        NS_TEST_EXPECT_MSG_EQ(Mentions(m_folder, "warnings"), false, "nothing waited above");
    }

    void KeepsAManagersWarning()
    {
        {
            NstrUserNetwork network;
            network.mac.SetPolicy("single-link");
            // The policy uses the first link, and the data may use only the second.
            const StringValue mapping("0,1,2,3,4,5,6,7 1");
            network.wifi.ConfigEhtOptions("TidToLinkMappingDl",
                                          mapping,
                                          "TidToLinkMappingUl",
                                          mapping);
            const auto ap = network.AddAp("a", 0);
            const auto station = network.AddStation("a", 2);
            network.SendUdp(station, ap, 5, START - MilliSeconds(50), Seconds(1));
            station->GetMac()->GetObject<NstrManager>()->TraceConnectWithoutContext(
                "Warning",
                Callback<void, std::string>([this](auto text) { m_warning = text; }));
            NstrTraceHelper::Enable(m_folder);
            network.Run(Seconds(1));
        }
        NS_TEST_ASSERT_MSG_NE(m_warning, "", "the queue did not stall");
        NS_TEST_EXPECT_MSG_EQ(Mentions(m_folder, "mld0: " + m_warning), true, m_warning);
    }

    void WarnsOfAQueueDisc()
    {
        {
            Config::SetDefault("ns3::WifiMacQueue::MaxSize", QueueSizeValue(QueueSize("50p")));
            Pair pair;
            pair.Send(pair.station, 100);
            NstrTraceHelper::Enable(m_folder, START);
            pair.network.Run(Seconds(0.4));
        }
        NS_TEST_EXPECT_MSG_EQ(Mentions(m_folder, "waited in a queue disc"), true, "no warning");
    }

    /// Runs until every packet has had its fate, and expects the trace to tell each in this flow.
    void ExpectLoss(std::unique_ptr<Pair> pair, const Row& flow)
    {
        NstrTraceHelper::Enable(m_folder);
        pair->network.Run(Seconds(0.8));
        const auto lost = pair->sent.size() - pair->delaysNs.size();
        pair.reset();
        const auto flows = ReadTable(m_folder + "/flows.csv");
        NS_TEST_ASSERT_MSG_GT(lost, 50, "little was lost, so the test shows little");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "dropped", flow), lost, "dropped");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "offered"),
                              Sum(flows, "delivered") + Sum(flows, "dropped"),
                              "every packet has one fate");
    }

    void LosesWithoutQueueDisc(bool uplink)
    {
        Config::SetDefault("ns3::WifiMacQueue::MaxSize", QueueSizeValue(QueueSize("50p")));
        auto pair = std::make_unique<Pair>();
        const auto from = uplink ? pair->station : pair->ap;
        // By name, since the suites do not link the traffic-control module.
        const auto layer =
            from->GetNode()->GetObject<Object>(TypeId::LookupByName("ns3::TrafficControlLayer"));
        StaticCast<TrafficControlLayer>(layer)->DeleteRootQueueDiscOnDevice(from);
        pair->Send(from, 100);
        // The AP's go into a flow to itself, as their receiver is not known.
        ExpectLoss(std::move(pair), {{"sender", uplink ? "mld0" : "ap"}, {"receiver", "ap"}});
    }

    /// As with a packet socket, nothing stops the packets before the MAC's queue.
    void LosesAtAFullQueue(const std::string& dropPolicy)
    {
        Config::SetDefault("ns3::WifiMacQueue::MaxSize", QueueSizeValue(QueueSize("200p")));
        auto pair = std::make_unique<Pair>();
        auto* const both = pair.get();
        // Releases differ in the class under which its default is set.
        both->station->GetMac()->GetMacQueueScheduler()->SetAttribute("DropPolicy",
                                                                      StringValue(dropPolicy));
        both->ap->GetMac()->TraceConnectWithoutContext(
            "MacRx",
            Callback<void, Ptr<const Packet>>([both](auto) { both->delaysNs.push_back(0); }));
        Simulator::Schedule(START, [both] {
            for (uint32_t i = 0; i < 300; ++i)
            {
                both->sent[i] = Now();
                both->station->Send(Create<Packet>(1000), both->ap->GetAddress(), 1);
            }
        });
        ExpectLoss(std::move(pair), {{"sender", "mld0"}, {"receiver", "ap"}});
    }

    void LosesWithoutAp()
    {
        auto pair = std::make_unique<Pair>(1000);
        pair->Send(pair->station, 10);
        ExpectLoss(std::move(pair), {{"sender", "mld0"}});
    }

    /// ARP keeps three packets while it asks.
    void LosesWhileArpResolves()
    {
        NstrTraceHelper::Enable(m_folder);
        uint64_t lost = 0;
        {
            Config::SetDefault("ns3::ArpL3Protocol::RequestJitter",
                               StringValue("ns3::ConstantRandomVariable[Constant=10]"));
            Pair pair;
            pair.Send(pair.station, 10, START - MilliSeconds(50));
            pair.network.Run(Seconds(0.6));
            lost = pair.sent.size() - pair.delaysNs.size();
        }
        NS_TEST_ASSERT_MSG_GT(lost, 5, "little was lost, so the test shows little");
        NS_TEST_EXPECT_MSG_EQ(Sum(ReadTable(m_folder + "/flows.csv"), "dropped"), lost, "dropped");
    }

    /// Only the stations that are out of each other's range may be said to miss a PPDU.
    void TellsWhoIsHidden(double distance, bool areHidden)
    {
        {
            NstrUserNetwork network;
            const auto ap = network.AddAp("a", 0);
            for (const auto x : {distance, -distance})
            {
                network.SendUdp(network.AddStation("a", x), ap, 10, START, Seconds(0.5));
            }
            ap->GetMac()->GetQosTxop(AC_BE)->SetAifsns({5, 5});
            NstrTraceHelper::Enable(m_folder, START);
            network.Run(Seconds(0.5));
        }
        std::set<std::string> missers;
        std::set<std::string> spaces;
        for (const auto& row : ReadTable(m_folder + "/radios.csv"))
        {
            if (row.at("fact") == "unsensed" && row.at("device") != "ap")
            {
                missers.insert(row.at("device"));
            }
            if (row.at("fact") == "aifs" && row.at("device") == "ap")
            {
                spaces.insert(row.at("value"));
            }
        }
        NS_TEST_EXPECT_MSG_EQ(missers.size(), (areHidden ? 2 : 0), "stations that missed a PPDU");
        NS_TEST_EXPECT_MSG_EQ(spaces.contains("61000"), true, "SIFS and five slots");
    }

    void KeepsEverySimulation()
    {
        const auto stale = m_folder + "/simulation-0002";
        // As an earlier execution of the program would have left it.
        for (const auto& folder : {stale, m_folder})
        {
            NstrTraceHelper::Enable(folder);
            NstrUserNetwork().Run(MilliSeconds(1));
        }
        NS_TEST_EXPECT_MSG_EQ(std::filesystem::exists(stale), false, "a stale trace is left");
        for (const auto milliseconds : {2, 3})
        {
            NstrTraceHelper::Enable(m_folder);
            NstrUserNetwork().Run(MilliSeconds(milliseconds));
        }
        NS_TEST_EXPECT_MSG_EQ(Mentions(m_folder, "1000000"), true, "the first");
        NS_TEST_EXPECT_MSG_EQ(Mentions(stale, "2000000"), true, "the second");
        NS_TEST_EXPECT_MSG_EQ(Mentions(m_folder + "/simulation-0003", "3000000"), true, "third");
    }

  private:
    void DoRun() override
    {
        m_folder = CreateTempDirFilename("trace");
        m_body(*this);
        std::filesystem::remove_all(m_folder);
    }

    std::function<void(TraceTruthTest&)> m_body;
    std::string m_folder;
    std::string m_warning;
};

/// The tests of the trace against ns-3's own counts.
class TraceTruthTestSuite : public TestSuite
{
  public:
    TraceTruthTestSuite()
        : TestSuite("nstr-trace-truth", Type::SYSTEM)
    {
        using Test = TraceTruthTest;
        const auto add = [this](const std::string& name, auto method, auto... arguments) {
            AddTestCase(new Test(name, [=](Test& test) { (test.*method)(arguments...); }));
        };
        add("Delays are the sink's", &Test::DelaysAreTheSinks, 0, 0.0);
        add("So they are with A-MSDUs", &Test::DelaysAreTheSinks, 3839, 0.0);
        add("And behind lost MPDUs", &Test::DelaysAreTheSinks, 0, 0.05);
        add("A manager's warning is kept", &Test::KeepsAManagersWarning);
        add("Waiting above the MAC gets a warning", &Test::WarnsOfAQueueDisc);
        add("Loss at a station without a queue disc", &Test::LosesWithoutQueueDisc, true);
        add("Loss at an AP without one", &Test::LosesWithoutQueueDisc, false);
        add("Loss of the newest packets at a full queue", &Test::LosesAtAFullQueue, "DropNewest");
        add("Loss of the oldest", &Test::LosesAtAFullQueue, "DropOldest");
        add("Loss at a station without an AP", &Test::LosesWithoutAp);
        add("Loss while ARP resolves", &Test::LosesWhileArpResolves);
        add("Hidden stations miss each other", &Test::TellsWhoIsHidden, 30.0, true);
        add("Near ones do not", &Test::TellsWhoIsHidden, 2.0, false);
        add("Each simulation of a program keeps its trace", &Test::KeepsEverySimulation);
    }
};

TraceTruthTestSuite g_traceTruthTestSuite;

} // namespace
