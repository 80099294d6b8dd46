// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-receiver.h"

#include "nstr-compat.h"
#include "nstr-frame-exchange-manager.h"
#include "nstr-interference.h"
#include "nstr-internals.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

#include <cmath>
#include <utility>

namespace ns3
{

namespace
{

uint64_t
NowNs()
{
    return Simulator::Now().GetNanoSeconds();
}

} // namespace

/// Passes on what the PHY reports. The channel access manager has been told first.
class NstrReceiver::Listener : public NstrPhyListenerBase
{
  public:
    explicit Listener(NstrReceiver& receiver)
        : m_receiver(receiver)
    {
    }

    void NotifyTxStart(Time duration, dBm_u) override
    {
        m_receiver.m_ownPpduEnd = Simulator::Now() + duration;
        m_receiver.m_observers.transmits(duration);
        m_receiver.ReportBusy();
    }

    void NotifyRxStart(Time) override
    {
        ReportIfNew();
    }

    void NotifyCcaBusyStart(Time duration,
                            WifiChannelListType channel,
                            const std::vector<Time>& per20MhzDurations) override
    {
        if (channel != WIFI_CHANLIST_PRIMARY)
        {
            return;
        }
        // A preamble under way reports its fields one by one, and each report replaces the last
        // in the channel access manager. None may cut a deaf spell short, nor the PPDU that it has
        // spoilt, whose end the PHY does not report again.
        if (const auto left = m_receiver.m_busyUntil - Simulator::Now(); duration < left)
        {
            m_receiver.m_link.GetAccessManager()->NotifyCcaBusyStartNow(left,
                                                                        channel,
                                                                        per20MhzDurations);
        }
        if (duration.IsStrictlyPositive())
        {
            ReportIfNew();
        }
    }

  private:
    /// The PHY reports each field of a PPDU, but the link turns busy only once.
    void ReportIfNew()
    {
        const auto& signal = NstrPhyInternals::CurrentSignal(*m_receiver.m_link.GetPhy());
        if (!signal ||
            std::exchange(m_reportedStart, signal->GetStartTime()) != signal->GetStartTime())
        {
            m_receiver.ReportBusy();
        }
    }

    NstrReceiver& m_receiver;
    Time m_reportedStart{Time::Min()};
};

NstrReceiver::NstrReceiver(NstrFrameExchangeManager& link,
                           const nstr::Limits& limits,
                           Options options,
                           Observers observers)
    : m_link(link),
      m_losesRest(options.losesRest),
      m_observers(std::move(observers)),
      m_listener(std::make_shared<Listener>(*this)),
      m_timer(nstr::new_sync_timer(limits, options.renewsAttempts).into_raw(),
              &rust::Box<nstr::SyncTimer>::from_raw),
      m_syncEnergyThreshold(limits.sync_energy_dbm)
{
    // The PHY keeps only a weak pointer, so there is nothing to undo.
    m_link.GetPhy()->RegisterListener(m_listener);
}

NstrReceiver::~NstrReceiver()
{
    m_deafSpellEnd.Cancel();
    m_timerEnd.Cancel();
}

void
NstrReceiver::SetReportsBusy(bool reportsBusy)
{
    m_reportsBusy = reportsBusy;
}

void
NstrReceiver::ReportBusy() const
{
    if (m_reportsBusy)
    {
        m_observers.turnsBusy();
    }
}

void
NstrReceiver::Deafen(Time duration)
{
    const auto phy = m_link.GetPhy();
    if (phy->IsStateOff())
    {
        return;
    }
    const auto now = Simulator::Now();
    m_link.GetActivity().NotifyDeafFor(duration, m_losesRest);
    m_deafSpellEnd.Cancel();
    m_deafSpellEnd = Simulator::Schedule(duration, &NstrReceiver::EndDeafSpell, this, now);
    SetThresholds();

    // A receiver that loses its lock does not regain it within the PPDU, so the leak is made to
    // cover the rest of one. The link is busy for that long in any case.
    const auto signal = NstrPhyInternals::CurrentSignal(*phy);
    const auto withRest = signal ? std::max(duration, signal->GetEndTime() - now) : duration;
    m_busyUntil = std::max(m_busyUntil, now + withRest);
    NstrLeakInto(*phy, m_losesRest ? withRest : duration);
}

void
NstrReceiver::EndDeafSpell(Time start)
{
    if (m_timer->other_link_sent(NowNs(), start.GetNanoSeconds(), m_ownPpduEnd.GetNanoSeconds()))
    {
        m_timerStarted = true;
        m_timerEnd.Cancel();
        m_timerEnd = Simulator::Schedule(NanoSeconds(m_timer->timer_end_ns()) - Simulator::Now(),
                                         &NstrReceiver::StopTimer,
                                         this);
        m_observers.losesSync();
    }
    SetThresholds();
    if (const auto phy = m_link.GetPhy(); IsSyncLost() && phy->IsStateIdle())
    {
        NstrPhyInternals::SenseEnergy(*phy);
    }
}

void
NstrReceiver::SetThresholds()
{
    const auto phy = m_link.GetPhy();
    const auto energy = m_energyThreshold.FindUsual(phy->GetCcaEdThreshold());
    const auto preamble = m_preambleThreshold.FindUsual(phy->GetCcaSensitivityThreshold());
    phy->SetCcaEdThreshold(
        m_energyThreshold.Use(IsSyncLost() ? std::min(m_syncEnergyThreshold, energy) : energy));
    // ns-3 applies the preamble threshold even to a PPDU whose preamble was drowned. To a deaf
    // link such a PPDU is only energy.
    phy->SetCcaSensitivityThreshold(
        m_preambleThreshold.Use(m_link.GetActivity().IsDeaf() ? energy : preamble));
}

dBm_u
NstrReceiver::Threshold::FindUsual(dBm_u inForce)
{
    if (inForce != m_ours)
    {
        m_usual = inForce;
    }
    return m_usual;
}

dBm_u
NstrReceiver::Threshold::Use(dBm_u value)
{
    // Off by its last bit, ours differs even from a user's value of the same round number.
    m_ours = value == m_usual ? std::nullopt : std::optional{std::nextafter(value, -INFINITY)};
    return m_ours.value_or(m_usual);
}

void
NstrReceiver::StopTimer()
{
    m_timerStarted = false;
    m_timerEnd.Cancel();
    SetThresholds();
    m_observers.regainsSync();
}

void
NstrReceiver::NotifyFrameDecoded()
{
    if (m_timerStarted && m_timer->frame_decoded(NowNs()))
    {
        StopTimer();
    }
}

void
NstrReceiver::NotifyAttempt()
{
    m_timer->attempt(NowNs());
}

bool
NstrReceiver::IsSyncLost() const
{
    return m_timerStarted && m_timer->is_lost(NowNs());
}

bool
NstrReceiver::NeedsRts() const
{
    return m_timerStarted && m_timer->needs_rts(NowNs());
}

bool
NstrReceiver::IsBarred() const
{
    return m_timerStarted && m_timer->is_barred(NowNs());
}

} // namespace ns3
