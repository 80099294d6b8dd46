// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_ACTIVITY_WATCH_H
#define NSTR_ACTIVITY_WATCH_H

#include "nstr-link-activity.h"
#include "nstr-link-pair.h"

#include "ns3/event-id.h"

namespace ns3
{

/// Tells a policy that watches its station's links of each change in their activity.
class NstrActivityWatch
{
  public:
    using Side = NstrLinkPair::Side; ///< one link of the pair

    /**
     * @param pair the links
     * @param changed is called with the link whose activity has changed
     */
    NstrActivityWatch(NstrLinkPair& pair, std::function<void(Side&)> changed);

    /// Starts or stops watching.
    void SetWatching(bool isWatching);

    /// Something has begun or ended on a link.
    void LookSoon();

  private:
    void Look();

    NstrLinkPair& m_pair;
    std::function<void(Side&)> m_changed;
    bool m_isWatching{false};
    std::array<std::pair<nstr::Activity, bool>, 2> m_seen{}; ///< with whether it is noise
    EventId m_soon;
    EventId m_later;
};

} // namespace ns3

#endif // NSTR_ACTIVITY_WATCH_H
