// SPDX-License-Identifier: GPL-2.0-only

// The core's airtime calculator against ns-3's, for every rate that a scenario can ask for.

#include "ns3/eht-phy.h"
#include "ns3/erp-ofdm-phy.h"
#include "ns3/nstr-bridge.h"
#include "ns3/test.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-tx-vector.h"

#include <vector>

namespace ns3
{

namespace
{

struct Band
{
    WifiPhyBand band;
    uint32_t mhz;
    std::vector<uint32_t> widths;
};

const std::vector<Band> BANDS{{WIFI_PHY_BAND_2_4GHZ, 2400, {20, 40}},
                              {WIFI_PHY_BAND_5GHZ, 5000, {20, 40, 80, 160}},
                              {WIFI_PHY_BAND_6GHZ, 6000, {20, 40, 80, 160}}};

/// Sizes on both sides of the ends of several symbols, up to about the longest PPDU.
std::vector<uint32_t>
GetSizes(const WifiTxVector& txVector)
{
    const double symbolSeconds = 12.8e-6 + txVector.GetGuardInterval().GetSeconds();
    const double bitsPerSymbol = txVector.GetMode().GetDataRate(txVector) * symbolSeconds;
    std::vector<uint32_t> sizes{1, 1542};
    for (const auto symbols : {1, 2, 3, 101, 339, 399})
    {
        // The SERVICE field and the tail take 22 bits.
        const auto full = static_cast<uint32_t>((symbols * bitsPerSymbol - 22) / 8);
        sizes.insert(sizes.end(), {full - 1, full, full + 1});
    }
    return sizes;
}

class DataPpdus : public TestCase
{
  public:
    explicit DataPpdus(bool eht)
        : TestCase(eht ? "EHT PPDUs" : "HE PPDUs"),
          m_eht(eht)
    {
    }

  private:
    void DoRun() override
    {
        const uint8_t highestMcs = m_eht ? 13 : 11;
        for (const auto& band : BANDS)
        {
            for (const auto width : band.widths)
            {
                for (uint8_t mcs = 0; mcs <= highestMcs; ++mcs)
                {
                    for (uint8_t streams = 1; streams <= 8; ++streams)
                    {
                        for (const auto guardNs : {800, 1600, 3200})
                        {
                            CheckRate(band, width, mcs, streams, guardNs);
                        }
                    }
                }
            }
        }
    }

    void CheckRate(const Band& band, uint32_t width, uint8_t mcs, uint8_t streams, uint32_t guardNs)
    {
        WifiTxVector txVector;
        txVector.SetMode(m_eht ? EhtPhy::GetEhtMcs(mcs) : HePhy::GetHeMcs(mcs));
        txVector.SetPreambleType(m_eht ? WIFI_PREAMBLE_EHT_MU : WIFI_PREAMBLE_HE_SU);
        txVector.SetChannelWidth(width);
        txVector.SetGuardInterval(NanoSeconds(guardNs));
        txVector.SetNss(streams);
        txVector.SetNTx(streams);
        for (const auto size : GetSizes(txVector))
        {
            const auto ours =
                nstr::data_ppdu_ns(m_eht, band.mhz, width, mcs, streams, guardNs, size);
            NS_TEST_ASSERT_MSG_EQ(NanoSeconds(ours),
                                  WifiPhy::CalculateTxDuration(size, txVector, band.band),
                                  size << " bytes at " << band.mhz << " MHz with " << txVector);
        }
    }

    bool m_eht;
};

class ControlPpdus : public TestCase
{
  public:
    ControlPpdus()
        : TestCase("non-HT PPDUs")
    {
    }

  private:
    void DoRun() override
    {
        for (const auto& band : BANDS)
        {
            for (const uint32_t mbps : {6, 9, 12, 18, 24, 36, 48, 54})
            {
                WifiTxVector txVector;
                txVector.SetMode(band.band == WIFI_PHY_BAND_2_4GHZ
                                     ? ErpOfdmPhy::GetErpOfdmRate(mbps * 1'000'000)
                                     : OfdmPhy::GetOfdmRate(mbps * 1'000'000));
                txVector.SetPreambleType(WIFI_PREAMBLE_LONG);
                txVector.SetChannelWidth(20);
                for (uint32_t size = 1; size <= 400; ++size)
                {
                    NS_TEST_ASSERT_MSG_EQ(NanoSeconds(nstr::non_ht_ppdu_ns(band.mhz, mbps, size)),
                                          WifiPhy::CalculateTxDuration(size, txVector, band.band),
                                          size << " bytes at " << mbps << " Mbit/s");
                }
            }
        }
    }
};

class AirtimeSuite : public TestSuite
{
  public:
    AirtimeSuite()
        : TestSuite("nstr-airtime", Type::UNIT)
    {
        AddTestCase(new DataPpdus(false));
        AddTestCase(new DataPpdus(true));
        AddTestCase(new ControlPpdus);
    }
} g_airtimeSuite;

} // namespace

} // namespace ns3
