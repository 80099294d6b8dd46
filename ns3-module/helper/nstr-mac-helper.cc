// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-mac-helper.h"

#include "ns3/ap-emlsr-manager.h"
#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/eht-configuration.h"
#include "ns3/node.h"
#include "ns3/nstr-ap-manager.h"
#include "ns3/nstr-frame-exchange-manager.h"
#include "ns3/nstr-station-manager.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/string.h"
#include "ns3/wifi-ack-manager.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-protection-manager.h"

namespace ns3
{

NstrMacHelper::NstrMacHelper()
{
    m_stationManager.SetTypeId(NstrStationManager::GetTypeId());
    m_apManager.SetTypeId(NstrApManager::GetTypeId());
}

void
NstrMacHelper::SetPolicy(const std::string& policy, const std::string& parameters)
{
    for (auto* factory : {&m_stationManager, &m_apManager})
    {
        factory->Set("Policy", StringValue(policy), "PolicyParameters", StringValue(parameters));
    }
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

const ObjectFactory*
NstrMacHelper::ChooseManager(const WifiNetDevice& device, WifiStandard standard) const
{
    if (standard < WIFI_STANDARD_80211be || device.GetNPhys() < 2)
    {
        return nullptr;
    }
    const auto createsA = [type = m_mac.GetTypeId()](TypeId base) {
        return type == base || type.IsChildOf(base);
    };
    if (createsA(ApWifiMac::GetTypeId()))
    {
        return &m_apManager;
    }
    BooleanValue isEmlsr;
    device.GetEhtConfiguration()->GetAttribute("EmlsrActivated", isEmlsr);
    return createsA(StaWifiMac::GetTypeId()) && !isEmlsr.Get() ? &m_stationManager : nullptr;
}

Ptr<WifiMac>
NstrMacHelper::Create(Ptr<WifiNetDevice> device, WifiStandard standard) const
{
    const auto* manager = ChooseManager(*device, standard);
    if (!manager)
    {
        return WifiMacHelper::Create(device, standard);
    }

    // The base class insists on its own frame exchange managers, and they cannot be replaced once
    // the MAC is wired to its PHYs. A device without a node puts that wiring off.
    const auto node = device->GetNode();
    device->SetNode(nullptr);
    NstrMacHelper unwired(*this);
    // Other EMLSR managers need the PHYs at once, so the chosen one is installed afterwards.
    unwired.m_apEmlsrManager = ObjectFactory("ns3::DefaultApEmlsrManager");
    const auto mac = unwired.WifiMacHelper::Create(device, standard);
    ReplaceFrameExchangeManagers(*mac);
    device->SetNode(node);

    if (const auto ap = DynamicCast<ApWifiMac>(mac); ap && ap->GetApEmlsrManager())
    {
        ap->SetApEmlsrManager(m_apEmlsrManager.Create<ApEmlsrManager>());
    }
    manager->Create<NstrManager>()->Install(mac);
    return mac;
}

void
NstrMacHelper::ReplaceFrameExchangeManagers(WifiMac& mac) const
{
    auto factory = m_frameExchangeManager;
    factory.SetTypeId(NstrFrameExchangeManager::GetTypeId());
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
