// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_LINK_CHOOSER_H
#define NSTR_SCENARIO_LINK_CHOOSER_H

#include "ns3/nstr-bridge.h"
#include "ns3/wifi-assoc-manager.h"

namespace ns3::scenario
{

/**
 * Sets up the links that the plan gives a station.
 *
 * ns-3's own association manager takes the AP's first links, and retunes the station's PHYs to
 * them.
 */
class LinkChooser : public WifiAssocManager
{
  public:
    /**
     * @param station the station, whose plan must outlive this object
     * @param scanTime how long it listens for a beacon
     */
    LinkChooser(const nstr::DevicePlan& station, Time scanTime);

    void NotifyChannelSwitched(uint8_t linkId) override;
    bool Compare(const StaWifiMac::ApInfo& one, const StaWifiMac::ApInfo& other) const override;

  private:
    bool CanBeInserted(const StaWifiMac::ApInfo& ap) const override;
    bool CanBeReturned(const StaWifiMac::ApInfo& ap) const override;
    void DoStartScanning() override;
    void Choose();

    const nstr::DevicePlan& m_station;
    Time m_scanTime;
    EventId m_scanEnd;
};

} // namespace ns3::scenario

#endif
