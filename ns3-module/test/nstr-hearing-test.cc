// SPDX-License-Identifier: GPL-2.0-only

// What an NSTR station hears, and what it does not, by ns-3's own sinks and trace sources.

#include "nstr-user-network.h"

#include "ns3/nstr-bridge.h"
#include "ns3/nstr-padding-tag.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/test.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-psdu.h"

using namespace ns3;

namespace
{

constexpr auto Joined = &NstrUserNetwork::Joined;
using SendCallback = Callback<void, WifiConstPsduMap, WifiTxVector, double>;

/// A station that is busy in one direction while its AP broadcasts.
class GroupFramesTest : public TestCase
{
  public:
    GroupFramesTest(const std::string& policy, bool uplink)
        : TestCase(policy + " hears its AP during a saturated " + (uplink ? "uplink" : "downlink")),
          m_policy(policy),
          m_uplink(uplink)
    {
    }

  private:
    struct Counts
    {
        uint32_t beaconsSent{0};
        uint32_t beaconsHeard{0};
        uint32_t disassociations{0};
        uint64_t broadcastBytes{0};
    };

    Counts Count(bool isNstr) const
    {
        Counts counts;
        NstrUserNetwork network;
        network.mac.SetPolicy(m_policy);
        WifiMacHelper stock;
        const auto ap = network.AddAp("bss", 0, isNstr ? nullptr : &stock);
        const auto station = network.AddStation("bss", 2, 0, isNstr ? nullptr : &stock);
        // More than the ten beacon intervals after which ns-3 gives an AP up.
        const auto stop = Joined() + Seconds(1.6);
        network.SendUdp(m_uplink ? station : ap, m_uplink ? ap : station, 70, Joined(), stop);
        const auto sink = network.Broadcast(ap, station, 0.6, Joined(), stop);
        network.Join();

        for (const auto& phy : ap->GetPhys())
        {
            phy->TraceConnectWithoutContext("PhyTxPsduBegin",
                                            SendCallback([&](auto psdus, auto, auto) {
                                                counts.beaconsSent +=
                                                    psdus.begin()->second->GetHeader(0).IsBeacon();
                                            }));
        }
        const auto mac = station->GetMac();
        mac->TraceConnectWithoutContext("BeaconArrival",
                                        Callback<void, Time>([&](Time) { ++counts.beaconsHeard; }));
        mac->TraceConnectWithoutContext("DeAssoc", Callback<void, Mac48Address>([&](auto) {
                                            ++counts.disassociations;
                                        }));
        network.Run(stop - Joined());
        counts.broadcastBytes = sink->GetTotalRx();
        return counts;
    }

    void DoRun() override
    {
        static std::map<bool, Counts> stock;
        if (!stock.contains(m_uplink))
        {
            stock[m_uplink] = Count(false);
        }
        const auto nstr = Count(true);
        NS_TEST_EXPECT_MSG_EQ(nstr.disassociations, 0, "disassociations");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(nstr.beaconsSent, 30, "beacons sent");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(10 * nstr.beaconsHeard, 9 * nstr.beaconsSent, "beacons heard");
        NS_TEST_ASSERT_MSG_GT(stock[m_uplink].broadcastBytes, 0, "broadcasts to an STR station");
        // Beside a saturated downlink they share its queue, which overflows in either case.
        if (m_uplink)
        {
            NS_TEST_EXPECT_MSG_GT_OR_EQ(10 * nstr.broadcastBytes,
                                        9 * stock[m_uplink].broadcastBytes,
                                        "broadcasts");
        }
    }

    std::string m_policy;
    bool m_uplink;
};

/// The broadcast is second in the queue, behind a packet that is on the air on the other link.
class BroadcastBehindDataTest : public TestCase
{
  public:
    BroadcastBehindDataTest()
        : TestCase("A broadcast waits for the Ack of a packet that is in flight")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        const auto [ap, station] = network.AddJoinedPair();
        // One of each every 10 ms.
        network.SendUdp(ap, station, 0.8, Time{}, MilliSeconds(105));
        const auto sink = network.Broadcast(ap, station, 0.8, MicroSeconds(100), MilliSeconds(105));
        network.Run(MilliSeconds(120));
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES, 20, "ten on each link");
    }
};

/// The AP must ask by ARP for a station that is already sending all the time.
class ArpTest : public TestCase
{
  public:
    explicit ArpTest(const std::string& policy)
        : TestCase("ARP finds a station that sends under " + policy),
          m_policy(policy)
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        network.mac.SetPolicy(m_policy);
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        const auto asker = network.AddStation("bss", 3);
        const auto stop = Joined() + MilliSeconds(900); // ARP would ask again after a second
        network.SendUdp(station, ap, 25, Joined(), stop);
        const auto sink = network.SendUdp(asker, station, 0.2, Joined() + MilliSeconds(100), stop);
        network.Run(stop);
        NS_TEST_EXPECT_MSG_GT(sink->GetTotalRx(), 0, "bytes that found their way");
    }

    std::string m_policy;
};

