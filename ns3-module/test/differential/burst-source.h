// SPDX-License-Identifier: GPL-2.0-only

#ifndef BURST_SOURCE_H
#define BURST_SOURCE_H

#include "network-plan.h"

#include "ns3/event-id.h"
#include "ns3/inet-socket-address.h"
#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"

namespace ns3
{

/// Offers one flow's packets to a socket. The gaps vary, so that no flow locks step with another.
class BurstSource
{
  public:
    /// A packet carries its number in a SeqTsHeader, and the target's port in a FlowIdTag.
    BurstSource(const NetworkPlan::Flow& flow, Ptr<Node> node, InetSocketAddress target);

    /// Offers nothing more.
    void Stop();

  private:
    void Start();
    void SendBurst();

    const NetworkPlan::Flow& m_flow;
    Ptr<Node> m_node;
    InetSocketAddress m_target;
    Ptr<UniformRandomVariable> m_jitter;
    Ptr<Socket> m_socket;
    uint32_t m_sent{0};
    EventId m_nextBurst;
};

} // namespace ns3

#endif // BURST_SOURCE_H
