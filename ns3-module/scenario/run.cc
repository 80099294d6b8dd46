// SPDX-License-Identifier: GPL-2.0-only

/**
 * @file
 * One run from start to finish: set up under light traffic, settle under full load, measure.
 */

#include "block-cache.h"
#include "captures.h"
#include "set-up.h"

#include "ns3/nstr-trace-recorder.h"
#include "ns3/object-factory.h"
#include "ns3/packet.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <cstdlib>
#include <iostream>
#include <stdexcept>

namespace ns3::scenario
{
namespace
{

/// Long enough for a PPDU that ends with the window to reach its addressee.
constexpr uint32_t OVERRUN_US = 1;

void
RunFor(Time duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

/// A run in progress. A step throws if the network is not in the state that measuring needs.
class Run
{
  public:
    Run(const nstr::RunPlan& plan,
        rust::Box<nstr::RunArrivals> arrivals,
        NstrTraceRecorder& recorder)
        : m_plan(plan),
          m_recorder(recorder),
          m_network(plan),
          m_traffic(plan, m_network, std::move(arrivals), recorder)
    {
        m_network.AssignStreams();
        for (std::size_t ap = 0; plan.devices[ap].kind == nstr::DeviceKind::Ap; ++ap)
        {
            m_setUps.emplace_back(plan, ap, m_network, m_traffic);
        }
    }

    /// Simulates the whole run, and reports the measured window to the recorder.
    void Measure()
    {
        const Captures captures(m_plan, m_network);
        if (m_plan.pcap)
        {
            captures.EnablePcap();
        }
        // Under full load a station may starve, so all that needs a handshake comes first.
        while (!AdvanceSetUps())
        {
            RunFor(MilliSeconds(1));
        }

        const auto start = Simulator::Now() + NanoSeconds(m_plan.settle_ns);
        m_recorder.ExpectPlan(m_plan, m_network.GetChannels());
        m_recorder.Start(start, start + NanoSeconds(m_plan.duration_ns));
        m_network.OpenChannel();
        m_traffic.Start();
        RunFor(NanoSeconds(m_plan.settle_ns));
        Check("during warm-up");

        if (m_plan.ascii)
        {
            captures.EnableAscii();
        }
        RunFor(NanoSeconds(m_plan.duration_ns) + MicroSeconds(OVERRUN_US));
        Check("while measuring");
        m_recorder.Stop();
        if (m_plan.pcap)
        {
            captures.NamePcapFiles();
        }
    }

  private:
    /// The BSSs cannot hear each other yet, so none waits for another. @return whether all are done
    bool AdvanceSetUps()
    {
        bool areDone = true;
        for (auto& setUp : m_setUps)
        {
            areDone &= setUp.Advance();
        }
        return areDone;
    }

    void Check(const std::string& phase) const
    {
        for (const auto& setUp : m_setUps)
        {
            setUp.Check(phase);
        }
        if (!m_traffic.AreQueuesIntact())
        {
            throw std::runtime_error("a MAC refused packets " + phase +
                                     ", so its queue was not full");
        }
    }

    const nstr::RunPlan& m_plan;
    NstrTraceRecorder& m_recorder;
    Network m_network;
    Traffic m_traffic;
    std::vector<SetUp> m_setUps;
};

void
RunRequest(const char* requestPath)
{
    const auto plan = nstr::read_run_plan(requestPath);
    // The request alone decides the result, since that is all a kept run is known by.
    unsetenv("NS_ATTRIBUTE_DEFAULT");
    RngSeedManager::SetSeed(1);
    RngSeedManager::SetRun(plan.seed);
    if (plan.shortcuts)
    {
        EnableBlockCache();
        // The same order of events as from the default, which allocates for each.
        Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
    }
    if (plan.ascii)
    {
        Packet::EnablePrinting();
    }

    const auto recorder = Create<NstrTraceRecorder>(nstr::create_request_trace(requestPath));
    {
        Run run(plan, nstr::read_arrivals(requestPath), *recorder);
        run.Measure();
        Simulator::Destroy();
    }
    // Only now are ns-3's own files closed, and a finished trace marks the whole run as complete.
    recorder->Finish();
}

} // namespace
} // namespace ns3::scenario

/**
 * Runs the request in the JSON file `requestPath`. A process can do this once.
 * @return 0 on success, or 1 after printing the reason to standard error
 */
extern "C" int
NstrRunScenario(const char* requestPath)
{
    try
    {
        ns3::scenario::RunRequest(requestPath);
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << std::endl;
        return 1;
    }
}
