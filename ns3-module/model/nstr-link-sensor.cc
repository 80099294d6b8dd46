// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-link-sensor.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"

namespace ns3
{

NstrLinkSensor::NstrLinkSensor(std::function<void()> changes)
    : m_meter(nstr::new_busy_meter().into_raw(), &rust::Box<nstr::BusyMeter>::from_raw),
      m_changes(std::move(changes))
{
}

void
NstrLinkSensor::NotifyBlind(Time duration)
{
    const auto now = Simulator::Now();
    m_meter->is_blind(now.GetNanoSeconds(), (now + duration).GetNanoSeconds());
    m_changes();
}

void
NstrLinkSensor::Forget()
{
    m_meter->forget(Simulator::Now().GetNanoSeconds());
}

uint32_t
NstrLinkSensor::GetBusyPpm() const
{
    return m_meter->busy_ppm(Simulator::Now().GetNanoSeconds());
}

void
NstrLinkSensor::NotifyTxStart(Time duration, dBm_u)
{
    NotifyBlind(duration);
}

void
NstrLinkSensor::NotifyRxStart(Time duration)
{
    const auto now = Simulator::Now();
    m_meter->senses(now.GetNanoSeconds(), (now + duration).GetNanoSeconds());
    m_changes();
}

void
NstrLinkSensor::NotifyCcaBusyStart(Time duration,
                                   WifiChannelListType channel,
                                   const std::vector<Time>&)
{
    if (channel == WIFI_CHANLIST_PRIMARY && duration.IsStrictlyPositive())
    {
        NotifyRxStart(duration);
    }
}

} // namespace ns3
