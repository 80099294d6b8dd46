// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_QUEUES_H
#define NSTR_TRACE_QUEUES_H

#include "nstr-trace-deliveries.h"

#include "ns3/queue-item.h"
#include "ns3/wifi-mac-queue.h"

#include <array>

namespace ns3
{

/// Counts the packets that one device is offered, and those that it drops, in its MAC or above.
class NstrTraceQueues
{
  public:
    using Member = NstrTraceRoster::Member;

    /// Starts to watch the device.
    NstrTraceQueues(NstrTraceSession& session,
                    NstrTraceDeliveries& deliveries,
                    const Member& device);
    NstrTraceQueues(const NstrTraceQueues&) = delete;

    /// @return when the queue of `category` last stopped being empty
    Time GetBackloggedSince(AcIndex category) const;

    /// Reports the drops that still lack a receiver, and warns of what the figures leave out.
    void Flush();

  private:
    void WatchMac();
    void WatchUpperLayers();

    void NotifyHandedToMac(const Packet& packet);
    void NotifyEnqueued(const WifiMacQueue& queue, AcIndex category, const WifiMpdu& mpdu);
    void NotifyRemoved(const WifiMacQueue& queue, const WifiMpdu& mpdu);
    void NotifyDropped(const WifiMpdu& mpdu);
    void NotifyQueueDiscDrop(const QueueDiscItem& item);
    /// A packet has found no room or no way, and ns-3 does not tell whom it was for.
    void NotifyRefused(AcIndex category);
    /// Counts the packet last handed to the MAC as refused, unless it has reached a queue.
    void SettleHandedPacket();
    void ReportRefused(const Member& receiver);
    AcIndex GetCategory(const Packet& packet) const;

    NstrTraceSession& m_session;
    NstrTraceDeliveries& m_deliveries;
    const Member& m_device;
    std::array<Time, 4> m_backloggedSince;
    std::optional<AcIndex> m_handedPacket;
    std::array<uint32_t, 4> m_refused{}; ///< by category, until their receiver is known
    const Member* m_latestAp{nullptr};   ///< of a station
    uint64_t m_waitsAbove{0};            ///< packets that waited in a queue disc
    Time m_waitedAbove;                  ///< and for how long in all
};

} // namespace ns3

#endif // NSTR_TRACE_QUEUES_H
