// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-slice-alarm.h"

#include "ns3/emlsr-manager.h"
#include "ns3/node.h"
#include "ns3/nstr-warning.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrSliceAlarm);

TypeId
NstrSliceAlarm::GetTypeId()
{
    static TypeId tid = TypeId("ns3::NstrSliceAlarm")
                            .SetParent<WifiDefaultAssocManager>()
                            .SetGroupName("Nstr")
                            .AddConstructor<NstrSliceAlarm>()
                            .HideFromDocumentation();
    return tid;
}

void
NstrSliceAlarm::NotifyConstructionCompleted()
{
    WifiDefaultAssocManager::NotifyConstructionCompleted();
    // It has no MAC yet.
    Simulator::ScheduleNow(&NstrSliceAlarm::WarnIfStr, Ptr<const NstrSliceAlarm>(this));
}

void
NstrSliceAlarm::WarnIfStr() const
{
    if (m_mac && m_mac->GetNLinks() > 1 && !m_mac->GetEmlsrManager())
    {
        NstrWarn("node " + std::to_string(m_mac->GetDevice()->GetNode()->GetId()) +
                 " works as an STR station: its NstrMacHelper was copied into a WifiMacHelper. "
                 "Pass the helper by reference");
    }
}

} // namespace ns3
