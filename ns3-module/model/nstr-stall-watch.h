// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_STALL_WATCH_H
#define NSTR_STALL_WATCH_H

#include "nstr-next-frame.h"

#include "ns3/wifi-mpdu.h"

#include <map>
#include <set>

namespace ns3
{

class NstrFrameExchangeManager;

/**
 * Notices a queue that its policy keeps off one link while the other cannot serve it.
 *
 * A queue that it refuses while both links work, as the paper's rule does when they are never idle
 * together, is starved and not stalled. That is told too, but later.
 */
class NstrStallWatch
{
  public:
    /// What has befallen a queue.
    struct Trouble
    {
        bool isStarvation; ///< or else a stall
        std::string cause; ///< what the policy does
    };

    /**
     * The policy has not let a link send its next data.
     *
     * @param link that link
     * @param other the other link of the pair
     * @param frame the data
     * @return what to tell the user, the first time that a cause has stalled or starved this queue
     */
    std::optional<Trouble> NotifyRefused(NstrFrameExchangeManager& link,
                                         NstrFrameExchangeManager& other,
                                         const NstrNextFrame& frame);

    /// Data with this header goes on the air on the link.
    void NotifySent(const NstrFrameExchangeManager& link, const WifiMacHeader& header);

    /// An exchange that the link began with this peer has had its answer.
    void NotifyAnswered(const NstrFrameExchangeManager& link, Mac48Address peer, bool wasData);

    /// It has had none. @return what to tell the user, the first time that this has stalled a queue
    std::optional<Trouble> NotifyUnanswered(const NstrFrameExchangeManager& link,
                                            Mac48Address peer);

    /// A packet has expired, which with a short lifetime comes before any other sign of starvation.
    std::optional<Trouble> NotifyExpired(const WifiMpdu& mpdu);

  private:
    /// One queue's refusals since it last sent.
    struct Wait
    {
        Time start;
        Time nextLook;
        uint32_t looks{0};
        uint32_t looksWithCause{0};
    };

    /// What has become of one receiver's frames since data last reached it.
    struct Attempts
    {
        std::map<uint8_t, uint32_t> failuresInARow; ///< by link ID
        std::map<uint8_t, uint8_t> refusedTids;     ///< the latest, by link ID
    };

    std::optional<Trouble> TellOfStall(const NstrNextFrame& frame,
                                       uint8_t linkId,
                                       uint8_t otherId,
                                       const char* obstacle);
    std::optional<Trouble> TellOfStarvation(const NstrNextFrame& frame);
    std::optional<Trouble> TellOnce(const Trouble& trouble);

    std::map<std::pair<Mac48Address, uint8_t>, Wait> m_waits; ///< by receiver and TID
    std::map<Mac48Address, Attempts> m_attempts;              ///< by receiver
    std::set<std::string> m_told;
};

} // namespace ns3

#endif // NSTR_STALL_WATCH_H
