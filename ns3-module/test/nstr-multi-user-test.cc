// SPDX-License-Identifier: GPL-2.0-only

// OFDMA, triggers and the other things that an ordinary program may ask for, judged by its sinks.

#include "nstr-user-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/nstr-manager.h"
#include "ns3/rr-multi-user-scheduler.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/wifi-ack-manager.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"

#include <map>

using namespace ns3;

namespace
{

/// A user's scheduler, which sends each trigger frame to half of the stations.
class HalvingScheduler : public RrMultiUserScheduler
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::NstrTestHalvingScheduler")
                                .SetParent<RrMultiUserScheduler>()
                                .AddConstructor<HalvingScheduler>();
        return tid;
    }

    static inline uint32_t questions = 0;

  protected:
    bool CanSolicitStaInBasicTf(const MasterInfo& info) const override
    {
        return (info.aid + ++questions / 3) % 2 == 0 &&
               RrMultiUserScheduler::CanSolicitStaInBasicTf(info);
    }
};

/// What has happened in a network of one AP and some stations.
struct Outcome
{
    std::vector<double> shares;           ///< of each flow's packets that have arrived
    std::map<NstrEvent, uint32_t> events; ///< of all devices
    uint32_t multiUser{0};                ///< downlink PPDUs with several users
    uint32_t triggered{0};                ///< PPDUs with data in answer to a trigger frame
};

class MultiUserTest : public TestCase
{
  public:
    using Body = std::function<void(MultiUserTest&, NstrUserNetwork&)>;

    MultiUserTest(const std::string& name, Body body)
        : TestCase(name),
          m_body(body)
    {
    }

    /// Offers three stations so many Mbit/s each for 150 ms, and lets the queues drain.
    Outcome Play(NstrUserNetwork& network, double upMbps, double downMbps)
    {
        m_outcome = {};
        const auto ap = network.AddAp("bss", 0);
        Watch(ap);
        std::vector<std::pair<Ptr<PacketSink>, double>> sinks;
        const auto start = network.Joined();
        const auto duration = MilliSeconds(150);
        for (const auto x : {2, 3, 4})
        {
            const auto station = network.AddStation("bss", x);
            Watch(station);
            for (const auto& [from, to, mbps] :
                 {std::tuple{station, ap, upMbps}, std::tuple{ap, station, downMbps}})
            {
                if (mbps > 0)
                {
                    const auto packets =
                        std::floor(mbps * 1e6 * duration.GetSeconds() / 8 / network.PACKET_BYTES);
                    const auto first = start + MilliSeconds(sinks.size());
                    sinks.emplace_back(network.SendUdp(from, to, mbps, first, first + duration),
                                       packets * network.PACKET_BYTES);
                }
            }
        }
        network.FillArpCachesAfter(start);
        network.Run(start + duration + MilliSeconds(150));
        for (const auto& [sink, bytes] : sinks)
        {
            m_outcome.shares.push_back(sink->GetTotalRx() / bytes);
        }
        return m_outcome;
    }

    void Expect(bool holds, const std::string& what)
    {
        NS_TEST_EXPECT_MSG_EQ(holds, true, what);
    }

    void ExpectAllArrive(const Outcome& outcome)
    {
        // The last packet may fall on the instant in which its source stops.
        for (const auto share : outcome.shares)
        {
            NS_TEST_EXPECT_MSG_GT(share, 0.98, "share of a flow that has arrived");
        }
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        m_body(*this, network);
    }

    void Watch(Ptr<WifiNetDevice> device)
    {
        if (const auto manager = device->GetMac()->GetObject<NstrManager>())
        {
            manager->TraceConnectWithoutContext(
                "Event",
                Callback<void, uint8_t, NstrEvent>(
                    [this](uint8_t, NstrEvent event) { ++m_outcome.events[event]; }));
        }
        for (const auto& phy : device->GetPhys())
        {
            phy->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                    [this](WifiConstPsduMap psdus, WifiTxVector txVector, double) {
                        m_outcome.multiUser += psdus.size() > 1;
                        m_outcome.triggered +=
                            txVector.IsUlMu() && psdus.begin()->second->GetHeader(0).HasData();
                    }));
        }
    }

    Body m_body;
    Outcome m_outcome;
};

void
Schedule(NstrUserNetwork& network, bool triggers, TypeId type = RrMultiUserScheduler::GetTypeId())
{
    network.mac.SetMultiUserScheduler(type.GetName(),
                                      "EnableUlOfdma",
                                      BooleanValue(triggers),
                                      "EnableBsrp",
                                      BooleanValue(false),
                                      "AccessReqInterval",
                                      TimeValue(MilliSeconds(triggers ? 1 : 0)));
    network.mac.SetFrameExchangeManager("SetQueueSize", BooleanValue(true));
    // A trigger frame at an EHT rate has symbols that are too long to end two together.
    network.wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                         "DataMode",
                                         StringValue("EhtMcs3"));
}

