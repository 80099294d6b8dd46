// SPDX-License-Identifier: GPL-2.0-only
#include "nstr-mobile-ap-manager.h"

#include "nstr-error.h"
#include "nstr-frame-exchange-manager.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrMobileApManager);

namespace
{

/// ns-3 queues a copy of each group frame for each link. Discards those that are next on this one.
void
DiscardGroupFrames(Txop& txop, uint8_t linkId)
{
    const auto queue = txop.GetWifiMacQueue();
    for (auto next = queue->PeekFirstAvailable(linkId);
         next && next->GetHeader().GetAddr1().IsGroup();
         next = queue->PeekFirstAvailable(linkId))
    {
        queue->DequeueIfQueued({next});
    }
}

} // namespace

TypeId
NstrMobileApManager::GetTypeId()
{
    static TypeId tid = TypeId("ns3::NstrMobileApManager")
                            .SetParent<NstrStationManager>()
                            .SetGroupName("Nstr")
                            .AddConstructor<NstrMobileApManager>();
    return tid;
}

uint8_t
NstrMobileApManager::GetPrimaryLinkId() const
{
    return m_pair.sides[0].link->GetLinkId();
}

void
NstrMobileApManager::JoinBss()
{
    if (m_links.size() != 2 || m_links.front()->GetScheduler())
    {
        throw NstrError("A mobile AP has two links, and no multi-user scheduler");
    }
    m_ap = PeekPointer(m_links.front()->GetMac());
    m_pair.secondary = &m_pair.sides[1];
}

bool
NstrMobileApManager::NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width)
{
    if (&link == m_pair.secondary->link)
    {
        DiscardGroupFrames(*edca, link.GetLinkId());
    }
    return NstrStationManager::NotifyAccess(link, edca, width);
}

bool
NstrMobileApManager::HoldsBeaconBack(Link& link, Txop& txop, MHz_u)
{
    if (&link != m_pair.secondary->link)
    {
        return !m_pair.secondary->IsSafeToSendBeside();
    }
    DiscardGroupFrames(txop, link.GetLinkId());
    return false;
}

bool
NstrMobileApManager::MayPadFor(Mac48Address receiver)
{
    return m_peers.Identify(receiver).nstr != nullptr;
}

Mac48Address
NstrMobileApManager::GetNextPeer(Link& link, Ptr<QosTxop> edca) const
{
    const auto next = link.PeekNextFrame(edca);
    return next ? next->receiver : Mac48Address::GetBroadcast();
}

std::optional<Mac48Address>
NstrMobileApManager::FindPeerOn(const Link& link, Mac48Address peer) const
{
    return NstrFindStationOn(link, peer);
}

} // namespace ns3
