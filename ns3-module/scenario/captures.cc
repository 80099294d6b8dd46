// SPDX-License-Identifier: GPL-2.0-only

#include "captures.h"

#include "ns3/yans-wifi-helper.h"

#include <filesystem>

namespace ns3::scenario
{

Captures::Captures(const nstr::RunPlan& plan, const Network& network)
    : m_plan(plan),
      m_network(network)
{
}

std::size_t
Captures::CountAps() const
{
    return std::ranges::count(m_plan.devices, nstr::DeviceKind::Ap, &nstr::DevicePlan::kind);
}

std::string
Captures::GetStem(std::size_t ap) const
{
    return std::string(m_plan.folder) + "/ap" + (CountAps() > 1 ? std::to_string(ap) : "");
}

void
Captures::EnablePcap() const
{
    // Any PHY helper serves, for devices of either PHY model.
    YansWifiPhyHelper helper;
    helper.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
    for (std::size_t ap = 0; ap < CountAps(); ++ap)
    {
        helper.EnablePcap(GetStem(ap) + ".pcap", m_network.GetDevice(ap), true, true);
    }
}

void
Captures::NamePcapFiles() const
{
    for (std::size_t ap = 0; ap < CountAps(); ++ap)
    {
        const auto& radios = m_plan.devices[ap].radios;
        const auto stem = GetStem(ap);
        // From the last, since a file may get the name that a later one had.
        for (auto phy = radios.size(); phy-- > 0;)
        {
            const auto given = radios.size() > 1 ? stem + "-" + std::to_string(phy) : stem;
            std::filesystem::rename(given + ".pcap",
                                    stem + "-" + std::to_string(radios[phy].link) + ".pcap");
        }
    }
}

void
Captures::EnableAscii() const
{
    const auto folder = std::string(m_plan.folder) + "/ascii";
    std::filesystem::create_directory(folder);
    YansWifiPhyHelper().EnableAsciiAll(folder + "/wifi");
}

} // namespace ns3::scenario
