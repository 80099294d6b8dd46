// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-peers.h"

#include "nstr-error.h"
#include "nstr-link.h"
#include "nstr-station-manager.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/nstr-bridge.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

bool
NstrPeers::Peer::HasPairOn(const WifiPhy& one, const WifiPhy& other) const
{
    return nstr && nstr->HasNstrLinkOn(one) && nstr->HasNstrLinkOn(other);
}

bool
NstrPeers::Peer::IsDeafened(const WifiPhy& one, const WifiPhy& other) const
{
    return HasPairOn(one, other) && nstr->GetLimits().interference;
}

const NstrPeers::Peer&
NstrPeers::Identify(Mac48Address address)
{
    // A real station declares its NSTR pair when it associates. ns-3's frames have no such field,
    // so the AP looks at the station itself.
    const auto [entry, isNew] = m_peers.try_emplace(address);
    if (const auto mac = isNew ? NstrFindMac(address) : nullptr)
    {
        entry->second = {PeekPointer(mac), PeekPointer(mac->GetObject<NstrStationManager>())};
    }
    return entry->second;
}

Ptr<WifiMac>
NstrFindMac(Mac48Address address)
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t index = 0; index < (*node)->GetNDevices(); ++index)
        {
            const auto device = DynamicCast<WifiNetDevice>((*node)->GetDevice(index));
            const auto mac = device ? device->GetMac() : nullptr;
            if (!mac)
            {
                continue;
            }
            const auto isItsLink = [&](uint8_t linkId) {
                return mac->GetFrameExchangeManager(linkId)->GetAddress() == address;
            };
            if (mac->GetAddress() == address || std::ranges::any_of(mac->GetLinkIds(), isItsLink))
            {
                return mac;
            }
        }
    }
    return nullptr;
}

std::optional<Mac48Address>
NstrFindStationOn(const NstrLink& link, Mac48Address station)
{
    const auto mac = StaticCast<ApWifiMac>(link.GetMac());
    if (const auto mld = mac->GetMldAddress(station))
    {
        return mac->GetWifiRemoteStationManager(link.GetLinkId())->GetAffiliatedStaAddress(*mld);
    }
    return mac->IsAssociated(station) == link.GetLinkId() ? std::optional{station} : std::nullopt;
}

void
NstrCheckAp(Mac48Address bssid)
{
    const auto ap = NstrFindMac(bssid);
    if (!ap || ap->GetNLinks() < 2)
    {
        return; // the station uses one link only
    }
    if (!ap->GetObject<NstrManager>())
    {
        throw NstrError("An NSTR station has joined an AP MLD that knows nothing of NSTR: create "
                        "the AP with NstrMacHelper too. For an AP that ignores the rules, set "
                        "ns3::NstrApManager::KnowsNstr to false");
    }
}

} // namespace ns3
