// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_SCENARIO_OFDMA_H
#define NSTR_SCENARIO_OFDMA_H

// Sets ns-3's round-robin scheduler up as a run asks. With OFDMA off, these do nothing.

#include "ns3/nstr-bridge.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/wifi-helper.h"

namespace ns3::scenario
{

/// Gives the AP that the helpers create next its scheduler.
void ConfigureOfdmaAp(WifiHelper& wifi,
                      NstrMacHelper& mac,
                      const nstr::RunPlan& plan,
                      const nstr::DevicePlan& ap);

/// Makes the station that the helper creates next report its queues.
void ConfigureOfdmaStation(WifiMacHelper& mac, const nstr::RunPlan& plan);

/// Lets the APs contend with nothing to send. Until then, they leave the air to the set-up.
void StartTriggering(const NetDeviceContainer& devices, const nstr::RunPlan& plan);

} // namespace ns3::scenario

#endif
