// SPDX-License-Identifier: GPL-2.0-only

#ifndef PLANNED_DEVICES_H
#define PLANNED_DEVICES_H

#include "network-plan.h"

#include "ns3/wifi-net-device.h"

namespace ns3
{

/**
 * Builds the plan's air, noise and devices with ns-3's helpers, and puts IP on top.
 *
 * @param policy of the NSTR devices; with none, every device is stock
 * @return the devices, in the plan's order
 */
std::vector<Ptr<WifiNetDevice>> InstallDevices(const NetworkPlan& plan,
                                               const std::optional<std::string>& policy);

} // namespace ns3

#endif // PLANNED_DEVICES_H
