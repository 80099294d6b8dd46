// SPDX-License-Identifier: GPL-2.0-only

#ifndef PLANNED_AIR_H
#define PLANNED_AIR_H

#include "network-plan.h"

#include "ns3/spectrum-channel.h"
#include "ns3/wifi-helper.h"
#include "ns3/yans-wifi-channel.h"

namespace ns3
{

/// The channels of a plan, for either of ns-3's PHY models.
class PlannedAir
{
  public:
    /// Takes random streams from `stream` on, and advances it.
    PlannedAir(const NetworkPlan& plan, int64_t& stream);

    /// @return a new node that stands still
    static Ptr<Node> CreateNodeAt(double x, double y);

    /// @return a helper for one PHY on each channel, all of which can retune to any band
    std::unique_ptr<WifiPhyHelper> CreatePhyHelper(
        const std::vector<NetworkPlan::RadioChannel>& channels) const;

    /// Adds a node that makes the noise. The plan must use SpectrumWifiPhy.
    void AddNoise(const NetworkPlan::Noise& noise) const;

  private:
    std::map<WifiPhyBand, Ptr<SpectrumChannel>> m_spectrum;
    Ptr<YansWifiChannel> m_yans; ///< for all bands, which Yans tells apart by channel number
};

} // namespace ns3

#endif // PLANNED_AIR_H
