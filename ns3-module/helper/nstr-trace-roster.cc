// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-roster.h"

#include "ns3/emlsr-manager.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/nstr-station-manager.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/wifi-net-device.h"

#include <algorithm>
#include <bit>

namespace ns3
{

namespace
{

nstr::DeviceKind
Classify(Ptr<WifiMac> mac)
{
    if (mac->GetTypeOfStation() == AP)
    {
        return nstr::DeviceKind::Ap;
    }
    if (mac->GetObject<NstrStationManager>())
    {
        return nstr::DeviceKind::Mld;
    }
    if (const auto station = DynamicCast<StaWifiMac>(mac); station && station->GetEmlsrManager())
    {
        return nstr::DeviceKind::Emlsr;
    }
    return mac->GetNLinks() > 1 ? nstr::DeviceKind::Str : nstr::DeviceKind::Sld;
}

/// Numbers compare much faster than ns-3's addresses.
uint64_t
ToKey(const Mac48Address& address)
{
    const auto parts = std::bit_cast<std::array<uint16_t, 3>>(address);
    return uint64_t{parts[2]} << 32 | uint64_t{parts[1]} << 16 | parts[0];
}

nstr::TraceLink
DescribeLink(uint8_t id, const WifiPhy& phy)
{
    return {id,
            NstrTraceRoster::GetChannel(phy),
            static_cast<uint64_t>(phy.GetSlot().GetNanoSeconds())};
}

} // namespace

void
NstrTraceRoster::ExpectPlan(const nstr::RunPlan& plan, std::vector<uint32_t> channels)
{
    m_plan = &plan;
    m_channels = std::move(channels);
}

bool
NstrTraceRoster::IsPlanned() const
{
    return m_plan != nullptr;
}

bool
NstrTraceRoster::MayNotice(const Member& listener, const Member& sender) const
{
    return !m_plan || m_plan->devices[sender.index].paths[listener.index].may_be_noticed;
}

uint8_t
NstrTraceRoster::NumberLink(uint8_t apLink, const WifiPhy& phy) const
{
    return m_plan ? std::ranges::find(m_channels, GetChannel(phy)) - m_channels.begin() : apLink;
}

std::vector<const NstrTraceRoster::Member*>
NstrTraceRoster::Refresh()
{
    std::vector<const Member*> added;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNDevices(); ++i)
        {
            const auto device = DynamicCast<WifiNetDevice>((*node)->GetDevice(i));
            if (device && m_known.insert(PeekPointer(device->GetMac())).second)
            {
                added.push_back(&Add(device->GetMac()));
            }
        }
    }
    for (auto& member : m_members)
    {
        Update(member);
    }
    return added;
}

const NstrTraceRoster::Member&
NstrTraceRoster::Add(Ptr<WifiMac> mac)
{
    const auto* manager = PeekPointer(mac->GetObject<NstrManager>());
    auto& member = m_members.emplace_back(Member{m_members.size(), mac, manager, {}, {}});
    const auto kind = Classify(mac);
    member.description.name = {kind, m_counts[kind]++};

    List({ToKey(mac->GetAddress()), &member, std::nullopt});
    for (const auto linkId : mac->GetLinkIds())
    {
        const auto address = mac->GetFrameExchangeManager(linkId)->GetAddress();
        const bool isAp = kind == nstr::DeviceKind::Ap;
        List({ToKey(address), &member, isAp ? std::optional(linkId) : std::nullopt});
    }
    return member;
}

void
NstrTraceRoster::List(const Entry& entry)
{
    // A device with one link has one address for both, and the later entry is found first.
    m_entries.insert(std::ranges::lower_bound(m_entries, entry.key, {}, &Entry::key), entry);
}

void
NstrTraceRoster::Update(Member& member) const
{
    auto& description = member.description;
    const auto* manager = member.manager;
    if (manager)
    {
        description.policy = manager->GetPolicyName();
        description.policy_version = manager->GetPolicyVersion();
    }

    // Association picks and renumbers a station's links. One that has left keeps those it had.
    const auto station = DynamicCast<StaWifiMac>(member.mac);
    const bool associated = station && station->IsAssociated();
    if (station && !associated && !description.links.empty())
    {
        return;
    }
    description.links.clear();
    for (const auto linkId : associated ? station->GetSetupLinkIds() : member.mac->GetLinkIds())
    {
        const auto bssid = member.mac->GetBssid(linkId);
        const auto apLink = FindApLink(bssid);
        // The AP's PHY also stands in for an EMLSR link that has none at the moment.
        const auto phy =
            apLink ? Find(bssid)->mac->GetWifiPhy(*apLink) : member.mac->GetWifiPhy(linkId);
        if (phy)
        {
            description.links.push_back(
                DescribeLink(NumberLink(apLink.value_or(linkId), *phy), *phy));
        }
    }
    if (const auto* nstrStation = dynamic_cast<const NstrStationManager*>(manager))
    {
        description.nstr_links = nstrStation->GetNstrLinkIds();
        description.limits = nstrStation->GetLimits();
    }
}

