// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_RECEIVER_H
#define NSTR_RECEIVER_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/wifi-units.h"

#include <functional>
#include <memory>
#include <optional>

namespace nstr
{
struct Limits;
struct SyncTimer;
} // namespace nstr

namespace ns3
{

class NstrFrameExchangeManager;

/// The receiver of one link of an NSTR pair: its deaf spells and its recovery from them.
class NstrReceiver
{
  public:
    /// Who is told what.
    struct Observers
    {
        std::function<void(Time)> transmits; ///< the link starts a PPDU of this length
        std::function<void()> turnsBusy;     ///< it senses, sends or receives something
        std::function<void()> losesSync;     ///< the MediumSyncDelay timer starts, or starts again
        std::function<void()> regainsSync;   ///< that timer stops
    };

    /// What the sources leave open.
    struct Options
    {
        bool renewsAttempts; ///< when the timer restarts
        bool losesRest;      ///< of a PPDU, beyond a deaf spell
    };

    /// Starts listening to the link's PHY.
    NstrReceiver(NstrFrameExchangeManager& link,
                 const nstr::Limits& limits,
                 Options options,
                 Observers observers);
    NstrReceiver(const NstrReceiver&) = delete;
    NstrReceiver& operator=(const NstrReceiver&) = delete;
    ~NstrReceiver();

    /// Turns Observers::turnsBusy on or off. It starts off, as the PHY reports often.
    void SetReportsBusy(bool reportsBusy);

    /// The other link transmits from now on for this long.
    void Deafen(Time duration);

    /// The link has decoded a frame.
    void NotifyFrameDecoded();

    /// The link opens a TXOP.
    void NotifyAttempt();

    bool IsSyncLost() const; ///< @return whether the MediumSyncDelay timer runs
    bool NeedsRts() const;   ///< @return whether an attempt must start with RTS
    bool IsBarred() const;   ///< @return whether the attempts allowed are used up

  private:
    class Listener;

    void ReportBusy() const;
    void EndDeafSpell(Time start);
    void StopTimer();
    void SetThresholds();

    bool m_reportsBusy{false};
    Time m_busyUntil;           ///< the end of the latest deaf spell, or of the PPDU that it met
    bool m_timerStarted{false}; ///< until StopTimer(); without it, the timer need not be asked
    NstrFrameExchangeManager& m_link;
    bool m_losesRest;
    Observers m_observers;
    std::shared_ptr<Listener> m_listener;
    std::shared_ptr<nstr::SyncTimer> m_timer;
    dBm_u m_syncEnergyThreshold;

    /// A threshold of the PHY that we change for a while, and that the user may set at any time.
    class Threshold
    {
      public:
        /// @return the user's value, given the one in force
        dBm_u FindUsual(dBm_u inForce);
        /// @return what to put in force for this value
        dBm_u Use(dBm_u value);

      private:
        dBm_u m_usual{};
        std::optional<dBm_u> m_ours;
    };

    Threshold m_energyThreshold;   ///< for any signal
    Threshold m_preambleThreshold; ///< for a signal known to be a PPDU
    Time m_ownPpduEnd;
    EventId m_deafSpellEnd;
    EventId m_timerEnd;
};

} // namespace ns3

#endif // NSTR_RECEIVER_H
