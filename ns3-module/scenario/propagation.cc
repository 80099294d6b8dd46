// SPDX-License-Identifier: GPL-2.0-only

#include "propagation.h"

#include "ns3/constant-position-mobility-model.h"

namespace ns3::scenario
{

Propagation::Propagation(const nstr::RunPlan& plan)
    : m_plan(plan),
      m_byDistance(CreateObject<LogDistancePropagationLossModel>()),
      m_fading(plan.fades ? CreateObject<NakagamiPropagationLossModel>() : nullptr)
{
    m_byDistance->SetReference(plan.reference_m, plan.reference_loss_db);
    m_byDistance->SetPathLossExponent(plan.loss_exponent);
}

Ptr<MobilityModel>
Propagation::Place(std::size_t device)
{
    const auto& planned = m_plan.devices[device];
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(Vector(planned.x_m, planned.y_m, 0));
    m_devices[PeekPointer(mobility)] = device;
    return mobility;
}

void
Propagation::Open()
{
    m_isOpen = true;
}

double
Propagation::DoCalcRxPower(double txPowerDbm, Ptr<MobilityModel> from, Ptr<MobilityModel> to) const
{
    const auto& sender = m_plan.devices[m_devices.at(PeekPointer(from))];
    const auto listener = m_devices.at(PeekPointer(to));
    if (!m_isOpen && sender.ap != m_plan.devices[listener].ap)
    {
        return txPowerDbm - SEALED_LOSS_DB;
    }
    const auto meanDbm =
        m_byDistance->CalcRxPower(txPowerDbm, from, to) - sender.paths[listener].extra_loss_db;
    return m_isOpen && m_fading ? m_fading->CalcRxPower(meanDbm, from, to) : meanDbm;
}

int64_t
Propagation::DoAssignStreams(int64_t stream)
{
    return m_fading ? m_fading->AssignStreams(stream) : 0;
}

} // namespace ns3::scenario
