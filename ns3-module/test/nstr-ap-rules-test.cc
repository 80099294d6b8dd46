// SPDX-License-Identifier: GPL-2.0-only

// What the AP does when its counter expires, by the state of the other link.

#include "nstr-scripted-test.h"

#include "ns3/config.h"
#include "ns3/nstr-bridge.h"
#include "ns3/nstr-frame-exchange-manager.h"
#include "ns3/qos-txop.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

constexpr auto AMPDU = NstrScriptedTest::AMPDU;

class OtherLinkIdle : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(THE_AP, STATION, 5, {3, NEVER});
    }

    void Check() override
    {
        const auto data = GetSent(THE_AP);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 1, "data PPDUs");
        ExpectExpiry(data[0].start, 0, 3);
        NS_TEST_EXPECT_MSG_EQ(data[0].padded, false, "nothing to align with");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), 5, "packets");
    }
};

class OtherLinkBusy : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(LEGACY_1, THE_AP, AMPDU, {1, 1});
        After(100, [this] {
            GetMac(THE_AP)->GetQosTxop(AC_BE)->UpdateFailedCw(0);
            Send(THE_AP, STATION, 5, {3, NEVER});
        });
        After(700, [this] { m_windowLater = GetMac(THE_AP)->GetQosTxop(AC_BE)->GetCw(0); });
    }

    void Check() override
    {
        const auto redraws = GetEvents(THE_AP, NstrEvent::REDRAW);
        NS_TEST_ASSERT_MSG_GT(redraws.size(), 1, "redraws");
        ExpectExpiry(redraws[0].time, 100, 3);
        NS_TEST_EXPECT_MSG_EQ(m_windowLater, 31, "a redraw neither resets nor doubles the window");

        const auto data = GetSent(THE_AP);
        const auto legacyEnd = GetSent(THE_AP, WIFI_MAC_CTL_BACKRESP).at(0).end;
        NS_TEST_ASSERT_MSG_EQ(data.size(), 1, "data PPDUs");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(data[0].start, legacyEnd, "sent into the other exchange");
        NS_TEST_EXPECT_MSG_LT_OR_EQ(data[0].start, legacyEnd + MicroSeconds(32 * 9), "sent late");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), 5, "the frame is kept");
    }

    uint32_t m_windowLater{0};
};

/// The AP decides just as one field of the other link's preamble ends and the next begins.
class BetweenPreambleFields : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        // Scheduled now, so that they run before the PHY's own events of the same instant.
        for (int64_t microseconds = 30; microseconds < 70; ++microseconds)
        {
            After(microseconds, [this] {
                const auto link = GetMac(THE_AP)->GetFrameExchangeManager(1);
                auto& activity = StaticCast<NstrFrameExchangeManager>(link)->GetActivity();
                m_idleInstants += activity.Get() == nstr::Activity::Idle;
            });
        }
        Send(LEGACY_1, THE_AP, AMPDU, {1, 1});
    }

    void Check() override
    {
        const auto start = GetSent(LEGACY_1).at(0).start;
        NS_TEST_ASSERT_MSG_EQ(start.GetNanoSeconds() % 1000, 0, "the probes miss the fields' ends");
        NS_TEST_EXPECT_MSG_EQ(m_idleInstants, 0, "a link with a preamble under way seemed idle");
    }

    uint32_t m_idleInstants{0};
};

class LegacyDestination : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(LEGACY_1, THE_AP, AMPDU, {1, 1});
        After(100, [this] { Send(THE_AP, LEGACY_0, 5, {3, NEVER}); });
    }

    void Check() override
    {
        ExpectExpiry(GetSent(THE_AP).at(0).start, 100, 3);
        NS_TEST_EXPECT_MSG_EQ(GetReceived(LEGACY_0), 5, "packets");
    }
};

