// SPDX-License-Identifier: GPL-2.0-only

#include "planned-devices.h"

#include "planned-air.h"

#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/qos-txop.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

namespace
{

NetDeviceContainer
InstallWifi(const NetworkPlan& plan,
            const NetworkPlan::Device& device,
            const PlannedAir& air,
            const std::optional<std::string>& policy)
{
    WifiMacHelper stockMac;
    NstrMacHelper nstrMac;
    nstrMac.SetPolicy(policy.value_or(""));
    nstrMac.SetStationManager("FirstPhy",
                              UintegerValue(device.firstPhy),
                              "SecondPhy",
                              UintegerValue(device.secondPhy));
    nstrMac.SetMobileAp(plan.mobileAp);
    auto& mac = policy && device.nstr ? nstrMac : stockMac;
    mac.SetType(&device == &plan.devices[NetworkPlan::AP] ? "ns3::ApWifiMac" : "ns3::StaWifiMac");
    if (plan.scheduler)
    {
        mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler");
    }

    WifiHelper wifi;
    wifi.SetStandard(device.standard);
    wifi.SetRemoteStationManager("ns3::" + plan.rateManager + "WifiManager");
    // Stock has no mobile AP. What one must match is an AP on its primary link alone.
    const auto phys = plan.mobileAp && !policy ? std::vector{device.phys.front()} : device.phys;
    return wifi.Install(*air.CreatePhyHelper(phys),
                        mac,
                        PlannedAir::CreateNodeAt(device.x, device.y));
}

void
InstallIp(const NetworkPlan& plan, const NetDeviceContainer& devices, int64_t stream)
{
    InternetStackHelper internet;
    const auto nodes = NodeContainer::GetGlobal();
    internet.Install(nodes);
    internet.AssignStreams(nodes, stream);
    if (plan.queueDisc == NetworkPlan::QueueDisc::FIFO)
    {
        TrafficControlHelper control;
        const auto root = control.SetRootQueueDisc("ns3::MqQueueDisc");
        const auto classes = control.AddQueueDiscClasses(root, 4, "ns3::QueueDiscClass");
        control.AddChildQueueDiscs(root, classes, "ns3::FifoQueueDisc");
        control.Install(devices);
    }
    Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    if (plan.queueDisc == NetworkPlan::QueueDisc::NONE)
    {
        TrafficControlHelper().Uninstall(devices);
    }
}

} // namespace

std::vector<Ptr<WifiNetDevice>>
InstallDevices(const NetworkPlan& plan, const std::optional<std::string>& policy)
{
    for (const auto& [name, value] : plan.defaults)
    {
        Config::SetDefault(name, StringValue(value));
    }
    int64_t stream = 1;
    const PlannedAir air(plan, stream);
    NetDeviceContainer all;
    std::vector<Ptr<WifiNetDevice>> devices;
    for (const auto& device : plan.devices)
    {
        const auto installed = InstallWifi(plan, device, air, policy);
        all.Add(installed);
        devices.push_back(DynamicCast<WifiNetDevice>(installed.Get(0)));
    }
    // The stations take the limit from the AP's beacons.
    const auto ap = devices[NetworkPlan::AP];
    ap->GetMac()->GetQosTxop(AC_BE)->SetTxopLimits(
        std::vector(ap->GetNPhys(), plan.bestEffortTxop));

    stream += WifiHelper::AssignStreams(all, stream);
    InstallIp(plan, all, stream);
    if (plan.noise)
    {
        air.AddNoise(*plan.noise);
    }
    return devices;
}

} // namespace ns3
