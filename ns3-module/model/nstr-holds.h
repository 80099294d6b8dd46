// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_HOLDS_H
#define NSTR_HOLDS_H

#include "nstr-link-pair.h"

#include "ns3/qos-utils.h"

namespace ns3
{

class NstrManager;

/// The counters that a station's policy keeps at zero, by link and access category.
class NstrHolds
{
  public:
    using Side = NstrLinkPair::Side;                      ///< one link of the pair
    using Question = std::function<void(Side&, AcIndex)>; ///< asks the policy about one hold

    /**
     * @param manager reports the events
     * @param pair the links
     * @param interrupted is called when either link has turned busy during a hold
     * @param timeIsUp is called when a hold has reached its time limit
     */
    NstrHolds(NstrManager& manager, NstrLinkPair& pair, Question interrupted, Question timeIsUp);

    /// @return whether the counter is held
    bool IsHolding(const Side& side, AcIndex category) const;

    /// Holds an expired counter, or goes on holding it. A limit of zero is none.
    void Hold(Side& side, AcIndex category, Time limit);

    /// Ends a hold and leaves its counter to the caller. @return whether there was one
    bool End(Side& side, AcIndex category);

    /// Ends a hold, if there is one, and lets its counter expire again.
    void Release(Side& side, AcIndex category);

    /// Either link senses, sends or receives something.
    void NotifyBusy();

  private:
    /// One counter's hold.
    struct Entry
    {
        bool holding{false};
        EventId interruption;
        EventId timeLimit;
    };

    void WatchLinksIfHolding();

    NstrManager& m_manager;
    NstrLinkPair& m_pair;
    Question m_interrupted;
    Question m_timeIsUp;
    std::array<std::array<Entry, 4>, 2> m_entries;
};

} // namespace ns3

#endif // NSTR_HOLDS_H
