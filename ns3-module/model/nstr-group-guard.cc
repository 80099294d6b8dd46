// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-group-guard.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NstrGroupGuard::NstrGroupGuard(const std::vector<Ptr<Link>>& links, NstrPeers& peers)
    : m_links(links),
      m_peers(peers)
{
}

Time
NstrGroupGuard::GetFrameTime(Link& link, Txop& txop, MHz_u width)
{
    // The head of a QosTxop's queue may be in flight on another link.
    const auto mpdu = txop.IsQosTxop()
                          ? static_cast<QosTxop&>(txop).PeekNextMpdu(link.GetLinkId())
                          : txop.GetWifiMacQueue()->PeekFirstAvailable(link.GetLinkId());
    if (!mpdu || !mpdu->GetHeader().GetAddr1().IsGroup())
    {
        return Time{};
    }
    const auto stations = link.GetMac()->GetWifiRemoteStationManager(link.GetLinkId());
    return WifiPhy::CalculateTxDuration(mpdu->GetSize(),
                                        stations->GetDataTxVector(mpdu->GetHeader(), width),
                                        link.GetPhy()->GetPhyBand());
}

bool
NstrGroupGuard::HasPairedStation(const Link& link, const Link& other)
{
    const auto& stations = StaticCast<ApWifiMac>(link.GetMac())->GetStaList(link.GetLinkId());
    return std::ranges::any_of(stations, [&](const auto& entry) {
        return m_peers.Identify(entry.second).IsDeafened(*link.GetPhy(), *other.GetPhy());
    });
}

std::optional<NstrGroupGuard::Wait>
NstrGroupGuard::FindWait(Link& link, Time frameTime)
{
    std::optional<Wait> wait;
    for (const auto& other : m_links)
    {
        if (PeekPointer(other) == &link)
        {
            continue;
        }
        const auto turn = other->GetActivity().GetPeerTurn();
        const auto isDeafened = [&](Mac48Address peer) {
            return m_peers.Identify(peer).IsDeafened(*link.GetPhy(), *other->GetPhy());
        };
        if (turn && std::ranges::any_of(turn->peers, isDeafened))
        {
            // A short frame is over before the answer to our own long PPDU begins.
            if (Simulator::Now() + frameTime > turn->from)
            {
                wait = Wait{true, Max(turn->until, wait ? wait->until : Time{})};
            }
        }
        else if (!wait && other->GetActivity().IsIdentifying() && HasPairedStation(link, *other))
        {
            wait = Wait{false, Time{}};
        }
    }
    return wait;
}

void
NstrGroupGuard::KeepLink(Link& link,
                         MHz_u width,
                         Time frameTime,
                         Time until,
                         std::function<void(bool)> done)
{
    const auto phy = link.GetPhy();
    // The slots let the frame start, and be sensed, before the others count on.
    const auto ctsTime = link.Reserve(until - Simulator::Now() + 2 * phy->GetSlot(), width);
    Simulator::Schedule(ctsTime + phy->GetSifs(),
                        [=, this, &link] { LookAgain(link, frameTime, done); });
}

void
NstrGroupGuard::LookAgain(Link& link, Time frameTime, std::function<void(bool)> done)
{
    auto& activity = link.GetActivity();
    // A device that missed the CTS may have taken the link, or the PHY may have left the channel.
    const bool isKept =
        activity.IsInOwnExchange() && !NstrPhyInternals::IsBusy(*link.GetPhy()) && link.IsAwake();
    const bool isHeard = !FindWait(link, frameTime);
    const auto slot = link.GetPhy()->GetSlot();
    if (isKept && !isHeard && Simulator::Now() + slot <= link.GetReservationEnd())
    {
        Simulator::Schedule(slot, [=, this, &link] { LookAgain(link, frameTime, done); });
        return;
    }
    link.UnblockAccess();
    activity.NotifyOwnExchangeEnded();
    done(isKept && isHeard);
}

} // namespace ns3
