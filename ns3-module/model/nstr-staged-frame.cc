// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-staged-frame.h"

#include "ns3/erp-ofdm-phy.h"
#include "ns3/wifi-protection.h"

#include <cmath>

namespace ns3
{

NstrStagedFrame::NstrStagedFrame(WifiTxParameters& parameters,
                                 Ptr<WifiRemoteStationManager> stations,
                                 WifiPhyBand band)
    : m_parameters(parameters),
      m_stations(stations),
      m_band(band),
      m_padding(parameters.GetSize(GetReceiver()), parameters.m_txVector, band)
{
}

WifiTxParameters&
NstrStagedFrame::GetParameters() const
{
    return m_parameters;
}

NstrPadding&
NstrStagedFrame::GetPadding()
{
    return m_padding;
}

Mac48Address
NstrStagedFrame::GetReceiver() const
{
    return m_parameters.GetPsduInfoMap().begin()->first;
}

bool
NstrStagedFrame::HasRts() const
{
    return m_parameters.m_protection->method == WifiProtection::RTS_CTS;
}

void
NstrStagedFrame::RequireRts()
{
    if (!HasRts() && !GetReceiver().IsGroup())
    {
        // Not at the user's control rate. Without us that may never be used, and it need not even
        // exist in the band to which association has moved the link.
        RequireUniformRts();
    }
}

void
NstrStagedFrame::RequireUniformRts()
{
    // A DSSS frame counts as 22 MHz wide.
    const auto width = MHz_u{20} * std::floor(m_parameters.m_txVector.GetChannelWidth() / 20);
    auto rts = m_stations->GetRtsTxVector(GetReceiver(), width);
    // At 2.4 GHz a 6 µs signal extension makes up for the shorter SIFS.
    rts.SetMode(m_band == WIFI_PHY_BAND_2_4GHZ ? ErpOfdmPhy::GetErpOfdmRate6Mbps()
                                               : OfdmPhy::GetOfdmRate6Mbps());
    rts.SetPreambleType(WIFI_PREAMBLE_LONG);
    rts.SetChannelWidth(width);
    rts.SetGuardInterval(NanoSeconds(800));
    rts.SetNss(1);

    auto protection = std::make_unique<WifiRtsCtsProtection>();
    protection->rtsTxVector = rts;
    protection->ctsTxVector = m_stations->GetCtsTxVector(GetReceiver(), rts.GetMode());
    m_parameters.m_protection = std::move(protection);
}

Time
NstrStagedFrame::GetUniformRtsTime()
{
    return MicroSeconds(52 + 44 + 2 * 16);
}

void
NstrStagedFrame::DropProtection()
{
    m_parameters.m_protection = std::make_unique<WifiNoProtection>();
}

} // namespace ns3
