// SPDX-License-Identifier: GPL-2.0-only

// The predictors, called from C++.

#include "ns3/nstr-error.h"
#include "ns3/nstr-predictor.h"
#include "ns3/test.h"

#include <functional>

using namespace ns3;

namespace
{

/// A lone legacy station never collides, so its throughput follows from the frame times alone.
class LoneStationTest : public TestCase
{
  public:
    LoneStationTest()
        : TestCase("A lone station gets what its frame times allow")
    {
    }

  private:
    void DoRun() override
    {
        NstrPredictor predictor;
        predictor.nstrStations = 0;
        predictor.downlink = false;
        predictor.ampdu = 128;
        predictor.links[0].legacyStations = 1;
        predictor.links[1].legacyStations = 3;
        // AIFS, the mean backoff, 128 MPDUs at MCS 8 on 80 MHz, SIFS and the Block Ack.
        const double exchangeUs = 43 + 7.5 * 9 + 3702.4 + 16 + 40;
        const double expectedMbps = 128 * 1500 * 8 / exchangeUs;
        for (const auto* model : {"paper", "refined"})
        {
            const auto links = predictor.Predict(model).links;
            const auto lone = links[0].legacy.value();
            NS_TEST_EXPECT_MSG_EQ_TOL(lone.uplinkMbps, expectedMbps, 0.01 * expectedMbps, model);
            NS_TEST_EXPECT_MSG_EQ_TOL(lone.collisionProbability, 0, 0.01, model);
            NS_TEST_EXPECT_MSG_EQ(lone.downlinkMbps, 0, model);
            NS_TEST_EXPECT_MSG_LT(links[1].legacy.value().uplinkMbps, expectedMbps / 3, model);
            NS_TEST_EXPECT_MSG_EQ(links[0].nstr.has_value(), false, model);
        }
    }
};

/// What cannot be predicted is refused with the reason.
class RefusalTest : public TestCase
{
  public:
    RefusalTest()
        : TestCase("A refusal names its cause")
    {
    }

  private:
    void DoRun() override
    {
        Expect("choose paper or refined", "bianchi", [](auto&) {});
        Expect("does not cover", "paper", [](auto& predictor) { predictor.strStations = 1; });
        Expect("mcs", "paper", [](auto& predictor) { predictor.links[1].mcs = 14; });
        Expect("band", "paper", [](auto& predictor) {
            predictor.links[0].band = WIFI_PHY_BAND_60GHZ;
        });
    }

    void Expect(const std::string& cause,
                const std::string& model,
                std::function<void(NstrPredictor&)> change)
    {
        NstrPredictor predictor;
        change(predictor);
        std::string refusal;
        try
        {
            predictor.Predict(model);
        }
        catch (const NstrError& error)
        {
            refusal = error.what();
        }
        NS_TEST_EXPECT_MSG_NE(refusal.find(cause), std::string::npos, cause << ": " << refusal);
    }
};

/// The tests of NstrPredictor.
class PredictorTestSuite : public TestSuite
{
  public:
    PredictorTestSuite()
        : TestSuite("nstr-predictor", Type::UNIT)
    {
        AddTestCase(new LoneStationTest);
        AddTestCase(new RefusalTest);
    }
};

PredictorTestSuite g_predictorTestSuite;

} // namespace