class MultiUserSuite : public TestSuite
{
  public:
    MultiUserSuite()
        : TestSuite("nstr-multi-user", Type::SYSTEM)
    {
        for (const std::string sequence :
             {"DL_MU_BAR_BA_SEQUENCE", "DL_MU_TF_MU_BAR", "DL_MU_AGGREGATE_TF"})
        {
            for (const bool protects : {false, true})
            {
                Add("The downlink with " + sequence + (protects ? " and MU-RTS" : ""),
                    [=](auto& test, auto& network) {
                        Schedule(network, false);
                        network.mac.SetAckManager("ns3::WifiDefaultAckManager",
                                                  "DlMuAckSequenceType",
                                                  StringValue(sequence));
                        network.mac.SetProtectionManager("ns3::WifiDefaultProtectionManager",
                                                         "EnableMuRts",
                                                         BooleanValue(protects));
                        const auto outcome = test.Play(network, 0, 14);
                        test.ExpectAllArrive(outcome);
                        test.Expect(outcome.multiUser > 10, "multi-user PPDUs");
                    });
            }
        }
        Add("Triggers on both links lose no packet", [](auto& test, auto& network) {
            Schedule(network, true);
            auto outcome = test.Play(network, 12, 1);
            test.ExpectAllArrive(outcome);
            test.Expect(outcome.triggered > 10, "triggered PPDUs");
            test.Expect(outcome.events[NstrEvent::TRIGGER_BOTH] > 3, "joint triggers");
        });
        Add("Joint triggers can be turned off", [](auto& test, auto& network) {
            Schedule(network, true);
            network.mac.SetApManager("TriggerBothLinks", BooleanValue(false));
            auto outcome = test.Play(network, 12, 1);
            test.Expect(outcome.triggered > 10, "triggered PPDUs");
            test.Expect(outcome.events[NstrEvent::TRIGGER_BOTH] == 0, "no joint trigger");
        });
        Add("A user's own scheduler", [](auto& test, auto& network) {
            Schedule(network, true, HalvingScheduler::GetTypeId());
            const auto outcome = test.Play(network, 8, 4);
            test.ExpectAllArrive(outcome);
            test.Expect(outcome.triggered > 10 && HalvingScheduler::questions > 10, "it is used");
        });
        Add("Assisted recovery", [](auto& test, auto& network) {
            network.mac.SetPolicy("async");
            network.mac.SetStationManager("AssistedRecovery", BooleanValue(true));
            auto outcome = test.Play(network, 14, 0);
            test.ExpectAllArrive(outcome);
            test.Expect(outcome.events[NstrEvent::ASSIST] > 5, "triggers that assist");
            test.Expect(outcome.triggered > 5, "answers to them");
        });
        for (const bool withholds : {true, false})
        {
            Add(withholds ? "A harmful CTS is withheld" : "Or it is not",
                [=](auto& test, auto& network) {
                    Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold",
                                       StringValue("0"));
                    network.mac.SetApManager("KnowsNstr", BooleanValue(false));
                    network.mac.SetStationManager("WithholdAnswers", BooleanValue(withholds));
                    auto outcome = test.Play(network, 0, 20);
                    test.Expect(withholds == (outcome.events[NstrEvent::WITHHOLD] > 0), "events");
                });
        }
        Add("A mobile AP", [](auto& test, auto& network) {
            network.mac.SetMobileAp();
            auto outcome = test.Play(network, 7, 7);
            test.ExpectAllArrive(outcome);
            test.Expect(outcome.events[NstrEvent::SYNC_START] > 20, "starts on both links");
        });
        Add("split keeps off a mobile AP's second link", [](auto& test, auto& network) {
            network.mac.SetMobileAp();
            network.mac.SetPolicy("split");
            test.ExpectAllArrive(test.Play(network, 3, 3));
        });
        Add("A BaThreshold that is changed during the run stays so", [](auto& test, auto& network) {
            network.mac.SetAckManager("ns3::WifiDefaultAckManager", "BaThreshold", DoubleValue(1));
            const auto [ap, station] = network.AddJoinedPair();
            const auto acks = station->GetMac()->GetFrameExchangeManager(0)->GetAckManager();
            network.SendUdp(station, ap, 60, Time{}, MilliSeconds(60));
            network.Run(MilliSeconds(30));
            acks->SetAttribute("BaThreshold", DoubleValue(0.5));
            network.Run(MilliSeconds(30));
            DoubleValue threshold;
            acks->GetAttribute("BaThreshold", threshold);
            test.Expect(network.GetUplinkOverlaps(station).count > 5, "starts on both links");
            test.Expect(threshold.Get() == 0.5, "the new threshold");
        });
        for (const std::string policy : {"wait", "async", "aware"})
        {
            Add("A legacy rate under " + policy, [=](auto& test, auto& network) {
                network.mac.SetPolicy(policy);
                network.wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
                test.ExpectAllArrive(test.Play(network, 1, 0.5));
            });
            Add("Delayed acknowledgment under " + policy, [=](auto& test, auto& network) {
                network.mac.SetPolicy(policy);
                network.mac.SetAckManager("ns3::WifiDefaultAckManager",
                                          "BaThreshold",
                                          DoubleValue(1));
                test.ExpectAllArrive(test.Play(network, 7, 7));
            });
        }
    }

  private:
    void Add(const std::string& name, MultiUserTest::Body body)
    {
        AddTestCase(new MultiUserTest(name, body));
    }
} g_multiUserSuite;

} // namespace
