// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_STALL_WATCH_H
#define NSTR_STALL_WATCH_H

#include "nstr-next-frame.h"

#include <map>
#include <set>

namespace ns3
{

class NstrFrameExchangeManager;

/**
 * Notices a queue that its policy keeps off one link while the other cannot serve it.
 *
 * A queue that merely loses contention, as under the paper's rule, is starved and not stalled.
 */
class NstrStallWatch
{
  public:
    /**
     * The policy has not let a link send its next data.
     *
     * @param link that link
     * @param other the other link of the pair
     * @param frame the data
     * @return what to tell the user, the first time that a cause has stalled this queue
     */
    std::optional<std::string> NotifyRefused(NstrFrameExchangeManager& link,
                                             NstrFrameExchangeManager& other,
                                             const NstrNextFrame& frame);

    /// Data with this header goes on the air on the link.
    void NotifySent(const NstrFrameExchangeManager& link, const WifiMacHeader& header);

  private:
    /// One queue's refusals since it last sent.
    struct Wait
    {
        Time nextLook;
        uint32_t looks{0};
        uint32_t looksWithCause{0};
    };

    std::map<std::pair<Mac48Address, uint8_t>, Wait> m_waits; ///< by receiver and TID
    std::set<std::string> m_told;
};

} // namespace ns3

#endif // NSTR_STALL_WATCH_H
