// SPDX-License-Identifier: GPL-2.0-only

// Asks a policy through the bridge, as the ns-3 module does, but with no simulation around it.

#include "nstr-bridge.h"

#include <array>
#include <cstdint>

namespace
{

/// A mix of questions, so that the policy does not always take the same branch.
std::array<nstr::Situation, 4>
MakeSituations()
{
    nstr::LinkView idle{};
    idle.activity = nstr::Activity::Idle;
    idle.idle_ns = 43'000;
    idle.window = idle.min_window = 15;
    idle.has_data = true;
    idle.slot_ns = 9'000;
    idle.pifs_ns = 25'000;

    std::array<nstr::Situation, 4> situations{};
    for (auto& situation : situations)
    {
        situation.own = situation.other = idle;
    }
    situations[0].other.counter = 7;
    situations[1].other.holding = true;
    situations[2].other.activity = nstr::Activity::Overheard;
    situations[3].other.activity = nstr::Activity::Unidentified;
    situations[2].other.idle_ns = situations[3].other.idle_ns = 0;
    return situations;
}

} // namespace

/// Makes `calls` calls, half as a station and half as the AP.
/// @return how many were answered with a redraw
extern "C" uint64_t
AskPolicy(const char* name, uint64_t calls)
{
    auto station = nstr::new_policy(name, "", 1);
    auto ap = nstr::new_policy(name, "", 2);
    auto situations = MakeSituations();
    nstr::Destination destination{};
    destination.id = 1;
    destination.nstr = true;

    uint64_t redraws = 0;
    for (uint64_t round = 0; round < calls / 2; ++round)
    {
        auto& situation = situations[round % situations.size()];
        situation.now_ns = round * situation.own.slot_ns;
        redraws += station->station_access(situation).action == nstr::Action::Redraw;
        redraws += ap->ap_access(situation, destination).action == nstr::Action::Redraw;
    }
    return redraws;
}
