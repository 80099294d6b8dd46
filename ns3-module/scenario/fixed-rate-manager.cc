// SPDX-License-Identifier: GPL-2.0-only

#include "fixed-rate-manager.h"

#include "ns3/eht-phy.h"
#include "ns3/erp-ofdm-phy.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3::scenario
{

TypeId
FixedRateManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::scenario::FixedRateManager")
                            .SetParent<ConstantRateWifiManager>()
                            .SetGroupName("Nstr")
                            .AddConstructor<FixedRateManager>()
                            .AddAttribute("Mcs",
                                          "The MCS of data frames.",
                                          UintegerValue(0),
                                          MakeUintegerAccessor(&FixedRateManager::m_mcs),
                                          MakeUintegerChecker<uint8_t>(0, 13))
                            .AddAttribute("Streams",
                                          "The spatial streams of data frames.",
                                          UintegerValue(1),
                                          MakeUintegerAccessor(&FixedRateManager::m_streams),
                                          MakeUintegerChecker<uint8_t>(1, 8))
                            .AddAttribute("GuardInterval",
                                          "The guard interval of data frames.",
                                          TimeValue(NanoSeconds(800)),
                                          MakeTimeAccessor(&FixedRateManager::m_guardInterval),
                                          MakeTimeChecker());
    return tid;
}

void
FixedRateManager::SetupPhy(const Ptr<WifiPhy> phy)
{
    ConstantRateWifiManager::SetupPhy(phy);
    // The module reads this attribute to check that data can be padded.
    SetAttribute("DataMode", WifiModeValue(EhtPhy::GetEhtMcs(m_mcs)));
    // An EMLSR station's radios change places later on, but the link's band stays.
    if (GetNBasicModes() == 0)
    {
        m_baseMode = phy->GetPhyBand() == WIFI_PHY_BAND_2_4GHZ ? ErpOfdmPhy::GetErpOfdmRate6Mbps()
                                                               : OfdmPhy::GetOfdmRate6Mbps();
        // Management frames take the first basic rate, which at 2.4 GHz would be 1 Mbit/s.
        AddBasicMode(m_baseMode);
    }
}

WifiTxVector
FixedRateManager::DoGetDataTxVector(WifiRemoteStation* station, MHz_u allowedWidth)
{
    const bool eht = GetEhtSupported() && GetEhtSupported(station);
    return WifiTxVector(eht ? EhtPhy::GetEhtMcs(m_mcs) : HePhy::GetHeMcs(m_mcs),
                        GetDefaultTxPowerLevel(),
                        eht ? WIFI_PREAMBLE_EHT_MU : WIFI_PREAMBLE_HE_SU,
                        m_guardInterval,
                        GetNumberOfAntennas(),
                        m_streams,
                        0,
                        std::min(allowedWidth, GetPhy()->GetChannelWidth()),
                        GetAggregation(station));
}

WifiTxVector
FixedRateManager::DoGetRtsTxVector(WifiRemoteStation*)
{
    return WifiTxVector(m_baseMode,
                        GetDefaultTxPowerLevel(),
                        WIFI_PREAMBLE_LONG,
                        NanoSeconds(800),
                        1,
                        1,
                        0,
                        GetPhy()->GetChannelWidth(),
                        false);
}

void
FixedRateManager::DoIncrementRetryCountOnTxFailure(WifiRemoteStation*, Ptr<WifiPsdu> psdu)
{
    // Data under a Block Ack agreement has no retry limit (IEEE 802.11-2020, 10.23.2.12.1), and all
    // of ours is under one. ns-3.44 finds the agreement only for TIDs 0 and 1.
    if (!psdu->GetHeader(0).HasData())
    {
        psdu->IncrementRetryCount();
    }
}

} // namespace ns3::scenario
