// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SET_UP_H
#define NSTR_SCENARIO_SET_UP_H

#include "traffic.h"

namespace ns3::scenario
{

/// The handshakes of one BSS, one after the other: associations, then Block Ack agreements.
class SetUp
{
  public:
    /// All must outlive this object. `ap` is the index of the BSS's AP among the plan's devices.
    SetUp(const nstr::RunPlan& plan, std::size_t ap, const Network& network, Traffic& traffic);

    /// Takes the steps that can be taken now, and throws if one has taken too long.
    /// @return whether none is left
    bool Advance();

    /// Throws if a handshake has been undone. @param phase when, as the message says it
    void Check(const std::string& phase) const;

  private:
    bool HasJoined(std::size_t station) const;
    bool HasAgreed(std::size_t flow);
    bool IsOverdue() const;
    std::string NameDevice(std::size_t device) const;
    std::string NameFlow(std::size_t flow) const;

    const nstr::RunPlan& m_plan;
    const Network& m_network;
    Traffic& m_traffic;
    std::vector<std::size_t> m_stations;
    std::vector<std::size_t> m_flows;
    std::size_t m_step{0}; ///< counts through both
    Time m_stepStart;
};

} // namespace ns3::scenario

#endif
