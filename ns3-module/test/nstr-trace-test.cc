// SPDX-License-Identifier: GPL-2.0-only

// NstrTraceHelper in scenarios that a user might write.

#include "nstr-trace-files.h"
#include "nstr-user-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/nstr-bridge.h"
#include "ns3/nstr-compat.h"
#include "ns3/nstr-error.h"
#include "ns3/nstr-trace-helper.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-tx-stats-helper.h"

#include <filesystem>
#include <functional>

using namespace ns3;

namespace
{

/// The trace's payload includes the IP and UDP headers.
constexpr uint64_t TRACED_BYTES = NstrUserNetwork::PACKET_BYTES + 20 + 8;

using namespace ns3::tracefiles;

/// Runs one of its methods as a test.
class TraceTest : public TestCase
{
  public:
    TraceTest(const std::string& name, std::function<void(TraceTest&)> body)
        : TestCase(name),
          m_body(body)
    {
    }

    /// The queues drain before the end, so every byte that crossed the air has reached its socket.
    void CountsWhatTheSocketsReceive(const std::string& policy, uint32_t amsduBytes)
    {
        uint64_t uplinkPackets = 0;
        uint64_t downlinkPackets = 0;
        uint64_t acknowledged = 0;
        {
            NstrUserNetwork network;
            network.mac.SetPolicy(policy);
            // The RTS of medium sync recovery would keep data from being lost.
            network.mac.SetStationManager("MediumSyncDelay", TimeValue(Time{}));
            const auto ap = network.AddAp("a", 0);
            const auto near = network.AddStation("a", 2);
            const auto far = network.AddStation("a", -4);
            for (const auto& device : {ap, near, far})
            {
                device->GetMac()->SetAttribute("BE_MaxAmsduSize", UintegerValue(amsduBytes));
            }
            // ARP would be payload that no socket gets.
            network.FillArpCachesAfter(MilliSeconds(290));
            const auto send = [&](auto from, auto to) {
                return network.SendUdp(from, to, 25, MilliSeconds(300), MilliSeconds(500));
            };
            // After a drop, ns-3 moves the receiver's window on only when it has more to send.
            const auto flush = [&](auto from, auto to) {
                return network.SendUdp(from, to, 1, MilliSeconds(1300), MilliSeconds(1350));
            };
            const std::array uplink{send(near, ap), send(far, ap), flush(near, ap), flush(far, ap)};
            const std::array downlink{send(ap, near), flush(ap, near)};
            WifiTxStatsHelper statistics;
            statistics.Enable(NodeContainer::GetGlobal());
            NstrTraceHelper::Enable(m_folder);
            network.Run(Seconds(1.5));

            const auto count = [](const auto& sinks) {
                uint64_t bytes = 0;
                for (const auto& sink : sinks)
                {
                    bytes += sink->GetTotalRx();
                }
                return bytes / NstrUserNetwork::PACKET_BYTES;
            };
            uplinkPackets = count(uplink);
            downlinkPackets = count(downlink);
            acknowledged = statistics.GetSuccesses();
        }
        const auto ppdus = ReadTable(m_folder + "/ppdus.csv");
        const auto flows = ReadTable(m_folder + "/flows.csv");
        const auto packets = uplinkPackets + downlinkPackets;
        NS_TEST_ASSERT_MSG_GT(std::min(uplinkPackets, downlinkPackets), 300, "little traffic");
        NS_TEST_EXPECT_MSG_GT(Sum(ppdus, "mpdus", {{"frame", "data"}}),
                              Sum(ppdus, "received_mpdus", {{"frame", "data"}}),
                              "nothing was lost, so the test shows little");
        NS_TEST_EXPECT_MSG_EQ(Sum(ppdus, "delivered_bytes", {{"receiver", "ap"}}),
                              uplinkPackets * TRACED_BYTES,
                              "uplink bytes");
        NS_TEST_EXPECT_MSG_EQ(Sum(ppdus, "delivered_bytes", {{"sender", "ap"}}),
                              downlinkPackets * TRACED_BYTES,
                              "downlink bytes");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "delivered"), packets, "delivered packets");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "offered"), packets + Sum(flows, "dropped"), "offered");
        if (amsduBytes == 0)
        {
            // That helper counts MPDUs, which are packets only without A-MSDUs.
            NS_TEST_EXPECT_MSG_EQ_TOL(1.0 * acknowledged, packets, 0.01 * packets, "ns-3's count");
        }
    }

    void NumbersAScanningLinkAsItsApDoes()
    {
        {
            NstrTraceHelper::Enable(m_folder);
            NstrUserNetwork network;
            network.AddAp("a", 0);
            Config::SetDefault("ns3::StaWifiMac::ActiveProbing", BooleanValue(true));
            network.UseBands({1});
            network.AddStation("a", 1);
            network.Run(MilliSeconds(200));
        }
        const auto ppdus = ReadTable(m_folder + "/ppdus.csv");
        const Row probes{{"sender", "sld0"}, {"receiver", "broadcast"}, {"frame", "management"}};
        NS_TEST_EXPECT_MSG_GT(Sum(ppdus, "mpdus", probes), 0, "Probe Requests");
        NS_TEST_EXPECT_MSG_EQ(Sum(ppdus, "mpdus", {{"sender", "sld0"}, {"link", "0"}}),
                              0,
                              "link 0");
    }

    void NamesEveryDeviceAndLink()
    {
        {
            NstrTraceHelper::Enable(m_folder, MilliSeconds(200));
            NstrUserNetwork network(3);
            const auto first = network.AddAp("a", 0);
            const auto second = network.AddAp("b", 6);
            const auto early = network.AddStation("a", 1);
            network.SendUdp(early, first, 30, MilliSeconds(300), MilliSeconds(400));
            network.Run(MilliSeconds(400));
            const auto late = network.AddStation("b", 5);
            network.SendUdp(second, late, 30, MilliSeconds(300), MilliSeconds(400));
            network.Run(MilliSeconds(450));
        }
        const auto ppdus = ReadTable(m_folder + "/ppdus.csv");
        for (const auto* link : {"0", "1", "2"})
        {
            const Row uplink{{"sender", "mld0"}, {"receiver", "ap"}, {"link", link}};
            const Row downlink{{"sender", "ap1"}, {"receiver", "mld1"}, {"link", link}};
            NS_TEST_EXPECT_MSG_GT(Sum(ppdus, "delivered_bytes", uplink), TRACED_BYTES, link);
            NS_TEST_EXPECT_MSG_GT(Sum(ppdus, "delivered_bytes", downlink), TRACED_BYTES, link);
        }
        NS_TEST_EXPECT_MSG_GT(std::stoull(ppdus.at(0).at("end_ns")), 200'000'000, "before start");
        NS_TEST_EXPECT_MSG_EQ(std::filesystem::exists(m_folder + "/run.json"), true, "unfinished");
    }

    void CountsWhatExpiresAsDropped()
    {
        {
            NstrUserNetwork network;
            const auto ap = network.AddAp("a", 0);
            const auto station = network.AddStation("a", 2);
            station->GetMac()->GetTxopQueue(AC_BE)->SetMaxDelay(MilliSeconds(15));
            network.SendUdp(station, ap, 150, MilliSeconds(300), MilliSeconds(350));
            NstrTraceHelper::Enable(m_folder);
            network.Run(MilliSeconds(500));
        }
        const auto flows = ReadTable(m_folder + "/flows.csv");
        NS_TEST_EXPECT_MSG_GT(Sum(flows, "dropped"), 100, "the load is twice the capacity");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "offered"),
                              Sum(flows, "delivered") + Sum(flows, "dropped"),
                              "every packet has one fate");
    }

    /// The MAC's queue is short, so the overload is lost above it.
    void CountsWhatAQueueDiscDrops(bool uplink)
    {
        uint64_t sent = 0;
        uint64_t received = 0;
        {
            NstrUserNetwork network;
            Config::SetDefault("ns3::WifiMacQueue::MaxSize", QueueSizeValue(QueueSize("50p")));
            const auto ap = network.AddAp("a", 0);
            const auto station = network.AddStation("a", 2);
            network.FillArpCachesAfter(MilliSeconds(290));
            const auto from = uplink ? station : ap;
            const auto sink = network.SendUdp(from,
                                              uplink ? ap : station,
                                              100,
                                              MilliSeconds(300),
                                              MilliSeconds(500));
            from->GetNode()->GetApplication(0)->TraceConnectWithoutContext(
                "Tx",
                Callback<void, Ptr<const Packet>>([&sent](Ptr<const Packet>) { ++sent; }));
            NstrTraceHelper::Enable(m_folder);
            network.Run(Seconds(1));
            received = sink->GetTotalRx() / network.PACKET_BYTES;
        }
        const auto flows = ReadTable(m_folder + "/flows.csv");
        const Row flow{{uplink ? "receiver" : "sender", "ap"}};
        NS_TEST_ASSERT_MSG_GT(sent, received, "nothing was lost, so the test shows little");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "offered", flow), sent, "offered");
        NS_TEST_EXPECT_MSG_EQ(Sum(flows, "dropped", flow), sent - received, "dropped");
    }

    /// The auxiliary PHY stays on its channel when the main PHY takes the link over.
    void IgnoresAPhyWithoutLink()
    {
        uint64_t received = 0;
        {
            NstrUserNetwork network;
            network.wifi.ConfigEhtOptions("EmlsrActivated", BooleanValue(true));
            const auto ap = network.AddAp("a", 0);
            WifiMacHelper emlsr;
            emlsr.SetEmlsrManager("ns3::DefaultEmlsrManager",
                                  "EmlsrLinkSet",
                                  StringValue("0,1"),
                                  "MainPhyId",
                                  UintegerValue(1),
                                  "EmlsrPaddingDelay",
                                  TimeValue(MicroSeconds(256)),
                                  "EmlsrTransitionDelay",
                                  TimeValue(MicroSeconds(256)),
                                  "SwitchAuxPhy",
                                  BooleanValue(false),
                                  "AuxPhyMaxModClass",
                                  StringValue("EHT"));
            const auto station = network.AddStation("a", 2, 0, &emlsr);
            const auto losses = CreateObject<RateErrorModel>();
            losses->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
            losses->AssignStreams(0);
            station->GetPhy(0)->SetPostReceptionErrorModel(losses);
            network.FillArpCachesAfter(MilliSeconds(390));
            Simulator::Schedule(MilliSeconds(390), [losses] { losses->SetRate(0.2); });
            const auto sink =
                network.SendUdp(ap, station, 20, MilliSeconds(400), MilliSeconds(500));
            NstrTraceHelper::Enable(m_folder);
            network.Run(MilliSeconds(600));
            received = sink->GetTotalRx() / network.PACKET_BYTES;
        }
        const auto ppdus = ReadTable(m_folder + "/ppdus.csv");
        NS_TEST_EXPECT_MSG_GT(Sum(ppdus, "mpdus", {{"frame", "data"}, {"link", "0"}}),
                              20,
                              "little traffic on the auxiliary PHY's link");
        NS_TEST_EXPECT_MSG_EQ(Sum(ppdus, "delivered_bytes"), received * TRACED_BYTES, "bytes");
    }

    /// As ns-3's energy model does when the battery is flat. The PPDU goes out all the same.
    void TimesAPpduWhoseSenderSwitchesOff()
    {
        struct SwitchesOff : NstrPhyListenerBase
        {
            void NotifyTxStart(Time duration, dBm_u) override
            {
                ppduDuration = duration;
                phy->SetOffMode();
                // When this beacon ends, ns-3.48 looks for a frame that it has dropped by then.
                Simulator::Stop(duration / 2);
            }

            void NotifyRxStart(Time) override
            {
            }

            void NotifyCcaBusyStart(Time, WifiChannelListType, const std::vector<Time>&) override
            {
            }

            WifiPhy* phy{nullptr};
            Time ppduDuration;
        };

        const auto listener = std::make_shared<SwitchesOff>();
        {
            NstrUserNetwork network;
            listener->phy = PeekPointer(network.AddAp("a", 0)->GetPhy(0));
            listener->phy->RegisterListener(listener);
            NstrTraceHelper::Enable(m_folder);
            network.Run(MilliSeconds(150));
        }
        const auto ppdus = ReadTable(m_folder + "/ppdus.csv");
        const Row link{{"link", "0"}};
        NS_TEST_ASSERT_MSG_EQ(Sum(ppdus, "mpdus", link), 1, "beacons");
        NS_TEST_EXPECT_MSG_EQ(
            NanoSeconds(Sum(ppdus, "end_ns", link) - Sum(ppdus, "start_ns", link)),
            listener->ppduDuration,
            "duration");
    }

    void RefusesAnEmptyWindow()
    {
        std::string refusal;
        try
        {
            NstrTraceHelper::Enable(m_folder, Seconds(2), Seconds(1));
        }
        catch (const NstrError& error)
        {
            refusal = error.what();
        }
        NS_TEST_EXPECT_MSG_NE(refusal.find("stop after it starts"), std::string::npos, refusal);
        Simulator::Destroy();
    }

  private:
    void DoRun() override
    {
        m_folder = CreateTempDirFilename("trace");
        m_body(*this);
        std::filesystem::remove_all(m_folder);
    }

    std::function<void(TraceTest&)> m_body;
    std::string m_folder;
};

