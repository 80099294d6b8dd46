// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_FLOW_H
#define NSTR_SCENARIO_FLOW_H

#include "ns3/qos-utils.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-net-device.h"

#include <optional>

namespace ns3
{
class NstrTraceRecorder;
class WifiMacQueue;
class WifiMpdu;
} // namespace ns3

namespace ns3::scenario
{

/// The way of one access category's packets from one device to another. Streams may share it.
class Flow
{
  public:
    /// The EtherType that IEEE 802 sets aside for local experiments.
    static constexpr uint16_t NO_PROTOCOL = 0x88b5;

    /**
     * @param sender whose MAC gets the packets
     * @param receiver whom they are for
     * @param category their access category
     * @param hasShortcuts whether the packets of a burst may go straight into the queue
     */
    Flow(Ptr<WifiNetDevice> sender,
         Ptr<WifiNetDevice> receiver,
         AcIndex category,
         bool hasShortcuts);

    /// @return `payload` with its LLC header, as Send() needs it
    static Ptr<Packet> Wrap(Ptr<Packet> payload, uint16_t protocol = NO_PROTOCOL);

    /// Hands `copies` of `packet` to the sender's MAC.
    void Send(Ptr<const Packet> packet, uint32_t copies);

    /// Tells `recorder` of `packets` that have found no room.
    void Refuse(NstrTraceRecorder& recorder, uint32_t packets) const;

    /// From now on, one MPDU takes the room of `packets` in the Block Ack window.
    void ExpectBundles(uint32_t packets);

    /// Call when one of this flow's packets has left the sender's queue.
    void NotifyDequeued();

    /// @return the sender's queue, which the flows of one device and category share
    Ptr<WifiMacQueue> GetQueue() const;

    /// @return how many packets are in that queue, in flight or waiting
    uint32_t GetBacklog() const;

    /// @return whether sender and receiver both hold a Block Ack agreement for this flow
    bool HasAgreement() const;

  private:
    void HandToMac(const Packet& packet);
    void CopyHeader(Ptr<const WifiMpdu> mpdu);

    Ptr<WifiMac> m_sender;
    Ptr<WifiMac> m_receiver;
    AcIndex m_category;
    uint8_t m_tid;
    bool m_hasShortcuts;
    std::optional<WifiMacHeader> m_header; ///< the header that the MAC gives a packet
    uint32_t m_backlog{0};
};

} // namespace ns3::scenario

#endif
