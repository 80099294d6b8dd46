// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-interference.h"

#include "nstr-internals.h"

#include "ns3/wifi-utils.h"

namespace ns3
{

namespace
{

/// No real power: it has to drown a frame that arrives with no path loss at all. ns-3 only ever
/// adds it to sums that end with it, so it costs the other signals no precision.
constexpr Watt_u LEAKED_POWER{1e9};

} // namespace

void
NstrLeakInto(WifiPhy& phy, Time duration)
{
    auto& interference = NstrPhyInternals::Interference(phy);
    RxPowerWattPerChannelBand powers;
    for (const auto& [band, state] : NstrInterferenceInternals::Bands(interference))
    {
        powers.insert({band, LEAKED_POWER});
    }
    interference.AddForeignSignal(duration, powers, phy.GetCurrentFrequencyRange());
    // A PHY that is asleep or changing its channel senses by itself when that is over.
    if (!phy.IsStateSleep() && !phy.IsStateSwitching())
    {
        NstrPhyInternals::SenseEnergy(phy);
    }
}

bool
NstrHearsOnlyNoise(const WifiPhy& phy, Time now)
{
    const MHz_u width{20};
    const auto primary = phy.GetOperatingChannel().GetPrimaryChannelIndex(width);
    const auto band = const_cast<WifiPhy&>(phy).GetBand(width, primary);
    const auto& changes =
        NstrInterferenceInternals::Changes(NstrPhyInternals::Interference(phy), band);
    const auto faintest = DbmToW(phy.GetCcaSensitivityThreshold());

    // Each signal that is on the air has one change to come: its end.
    Watt_u noise{0};
    for (auto change = changes.upper_bound(now); change != changes.end(); ++change)
    {
        const auto signal = change->second.GetEvent();
        const auto power = signal->GetRxPower(band);
        // ns-3 wraps a foreign signal in a PPDU that no PHY has numbered.
        if (signal->GetPpdu()->GetUid() == UINT64_MAX)
        {
            noise += power < LEAKED_POWER ? power : Watt_u{0};
        }
        else if (power >= faintest)
        {
            return false;
        }
    }
    return noise >= faintest;
}

} // namespace ns3
