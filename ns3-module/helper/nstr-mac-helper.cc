// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-mac-helper.h"

#include "nstr-slice-alarm.h"

#include "ns3/ap-emlsr-manager.h"
#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/eht-configuration.h"
#include "ns3/emlsr-manager.h"
#include "ns3/node.h"
#include "ns3/nstr-ap-manager.h"
#include "ns3/nstr-frame-exchange-manager.h"
#include "ns3/nstr-mobile-ap-manager.h"
#include "ns3/nstr-station-manager.h"
#include "ns3/nstr-warning.h"
#include "ns3/nstr-wide-beacon-link.h"
#include "ns3/simulator.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/wifi-ack-manager.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-protection-manager.h"

namespace ns3
{

namespace
{

/// More than the longest time-out for entering EMLSR mode, 128 time units.
constexpr int64_t EMLSR_SET_UP_MS = 150;

/// EmlsrActivated only allows EMLSR mode. A station that does not enter it is an STR station.
void
WarnUnlessEmlsr(StaWifiMac* station, Mac48Address)
{
    Simulator::Schedule(MilliSeconds(EMLSR_SET_UP_MS), [station] {
        const auto links = station->GetSetupLinkIds();
        const auto isEmlsr = [station](uint8_t link) { return station->IsEmlsrLink(link); };
        if (station->IsAssociated() && links.size() > 1 && std::ranges::none_of(links, isEmlsr))
        {
            NstrWarn("node " + std::to_string(station->GetDevice()->GetNode()->GetId()) +
                     " works as an STR station: it has EmlsrActivated, but has not entered EMLSR "
                     "mode. Turn that attribute off for an NSTR station");
        }
    });
}

} // namespace

NstrMacHelper::NstrMacHelper()
{
    m_stationManager.SetTypeId(NstrStationManager::GetTypeId());
    m_apManager.SetTypeId(NstrApManager::GetTypeId());
    m_assocManager.SetTypeId(NstrSliceAlarm::GetTypeId());
}

NstrMacHelper::~NstrMacHelper()
{
    // This catches the copies that NstrSliceAlarm cannot: those with an association manager of
    // the user's choice.
    if (m_created.use_count() == 1 && !HasSliceAlarm() && std::uncaught_exceptions() == 0 &&
        !m_created->contains(m_mac.GetTypeId()) &&
        (Creates(StaWifiMac::GetTypeId()) || Creates(ApWifiMac::GetTypeId())))
    {
        NstrWarn("an NstrMacHelper was set to " + m_mac.GetTypeId().GetName() +
                 " but created none. If it was copied into a "
                 "WifiMacHelper, the stations are STR: pass it by reference");
    }
}

bool
NstrMacHelper::HasSliceAlarm() const
{
    return m_assocManager.GetTypeId() == NstrSliceAlarm::GetTypeId();
}

bool
NstrMacHelper::Creates(TypeId base) const
{
    return m_mac.GetTypeId() == base || m_mac.GetTypeId().IsChildOf(base);
}

void
NstrMacHelper::SetPolicy(const std::string& policy, const std::string& parameters)
{
    for (auto* factory : {&m_stationManager, &m_apManager})
    {
        factory->Set("Policy", StringValue(policy), "PolicyParameters", StringValue(parameters));
    }
}

void
NstrMacHelper::SetMobileAp(bool isMobile)
{
    m_isMobileAp = isMobile;
}

int64_t
NstrMacHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t used = 0;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto wifi = DynamicCast<WifiNetDevice>(*device);
        if (const auto manager = wifi ? wifi->GetMac()->GetObject<NstrManager>() : nullptr)
        {
            used += manager->AssignStreams(stream + used);
        }
    }
    return used;
}

std::optional<ObjectFactory>
NstrMacHelper::ChooseManager(const WifiNetDevice& device, WifiStandard standard) const
{
    if (standard < WIFI_STANDARD_80211be || device.GetNPhys() < 2)
    {
        return std::nullopt;
    }
    if (Creates(ApWifiMac::GetTypeId()))
    {
        auto mobile = m_stationManager;
        mobile.SetTypeId(NstrMobileApManager::GetTypeId());
        return m_isMobileAp ? mobile : m_apManager;
    }
    BooleanValue isEmlsr;
    device.GetEhtConfiguration()->GetAttribute("EmlsrActivated", isEmlsr);
    return Creates(StaWifiMac::GetTypeId()) && !isEmlsr.Get() ? std::optional{m_stationManager}
                                                              : std::nullopt;
}

Ptr<WifiMac>
NstrMacHelper::Create(Ptr<WifiNetDevice> device, WifiStandard standard) const
{
    m_created->insert(m_mac.GetTypeId());
    NstrMacHelper usual(*this);
    if (HasSliceAlarm())
    {
        usual.m_assocManager.SetTypeId(WifiDefaultAssocManager::GetTypeId());
    }
    const auto manager = ChooseManager(*device, standard);
    const bool mendsBeacons = standard >= WIFI_STANDARD_80211be && device->GetNPhys() == 1 &&
                              Creates(ApWifiMac::GetTypeId()) &&
                              NstrWideBeaconLink::IsNeededOn(*device->GetPhy());
    if (!manager && !mendsBeacons)
    {
        const auto mac = usual.WifiMacHelper::Create(device, standard);
        if (const auto station = DynamicCast<StaWifiMac>(mac);
            station && station->GetEmlsrManager())
        {
            station->TraceConnectWithoutContext(
                "Assoc",
                MakeBoundCallback(&WarnUnlessEmlsr, PeekPointer(station)));
        }
        return mac;
    }

    // The base class insists on its own frame exchange managers, and they cannot be replaced once
    // the MAC is wired to its PHYs. A device without a node puts that wiring off.
    const auto node = device->GetNode();
    device->SetNode(nullptr);
    // Other EMLSR managers need the PHYs at once, so the chosen one is installed afterwards.
    usual.m_apEmlsrManager = ObjectFactory("ns3::DefaultApEmlsrManager");
    const auto mac = usual.WifiMacHelper::Create(device, standard);
    ReplaceFrameExchangeManagers(*mac,
                                 manager ? NstrFrameExchangeManager::GetTypeId()
                                         : NstrWideBeaconLink::GetTypeId());
    device->SetNode(node);

    if (const auto ap = DynamicCast<ApWifiMac>(mac); ap && ap->GetApEmlsrManager())
    {
        ap->SetApEmlsrManager(m_apEmlsrManager.Create<ApEmlsrManager>());
    }
    if (manager)
    {
        manager->Create<NstrManager>()->Install(mac);
    }
    return mac;
}

void
NstrMacHelper::ReplaceFrameExchangeManagers(WifiMac& mac, TypeId type) const
{
    auto factory = m_frameExchangeManager;
    factory.SetTypeId(type);
    std::vector<Ptr<FrameExchangeManager>> replacements;
    for (const auto linkId : mac.GetLinkIds())
    {
        const auto stock = mac.GetFrameExchangeManager(linkId);
        const auto ours = factory.Create<FrameExchangeManager>();
        ours->SetProtectionManager(stock->GetProtectionManager());
        ours->SetAckManager(stock->GetAckManager());
        ours->SetAddress(stock->GetAddress());
        stock->Dispose();
        replacements.push_back(ours);
    }
    mac.SetFrameExchangeManagers(replacements);
}

} // namespace ns3
