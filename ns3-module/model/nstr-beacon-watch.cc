// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-beacon-watch.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"

#include "ns3/simulator.h"

namespace ns3
{

void
NstrBeaconWatch::Follow(const ApWifiMac* ap, NstrFrameExchangeManager* link)
{
    m_ap = ap;
    m_link = link;
}

std::optional<Time>
NstrBeaconWatch::GetTimeLeft() const
{
    if (!m_ap || !m_link->IsAwake())
    {
        return std::nullopt;
    }
    const auto& next = NstrApInternals::NextBeacon(*m_ap, m_link->GetLinkId());
    if (!next.IsPending())
    {
        return std::nullopt;
    }
    const auto left = Simulator::GetDelayLeft(next);
    return IsAwaited(Simulator::Now() + left - m_ap->GetBeaconInterval()) ? Time{} : left;
}

bool
NstrBeaconWatch::IsAwaited(Time dueSince) const
{
    const auto late = Simulator::Now() - dueSince;
    const auto& activity = m_link->GetActivity();
    // The longest exchange that can have been under way: one PPDU, with its RTS, CTS and Block Ack.
    const auto longestWait = GetPpduMaxTime(WIFI_PREAMBLE_EHT_MU) + MicroSeconds(500);
    if (late >= longestWait || activity.GetLastBeaconTime() >= dueSince)
    {
        return false;
    }
    // The beacon would have begun on a link that has been idle since, and cannot on a jammed one.
    const auto snapshot = activity.Observe();
    const auto phy = m_link->GetPhy();
    const auto patience = phy->GetPifs() + 2 * phy->GetSlot();
    return !snapshot.noise && std::min(snapshot.idleTime, late) <= patience;
}

} // namespace ns3
