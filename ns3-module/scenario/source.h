// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SOURCE_H
#define NSTR_SCENARIO_SOURCE_H

#include "flow.h"

#include "ns3/nstr-bridge.h"

namespace ns3::scenario
{

/// Offers one stream's packets to its flow, up to the stream's own limit of backlog.
class Source
{
  public:
    /// All must outlive this object. `stream` is the index of its plan.
    Source(const nstr::RunPlan& plan, uint32_t stream, Flow& flow, NstrTraceRecorder& recorder);

    /// From now on, each packet that leaves the queue is replaced in the same instant. The queue
    /// gets its first A-MPDU after `first`, and another every `step` until it is full.
    void Saturate(Time first, Time step);

    /// From now on, the stream's `arrivals` are offered. They must outlive the simulation.
    void Follow(nstr::RunArrivals& arrivals);

    /// Offers a packet from Flow::Wrap with `bytes` of a transfer. They count at NotifyRead().
    void OfferSegment(Ptr<Packet> packet, uint32_t bytes);

    /// Call when the receiving application has read `bytes` of that transfer.
    void NotifyRead(uint32_t bytes);

    /// Call when one of this stream's packets has left the sender's queue.
    void NotifyDequeued();

  private:
    Ptr<Packet> MakePacket(uint32_t payloadBytes, uint32_t bundled = 1) const;
    /// Records an offer, and drops what finds no room. @return how many packets do
    uint32_t Admit(uint32_t packets, uint64_t bytes);
    void OfferWhole(uint32_t copies);
    void TopUp();
    void AwaitBurst();
    void OfferBurst(nstr::Burst burst);

    const nstr::StreamPlan& m_plan;
    uint32_t m_stream;
    Flow& m_flow;
    NstrTraceRecorder& m_recorder;
    Ptr<Packet> m_packet;  ///< what each whole packet, or bundle, is a copy of
    uint32_t m_bundled{1}; ///< the packets in `m_packet`
    uint32_t m_backlog{0};
    uint32_t m_owed{0}; ///< packets that have left a saturated queue and are yet to be replaced
    nstr::RunArrivals* m_arrivals{nullptr};
    Time m_start; ///< of the arrivals
};

} // namespace ns3::scenario

#endif
