// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PEERS_H
#define NSTR_PEERS_H

// Finds the devices that take part in NSTR operation, and checks that they are able to.

#include "ns3/wifi-mac.h"

namespace ns3
{

/// @return the MAC that has this MLD or link address, if there is one
Ptr<WifiMac> NstrFindMac(Mac48Address address);

/// Throws NstrError if the device's data PPDUs could not be padded.
void NstrCheckCanAlign(const WifiMac& mac);

/// Throws NstrError if the AP with this BSSID could not keep the rules for an NSTR station.
void NstrCheckAp(Mac48Address bssid);

} // namespace ns3

#endif // NSTR_PEERS_H
