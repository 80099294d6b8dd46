// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_FIXED_RATE_MANAGER_H
#define NSTR_SCENARIO_FIXED_RATE_MANAGER_H

#include "rate-manager.h"

#include "ns3/constant-rate-wifi-manager.h"

#include <map>

namespace ns3::scenario
{

/**
 * Sends one link's data at a fixed MCS: as EHT between multi-link devices, and as HE otherwise.
 *
 * ns-3's own constant-rate manager has one rate and one format for all peers, and takes the guard
 * interval from the device rather than from the link.
 */
class FixedRateManager : public RateManager<ConstantRateWifiManager>
{
  public:
    static TypeId GetTypeId();

    void SetupPhy(const Ptr<WifiPhy> phy) override;

    /// Gives the peer with this link address a rate of its own.
    void SetRateOf(Mac48Address peer, uint8_t mcs, uint8_t streams);

  private:
    WifiTxVector DoGetDataTxVector(WifiRemoteStation* station, MHz_u allowedWidth) override;

    uint8_t m_mcs{0};
    uint8_t m_streams{1};
    Time m_guardInterval;
    std::map<Mac48Address, std::pair<uint8_t, uint8_t>> m_ownRates; ///< MCS and streams
};

} // namespace ns3::scenario

#endif
