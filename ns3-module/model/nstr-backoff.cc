// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-backoff.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3
{

NstrBackoff::NstrBackoff(NstrFrameExchangeManager& link, AcIndex category)
    : m_link(link),
      m_category(category)
{
}

Ptr<QosTxop>
NstrBackoff::GetEdca() const
{
    return m_link.GetMac()->GetQosTxop(m_category);
}

uint32_t
NstrBackoff::GetCounter() const
{
    if (const auto aside = m_deferredCounter ? m_deferredCounter : m_frozenCounter)
    {
        return *aside;
    }
    const auto edca = GetEdca();
    const auto& state = NstrTxopInternals::State(*edca, m_link.GetLinkId());
    // Only a counter that is running down can be out of date.
    if (state.backoffSlots > 0 &&
        m_link.GetAccessManager()->GetAccessGrantStart() <= Simulator::Now())
    {
        m_link.CountDown();
    }
    return state.backoffSlots;
}

void
NstrBackoff::Suspend()
{
    // Not QosTxop's override, which would start the TXOP's clock.
    GetEdca()->Txop::NotifyChannelAccessed(m_link.GetLinkId());
}

void
NstrBackoff::Redraw()
{
    const auto edca = GetEdca();
    auto& state = NstrTxopInternals::State(*edca, m_link.GetLinkId());
    const bool isOnSlotBoundary = state.backoffStart == Simulator::Now();
    NstrTxopInternals::Draw(*edca, m_link.GetLinkId());
    if (m_link.IsBeingGranted(*edca) && state.access == Txop::REQUESTED && isOnSlotBoundary)
    {
        // The request still stands, and the channel access manager will time it from now.
        state.backoffSlots += 1 + std::exchange(m_addedSlots, 0);
        m_link.NotifyRedrawn();
        return;
    }
    ContendFromNextSlot(state.backoffSlots);
}

void
NstrBackoff::Resume()
{
    ContendFromNextSlot(0);
}

void
NstrBackoff::ContendFromNextSlot(uint32_t counter)
{
    counter += std::exchange(m_addedSlots, 0);
    m_deferredCounter = counter;
    Suspend();
    // Deferred, because the channel access manager may be our caller, and resets the counter's
    // start when we return.
    Simulator::ScheduleNow([this, counter] {
        m_deferredCounter.reset();
        const auto edca = GetEdca();
        const auto linkId = m_link.GetLinkId();
        auto& state = NstrTxopInternals::State(*edca, linkId);
        if (state.access != Txop::GRANTED || edca->GetTxopStartTime(linkId) == Simulator::Now())
        {
            // In this same instant the other link took this one into a synchronous start.
            return;
        }
        if (m_isPaused)
        {
            m_frozenCounter = counter;
            return;
        }
        state.access = Txop::NOT_REQUESTED;
        state.backoffSlots = counter;
        // Just past the slot boundary, which every ns-3 release rounds up to the next one.
        state.backoffStart = Simulator::Now() + TimeStep(1);
        if (edca->HasFramesToTransmit(linkId))
        {
            NstrTxopInternals::Contend(*edca, linkId);
        }
    });
}

void
NstrBackoff::Wake()
{
    const auto edca = GetEdca();
    if (edca->GetAccessStatus(m_link.GetLinkId()) == Txop::NOT_REQUESTED)
    {
        Simulator::ScheduleNow(&Txop::StartAccessAfterEvent,
                               edca,
                               m_link.GetLinkId(),
                               Txop::DIDNT_HAVE_FRAMES_TO_TRANSMIT,
                               Txop::CHECK_MEDIUM_BUSY);
    }
}

void
NstrBackoff::SetWindow(uint32_t window)
{
    NstrTxopInternals::State(*GetEdca(), m_link.GetLinkId()).cw = window;
}

void
NstrBackoff::SetMinWindow(uint32_t window)
{
    m_minWindow = window;
    SetWindow(window);
}

uint32_t
NstrBackoff::GetMinWindow() const
{
    return m_minWindow.value_or(GetEdca()->GetMinCw(m_link.GetLinkId()));
}

void
NstrBackoff::SetPaused(bool isPaused)
{
    m_isPaused = isPaused;
    if (isPaused)
    {
        FreezeIfRunning();
    }
    else if (const auto counter = std::exchange(m_frozenCounter, std::nullopt))
    {
        ContendFromNextSlot(*counter);
    }
}

bool
NstrBackoff::IsPaused() const
{
    return m_isPaused;
}

void
NstrBackoff::FreezeIfRunning()
{
    if (GetEdca()->GetAccessStatus(m_link.GetLinkId()) != Txop::GRANTED)
    {
        m_frozenCounter = GetCounter();
        Suspend();
    }
}

void
NstrBackoff::Forfeit()
{
    NstrTxopInternals::State(*GetEdca(), m_link.GetLinkId()).backoffSlots = 0;
}

void
NstrBackoff::AddSlots(uint32_t slots)
{
    m_addedSlots += slots;
}

void
NstrBackoff::SettleAddedSlots()
{
    if (m_addedSlots == 0)
    {
        return;
    }
    auto& state = NstrTxopInternals::State(*GetEdca(), m_link.GetLinkId());
    if (state.access != Txop::GRANTED)
    {
        m_link.CountDown();
        state.backoffSlots += std::exchange(m_addedSlots, 0);
    }
}

void
NstrBackoff::ResumeWith(uint32_t counter)
{
    m_resumeCounter = counter;
}

void
NstrBackoff::NotifyReleased()
{
    if (m_minWindow)
    {
        const auto edca = GetEdca();
        const auto linkId = m_link.GetLinkId();
        const auto failures =
            std::min<uint32_t>(NstrTxopInternals::State(*edca, linkId).staRetryCount, 16);
        const auto widest = std::max(edca->GetMaxCw(linkId), *m_minWindow);
        SetWindow(std::min(((*m_minWindow + 1) << failures) - 1, widest));
        NstrTxopInternals::Draw(*edca, linkId);
    }
    if (const auto counter = std::exchange(m_resumeCounter, std::nullopt))
    {
        GetEdca()->StartBackoffNow(*counter, m_link.GetLinkId());
    }
    SettleAddedSlots();
    if (m_isPaused)
    {
        FreezeIfRunning();
    }
}

} // namespace ns3
