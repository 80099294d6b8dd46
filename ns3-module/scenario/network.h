// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_NETWORK_H
#define NSTR_SCENARIO_NETWORK_H

#include "radio.h"

#include "ns3/net-device-container.h"
#include "ns3/wifi-net-device.h"

#include <vector>

namespace ns3::scenario
{

/// The APs and their stations, installed as a run's plan says.
class Network
{
  public:
    /// @param plan the run, which must outlive this object
    explicit Network(const nstr::RunPlan& plan);

    /// @return the plan's device `index`
    Ptr<WifiNetDevice> GetDevice(std::size_t index) const;

    /// @return the channel of each of the plan's links, as a trace knows it; 0 if it is unused
    std::vector<uint32_t> GetChannels() const;

    /// @return whether the station `index` and its AP may exchange data on all the station's links
    bool HasJoined(std::size_t index) const;

    /// Ends the set-up: from now on, the BSSs hear each other and signals fade.
    void OpenChannel();

    /// Fixes the random streams of all devices and of the channel.
    void AssignStreams();

  private:
    void InstallAp(std::size_t index);
    /// @param rank how many stations of its BSS come before it
    void InstallStation(std::size_t index, uint32_t rank);
    void Install(WifiHelper& wifi, const WifiMacHelper& mac, std::size_t index);
    void ChooseRates(WifiHelper& wifi, const nstr::DevicePlan& device) const;
    void TellApOfRates(std::size_t index) const;
    void ConfigureMac(Ptr<WifiMac> mac, const nstr::DevicePlan& device) const;

    const nstr::RunPlan& m_plan;
    Ptr<Propagation> m_propagation;
    Radio m_radio;
    NetDeviceContainer m_devices; ///< in the plan's order
};

} // namespace ns3::scenario

#endif
