// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PEERS_H
#define NSTR_PEERS_H

// Finds the devices that take part in NSTR operation, and checks that they are able to.

#include "ns3/wifi-mac.h"

#include <map>

namespace ns3
{

class NstrLink;
class NstrStationManager;

/// What an AP knows of the devices behind the addresses that it meets.
class NstrPeers
{
  public:
    /// One device.
    struct Peer
    {
        const WifiMac* mac{nullptr};             ///< null for a group or an unknown address
        const NstrStationManager* nstr{nullptr}; ///< null unless it is an NSTR station

        /// @return whether its NSTR pair is on the channels of these two PHYs of the AP
        bool HasPairOn(const WifiPhy& one, const WifiPhy& other) const;

        /// @return whether it also cannot hear on one of them while it sends on the other
        bool IsDeafened(const WifiPhy& one, const WifiPhy& other) const;
    };

    /// @return the device that has this MLD or link address
    const Peer& Identify(Mac48Address address);

  private:
    std::map<Mac48Address, Peer> m_peers;
};

/// @return the MAC that has this MLD or link address, if there is one
Ptr<WifiMac> NstrFindMac(Mac48Address address);

/// @return the address on an AP's link of the station that has this one on some link, if it is
/// there
std::optional<Mac48Address> NstrFindStationOn(const NstrLink& link, Mac48Address station);

/// Throws NstrError if the AP with this BSSID could not keep the rules for an NSTR station.
void NstrCheckAp(Mac48Address bssid);

} // namespace ns3

#endif // NSTR_PEERS_H
