// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_BEACON_WATCH_H
#define NSTR_BEACON_WATCH_H

#include "ns3/nstime.h"

#include <optional>

namespace ns3
{

class ApWifiMac;
class NstrFrameExchangeManager;

/**
 * Tells when a station expects a beacon on one link, and so must not send on the other.
 *
 * A real station works out the beacon times from its AP's clock. ns-3 starts its beacons at a
 * random moment of that clock, so we read the times from the AP itself.
 */
class NstrBeaconWatch
{
  public:
    /// Expects this AP's beacons on the link from now on, or with null nobody's.
    void Follow(const ApWifiMac* ap, NstrFrameExchangeManager* link);

    /// @return the time until a beacon is due, zero while one is awaited, or none if none is
    std::optional<Time> GetTimeLeft() const;

  private:
    bool IsAwaited(Time dueSince) const;

    const ApWifiMac* m_ap{nullptr};
    NstrFrameExchangeManager* m_link{nullptr};
};

} // namespace ns3

#endif // NSTR_BEACON_WATCH_H
