// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_IDLE_CATEGORIES_H
#define NSTR_SCENARIO_IDLE_CATEGORIES_H

#include "ns3/wifi-mac.h"

#include <map>
#include <set>
#include <vector>

namespace ns3::scenario
{

/**
 * Hides a device's unused access categories from its links' clocks, each until its first frame.
 *
 * Whenever the medium changes, ns-3 brings every category's counter up to date. One that stands at
 * zero with nothing to send stays there, so leaving it out changes nothing.
 */
class IdleCategories
{
  public:
    /// The device's categories must ask for a link only when they have a frame, and its PHYs must
    /// stay on their links. This object must not move, and must outlive the simulation.
    explicit IdleCategories(Ptr<WifiMac> mac);

  private:
    bool IsIdle(const Txop& category) const;
    void NotifyEnqueued(const Txop* category, Ptr<const WifiMpdu>);
    void Apply();

    /// Each link's own list, and all that were on it, by priority.
    std::map<std::vector<Ptr<Txop>>*, std::vector<Ptr<Txop>>> m_lists;
    std::set<uint8_t> m_linkIds;
    std::set<const Txop*> m_hidden;
};

} // namespace ns3::scenario

#endif
