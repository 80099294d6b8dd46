// SPDX-License-Identifier: GPL-2.0-only

#include "link-chooser.h"

#include "ns3/simulator.h"

namespace ns3::scenario
{

LinkChooser::LinkChooser(const nstr::DevicePlan& station, Time scanTime)
    : m_station(station),
      m_scanTime(scanTime)
{
}

void
LinkChooser::NotifyChannelSwitched(uint8_t)
{
}

bool
LinkChooser::Compare(const StaWifiMac::ApInfo& one, const StaWifiMac::ApInfo& other) const
{
    return one.m_snr > other.m_snr;
}

bool
LinkChooser::CanBeInserted(const StaWifiMac::ApInfo&) const
{
    return m_scanEnd.IsPending();
}

bool
LinkChooser::CanBeReturned(const StaWifiMac::ApInfo&) const
{
    return true;
}

void
LinkChooser::DoStartScanning()
{
    m_scanEnd = Simulator::Schedule(m_scanTime, &LinkChooser::Choose, this);
}

void
LinkChooser::Choose()
{
    OptMleConstRef multiLink;
    OptRnrConstRef report;
    if (CanSetupMultiLink(multiLink, report))
    {
        // Until it associates, a station numbers its links as its PHYs.
        const auto& heard = *GetSortedList().begin();
        auto& chosen = GetSetupLinks(heard);
        chosen = {{heard.m_linkId, m_station.radios[heard.m_linkId].link_at_ap, heard.m_bssid}};
        for (const auto& [entry, field] : GetAllAffiliatedAps(*report))
        {
            const auto apLink = report->get().GetMldParameters(entry, field).linkId;
            for (uint8_t phy = 0; phy < m_station.radios.size(); ++phy)
            {
                if (m_station.radios[phy].link_at_ap == apLink)
                {
                    chosen.push_back({phy, apLink, report->get().GetBssid(entry, field)});
                }
            }
        }
    }
    ScanningTimeout();
}

} // namespace ns3::scenario
