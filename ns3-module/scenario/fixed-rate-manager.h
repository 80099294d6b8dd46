// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_FIXED_RATE_MANAGER_H
#define NSTR_SCENARIO_FIXED_RATE_MANAGER_H

#include "ns3/constant-rate-wifi-manager.h"

namespace ns3::scenario
{

/**
 * Sends one link's data at one MCS: as EHT between multi-link devices, and as HE otherwise.
 *
 * ns-3's own constant-rate manager has one format for all peers, and takes the guard interval from
 * the device rather than from the link.
 */
class FixedRateManager : public ConstantRateWifiManager
{
  public:
    static TypeId GetTypeId();

    void SetupPhy(const Ptr<WifiPhy> phy) override;

  private:
    WifiTxVector DoGetDataTxVector(WifiRemoteStation* station, MHz_u allowedWidth) override;
    WifiTxVector DoGetRtsTxVector(WifiRemoteStation* station) override;
    void DoIncrementRetryCountOnTxFailure(WifiRemoteStation* station, Ptr<WifiPsdu> psdu) override;

    uint8_t m_mcs{0};
    uint8_t m_streams{1};
    Time m_guardInterval;
    WifiMode m_baseMode; ///< 6 Mbit/s in this link's band
};

} // namespace ns3::scenario

#endif
