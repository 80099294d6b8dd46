// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_TRAFFIC_H
#define NSTR_SCENARIO_TRAFFIC_H

#include "flow.h"
#include "network.h"

#include <deque>
#include <map>

namespace ns3::scenario
{

/// All flows of a run.
class Traffic
{
  public:
    /**
     * @param plan the run, which must outlive this object
     * @param network its devices
     */
    Traffic(const nstr::RunPlan& plan, const Network& network);

    /// Fixes the random streams of all flows, from `stream` on.
    void AssignStreams(int64_t stream);

    /// @return the plan's flow `index`
    Flow& GetFlow(std::size_t index);

    /// Starts every flow at its full load. `recorder` hears of packets that find no room.
    void Start(Ptr<NstrTraceRecorder> recorder);

    /// @return whether every queue holds at least the packets that its flows have put there
    bool AreQueuesIntact() const;

  private:
    /// The flows that share one queue, by their packets' final destination.
    using QueueFlows = std::map<Mac48Address, Flow*>;

    static void NotifyDequeued(const QueueFlows* flows, Ptr<const WifiMpdu> mpdu);

    const nstr::RunPlan& m_plan;
    std::deque<Flow> m_flows;
    std::map<const WifiMacQueue*, QueueFlows> m_queues;
};

} // namespace ns3::scenario

#endif
