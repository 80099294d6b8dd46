// SPDX-License-Identifier: GPL-2.0-only

// NstrStationManager: its attributes, and how it attaches to a device.

#include "nstr-error.h"
#include "nstr-frame-exchange-manager.h"
#include "nstr-peers.h"
#include "nstr-station-manager.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/nstr-bridge.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrStationManager);

TypeId
NstrStationManager::GetTypeId()
{
    using Self = NstrStationManager;
    static const auto defaults = nstr::default_limits();
    static TypeId tid =
        TypeId("ns3::NstrStationManager")
            .SetParent<NstrManager>()
            .SetGroupName("Nstr")
            .AddConstructor<Self>()
            .AddAttribute("FirstPhy",
                          "Index of one PHY of the NSTR pair.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_firstPhy),
                          MakeUintegerChecker<uint8_t>())
            .AddAttribute("SecondPhy",
                          "Index of the other PHY of the NSTR pair.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_secondPhy),
                          MakeUintegerChecker<uint8_t>())
            .AddAttribute("Interference",
                          "Whether sending on one link of the pair blinds the other.",
                          BooleanValue(defaults.interference),
                          MakeBooleanAccessor(&Self::m_interference),
                          MakeBooleanChecker())
            .AddAttribute("StartTolerance",
                          "How far apart the PPDUs of a synchronous start may begin "
                          "(IEEE 802.11be, 35.3.16.6). Only the audit of a trace uses it.",
                          TimeValue(NanoSeconds(defaults.start_tolerance_ns)),
                          MakeTimeAccessor(&Self::m_startTolerance),
                          MakeTimeChecker(Time{}))
            .AddAttribute("MediumSyncThreshold",
                          "A link that is deaf for longer has lost medium synchronisation "
                          "(IEEE 802.11be, 35.3.16.8).",
                          TimeValue(NanoSeconds(defaults.sync_threshold_ns)),
                          MakeTimeAccessor(&Self::m_syncThreshold),
                          MakeTimeChecker(Time{}))
            .AddAttribute("MediumSyncDelay",
                          "The timer that such a link then runs. Zero turns recovery off.",
                          TimeValue(NanoSeconds(defaults.sync_delay_ns)),
                          MakeTimeAccessor(&Self::m_syncDelay),
                          MakeTimeChecker(Time{}))
            .AddAttribute("MediumSyncEdThreshold",
                          "The energy-detect threshold, in dBm, while the timer runs.",
                          DoubleValue(defaults.sync_energy_dbm),
                          MakeDoubleAccessor(&Self::m_syncEnergyDbm),
                          MakeDoubleChecker<double>(-120, 0))
            .AddAttribute("MediumSyncMaxAttempts",
                          "TXOP attempts allowed while the timer runs. Zero allows any number.",
                          UintegerValue(defaults.sync_attempts),
                          MakeUintegerAccessor(&Self::m_syncAttempts),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("MediumSyncRts",
                          "Whether such an attempt starts with RTS.",
                          BooleanValue(defaults.sync_rts),
                          MakeBooleanAccessor(&Self::m_syncRts),
                          MakeBooleanChecker());
    return tid;
}

nstr::Limits
NstrStationManager::GetLimits() const
{
    nstr::Limits limits{};
    limits.interference = m_interference;
    limits.start_tolerance_ns = m_startTolerance.GetNanoSeconds();
    limits.end_tolerance_ns = m_endTolerance.GetNanoSeconds();
    limits.sync_threshold_ns = m_syncThreshold.GetNanoSeconds();
    limits.sync_delay_ns = m_syncDelay.GetNanoSeconds();
    limits.sync_energy_dbm = m_syncEnergyDbm;
    limits.sync_attempts = m_syncAttempts;
    limits.sync_rts = m_syncRts;
    return limits;
}

void
NstrStationManager::Install(Ptr<WifiMac> mac)
{
    NstrManager::Install(mac);
    ChoosePair();
}

void
NstrStationManager::ChoosePair()
{
    if (m_firstPhy == m_secondPhy || std::max(m_firstPhy, m_secondPhy) >= m_links.size())
    {
        throw NstrError("FirstPhy and SecondPhy must be two different numbers below " +
                        std::to_string(m_links.size()) + ", the station's count of PHYs");
    }
    m_sides[0].link = PeekPointer(m_links[m_firstPhy]);
    m_sides[1].link = PeekPointer(m_links[m_secondPhy]);
}

void
NstrStationManager::DoInitialize()
{
    ChoosePair(); // again, as Config::Set may have changed it since Install
    const auto mac = m_links.front()->GetMac();
    NstrCheckCanAlign(*mac);
    mac->TraceConnectWithoutContext("Assoc", MakeCallback(&NstrCheckAp));
    for (auto& side : m_sides)
    {
        NstrReceiver::Observers observers;
        observers.transmits = [this, &side](Time duration) {
            if (m_interference)
            {
                OtherThan(side).receiver->Deafen(duration);
            }
        };
        observers.turnsBusy = [this] { NotifyBusy(); };
        observers.losesSync = [this, &side] { Report(*side.link, NstrEvent::SYNC_LOST); };
        observers.regainsSync = [this, &side] { NotifySyncRegained(side); };
        side.receiver = std::make_unique<NstrReceiver>(*side.link, GetLimits(), observers);
    }
    NstrManager::DoInitialize();
}

void
NstrStationManager::DoDispose()
{
    for (auto& side : m_sides)
    {
        side = Side{};
    }
    NstrManager::DoDispose();
}

bool
NstrStationManager::HasNstrLinkOn(const WifiPhy& phy) const
{
    const auto primaryOf = [](const WifiPhy& radio) {
        return radio.GetOperatingChannel().GetPrimaryChannelCenterFrequency(MHz_u{20});
    };
    return std::ranges::any_of(m_sides, [&](const Side& side) {
        return side.link && primaryOf(*side.link->GetPhy()) == primaryOf(phy);
    });
}

std::array<uint8_t, 2>
NstrStationManager::GetNstrLinkIds() const
{
    std::array ids{m_sides[0].link->GetLinkId(), m_sides[1].link->GetLinkId()};
    std::ranges::sort(ids);
    return ids;
}

} // namespace ns3
