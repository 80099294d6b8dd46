// SPDX-License-Identifier: GPL-2.0-only

// A counter that is drawn again keeps its value, whatever else happens in the same instant.

#include "nstr-scripted-test.h"

#include "ns3/channel-access-manager.h"
#include "ns3/config.h"
#include "ns3/nstr-bridge.h"
#include "ns3/nstr-frame-exchange-manager.h"
#include "ns3/nstr-internals.h"
#include "ns3/qos-txop.h"
#include "ns3/string.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

class RedrawTest : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

  protected:
    /// Notes best effort's draws, from a window so wide that a slot more or less cannot hide at 0.
    void WatchDraws(Who who, uint8_t link)
    {
        const auto edca = GetMac(who)->GetQosTxop(AC_BE);
        edca->SetMinCw(1023, link);
        edca->TraceConnectWithoutContext(
            "BackoffTrace",
            Callback<void, uint32_t, uint8_t>([this, link](uint32_t slots, uint8_t drawnOn) {
                if (drawnOn == link)
                {
                    m_draws.push_back(slots);
                }
            }));
    }

    /// Fails unless the device redrew as `start` went on the air, and kept the counter drawn.
    void ExpectKept(Who who, Time start)
    {
        NS_TEST_EXPECT_MSG_EQ(GetEvents(who, NstrEvent::REDRAW).at(0).time, start, "one instant");
        NS_TEST_EXPECT_MSG_GT(m_draws.at(0), 0, "the draw");
        NS_TEST_EXPECT_MSG_EQ(m_counter, m_draws.at(0), "the counter");
    }

    std::vector<uint32_t> m_draws;
    uint32_t m_counter{0};
};

/// Link 1 expires and then link 0. Under some policies the first redraws and is taken along.
class RedrawThenRide : public RedrawTest
{
  public:
    RedrawThenRide(const std::string& policy, bool isLast)
        : RedrawTest("a synchronous start in the same instant, under " + policy),
          m_policy(policy),
          m_isLast(isLast)
    {
    }

  private:
    void Configure() override
    {
        Config::SetDefault("ns3::NstrManager::Policy", StringValue(m_policy));
    }

    void Script() override
    {
        const auto mac = GetMac(STATION);
        for (const auto link : {0, 1})
        {
            // From its end on, the slots of both links coincide.
            mac->GetChannelAccessManager(link)->NotifyNavStartNow(MicroSeconds(50));
        }
        WatchDraws(STATION, 1);
        Send(STATION, THE_AP, 2 * AMPDU, {2, 5});
        // Link 0's timer is set last, and so fires last.
        After(10, [mac] { mac->GetQosTxop(AC_BE)->StartBackoffNow(5, 0); });
        After(300,
              [this, mac] { m_counter = mac->GetObject<NstrManager>()->GetCounterAtAccess(1); });
    }

    void Check() override
    {
        const auto redraws = GetEvents(STATION, NstrEvent::REDRAW);
        const auto starts = GetEvents(STATION, NstrEvent::SYNC_START);
        if (!redraws.empty() && !starts.empty() && redraws[0].time == starts[0].time)
        {
            ExpectKept(STATION, starts[0].time);
            m_hasHappened = true;
        }
        NS_TEST_EXPECT_MSG_EQ((m_hasHappened || !m_isLast), true, "no policy does that");
    }

    static inline bool m_hasHappened{false};
    std::string m_policy;
    bool m_isLast;
};

/// The AP's best effort redraws, and its background category takes the same slot.
class RedrawThenYield : public RedrawTest
{
    using RedrawTest::RedrawTest;

    void Script() override
    {
        Send(LEGACY_1, THE_AP, AMPDU, {1, 1});
        After(100, [this] {
            const auto mac = GetMac(THE_AP);
            mac->GetChannelAccessManager(0)->NotifyNavStartNow(MicroSeconds(50));
            WatchDraws(THE_AP, 0);
            // Background's AIFS is four slots longer, so both expire after 50 + 16 + 9 * 9 µs.
            Send(THE_AP, STATION, AMPDU, {6, NEVER});
            mac->GetQosTxop(AC_BK)->StartBackoffNow(2, 0);
            mac->Enqueue(Create<Packet>(100), GetMac(LEGACY_0)->GetAddress(), mac->GetAddress(), 1);
        });
        After(260, [this] {
            m_counter =
                NstrTxopInternals::State(*GetMac(THE_AP)->GetQosTxop(AC_BE), 0).backoffSlots;
        });
    }

    void Check() override
    {
        ExpectKept(THE_AP, GetSent(THE_AP, WIFI_MAC_MGT_ACTION).at(0).start);
    }
};

/// A redraw that does not answer a grant takes effect only in a later event.
class RedrawOutsideGrant : public RedrawTest
{
    using RedrawTest::RedrawTest;

    void Script() override
    {
        WatchDraws(STATION, 1);
        auto& backoff =
            DynamicCast<NstrFrameExchangeManager>(GetMac(STATION)->GetFrameExchangeManager(1))
                ->GetBackoff(AC_BE);
        backoff.Redraw();
        m_counter = backoff.GetCounter();
    }

    void Check() override
    {
        NS_TEST_EXPECT_MSG_GT(m_draws.at(0), 0, "the draw");
        NS_TEST_EXPECT_MSG_EQ(m_counter, m_draws.at(0), "the counter");
    }
};

class RedrawSuite : public TestSuite
{
  public:
    RedrawSuite()
        : TestSuite("nstr-redraw-rules", Type::SYSTEM)
    {
        const auto policies = nstr::built_in_policies();
        for (const auto& name : policies)
        {
            AddTestCase(new RedrawThenRide(std::string(name), name == policies.back()));
        }
        AddTestCase(new RedrawThenYield("another access category sends"));
        AddTestCase(new RedrawOutsideGrant("its counter is read at once"));
    }
} g_redrawSuite;

} // namespace

} // namespace ns3
