// SPDX-License-Identifier: GPL-2.0-only

// The frames by which devices find each other and agree on Block Acks.

#include "nstr-user-network.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/qos-txop.h"
#include "ns3/test.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-psdu.h"

using namespace ns3;

namespace
{

/// One station's packet takes most of a TXOP, and the next packet's station has no agreement yet.
class LateAddbaTest : public TestCase
{
  public:
    explicit LateAddbaTest(int limitUs)
        : TestCase("An ADDBA Request near the end of a TXOP of " + std::to_string(limitUs) + " us"),
          m_limit(MicroSeconds(limitUs))
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        ap->GetMac()->GetQosTxop(AC_BE)->SetTxopLimits({m_limit, m_limit});
        network.UseBands({0});
        const auto first = network.AddStation("bss", 2);
        const auto second = network.AddStation("bss", 3);
        network.Join();
        // A packet every 10 ms, and from the third on one for each station at once.
        network.SendUdp(ap, first, 0.8, Time{}, MilliSeconds(55));
        const auto sink = network.SendUdp(ap, second, 0.8, MilliSeconds(20), MilliSeconds(55));
        network.Run(MilliSeconds(70));
        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES, 3, "packets");
    }

    Time m_limit;
};

class ProbeTest : public TestCase
{
  public:
    ProbeTest()
        : TestCase("A link that has lost medium sync holds its Probe Request back")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        Config::SetDefault("ns3::StaWifiMac::ActiveProbing", BooleanValue(true));
        // With no AP to answer, nothing but time ends the timer that the first probe starts.
        const auto station = network.AddStation("bss", 2);
        std::vector<Time> probes;
        for (const auto& phy : station->GetPhys())
        {
            phy->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                Callback<void, WifiConstPsduMap, WifiTxVector, double>(
                    [&](auto, auto, auto) { probes.push_back(Now()); }));
        }
        network.Run(MilliSeconds(20));
        NS_TEST_ASSERT_MSG_EQ(probes.size(), 2, "one on each link");
        NS_TEST_EXPECT_MSG_GT(probes[1] - probes[0], MicroSeconds(5484), "MediumSyncDelay");
    }
};

class ManagementSuite : public TestSuite
{
  public:
    ManagementSuite()
        : TestSuite("nstr-management", Type::SYSTEM)
    {
        // From too short for a second frame to long enough for the request.
        for (int limitUs = 384; limitUs <= 576; limitUs += 64)
        {
            AddTestCase(new LateAddbaTest(limitUs));
        }
        AddTestCase(new ProbeTest);
    }
} g_managementSuite;

} // namespace
