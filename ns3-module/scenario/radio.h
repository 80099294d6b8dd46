// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_RADIO_H
#define NSTR_SCENARIO_RADIO_H

#include "ns3/nstr-bridge.h"
#include "ns3/spectrum-channel.h"
#include "ns3/wifi-helper.h"
#include "ns3/yans-wifi-channel.h"

#include <memory>
#include <vector>

namespace ns3::scenario
{

/// The medium of each link, and the PHYs that use it.
class Radio
{
  public:
    /// @param plan the run, which must outlive this object
    explicit Radio(const nstr::RunPlan& plan);

    /**
     * @param links the links of a device, one PHY for each
     * @param roaming whether each PHY may move to the other link, as an EMLSR station's do
     * @return a helper that makes those PHYs
     */
    std::unique_ptr<WifiPhyHelper> MakePhyHelper(const std::vector<uint8_t>& links,
                                                 bool roaming) const;

  private:
    /// One link's place in the spectrum, and its channel object for the PHY model in use.
    struct Medium
    {
        FrequencyChannelInfo channel;
        FrequencyRange range; ///< holds the channel, and does not overlap the other link's range
        Ptr<YansWifiChannel> yans;
        Ptr<SpectrumChannel> spectrum;
    };

    std::unique_ptr<WifiPhyHelper> MakeYansHelper(const std::vector<uint8_t>& links) const;
    std::unique_ptr<WifiPhyHelper> MakeSpectrumHelper(const std::vector<uint8_t>& links,
                                                      bool roaming) const;

    const nstr::RunPlan& m_plan;
    std::array<Medium, 2> m_media;
};

} // namespace ns3::scenario

#endif
