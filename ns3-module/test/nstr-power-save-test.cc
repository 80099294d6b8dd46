// SPDX-License-Identifier: GPL-2.0-only

// A station in power save mode, which ns-3 serves by PS-Poll from release 3.48.

#include "nstr-user-network.h"

#include "ns3/nstr-frame-exchange-manager.h"
#include "ns3/nstr-manager.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/test.h"

using namespace ns3;

namespace
{

constexpr auto Joined = &NstrUserNetwork::Joined;

/// A template, so that it compiles against releases without the manager.
void
UsePowerSave([[maybe_unused]] auto& helper)
{
    if constexpr (requires { helper.SetPowerSaveManager(""); })
    {
        helper.SetPowerSaveManager("ns3::DefaultPowerSaveManager",
                                   "PowerSaveMode",
                                   StringValue("0 true, 1 true"));
    }
}

class PollTest : public TestCase
{
  public:
    PollTest(const std::string& policy, bool mayUseLink1)
        : TestCase("A polled frame goes where " + policy + " lets it"),
          m_policy(policy),
          m_mayUseLink1(mayUseLink1)
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        UsePowerSave(network.mac);
        network.mac.SetPolicy(m_policy);
        const auto [ap, station] = network.AddJoinedPair();

        uint32_t polls = 0;
        std::array<uint32_t, 2> data{};
        uint32_t leftOpen = 0;
        for (const uint8_t linkId : {0, 1})
        {
            using Sends = Callback<void, WifiConstPsduMap, WifiTxVector, double>;
            auto* const ours = PeekPointer(StaticCast<NstrFrameExchangeManager>(
                ap->GetMac()->GetFrameExchangeManager(linkId)));
            station->GetPhy(linkId)->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                Sends([&, ours](auto psdus, auto, auto) {
                    if (psdus.begin()->second->GetHeader(0).IsPsPoll())
                    {
                        ++polls;
                        leftOpen += ours->GetActivity().IsInOwnExchange();
                    }
                }));
            ap->GetPhy(linkId)->TraceConnectWithoutContext(
                "PhyTxPsduBegin",
                Sends([&, linkId](auto psdus, auto, auto) {
                    data[linkId] += psdus.begin()->second->GetHeader(0).HasData();
                }));
        }
        const auto sink = network.SendUdp(ap, station, 0.4, Time{}, MilliSeconds(410));
        network.Run(MilliSeconds(700));

        NS_TEST_EXPECT_MSG_EQ(sink->GetTotalRx() / network.PACKET_BYTES, 20, "packets");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(polls, 20, "PS-Polls");
        NS_TEST_EXPECT_MSG_EQ(leftOpen, 0, "polls that found the AP still awaiting an answer");
        NS_TEST_EXPECT_MSG_EQ((data[1] > 0), m_mayUseLink1, "data on link 1");
    }

    std::string m_policy;
    bool m_mayUseLink1;
};

class RefusedPollsTest : public TestCase
{
  public:
    RefusedPollsTest()
        : TestCase("Polls that the policy always refuses get a warning")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        UsePowerSave(network.mac);
        network.mac.SetPolicy("single-link");
        const StringValue secondLinkOnly("0,1,2,3,4,5,6,7 1");
        network.wifi.ConfigEhtOptions("TidToLinkMappingDl",
                                      secondLinkOnly,
                                      "TidToLinkMappingUl",
                                      secondLinkOnly);
        const auto ap = network.AddAp("bss", 0);
        const auto station = network.AddStation("bss", 2);
        std::string warnings;
        ap->GetMac()->GetObject<NstrManager>()->TraceConnectWithoutContext(
            "Warning",
            Callback<void, std::string>([&](auto text) { warnings += text; }));
        network.Join();
        network.SendUdp(ap, station, 0.4, Time{}, MilliSeconds(800));
        network.Run(MilliSeconds(800));
        NS_TEST_EXPECT_MSG_NE(warnings.find("PS-Polls in a row"), std::string::npos, warnings);
    }
};

class DozingLinkTest : public TestCase
{
  public:
    DozingLinkTest()
        : TestCase("A link that wakes during the other's PPDU is deaf")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        network.mac.SetPolicy("single-link");
        const auto [ap, station] = network.AddJoinedPair();
        station->GetPhy(1)->SetSleepMode();
        network.SendUdp(station, ap, 60, Time{}, MilliSeconds(50));
        network.Run(MilliSeconds(20));
        while (!station->GetPhy(0)->IsStateTx() && Now() < Joined() + MilliSeconds(50))
        {
            network.Run(MicroSeconds(10));
        }
        NS_TEST_ASSERT_MSG_EQ(station->GetPhy(1)->IsStateSleep(), true, "asleep");
        station->GetPhy(1)->ResumeFromSleep();
        NS_TEST_EXPECT_MSG_EQ(station->GetPhy(1)->IsStateCcaBusy(), true, "senses the leak");
    }
};

class PowerSaveSuite : public TestSuite
{
  public:
    PowerSaveSuite()
        : TestSuite("nstr-power-save", Type::SYSTEM)
    {
        AddTestCase(new DozingLinkTest);
        if (TypeId unused; TypeId::LookupByNameFailSafe("ns3::PowerSaveManager", &unused))
        {
            for (const auto policy : {"wait", "async", "adaptive"})
            {
                AddTestCase(new PollTest(policy, true));
            }
            AddTestCase(new PollTest("single-link", false));
            AddTestCase(new RefusedPollsTest);
        }
    }
} g_powerSaveSuite;

} // namespace
