// SPDX-License-Identifier: GPL-2.0-only

// Combinations that cannot work must stop before they give a number, and say why.

#include "nstr-user-network.h"

#include "ns3/config.h"
#include "ns3/nstr-error.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"

#include <functional>

using namespace ns3;

namespace
{

class RefusalTest : public TestCase
{
  public:
    /// Makes the mistake, and adds an AP.
    using Mistake = std::function<Ptr<WifiNetDevice>(NstrUserNetwork&)>;

    RefusalTest(const std::string& name, const std::string& reason, Mistake mistake)
        : TestCase(name),
          m_reason(reason),
          m_mistake(mistake)
    {
    }

  private:
    void DoRun() override
    {
        const auto trafficStart = MilliSeconds(300);
        const auto stop = trafficStart + MilliSeconds(100);
        NstrUserNetwork network;
        std::string message = "it was accepted";
        try
        {
            const auto ap = m_mistake(network);
            network.SendUdp(network.AddStation("bss", 2), ap, 60, trafficStart, stop);
            network.Run(stop);
        }
        catch (const NstrError& error)
        {
            message = error.what();
        }
        NS_TEST_ASSERT_MSG_NE(message.find(m_reason), std::string::npos, message);
        NS_TEST_EXPECT_MSG_LT(Now(), trafficStart, "time of the refusal");
    }

    std::string m_reason;
    Mistake m_mistake;
};

class RefusalSuite : public TestSuite
{
  public:
    RefusalSuite()
        : TestSuite("nstr-refusals", Type::SYSTEM)
    {
        Refuses("An unknown policy", "no-such-policy", [](auto&) {
            Config::SetDefault("ns3::NstrManager::Policy", StringValue("no-such-policy"));
        });
        Refuses("An unknown policy parameter", "no_such_key", [](auto& network) {
            network.mac.SetPolicy("", "no_such_key=1");
        });
        Refuses("A pair of one PHY", "two different numbers", [](auto& network) {
            network.mac.SetStationManager("SecondPhy", UintegerValue(0));
        });
        Refuses("A pair with a PHY that is not there", "below 2", [](auto& network) {
            network.mac.SetStationManager("SecondPhy", UintegerValue(2));
        });
        Refuses("A mobile AP with a scheduler", "no multi-user scheduler", [](auto& network) {
            network.mac.SetMobileAp();
            network.mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler");
        });
        AddTestCase(new RefusalTest("An AP that knows nothing of NSTR",
                                    "KnowsNstr",
                                    [](NstrUserNetwork& network) {
                                        WifiMacHelper stock;
                                        return network.AddAp("bss", 0, &stock);
                                    }));
    }

  private:
    void Refuses(const std::string& name,
                 const std::string& reason,
                 std::function<void(NstrUserNetwork&)> configure)
    {
        AddTestCase(new RefusalTest(name, reason, [configure](NstrUserNetwork& network) {
            configure(network);
            return network.AddAp("bss", 0);
        }));
    }
} g_refusalSuite;

} // namespace
