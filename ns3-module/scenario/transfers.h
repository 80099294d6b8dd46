// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_TRANSFERS_H
#define NSTR_SCENARIO_TRANSFERS_H

#include "network.h"
#include "source.h"

#include "ns3/ipv4-route.h"
#include "ns3/socket.h"

#include <map>

namespace ns3::scenario
{

/**
 * The endless TCP transfers of a run.
 *
 * Segments arrive through ns-3's IP and TCP. They leave TCP for their stream's source, which keeps
 * each stream's own limit of backlog and needs no ARP.
 */
class Transfers
{
  public:
    /// Gives each device with a transfer its internet stack. Both must outlive this object.
    Transfers(const nstr::RunPlan& plan, const Network& network);

    /// Opens the connection of `stream`. Its segments go to `source`, and answers to `returnFlow`.
    void Start(uint32_t stream, Source& source, Flow& returnFlow);

  private:
    struct Transfer
    {
        Ipv4Address sink;
        Source* source;
        Flow* returnFlow;
    };

    void InstallStack(std::size_t device);
    Ptr<Socket> MakeSocket(std::size_t device, uint32_t stream) const;
    void Forward(Ptr<Packet> segment,
                 Ipv4Address from,
                 Ipv4Address to,
                 uint8_t protocol,
                 Ptr<Ipv4Route> route);

    const nstr::RunPlan& m_plan;
    const Network& m_network;
    std::map<uint16_t, Transfer> m_transfers; ///< by port, which is the same at both ends
};

} // namespace ns3::scenario

#endif
