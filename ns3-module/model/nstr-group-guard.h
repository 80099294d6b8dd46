// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_GROUP_GUARD_H
#define NSTR_GROUP_GUARD_H

#include "nstr-peers.h"

#include "ns3/txop.h"

#include <functional>

namespace ns3
{

class NstrFrameExchangeManager;

/**
 * Times an AP's beacons and other group frames so that its NSTR stations are listening.
 *
 * A station cannot know when group data will come, and it may be sending for most of the time. So
 * the AP keeps the link that it has won until that station's PPDU on the paired link has ended.
 */
class NstrGroupGuard
{
  public:
    using Link = NstrFrameExchangeManager; ///< one link of the AP

    /// What a group frame must wait for.
    struct Wait
    {
        bool isKnown; ///< false if a preamble is under way, and might turn out to be anybody's
        Time until;   ///< if known, the latest end of a station's sending
    };

    /// Both arguments are the AP's own, and outlive this object.
    NstrGroupGuard(const std::vector<Ptr<Link>>& links, NstrPeers& peers);

    /// @return how long the Txop's next frame, which is for a group, lasts on the link
    static Time GetFrameTime(Link& link, Txop& txop, MHz_u width);

    /// @return what would keep a station from hearing such a frame on the link now, if anything
    std::optional<Wait> FindWait(Link& link, Time frameTime);

    /**
     * Keeps a link that has won access until the stations listen.
     *
     * @param link the link
     * @param width the width that it has won
     * @param frameTime how long the group frame lasts
     * @param until when the wait will be over
     * @param done is told whether the link is still ours and the stations now listen
     */
    void KeepLink(Link& link,
                  MHz_u width,
                  Time frameTime,
                  Time until,
                  std::function<void(bool)> done);

  private:
    bool HasPairedStation(const Link& link, const Link& other);
    void LookAgain(Link& link, Time frameTime, std::function<void(bool)> done);

    const std::vector<Ptr<Link>>& m_links;
    NstrPeers& m_peers;
};

} // namespace ns3

#endif // NSTR_GROUP_GUARD_H
