// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_BACKOFF_H
#define NSTR_BACKOFF_H

#include "ns3/channel-access-manager.h"
#include "ns3/qos-txop.h"

#include <array>
#include <optional>

namespace ns3
{

class NstrFrameExchangeManager;

/// The access categories that carry data.
inline constexpr std::array NSTR_CATEGORIES{AC_BE, AC_BK, AC_VI, AC_VO};

/// The backoff counter of one access category on one link, with the moves that NSTR adds to EDCA.
class NstrBackoff
{
  public:
    /**
     * @param link the link's frame exchange manager, which owns this object
     * @param category the access category
     */
    NstrBackoff(NstrFrameExchangeManager& link, AcIndex category);

    /// @return the slots left to count
    uint32_t GetCounter() const;

    /// Keeps an expired counter out of contention until Redraw(), Resume() or a transmission.
    void Suspend();

    /// Draws k from the current window, so that the counter expires k + 1 idle slots from now.
    void Redraw();

    /// Contends again with the counter at zero.
    void Resume();

    /// Starts contending if there are frames but nothing has asked for access.
    void Wake();

    /// Replaces the current contention window.
    void SetWindow(uint32_t window);

    /// Replaces the window after a success for good, and the current one with it.
    void SetMinWindow(uint32_t window);

    /// @return the window after a success
    uint32_t GetMinWindow() const;

    /// Makes the counter stand still, as soon as it would run, or lets it run on.
    void SetPaused(bool isPaused);

    /// @return whether the counter is to stand still
    bool IsPaused() const;

    /// Sets a counter that is out of contention to zero.
    void Forfeit();

    /// Adds slots to the next counter that the link contends with; see SettleAddedSlots().
    void AddSlots(uint32_t slots);

    /// Puts the added slots on the running counter, if there is one.
    void SettleAddedSlots();

    /// Makes the link resume with this counter after the TXOP that it has just joined.
    void ResumeWith(uint32_t counter);

    /// The TXOP has ended and ns-3 has drawn a counter.
    void NotifyReleased();

  private:
    Ptr<QosTxop> GetEdca() const;
    void ContendFromNextSlot(uint32_t counter);
    void FreezeIfRunning();

    NstrFrameExchangeManager& m_link;
    AcIndex m_category;
    uint32_t m_addedSlots{0};
    std::optional<uint32_t> m_deferredCounter; ///< chosen in this instant, but not yet with ns-3
    std::optional<uint32_t> m_resumeCounter;
    /// ns-3's own smallest window will not do, since each beacon puts that back.
    std::optional<uint32_t> m_minWindow;
    bool m_isPaused{false};
    std::optional<uint32_t> m_frozenCounter; ///< taken out of contention by the pause
};

} // namespace ns3

#endif // NSTR_BACKOFF_H
