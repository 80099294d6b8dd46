// SPDX-License-Identifier: GPL-2.0-only

#ifndef WATCHED_RUN_H
#define WATCHED_RUN_H

#include "burst-source.h"
#include "device-watch.h"
#include "sink-watch.h"

#include <deque>

namespace ns3
{

/// Simulates a plan, and reports what its sinks and devices saw. `outcome.rs` reads the report.
class WatchedRun
{
  public:
    WatchedRun(const NetworkPlan& plan, const std::vector<Ptr<WifiNetDevice>>& devices);

    /**
     * Runs for the planned time, and then until each sink has had another packet or has stalled,
     * and each station has had another beacon or has lost its association.
     */
    void Run();

    /// Prints the report as one line of JSON. If a flow has stalled, this simulates on.
    void Report(std::ostream& stream);

  private:
    struct Sink
    {
        std::size_t flow;
        std::size_t device;
        std::unique_ptr<SinkWatch> watch;
        std::optional<std::string> stall; ///< the state of the network at its first stall, as JSON
        Time stalledFrom{};
    };

    /// Stops every flow that is not silent, to see which of the stalled ones then resume.
    void Relieve();
    static bool IsStillSilent(const Sink& sink);

    bool IsSettled() const;
    std::string DescribeStall(const Sink& sink) const;
    std::optional<std::string> FindStockCause(const DeviceWatch& device, AcIndex category) const;
    std::size_t FindStarved(const Sink& sink) const;
    double GetOthersAirtime(const Sink& sink, bool onlyHigherCategories) const;
    bool IsKeptFromMac(const Sink& sink) const;

    const NetworkPlan& m_plan;
    std::deque<DeviceWatch> m_devices;
    std::deque<BurstSource> m_sources;
    std::vector<Sink> m_sinks;
};

} // namespace ns3

#endif // WATCHED_RUN_H
