// SPDX-License-Identifier: GPL-2.0-only

#include "set-up.h"

#include "ns3/simulator.h"

#include <stdexcept>

namespace ns3::scenario
{
namespace
{

/// The longest wait for one station or one flow: several of ns-3's time-outs for either.
constexpr uint32_t PATIENCE_MS = 3000;

/// Outside a cell, a flow's first packets are small, so that a lossy link soon gets them across.
constexpr uint32_t FIRST_PACKET_BYTES = 100;

} // namespace

SetUp::SetUp(const nstr::RunPlan& plan, std::size_t ap, const Network& network, Traffic& traffic)
    : m_plan(plan),
      m_network(network),
      m_traffic(traffic)
{
    for (std::size_t device = ap + 1; device < plan.devices.size(); ++device)
    {
        if (plan.devices[device].ap == ap)
        {
            m_stations.push_back(device);
        }
    }
    for (std::size_t flow = 0; flow < plan.flows.size(); ++flow)
    {
        if (plan.devices[plan.flows[flow].sender].ap == ap)
        {
            m_flows.push_back(flow);
        }
    }
}

bool
SetUp::Advance()
{
    for (; m_step < m_stations.size() + m_flows.size(); ++m_step)
    {
        if (m_step < m_stations.size() ? !HasJoined(m_stations[m_step])
                                       : !HasAgreed(m_flows[m_step - m_stations.size()]))
        {
            return false;
        }
        m_stepStart = Simulator::Now();
    }
    return true;
}

bool
SetUp::HasJoined(std::size_t station) const
{
    const bool hasJoined = m_network.HasJoined(station);
    if (!hasJoined && IsOverdue())
    {
        throw std::runtime_error("warm-up failed: " + NameDevice(station) +
                                 " did not associate on all of its links; is it too far from the "
                                 "AP?");
    }
    return hasJoined;
}

/// A flow's first packets make ns-3 set up its agreement.
bool
SetUp::HasAgreed(std::size_t index)
{
    auto& flow = m_traffic.GetFlow(index);
    if (flow.GetBacklog() == 0 && !flow.HasAgreement())
    {
        const auto bytes =
            m_plan.is_cell ? m_plan.streams.front().payload_bytes : FIRST_PACKET_BYTES;
        flow.Send(Flow::Wrap(Create<Packet>(bytes)), 2);
    }
    if (!IsOverdue())
    {
        return flow.GetBacklog() == 0;
    }
    if (!flow.HasAgreement())
    {
        throw std::runtime_error("warm-up failed: " + NameFlow(index) +
                                 " got no Block Ack agreement");
    }
    // Only in a cell has nothing yet checked that a station is near enough.
    if (m_plan.is_cell && flow.GetBacklog() > 0)
    {
        throw std::runtime_error("warm-up failed: " + NameFlow(index) +
                                 " delivered nothing on an idle channel; is the station too far "
                                 "for the MCS, or does a policy never send?");
    }
    return true;
}

bool
SetUp::IsOverdue() const
{
    return Simulator::Now() - m_stepStart >= MilliSeconds(PATIENCE_MS);
}

void
SetUp::Check(const std::string& phase) const
{
    for (const auto station : m_stations)
    {
        if (!m_network.HasJoined(station))
        {
            throw std::runtime_error(NameDevice(station) + " lost its association " + phase);
        }
    }
    for (const auto flow : m_flows)
    {
        if (!m_traffic.GetFlow(flow).HasAgreement())
        {
            throw std::runtime_error(NameFlow(flow) + " lost its Block Ack agreement " + phase);
        }
    }
}

std::string
SetUp::NameDevice(std::size_t device) const
{
    return std::string(m_plan.devices[device].name);
}

std::string
SetUp::NameFlow(std::size_t index) const
{
    const auto& flow = m_plan.flows[index];
    return m_plan.devices[flow.sender].kind == nstr::DeviceKind::Ap
               ? "the downlink to " + NameDevice(flow.receiver)
               : "the uplink of " + NameDevice(flow.sender);
}

} // namespace ns3::scenario
