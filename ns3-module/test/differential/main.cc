// SPDX-License-Identifier: GPL-2.0-only

// One run of one random network. It prints the network, and then its report as the last line.

#include "../../scenario/block-cache.h"
#include "planned-devices.h"
#include "watched-run.h"

#include "ns3/command-line.h"
#include "ns3/mobility-model.h"
#include "ns3/nstr-trace-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    scenario::EnableBlockCache();
    uint64_t seed = 1;
    uint64_t repeat = 0;
    std::string policy = "stock";
    std::string trace;
    bool leave = false;
    CommandLine command;
    command.AddValue("seed", "Chooses the network and its random streams", seed);
    command.AddValue("repeat", "Above 0, gives the same network other random streams", repeat);
    command.AddValue("policy", "A policy, or stock", policy);
    command.AddValue("trace", "A folder for `nstr analyze`", trace);
    command.AddValue("leave", "Takes the first station out of range", leave);
    command.Parse(argc, argv);

    const auto plan = seed == 0 ? NetworkPlan::Simplest() : NetworkPlan::Draw(seed);
    std::cout << plan << std::flush;
    RngSeedManager::SetRun(seed + (repeat << 32));
    const auto devices =
        InstallDevices(plan, policy == "stock" ? std::nullopt : std::optional(policy));
    WatchedRun run(plan, devices);
    if (!trace.empty())
    {
        NstrTraceHelper::Enable(trace);
    }
    if (leave)
    {
        const auto place = devices[1]->GetNode()->GetObject<MobilityModel>();
        Simulator::Schedule(Seconds(0.5), &MobilityModel::SetPosition, place, Vector(1e4, 0, 0));
    }
    run.Run();
    run.Report(std::cout);
    Simulator::Destroy();
    return 0;
}
