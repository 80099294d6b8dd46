// SPDX-License-Identifier: GPL-2.0-only

#include "fixed-rate-manager.h"

#include "ns3/eht-phy.h"
#include "ns3/uinteger.h"

namespace ns3::scenario
{

TypeId
FixedRateManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::scenario::FixedRateManager")
                            .SetParent<RateManager>()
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
    RateManager::SetupPhy(phy);
    // The module reads this attribute to check that data can be padded.
    SetAttribute("DataMode", WifiModeValue(EhtPhy::GetEhtMcs(m_mcs)));
}

void
FixedRateManager::SetRateOf(Mac48Address peer, uint8_t mcs, uint8_t streams)
{
    m_ownRates[peer] = {mcs, streams};
}

WifiTxVector
FixedRateManager::DoGetDataTxVector(WifiRemoteStation* station, MHz_u allowedWidth)
{
    const bool eht = GetEhtSupported() && GetEhtSupported(station);
    const auto own = m_ownRates.find(GetAddress(station));
    const auto [mcs, streams] = own == m_ownRates.end() ? std::pair{m_mcs, m_streams} : own->second;
    return WifiTxVector(eht ? EhtPhy::GetEhtMcs(mcs) : HePhy::GetHeMcs(mcs),
                        GetDefaultTxPowerLevel(),
                        eht ? WIFI_PREAMBLE_EHT_MU : WIFI_PREAMBLE_HE_SU,
                        m_guardInterval,
                        GetNumberOfAntennas(),
                        streams,
                        0,
                        std::min(allowedWidth, GetPhy()->GetChannelWidth()),
                        GetAggregation(station));
}

} // namespace ns3::scenario