const NstrTraceRoster::Entry*
NstrTraceRoster::FindEntry(const Mac48Address& address) const
{
    const auto key = ToKey(address);
    const auto found = std::ranges::lower_bound(m_entries, key, {}, &Entry::key);
    return found == m_entries.end() || found->key != key ? nullptr : &*found;
}

const NstrTraceRoster::Member*
NstrTraceRoster::Find(const Mac48Address& address) const
{
    const auto* entry = FindEntry(address);
    return entry ? entry->member : nullptr;
}

std::optional<uint8_t>
NstrTraceRoster::FindApLink(const Mac48Address& address) const
{
    const auto* entry = FindEntry(address);
    return entry ? entry->apLink : std::nullopt;
}

std::optional<uint8_t>
NstrTraceRoster::FindApLinkOn(uint32_t channel) const
{
    for (const auto& entry : m_entries)
    {
        const auto phy = entry.apLink ? entry.member->mac->GetWifiPhy(*entry.apLink) : nullptr;
        if (phy && GetChannel(*phy) == channel)
        {
            return entry.apLink;
        }
    }
    return std::nullopt;
}

std::optional<uint8_t>
NstrTraceRoster::GetLinkId(const Member& device,
                           uint8_t ownLink,
                           const Mac48Address& receiver) const
{
    if (m_plan)
    {
        return NumberLink(ownLink, *device.mac->GetWifiPhy(ownLink));
    }
    if (device.description.name.kind == nstr::DeviceKind::Ap)
    {
        return ownLink;
    }
    if (const auto apLink = FindApLink(receiver))
    {
        return apLink;
    }
    if (const auto apLink = FindApLink(device.mac->GetBssid(ownLink)))
    {
        return apLink;
    }
    // Under its own number, a scanning link would be listed beside the one that it becomes, and
    // the station's figures would be averaged over a link that it never had.
    const auto phy = device.mac->GetWifiPhy(ownLink);
    return device.mac->GetTypeOfStation() == STA && phy ? FindApLinkOn(GetChannel(*phy)) : ownLink;
}

uint32_t
NstrTraceRoster::GetChannel(const WifiPhy& phy)
{
    return phy.GetOperatingChannel().GetPrimaryChannelCenterFrequency(MHz_u{20});
}

void
NstrTraceRoster::KeepLink(const Member& device, uint8_t link, const WifiPhy& phy)
{
    m_members[device.index].keptLinks.insert_or_assign(link, DescribeLink(link, phy));
}

bool
NstrTraceRoster::KeepLinkIfSetUp(const Member& device, uint8_t link, uint8_t ownLink)
{
    if (device.keptLinks.contains(link))
    {
        return true;
    }
    const auto station = DynamicCast<StaWifiMac>(device.mac);
    if (station && !(station->IsAssociated() && station->GetSetupLinkIds().contains(ownLink)))
    {
        return false;
    }
    KeepLink(device, link, *device.mac->GetWifiPhy(ownLink));
    return true;
}

std::vector<const NstrTraceRoster::Member*>
NstrTraceRoster::FindWithLostLinks() const
{
    std::vector<const Member*> found;
    for (const auto& member : m_members)
    {
        const auto& links = member.description.links;
        if (std::ranges::any_of(member.keptLinks, [&links](const auto& kept) {
                return std::none_of(links.begin(), links.end(), [&kept](const auto& link) {
                    return link.id == kept.first;
                });
            }))
        {
            found.push_back(&member);
        }
    }
    return found;
}

rust::Vec<nstr::TraceDevice>
NstrTraceRoster::Describe() const
{
    rust::Vec<nstr::TraceDevice> descriptions;
    for (const auto& member : m_members)
    {
        auto links = member.keptLinks;
        for (const auto& link : member.description.links)
        {
            links.try_emplace(link.id, link);
        }
        auto description = member.description;
        description.links.clear();
        for (const auto& [id, link] : links)
        {
            description.links.push_back(link);
        }
        descriptions.push_back(std::move(description));
    }
    return descriptions;
}

void
NstrTraceRoster::Release()
{
    for (auto& member : m_members)
    {
        member.mac = nullptr;
    }
}

} // namespace ns3
