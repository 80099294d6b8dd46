// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_NETWORK_H
#define NSTR_SCENARIO_NETWORK_H

#include "radio.h"

#include "ns3/net-device-container.h"
#include "ns3/wifi-net-device.h"

#include <vector>

namespace ns3::scenario
{

/// The AP MLD and its stations, installed as a run's plan says.
class Network
{
  public:
    /// @param plan the run, which must outlive this object
    explicit Network(const nstr::RunPlan& plan);

    /// @return the AP's device
    Ptr<WifiNetDevice> GetAp() const;

    /// @return the device of the plan's station `index`
    Ptr<WifiNetDevice> GetStation(std::size_t index) const;

    /// @return whether the AP and station `index` may exchange data on all the station's links
    bool HasJoined(std::size_t index) const;

    /// Fixes the random streams of all devices. @return how many were used, from `stream` on
    int64_t AssignStreams(int64_t stream);

    /// From now on, ns-3 captures what the AP sends and decodes, in a file for each link.
    void EnablePcap(const std::string& folder) const;

    /// From now on, ns-3 writes its ASCII trace of every PHY, a file for each.
    void EnableAscii(const std::string& folder) const;

  private:
    void InstallAp();
    void InstallStation(const nstr::StationPlan& station);
    void Install(WifiHelper& wifi,
                 const WifiMacHelper& mac,
                 const std::vector<uint8_t>& links,
                 bool roaming,
                 const Vector& position);
    void ConfigureMac(Ptr<WifiMac> mac, const std::vector<uint8_t>& links) const;

    const nstr::RunPlan& m_plan;
    Radio m_radio;
    NetDeviceContainer m_devices; ///< the AP, then the stations in the plan's order
};

} // namespace ns3::scenario

#endif
