// SPDX-License-Identifier: GPL-2.0-only

// A station's hold, redraw and synchronous start.

#include "nstr-scripted-test.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/qos-txop.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

constexpr auto AMPDU = NstrScriptedTest::AMPDU;

/// Link 0 expires first and holds; link 1 decides, and so fills its A-MPDU first. It is 1.39 times
/// as fast.
class SynchronousStart : public NstrScriptedTest
{
  public:
    SynchronousStart(const std::string& name,
                     uint32_t packets,
                     uint32_t mpdusOnLink0,
                     uint8_t paddedLink)
        : NstrScriptedTest(name),
          m_packets(packets),
          m_mpdusOnLink0(mpdusOnLink0),
          m_paddedLink(paddedLink)
    {
    }

  private:
    void Script() override
    {
        Send(STATION, THE_AP, m_packets, {2, 12});
    }

    void Check() override
    {
        const auto holds = GetEvents(STATION, NstrEvent::HOLD);
        NS_TEST_ASSERT_MSG_EQ(holds.size(), 1, "holds");
        NS_TEST_EXPECT_MSG_EQ(+holds[0].link, 0, "the holding link");
        ExpectExpiry(holds[0].time, 0, 2);

        const auto data = GetSent(STATION);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 2, "data PPDUs");
        ExpectExpiry(data[0].start, 0, 12);
        NS_TEST_EXPECT_MSG_EQ(data[0].start, data[1].start, "starts");
        ExpectEndTogether(data[0], data[1]);
        for (const auto& ppdu : data)
        {
            NS_TEST_EXPECT_MSG_EQ(ppdu.padded, (ppdu.link == m_paddedLink), "padding");
            NS_TEST_EXPECT_MSG_EQ(ppdu.mpdus,
                                  (ppdu.link == 0 ? m_mpdusOnLink0 : m_packets - m_mpdusOnLink0),
                                  "MPDUs");
        }
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), m_packets, "packets");
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::SYNC_LOST).size(), 0, "timers");
    }

    uint32_t m_packets;
    uint32_t m_mpdusOnLink0;
    uint8_t m_paddedLink;
};

/// A legacy station takes one of the links while link 0 holds.
class InterruptedHold : public NstrScriptedTest
{
  public:
    InterruptedHold(const std::string& name, Who intruder)
        : NstrScriptedTest(name),
          m_intruder(intruder)
    {
    }

  private:
    void Script() override
    {
        Send(STATION, THE_AP, 2 * AMPDU, {2, 20});
        Send(m_intruder, THE_AP, AMPDU, {10, 10});
        After(600, [this] { m_windowLater = GetMac(STATION)->GetQosTxop(AC_BE)->GetCw(0); });
    }

    void Check() override
    {
        const auto sensed = GetSent(m_intruder).at(0).start + MicroSeconds(4);
        const auto redraw = GetEvents(STATION, NstrEvent::REDRAW).at(0);
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::HOLD_END).at(0).time, sensed, "hold");
        NS_TEST_EXPECT_MSG_EQ(redraw.time, sensed, "redraw");
        NS_TEST_EXPECT_MSG_EQ(+redraw.link, 0, "the link that draws again");
        NS_TEST_EXPECT_MSG_EQ(m_windowLater, 15, "the window stays");

        const auto data = GetSent(STATION);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 2, "data PPDUs");
        NS_TEST_EXPECT_MSG_GT(data[0].start,
                              GetSent(THE_AP, WIFI_MAC_CTL_BACKRESP).at(0).end,
                              "sent into the legacy station's exchange");
        NS_TEST_EXPECT_MSG_EQ(data[0].start, data[1].start, "starts");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 3 * AMPDU, "packets");
    }

    Who m_intruder;
    uint32_t m_windowLater{0};
};

class OtherLinkAlreadyBusy : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(LEGACY_1, THE_AP, AMPDU, {1, 1});
        After(100, [this] {
            Send(STATION, THE_AP, 2 * AMPDU, {3, 5});
            GetMac(STATION)->GetQosTxop(AC_BE)->TraceConnectWithoutContext(
                "BackoffTrace",
                Callback<void, uint32_t, uint8_t>(
                    [this](uint32_t slots, uint8_t) { m_draws.push_back(slots); }));
        });
    }

    void Check() override
    {
        const auto legacyEnd = GetSent(THE_AP, WIFI_MAC_CTL_BACKRESP).at(0).end;
        const auto redraws = GetEvents(STATION, NstrEvent::REDRAW);
        NS_TEST_ASSERT_MSG_GT(redraws.size(), 3, "redraws");
        ExpectExpiry(redraws[0].time, 100, 3);
        for (std::size_t index = 1; index < redraws.size(); ++index)
        {
            NS_TEST_EXPECT_MSG_EQ(redraws[index].time - redraws[index - 1].time,
                                  MicroSeconds(9 * (m_draws.at(index - 1) + 1)),
                                  "a redraw of k lasts k + 1 slots");
        }
        NS_TEST_EXPECT_MSG_GT_OR_EQ(GetEvents(STATION, NstrEvent::HOLD).at(0).time,
                                    legacyEnd,
                                    "held beside a busy link");
    }

    std::vector<uint32_t> m_draws;
};

