// SPDX-License-Identifier: GPL-2.0-only

/**
 * @file
 * One run from start to finish: set up under light traffic, settle under full load, measure.
 */

#include "block-cache.h"
#include "network.h"
#include "traffic.h"

#include "ns3/nstr-trace-recorder.h"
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

/// The longest wait for one station or one flow: several of ns-3's time-outs for either.
constexpr uint32_t PATIENCE_MS = 3000;

/// Long enough for a PPDU that ends with the window to reach its addressee.
constexpr uint32_t OVERRUN_US = 1;

void
RunFor(Time duration)
{
    Simulator::Stop(duration);
    Simulator::Run();
}

/// Runs until `isDone` holds. @return false if it still does not after a long wait
template <class Condition>
bool
RunUntil(Condition isDone)
{
    for (uint32_t waitedMs = 0; waitedMs < PATIENCE_MS; ++waitedMs)
    {
        if (isDone())
        {
            return true;
        }
        RunFor(MilliSeconds(1));
    }
    return false;
}

/// A run in progress. A step throws if the network is not in the state that measuring needs.
class Run
{
  public:
    explicit Run(const nstr::RunPlan& plan)
        : m_plan(plan),
          m_network(plan),
          m_traffic(plan, m_network)
    {
        m_traffic.AssignStreams(m_network.AssignStreams(0));
    }

    /// Simulates the whole run, and reports the measured window to `recorder`.
    void Measure(Ptr<NstrTraceRecorder> recorder)
    {
        const std::string folder(m_plan.folder);
        if (m_plan.pcap)
        {
            m_network.EnablePcap(folder);
        }
        // Under full load a station may starve, so all that needs a handshake comes first.
        Associate();
        AgreeOnBlockAcks();

        const auto start = Simulator::Now() + NanoSeconds(m_plan.settle_ns);
        recorder->Start(start, start + NanoSeconds(m_plan.duration_ns));
        m_traffic.Start(recorder);
        RunFor(NanoSeconds(m_plan.settle_ns));
        Check("during warm-up");

        if (m_plan.ascii)
        {
            m_network.EnableAscii(folder + "/ascii");
        }
        RunFor(NanoSeconds(m_plan.duration_ns) + MicroSeconds(OVERRUN_US));
        Check("while measuring");
        recorder->Stop();
    }

  private:
    void Associate()
    {
        for (std::size_t station = 0; station < m_plan.stations.size(); ++station)
        {
            if (!RunUntil([&] { return m_network.HasJoined(station); }))
            {
                throw std::runtime_error("warm-up failed: " + NameStation(station) +
                                         " did not associate on all of its links; is it too far "
                                         "from the AP?");
            }
        }
    }

    /// A flow's first packets make ns-3 set up its agreement. The flows take turns.
    void AgreeOnBlockAcks()
    {
        for (std::size_t index = 0; index < m_plan.flows.size(); ++index)
        {
            auto& flow = m_traffic.GetFlow(index);
            const auto isReady = [&] {
                if (flow.GetBacklog() == 0 && !flow.HasAgreement())
                {
                    flow.Offer(2);
                }
                return flow.GetBacklog() == 0;
            };
            if (RunUntil(isReady))
            {
                continue;
            }
            throw std::runtime_error(
                "warm-up failed: " + NameFlow(index) +
                (flow.HasAgreement() ? " delivered nothing on an idle channel; is the station too "
                                       "far for the MCS, or does a policy never send?"
                                     : " got no Block Ack agreement"));
        }
    }

    void Check(const std::string& phase)
    {
        for (std::size_t station = 0; station < m_plan.stations.size(); ++station)
        {
            if (!m_network.HasJoined(station))
            {
                throw std::runtime_error(NameStation(station) + " lost its association " + phase);
            }
        }
        for (std::size_t index = 0; index < m_plan.flows.size(); ++index)
        {
            if (!m_traffic.GetFlow(index).HasAgreement())
            {
                throw std::runtime_error(NameFlow(index) + " lost its Block Ack agreement " +
                                         phase);
            }
        }
        if (!m_traffic.AreQueuesIntact())
        {
            throw std::runtime_error("a MAC refused packets " + phase +
                                     ", so its queue was not full");
        }
    }

    std::string NameStation(std::size_t station) const
    {
        return std::string(m_plan.stations[station].name);
    }

    std::string NameFlow(std::size_t index) const
    {
        const auto& flow = m_plan.flows[index];
        return (flow.uplink ? "the uplink of " : "the downlink to ") + NameStation(flow.station);
    }

    const nstr::RunPlan& m_plan;
    Network m_network;
    Traffic m_traffic;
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
    }
    if (plan.ascii)
    {
        Packet::EnablePrinting();
    }

    const auto recorder = Create<NstrTraceRecorder>(nstr::create_request_trace(requestPath));
    {
        Run run(plan);
        run.Measure(recorder);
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
