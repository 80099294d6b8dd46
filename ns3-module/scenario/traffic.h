// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_TRAFFIC_H
#define NSTR_SCENARIO_TRAFFIC_H

#include "transfers.h"

#include <deque>
#include <map>

namespace ns3::scenario
{

/// All flows and streams of a run.
class Traffic
{
  public:
    /**
     * @param plan the run, which must outlive this object
     * @param network its devices
     * @param arrivals those of its streams
     * @param recorder hears of what happens to packets above the MAC
     */
    Traffic(const nstr::RunPlan& plan,
            const Network& network,
            rust::Box<nstr::RunArrivals> arrivals,
            NstrTraceRecorder& recorder);

    /// @return the plan's flow `index`
    Flow& GetFlow(std::size_t index);

    /// Starts every stream at its full load.
    void Start();

    /// @return whether every queue holds at least the packets that its flows have put there
    bool AreQueuesIntact() const;

  private:
    /// The flows that share one queue, by their packets' final destination.
    using QueueFlows = std::map<Mac48Address, Flow*>;

    void NotifyDequeued(const QueueFlows* flows, Ptr<const WifiMpdu> mpdu);

    const nstr::RunPlan& m_plan;
    rust::Box<nstr::RunArrivals> m_arrivals;
    Transfers m_transfers;
    std::deque<Flow> m_flows;
    std::deque<Source> m_sources;
    std::map<const WifiMacQueue*, QueueFlows> m_queues;
};

} // namespace ns3::scenario

#endif
