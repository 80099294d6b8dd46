// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_FLOW_H
#define NSTR_SCENARIO_FLOW_H

#include "ns3/nstr-bridge.h"
#include "ns3/random-variable-stream.h"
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

/// The packets of one access category from one device to another.
class Flow
{
  public:
    /**
     * @param plan the run, which must outlive this object
     * @param sender whose MAC gets the packets
     * @param receiver whom they are for
     * @param category their access category
     */
    Flow(const nstr::RunPlan& plan,
         Ptr<WifiNetDevice> sender,
         Ptr<WifiNetDevice> receiver,
         AcIndex category);

    /// Fixes the stream that arrival times are drawn from.
    void AssignStream(int64_t stream);

    /// Hands `mpdus` to the sender's MAC.
    void Offer(uint32_t mpdus);

    /// From now on, one MPDU takes the room of `packets` in an A-MPDU and in the Block Ack window.
    void Bundle(uint32_t packets);

    /// From now on, each packet that leaves the queue is replaced in the same instant.
    void KeepToppedUp();

    /// From now on, packets arrive at the plan's load. `recorder` hears of those that find no room.
    void StartArrivals(Ptr<NstrTraceRecorder> recorder);

    /// Call when one of this flow's packets has left the sender's queue.
    void NotifyDequeued();

    /// @return the sender's queue, which the flows of one device and category share
    Ptr<WifiMacQueue> GetQueue() const;

    /// @return how many packets are in that queue, in flight or waiting
    uint32_t GetBacklog() const;

    /// @return whether sender and receiver both hold a Block Ack agreement for this flow
    bool HasAgreement() const;

  private:
    void HandToMac();
    void TopUp();
    void ScheduleArrival(double intervals);
    void Arrive();
    void CopyHeader(Ptr<const WifiMpdu> mpdu);

    const nstr::RunPlan& m_plan;
    Ptr<WifiMac> m_sender;
    Ptr<WifiMac> m_receiver;
    AcIndex m_category;
    uint8_t m_tid;
    Ptr<Packet> m_packet;                  ///< what each packet is a copy of
    std::optional<WifiMacHeader> m_header; ///< the header that the MAC gives a packet
    uint32_t m_backlog{0};

    bool m_toppedUp{false};
    uint32_t m_owed{0}; ///< packets that have left and are yet to be replaced

    Ptr<UniformRandomVariable> m_random;
    double m_arrivalNs{0}; ///< the next arrival, unrounded so that rounding does not add up
    Ptr<NstrTraceRecorder> m_recorder;
};

} // namespace ns3::scenario

#endif
