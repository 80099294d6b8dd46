// SPDX-License-Identifier: GPL-2.0-only

// How much padding is chosen.

#include "ns3/eht-phy.h"
#include "ns3/nstr-padding.h"
#include "ns3/test.h"
#include "ns3/wifi-phy.h"

#include <set>

namespace ns3
{

namespace
{

class PaddingAlignsAnyRates : public TestCase
{
  public:
    PaddingAlignsAnyRates()
        : TestCase("padding aligns any two rates")
    {
    }

  private:
    void DoRun() override
    {
        std::vector<WifiTxVector> rates;
        for (const auto& [mcs, width, guard] :
             {std::tuple{0, 20, 3200}, {0, 20, 800}, {2, 40, 1600}, {8, 80, 800}, {13, 160, 3200}})
        {
            auto& rate = rates.emplace_back();
            rate.SetMode(EhtPhy::GetEhtMcs(mcs));
            rate.SetPreambleType(WIFI_PREAMBLE_EHT_MU);
            rate.SetChannelWidth(width);
            rate.SetGuardInterval(NanoSeconds(guard));
        }
        for (const auto& firstRate : rates)
        {
            for (const auto& secondRate : rates)
            {
                for (uint32_t bytes = 950; bytes < 1050; bytes += 3)
                {
                    CheckPair(firstRate, secondRate, bytes);
                }
            }
        }
    }

    void CheckPair(const WifiTxVector& firstRate, const WifiTxVector& secondRate, uint32_t bytes)
    {
        const auto endOf = [](Ptr<const WifiPsdu> psdu, const NstrPadding& padding, auto& rate) {
            if (padding.GetPsduBytes() != psdu->GetSize())
            {
                psdu = NstrPadding::Pad(psdu, padding.GetPsduBytes());
            }
            return WifiPhy::CalculateTxDuration(psdu, rate, WIFI_PHY_BAND_5GHZ);
        };
        const auto make = [](uint32_t size) {
            const WifiMacHeader header(WIFI_MAC_QOSDATA);
            return Create<WifiPsdu>(Create<WifiMpdu>(Create<Packet>(size), header), true);
        };
        const auto first = make(1000);
        const auto second = make(bytes);
        NstrPadding firstPadding(first->GetSize(), firstRate, WIFI_PHY_BAND_5GHZ);
        NstrPadding secondPadding(second->GetSize(), secondRate, WIFI_PHY_BAND_5GHZ);
        NstrPadding::Equalise(firstPadding, secondPadding, MicroSeconds(8));
        NS_TEST_EXPECT_MSG_LT_OR_EQ(
            Abs(endOf(first, firstPadding, firstRate) - endOf(second, secondPadding, secondRate)),
            MicroSeconds(8),
            firstRate << " against " << bytes << " bytes at " << secondRate);
    }
};

/// Against a search of every size, at rates for which the module's first guess is and is not exact.
class PaddingIsNearest : public TestCase
{
  public:
    PaddingIsNearest()
        : TestCase("padding ends nearest to the target")
    {
    }

  private:
    static constexpr uint32_t PLAIN_BYTES = 1000;
    static constexpr uint32_t LEAST_PADDED_BYTES = PLAIN_BYTES + 35;

    void DoRun() override
    {
        for (const auto& [mode, preamble, width, guard, streams] :
             {std::tuple{EhtPhy::GetEhtMcs(0), WIFI_PREAMBLE_EHT_MU, 20, 3200, 1},
              {EhtPhy::GetEhtMcs(8), WIFI_PREAMBLE_EHT_MU, 80, 800, 1},
              {HePhy::GetHeMcs(11), WIFI_PREAMBLE_HE_SU, 40, 1600, 2},
              {VhtPhy::GetVhtMcs(8), WIFI_PREAMBLE_VHT_SU, 160, 400, 2}})
        {
            WifiTxVector rate;
            rate.SetMode(mode);
            rate.SetPreambleType(preamble);
            rate.SetChannelWidth(width);
            rate.SetGuardInterval(NanoSeconds(guard));
            rate.SetNss(streams);
            rate.SetNTx(streams);
            CheckRate(rate);
        }
    }

    void CheckRate(const WifiTxVector& rate)
    {
        const auto durationOf = [&rate](uint32_t bytes) {
            return WifiPhy::CalculateTxDuration(bytes, rate, WIFI_PHY_BAND_5GHZ);
        };
        std::set<Time> possible{durationOf(PLAIN_BYTES)};
        const auto last = *possible.begin() + MicroSeconds(100);
        for (auto bytes = LEAST_PADDED_BYTES; *possible.rbegin() < last; ++bytes)
        {
            possible.insert(durationOf(bytes));
        }
        for (auto target = *possible.begin() - MicroSeconds(10); target < last;
             target += NanoSeconds(200))
        {
            NstrPadding padding(PLAIN_BYTES, rate, WIFI_PHY_BAND_5GHZ);
            padding.FitTo(target);
            const auto nearest =
                std::ranges::min(possible, {}, [&](Time each) { return Abs(each - target); });
            NS_TEST_EXPECT_MSG_EQ(durationOf(padding.GetPsduBytes()), nearest, rate << target);
            NS_TEST_EXPECT_MSG_EQ(padding.GetDuration(), nearest, rate << target);
        }
    }
};

class PaddingSuite : public TestSuite
{
  public:
    PaddingSuite()
        : TestSuite("nstr-padding", Type::UNIT)
    {
        AddTestCase(new PaddingAlignsAnyRates);
        AddTestCase(new PaddingIsNearest);
    }
} g_paddingSuite;

} // namespace

} // namespace ns3
