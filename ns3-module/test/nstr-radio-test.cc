// SPDX-License-Identifier: GPL-2.0-only

// In-device interference and medium synchronisation recovery.

#include "nstr-scripted-test.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/ofdm-phy.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

/// Makes the station's link 0 transmit behind the MAC's back, as no policy could forbid.
class RadioTest : public NstrScriptedTest
{
  public:
    RadioTest(const std::string& name, bool interference = true)
        : NstrScriptedTest(name),
          m_interference(interference)
    {
    }

  protected:
    void Configure() override
    {
        Config::SetDefault("ns3::NstrStationManager::Interference", BooleanValue(m_interference));
    }

    /// @param microseconds the PPDU's length, a multiple of 4 from 64 up
    void Blurt(uint32_t microseconds)
    {
        WifiMacHeader header(WIFI_MAC_DATA);
        header.SetAddr1(Mac48Address("02:00:00:00:00:99"));
        WifiTxVector txVector;
        txVector.SetMode(OfdmPhy::GetOfdmRate6Mbps());
        txVector.SetPreambleType(WIFI_PREAMBLE_LONG);
        txVector.SetChannelWidth(MHz_u{20});
        txVector.SetTxPowerLevel(1);
        // After 20 µs of preamble, 3 bytes per symbol, less service bits, header and FCS.
        const auto bytes = (microseconds - 20) / 4 * 3 - 3 - 28;
        GetMac(STATION)->GetWifiPhy(0)->Send(Create<WifiPsdu>(Create<Packet>(bytes), header),
                                             txVector);
    }

    double GetEnergyThreshold() const
    {
        return GetMac(STATION)->GetWifiPhy(1)->GetCcaEdThreshold();
    }

    bool m_interference;
};

class LosesReception : public RadioTest
{
    using RadioTest::RadioTest;

    void Script() override
    {
        Send(THE_AP, STATION, AMPDU, {NEVER, 1});
        After(300, [this] { Blurt(64); });
        After(800, [this] { m_receivedAtFirst = GetReceived(STATION); });
    }

    void Check() override
    {
        const auto data = GetSent(THE_AP);
        const auto responses = GetSent(STATION, WIFI_MAC_CTL_BACKRESP);
        NS_TEST_ASSERT_MSG_EQ(data.size(), (m_interference ? 2 : 1), "data PPDUs");
        NS_TEST_ASSERT_MSG_EQ(responses.size(), 1, "only a whole reception is answered");
        NS_TEST_EXPECT_MSG_EQ(responses[0].start, data.back().end + MicroSeconds(16), "response");
        // Three MPDUs of 69 µs had arrived by the time that link 0 sent.
        NS_TEST_EXPECT_MSG_EQ(m_receivedAtFirst, (m_interference ? 3 : AMPDU), "packets at first");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(STATION), AMPDU, "packets in the end");
    }

    uint32_t m_receivedAtFirst{0};
};

class FreezesCounter : public RadioTest
{
    using RadioTest::RadioTest;

    void Script() override
    {
        Send(STATION, THE_AP, 2 * AMPDU, {NEVER, 30});
        After(100, [this] { Blurt(1000); });
    }

    void Check() override
    {
        // Link 1 has nothing to do at zero but hold or draw again.
        auto expiries = GetEvents(STATION, m_interference ? NstrEvent::HOLD : NstrEvent::REDRAW);
        NS_TEST_ASSERT_MSG_GT(expiries.size(), 0, "expiries");
        if (m_interference)
        {
            // 11 slots were counted before; the other 19 follow the deaf spell and AIFS.
            ExpectExpiry(expiries[0].time, 1100 + 43 - 1, 19);
        }
        else
        {
            ExpectExpiry(expiries[0].time, 0, 30);
        }
    }
};

class TimerRunsOut : public RadioTest
{
    using RadioTest::RadioTest;

    void Script() override
    {
        Blurt(72);
        After(1000, [this] { Blurt(76); });
        for (const auto microseconds : {500, 2000, 7000})
        {
            After(microseconds,
                  [this] { m_thresholds.push_back(static_cast<float>(GetEnergyThreshold())); });
        }
    }

