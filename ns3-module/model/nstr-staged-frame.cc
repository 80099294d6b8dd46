// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-staged-frame.h"

#include "ns3/erp-ofdm-phy.h"
#include "ns3/wifi-protection.h"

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

WifiTxVector
NstrStagedFrame::GetUsualRtsTxVector() const
{
    return m_stations->GetRtsTxVector(GetReceiver(), m_parameters.m_txVector.GetChannelWidth());
}

void
NstrStagedFrame::RequireRts()
{
    if (!HasRts() && !GetReceiver().IsGroup())
    {
        ProtectWithRts(GetUsualRtsTxVector());
    }
}

void
NstrStagedFrame::RequireUniformRts()
{
    // At 2.4 GHz a 6 µs signal extension makes up for the shorter SIFS.
    auto rts = GetUsualRtsTxVector();
    rts.SetMode(m_band == WIFI_PHY_BAND_2_4GHZ ? ErpOfdmPhy::GetErpOfdmRate6Mbps()
                                               : OfdmPhy::GetOfdmRate6Mbps());
    rts.SetPreambleType(WIFI_PREAMBLE_LONG);
    rts.SetChannelWidth(m_parameters.m_txVector.GetChannelWidth());
    rts.SetGuardInterval(NanoSeconds(800));
    rts.SetNss(1);
    ProtectWithRts(rts);
}

Time
NstrStagedFrame::GetUniformRtsTime()
{
    return MicroSeconds(52 + 44 + 2 * 16);
}

void
NstrStagedFrame::ProtectWithRts(const WifiTxVector& rts)
{
    auto protection = std::make_unique<WifiRtsCtsProtection>();
    protection->rtsTxVector = rts;
    protection->ctsTxVector = m_stations->GetCtsTxVector(GetReceiver(), rts.GetMode());
    m_parameters.m_protection = std::move(protection);
}

void
NstrStagedFrame::DropProtection()
{
    m_parameters.m_protection = std::make_unique<WifiNoProtection>();
}

} // namespace ns3
