// SPDX-License-Identifier: GPL-2.0-only
#include "ofdma.h"

#include "ns3/boolean.h"
#include "ns3/multi-user-scheduler.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-net-device.h"

namespace ns3::scenario
{

namespace
{

StringValue
NameSequence(nstr::OfdmaAck sequence)
{
    switch (sequence)
    {
    case nstr::OfdmaAck::InTurn:
        return {"DL_MU_BAR_BA_SEQUENCE"};
    case nstr::OfdmaAck::MuBar:
        return {"DL_MU_TF_MU_BAR"};
    default:
        return {"DL_MU_AGGREGATE_TF"};
    }
}

} // namespace

void
ConfigureOfdmaAp(WifiHelper& wifi,
                 NstrMacHelper& mac,
                 const nstr::RunPlan& plan,
                 const nstr::DevicePlan& ap)
{
    const auto& rules = plan.rules;
    if (!rules.ofdma_downlink && !rules.ofdma_uplink && !rules.assisted_recovery)
    {
        return;
    }
    // Multi-user PPDUs take one guard interval from the device.
    const auto guardInterval = NanoSeconds(plan.links[ap.radios[0].link].settings.gi_ns);
    wifi.ConfigHeOptions("GuardInterval", TimeValue(guardInterval));
    if (!rules.ofdma_downlink && !rules.ofdma_uplink)
    {
        return;
    }
    mac.SetMultiUserScheduler("ns3::RrMultiUserScheduler",
                              "EnableUlOfdma",
                              BooleanValue(rules.ofdma_uplink),
                              "EnableBsrp",
                              BooleanValue(rules.ofdma_poll));
    // The scheduler triggers only after a multi-user PPDU, so it sends those even to one station.
    mac.SetApManager("MaxDownlinkUsers", UintegerValue(rules.ofdma_downlink ? 0 : 1));
    mac.SetAckManager("ns3::WifiDefaultAckManager",
                      "DlMuAckSequenceType",
                      NameSequence(rules.ofdma_ack));
    mac.SetProtectionManager("ns3::WifiDefaultProtectionManager",
                             "EnableMuRts",
                             BooleanValue(plan.rts));
}

void
ConfigureOfdmaStation(WifiMacHelper& mac, const nstr::RunPlan& plan)
{
    if (plan.rules.ofdma_uplink)
    {
        mac.SetFrameExchangeManager("SetQueueSize", BooleanValue(true));
    }
}

void
StartTriggering(const NetDeviceContainer& devices, const nstr::RunPlan& plan)
{
    for (auto device = devices.Begin(); plan.rules.ofdma_uplink && device != devices.End();
         ++device)
    {
        const auto mac = StaticCast<WifiNetDevice>(*device)->GetMac();
        if (const auto scheduler = mac->GetObject<MultiUserScheduler>())
        {
            scheduler->SetAccessReqInterval(NanoSeconds(plan.rules.ofdma_interval_ns));
        }
    }
}

} // namespace ns3::scenario