class DataForOneLink : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        Send(STATION, THE_AP, 1, {2, 12});
    }

    void Check() override
    {
        const auto data = GetSent(STATION);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 1, "data PPDUs");
        ExpectExpiry(data[0].start, 0, 12);
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::SYNC_START).size(), 0, "starts");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 1, "packets");
    }
};

/// Only link 1's A-MPDU is over the RTS threshold.
class RtsOnBothLinks : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Configure() override
    {
        Config::SetDefault("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(5000));
    }

    void Script() override
    {
        Send(STATION, THE_AP, AMPDU + 2, {2, 12});
    }

    void Check() override
    {
        for (const auto type : {WIFI_MAC_CTL_RTS, WIFI_MAC_QOSDATA})
        {
            const auto sent = GetSent(STATION, type);
            NS_TEST_ASSERT_MSG_EQ(sent.size(), 2, "PPDUs");
            NS_TEST_EXPECT_MSG_EQ(sent[0].start, sent[1].start, "starts");
            ExpectEndTogether(sent[0], sent[1]);
        }
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), AMPDU + 2, "packets");
    }
};

class OtherLinkAsleep : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

    void Script() override
    {
        GetMac(STATION)->GetWifiPhy(1)->SetSleepMode();
        Send(STATION, THE_AP, 3, {2, 12});
    }

    void Check() override
    {
        ExpectExpiry(GetSent(STATION).at(0).start, 0, 2);
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 3, "packets");
    }
};

class TxopTest : public NstrScriptedTest
{
    using NstrScriptedTest::NstrScriptedTest;

  protected:
    static constexpr int64_t LIMIT_MICROSECONDS = 4096;

    void SetTxopLimits()
    {
        for (const auto link : {0, 1})
        {
            GetMac(STATION)->GetQosTxop(AC_BE)->SetTxopLimit(MicroSeconds(LIMIT_MICROSECONDS),
                                                             link);
        }
    }

    /// The AP decodes nothing between the two times.
    void DeafenAp(int64_t fromMicroseconds, int64_t toMicroseconds)
    {
        const auto losesAll = CreateObject<RateErrorModel>();
        losesAll->SetRate(1);
        losesAll->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        losesAll->Disable();
        for (const auto link : {0, 1})
        {
            GetMac(THE_AP)->GetWifiPhy(link)->SetPostReceptionErrorModel(losesAll);
        }
        After(fromMicroseconds, [losesAll] { losesAll->Enable(); });
        After(toMicroseconds, [losesAll] { losesAll->Disable(); });
    }
};

/// Link 1 sends alone, and a legacy station takes link 0 while that is deaf.
class TxopEndsWithoutCfEnd : public TxopTest
{
    using TxopTest::TxopTest;

    void Script() override
    {
        SetTxopLimits();
        Send(STATION, THE_AP, 1, {2, 12});
        After(130, [this] {
            Send(LEGACY_0, THE_AP, AMPDU, {1, 1});
            Send(STATION, THE_AP, 1, {20, 0});
        });
    }

    void Check() override
    {
        const auto data = GetSent(STATION);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 2, "data PPDUs");
        NS_TEST_EXPECT_MSG_GT(data[1].start,
                              data[0].start + MicroSeconds(LIMIT_MICROSECONDS),
                              "sent under its own NAV");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), AMPDU + 2, "packets");
    }
};

class BlockAckRequestCarriesNoData : public TxopTest
{
    using TxopTest::TxopTest;

    void Configure() override
    {
        Config::SetDefault("ns3::QosTxop::UseExplicitBarAfterMissedBlockAck", BooleanValue(true));
    }

    void Script() override
    {
        SetTxopLimits();
        DeafenAp(0, 1150);
        Send(STATION, THE_AP, 2 * AMPDU, {2, 12});
    }