class SendingToSomeoneElse : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(THE_AP, LEGACY_1, AMPDU, {NEVER, 1});
        After(100, [this] { Send(THE_AP, STATION, 2, {3, NEVER}); });
    }

    void Check() override
    {
        const auto data = GetSent(THE_AP);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 2, "data PPDUs");
        ExpectExpiry(data[1].start, 100, 3);
        NS_TEST_EXPECT_MSG_LT(data[1].end, data[0].end - MicroSeconds(100), "needlessly aligned");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), 2, "packets");
    }
};

/// Link 0 sends a full A-MPDU to the station, and link 1's counter expires meanwhile.
class SendingToSameStation : public NstrScriptedTest
{
  public:
    SendingToSameStation(const std::string& name, uint32_t counter, uint32_t left, uint32_t fitting)
        : NstrScriptedTest(name),
          m_counter(counter),
          m_left(left),
          m_fitting(fitting)
    {
    }

  private:
    void Script() override
    {
        Send(THE_AP, STATION, AMPDU + m_left, {1, m_counter});
    }

    void Check() override
    {
        const auto data = GetSent(THE_AP);
        NS_TEST_ASSERT_MSG_GT(data.size(), 1, "data PPDUs");
        ExpectExpiry(data[1].start, 0, m_counter);
        ExpectEndTogether(data[0], data[1]);
        NS_TEST_EXPECT_MSG_EQ(data[1].mpdus, m_fitting, "MPDUs in the aligned PPDU");
        NS_TEST_EXPECT_MSG_EQ(std::ranges::any_of(data, &Ppdu::retry), false, "a frame was lost");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), AMPDU + m_left, "packets");
    }

    uint32_t m_counter;
    uint32_t m_left;
    uint32_t m_fitting;
};

class TooLittleTime : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(THE_AP, STATION, AMPDU + 2, {1, 105});
    }

    void Check() override
    {
        const auto data = GetSent(THE_AP);
        const auto redraw = GetEvents(THE_AP, NstrEvent::REDRAW).at(0);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 2, "data PPDUs");
        ExpectExpiry(redraw.time, 0, 105);
        NS_TEST_EXPECT_MSG_LT(redraw.time, data[0].end, "the first PPDU was over already");
        NS_TEST_EXPECT_MSG_GT_OR_EQ(data[1].start,
                                    GetSent(STATION, WIFI_MAC_CTL_BACKRESP).at(0).end,
                                    "sent before the station's Block Ack had ended");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), AMPDU + 2, "packets");
    }
};

class AlignedWithoutRts : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Configure() override
    {
        Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(500));
    }

    void Script() override
    {
        Send(THE_AP, STATION, AMPDU + 3, {1, 30});
    }

    void Check() override
    {
        const auto data = GetSent(THE_AP);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 2, "data PPDUs");
        ExpectEndTogether(data[0], data[1]);
        NS_TEST_EXPECT_MSG_EQ(GetSent(THE_AP, WIFI_MAC_CTL_RTS).size(), 1, "RTS frames");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), AMPDU + 3, "packets");
    }
};

class ApRulesSuite : public TestSuite
{
  public:
    ApRulesSuite()
        : TestSuite("nstr-ap-rules", Type::SYSTEM)
    {
        AddTestCase(new OtherLinkIdle("other link idle: send"));
        AddTestCase(new OtherLinkBusy("other link taken by someone else: redraw"));
        AddTestCase(new BetweenPreambleFields("a preamble is busy throughout"));
        AddTestCase(new LegacyDestination("a frame for a legacy station just goes"));
        AddTestCase(new SendingToSomeoneElse("sending to someone else: send"));
        AddTestCase(new SendingToSameStation("same station: pad", 20, 3, 3));
        AddTestCase(new SendingToSameStation("same station: pad a lone MPDU", 20, 1, 1));
        // 50 slots into a PPDU of 1004 µs, there is time for a preamble and 7 MPDUs of 69 µs.
        AddTestCase(new SendingToSameStation("same station: trim", 50, AMPDU, 7));
        AddTestCase(new TooLittleTime("same station, no MPDU fits: redraw"));
        AddTestCase(new AlignedWithoutRts("an aligned PPDU uses no RTS"));
    }
} g_apRulesSuite;

} // namespace

} // namespace ns3
