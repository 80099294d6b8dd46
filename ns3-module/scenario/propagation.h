// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_PROPAGATION_H
#define NSTR_SCENARIO_PROPAGATION_H

#include "ns3/mobility-model.h"
#include "ns3/nstr-bridge.h"
#include "ns3/propagation-loss-model.h"

#include <unordered_map>

namespace ns3::scenario
{

/**
 * The loss between any two devices of a run, on every link.
 *
 * Until Open(), no BSS hears another and nothing fades, so that all can set up at once.
 */
class Propagation : public PropagationLossModel
{
  public:
    /// What parts two BSSs until then.
    static constexpr double SEALED_LOSS_DB = 1000;

    /// @param plan the run, which must outlive this object
    explicit Propagation(const nstr::RunPlan& plan);

    /// @return the mobility model that the plan's `device` must have
    Ptr<MobilityModel> Place(std::size_t device);

    /// From now on, the channel is as the plan says.
    void Open();

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> from,
                         Ptr<MobilityModel> to) const override;
    int64_t DoAssignStreams(int64_t stream) override;

    const nstr::RunPlan& m_plan;
    std::unordered_map<const MobilityModel*, std::size_t> m_devices;
    Ptr<LogDistancePropagationLossModel> m_byDistance;
    Ptr<NakagamiPropagationLossModel> m_fading; ///< null without fading
    bool m_isOpen{false};
};

} // namespace ns3::scenario

#endif