    void Check() override
    {
        const auto lost = GetEvents(STATION, NstrEvent::SYNC_LOST);
        NS_TEST_ASSERT_MSG_EQ(lost.size(), 1, "only the spell over 72 µs starts the timer");
        NS_TEST_EXPECT_MSG_EQ(lost[0].time, MicroSeconds(1076), "start");
        NS_TEST_EXPECT_MSG_EQ(+lost[0].link, 1, "link");
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::SYNC_REGAINED).at(0).time,
                              MicroSeconds(1076 + 5484),
                              "end");
        NS_TEST_EXPECT_MSG_EQ((m_thresholds == std::vector{-62.0, -72.0, -62.0}), true, "dBm");
    }

    std::vector<double> m_thresholds;
};

class ThresholdIsNeverRaised : public RadioTest
{
    using RadioTest::RadioTest;

    void Script() override
    {
        GetMac(STATION)->GetWifiPhy(1)->SetCcaEdThreshold(-82);
        Blurt(500);
        After(1000, [this] { m_threshold = GetEnergyThreshold(); });
    }

    void Check() override
    {
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::SYNC_LOST).size(), 1, "timers");
        NS_TEST_EXPECT_MSG_EQ(m_threshold, -82, "dBm");
    }

    double m_threshold{0};
};

class AttemptStartsWithRts : public RadioTest
{
    using RadioTest::RadioTest;

    void Script() override
    {
        Blurt(500);
        After(1000, [this] { Send(STATION, THE_AP, 1, {1, 5}); });
    }

    void Check() override
    {
        const auto rts = GetSent(STATION, WIFI_MAC_CTL_RTS);
        NS_TEST_ASSERT_MSG_EQ(rts.size(), 1, "RTS frames");
        ExpectExpiry(rts[0].start, 1000, 5);
        NS_TEST_EXPECT_MSG_EQ(GetEvents(STATION, NstrEvent::SYNC_REGAINED).at(0).time,
                              GetSent(THE_AP, WIFI_MAC_CTL_CTS).at(0).end,
                              "the CTS stops the timer");
        NS_TEST_EXPECT_MSG_EQ(GetReceived(THE_AP), 1, "packets");
    }
};

/// The AP hears nothing on link 1, and link 0 is kept out of the way.
class AttemptsAreLimited : public RadioTest
{
    using RadioTest::RadioTest;

    void Script() override
    {
        const auto losesAll = CreateObject<RateErrorModel>();
        losesAll->SetRate(1);
        losesAll->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        GetMac(THE_AP)->GetWifiPhy(1)->SetPostReceptionErrorModel(losesAll);
        GetMac(STATION)->BlockUnicastTxOnLinks(WifiQueueBlockedReason::TID_NOT_MAPPED,
                                               GetMac(THE_AP)->GetAddress(),
                                               {0});
        Blurt(500);
        After(1000, [this] { Send(STATION, THE_AP, 2, {1, 5}); });
    }

    void Check() override
    {
        NS_TEST_EXPECT_MSG_EQ(GetSent(STATION, WIFI_MAC_CTL_RTS).size(), 1, "attempts");
        const auto timerEnd = MicroSeconds(500 + 5484);
        const auto next = GetSent(STATION).at(0).start;
        NS_TEST_EXPECT_MSG_GT(next, timerEnd, "a second attempt under the timer");
        NS_TEST_EXPECT_MSG_LT_OR_EQ(next, timerEnd + MicroSeconds(32 * 9), "stalled afterwards");
    }
};

class RadioSuite : public TestSuite
{
  public:
    RadioSuite()
        : TestSuite("nstr-radio", Type::SYSTEM)
    {
        AddTestCase(new LosesReception("sending spoils the other link's reception"));
        AddTestCase(new LosesReception("but not with interference off", false));
        AddTestCase(new FreezesCounter("sending freezes the other link's counter"));
        AddTestCase(new FreezesCounter("nor that with interference off", false));
        AddTestCase(new TimerRunsOut("a long deaf spell starts the timer"));
        AddTestCase(new ThresholdIsNeverRaised("the timer keeps a lower threshold"));
        AddTestCase(new AttemptStartsWithRts("an attempt under the timer starts with RTS"));
        AddTestCase(new AttemptsAreLimited("one attempt is allowed under the timer"));
    }
} g_radioSuite;

} // namespace

} // namespace ns3