/// With no path loss, frames arrive at the power with which they were sent.
class StrongSignalTest : public TestCase
{
  public:
    StrongSignalTest()
        : TestCase("A deaf link decodes nothing, however strong")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network(2, false);
        network.mac.SetPolicy("async");
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        // Its frames, at the most robust rate, come whether the NSTR station sends or not.
        WifiMacHelper stock;
        network.UseBands({1});
        const auto neighbour = network.AddAp("next door", 4, &stock);
        const auto stop = Joined() + MilliSeconds(300);
        network.SendUdp(station, ap, 40, Joined(), stop);
        network.Broadcast(neighbour, station, 1, Joined(), stop);

        uint32_t sensed = 0;
        uint32_t decoded = 0;
        const auto isDeaf = [sender = PeekPointer(station->GetPhy(0))] {
            return sender->IsStateTx();
        };
        neighbour->GetPhy()->TraceConnectWithoutContext(
            "PhyTxPsduBegin",
            SendCallback([&](auto, auto, auto) { sensed += isDeaf(); }));
        using Decoded = Callback<void, Ptr<const Packet>, double, WifiMode, WifiPreamble>;
        station->GetPhy(1)->GetState()->TraceConnectWithoutContext(
            "RxOk",
            Decoded([&](auto, auto, auto, auto) { decoded += isDeaf(); }));
        network.Run(stop);
        NS_TEST_EXPECT_MSG_GT(sensed, 0, "frames sent to a deaf link");
        NS_TEST_EXPECT_MSG_EQ(decoded, 0, "frames decoded while the other link sent");
    }
};

/// The user sets both thresholds at all sorts of moments, to our own temporary values too.
class ThresholdTest : public TestCase
{
  public:
    ThresholdTest()
        : TestCase("Thresholds that the user sets stay set")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        network.mac.SetPolicy("single-link");
        const auto [ap, station] = network.AddJoinedPair();
        const auto phy = station->GetPhy(1);
        uint32_t setWhileDeaf = 0;
        for (const auto& [energy, preamble] :
             {std::pair{-72.0, -62.0}, {-65.0, -72.0}, {-62.0, -82.0}})
        {
            network.SendUdp(station, ap, 60, Time{}, MilliSeconds(10));
            network.Run(MilliSeconds(9));
            setWhileDeaf += station->GetPhy(0)->IsStateTx();
            phy->SetCcaEdThreshold(energy);
            phy->SetCcaSensitivityThreshold(preamble);
            network.Run(MilliSeconds(40));
            NS_TEST_EXPECT_MSG_EQ(phy->GetCcaEdThreshold(), energy, "energy threshold");
            NS_TEST_EXPECT_MSG_EQ(phy->GetCcaSensitivityThreshold(), preamble, "for preambles");
        }
        NS_TEST_EXPECT_MSG_GT(setWhileDeaf, 0, "changes during a deaf spell");
    }
};

class PaddingMarkTest : public TestCase
{
  public:
    PaddingMarkTest()
        : TestCase("Without padding, PhyTxBegin counts the packets that were sent")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        const auto [ap, station] = network.AddJoinedPair();
        uint32_t padding = 0;
        uint32_t packets = 0;
        for (const auto& phy : station->GetPhys())
        {
            const auto count = [&](Ptr<const Packet> packet, double) {
                WifiMacHeader header;
                packet->PeekHeader(header);
                padding += NstrIsPadding(packet);
                packets += !NstrIsPadding(packet) && header.IsData() && !header.IsRetry();
            };
            phy->TraceConnectWithoutContext("PhyTxBegin",
                                            Callback<void, Ptr<const Packet>, double>(count));
        }
        const auto sink = network.SendUdp(station, ap, 50, Time{}, MilliSeconds(50));
        network.Run(MilliSeconds(100));
        NS_TEST_EXPECT_MSG_GT(padding, 0, "MPDUs of padding");
        NS_TEST_EXPECT_MSG_EQ(packets, sink->GetTotalRx() / network.PACKET_BYTES, "packets");
    }
};

class HearingSuite : public TestSuite
{
  public:
    HearingSuite()
        : TestSuite("nstr-hearing", Type::SYSTEM)
    {
        for (const auto& name : nstr::built_in_policies())
        {
            const std::string policy(name);
            AddTestCase(new GroupFramesTest(policy, true));
            AddTestCase(new GroupFramesTest(policy, false));
            AddTestCase(new ArpTest(policy));
        }
        AddTestCase(new BroadcastBehindDataTest);
        AddTestCase(new StrongSignalTest);
        AddTestCase(new ThresholdTest);
        AddTestCase(new PaddingMarkTest);
    }
} g_hearingSuite;

} // namespace