/// The tests of the trace.
class TraceTestSuite : public TestSuite
{
  public:
    TraceTestSuite()
        : TestSuite("nstr-trace", Type::SYSTEM)
    {
        using Test = TraceTest;
        for (const auto& name : nstr::built_in_policies())
        {
            const std::string policy(name);
            AddTestCase(new Test("The bytes are those of the sockets under " + policy,
                                 [=](Test& test) { test.CountsWhatTheSocketsReceive(policy, 0); }));
        }
        AddTestCase(new Test("So they are with A-MSDUs",
                             [](Test& test) { test.CountsWhatTheSocketsReceive("", 3839); }));
        AddTestCase(
            new Test("Two BSSs, three links and a late station", &Test::NamesEveryDeviceAndLink));
        AddTestCase(
            new Test("A probing station has one link", &Test::NumbersAScanningLinkAsItsApDoes));
        AddTestCase(
            new Test("Expired packets are dropped ones", &Test::CountsWhatExpiresAsDropped));
        AddTestCase(new Test("So are those that a station's queue disc drops",
                             [](Test& test) { test.CountsWhatAQueueDiscDrops(true); }));
        AddTestCase(
            new Test("And an AP's", [](Test& test) { test.CountsWhatAQueueDiscDrops(false); }));
        AddTestCase(
            new Test("Only the PHY that has the link receives", &Test::IgnoresAPhyWithoutLink));
        AddTestCase(new Test("A PPDU outlasts its sender's power",
                             &Test::TimesAPpduWhoseSenderSwitchesOff));
        AddTestCase(new Test("An empty window is refused", &Test::RefusesAnEmptyWindow));
    }
};

TraceTestSuite g_traceTestSuite;

} // namespace