    void Check() override
    {
        NS_TEST_ASSERT_MSG_GT(GetSent(STATION, WIFI_MAC_CTL_BACKREQ).size(), 0, "BlockAckReqs");
        const auto data = GetSent(STATION);
        for (const auto& response : GetSent(THE_AP, WIFI_MAC_CTL_BACKRESP))
        {
            const bool answersRequest = std::ranges::none_of(data, [&](const Ppdu& ppdu) {
                return ppdu.end + MicroSeconds(16) == response.start;
            });
            const bool dataFollows = std::ranges::any_of(data, [&](const Ppdu& ppdu) {
                return ppdu.start == response.end + MicroSeconds(16);
            });
            NS_TEST_EXPECT_MSG_EQ((answersRequest && dataFollows), false, "data went unasked");
        }
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 2 * AMPDU, "packets");
    }
};

/// The second exchange of the TXOP fails, and ns-3 backs off without ending the TXOP.
class BackoffWithinTxop : public TxopTest
{
    using TxopTest::TxopTest;

    void Configure() override
    {
        Config::SetDefault("ns3::QosFrameExchangeManager::PifsRecovery", BooleanValue(false));
    }

    void Script() override
    {
        SetTxopLimits();
        DeafenAp(1200, 2250);
        Send(STATION, THE_AP, 4 * AMPDU, {2, 12});
        // Link 0 then holds, and the AP's PPDU makes it draw again.
        After(2260, [this] { Send(STATION, THE_AP, 0, {2, 100}); });
        After(2400, [this] { Send(THE_AP, LEGACY_1, AMPDU, {NEVER, 0}); });
    }

    void Check() override
    {
        NS_TEST_EXPECT_MSG_EQ(std::ranges::any_of(GetSent(STATION), &Ppdu::retry), true, "retries");
        NS_TEST_EXPECT_MSG_GT(GetEvents(STATION, NstrEvent::REDRAW).size(), 0, "redraws");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 4 * AMPDU, "packets");
    }
};

class TxopOnBothLinks : public TxopTest
{
    using TxopTest::TxopTest;

    void Script() override
    {
        SetTxopLimits();
        Send(STATION, THE_AP, 6 * AMPDU, {2, 12});
    }

    void Check() override
    {
        const auto data = GetSent(STATION);
        const auto responses = GetSent(THE_AP, WIFI_MAC_CTL_BACKRESP);
        NS_TEST_ASSERT_MSG_EQ(data.size(), 6, "data PPDUs");
        for (std::size_t index = 0; index < data.size(); index += 2)
        {
            NS_TEST_EXPECT_MSG_EQ(data[index].start, data[index + 1].start, "starts");
            ExpectEndTogether(data[index], data[index + 1]);
        }
        NS_TEST_EXPECT_MSG_EQ(data[2].start,
                              std::max(responses.at(0).end, responses.at(1).end) + MicroSeconds(16),
                              "SIFS after the later response");
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::SYNC_START).size(), 1, "TXOPs");
        NS_TEST_EXPECT_MSG_EQ(GetSent(STATION, WIFI_MAC_CTL_END).size(), 2, "CF-End frames");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 6 * AMPDU, "packets");
    }
};

class StationRulesSuite : public TestSuite
{
  public:
    StationRulesSuite()
        : TestSuite("nstr-station-rules", Type::SYSTEM)
    {
        AddTestCase(new SynchronousStart("hold, then pad the faster link", 2 * AMPDU, AMPDU, 1));
        AddTestCase(new SynchronousStart("hold, then pad the emptier link", 13, 5, 0));
        AddTestCase(new SynchronousStart("hold, then pad a lone MPDU", 3, 1, 0));
        AddTestCase(
            new InterruptedHold("the holding link turns busy: redraw", InterruptedHold::LEGACY_0));
        AddTestCase(
            new InterruptedHold("the other link turns busy: redraw", InterruptedHold::LEGACY_1));
        AddTestCase(new OtherLinkAlreadyBusy("the other link is busy: redraw"));
        AddTestCase(new DataForOneLink("data for one link goes alone"));
        AddTestCase(new RtsOnBothLinks("RTS on one link means RTS on both"));
        AddTestCase(new OtherLinkAsleep("a sleeping link is not waited for"));
        AddTestCase(new TxopEndsWithoutCfEnd("a TXOP given up silently is not contended for"));
        AddTestCase(new BlockAckRequestCarriesNoData("a BlockAckReq's TXOP carries no data"));
        AddTestCase(new BackoffWithinTxop("a backoff within a TXOP does not stall"));
        AddTestCase(new TxopOnBothLinks("a TXOP goes on in step"));
    }
} g_stationRulesSuite;

} // namespace

} // namespace ns3
