// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_RADIO_H
#define NSTR_SCENARIO_RADIO_H

#include "propagation.h"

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
    /**
     * @param plan the run, which must outlive this object
     * @param propagation what lies between its devices
     */
    Radio(const nstr::RunPlan& plan, Ptr<Propagation> propagation);

    /// @return a helper that makes the PHYs of `device`
    std::unique_ptr<WifiPhyHelper> MakePhyHelper(const nstr::DevicePlan& device) const;

    /// Spares ns-3 the signals that a Yans PHY would ignore. `devices` are all those of the plan.
    void LeaveOutUnnoticed(const NetDeviceContainer& devices) const;

  private:
    /// One link's place in the spectrum, and its channel object for the PHY model in use.
    struct Medium
    {
        FrequencyChannelInfo channel;
        FrequencyRange range; ///< holds the channel, and overlaps no other link's range
        Ptr<YansWifiChannel> yans;
        Ptr<SpectrumChannel> spectrum;
    };

    FrequencyChannelInfo FindChannel(const nstr::LinkSettings& link) const;
    FrequencyRange FindRange(const FrequencyChannelInfo& channel) const;
    Ptr<YansWifiChannel> MakeYansChannel() const;
    std::unique_ptr<WifiPhyHelper> MakeYansHelper(const nstr::DevicePlan& device) const;
    std::unique_ptr<WifiPhyHelper> MakeSpectrumHelper(const nstr::DevicePlan& device) const;

    const nstr::RunPlan& m_plan;
    Ptr<Propagation> m_propagation;
    std::vector<Medium> m_media;
};

} // namespace ns3::scenario

#endif
