// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-queues.h"

#include "nstr-trace-frames.h"

#include "ns3/net-device-queue-interface.h"
#include "ns3/node.h"
#include "ns3/object-map.h"
#include "ns3/socket.h"
#include "ns3/wifi-net-device.h"

#include <iomanip>
#include <sstream>
#include <utility>

namespace ns3
{

namespace
{

/// By name, so that a program need not link the modules that it does not use.
Ptr<Object>
FindLayer(const Node& node, const std::string& typeName)
{
    TypeId type;
    return TypeId::LookupByNameFailSafe(typeName, &type) ? node.GetObject<Object>(type) : nullptr;
}

/// @return whether all that the node sends to others goes through this device
bool
IsOnlyInterface(const NetDevice& device)
{
    const auto node = device.GetNode();
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (i != device.GetIfIndex() && node->GetDevice(i)->NeedsArp())
        {
            return false;
        }
    }
    return true;
}

} // namespace

NstrTraceQueues::NstrTraceQueues(NstrTraceSession& session,
                                 NstrTraceDeliveries& deliveries,
                                 const Member& device)
    : m_session(session),
      m_deliveries(deliveries),
      m_device(device)
{
    WatchMac();
    WatchUpperLayers();
}

void
NstrTraceQueues::WatchMac()
{
    auto& mac = *m_device.mac;
    m_session.Connect<Ptr<const Packet>>(mac, "MacTx", [this](const auto& packet) {
        NotifyHandedToMac(*packet);
    });
    m_session.Connect<WifiMacDropReason, Ptr<const WifiMpdu>>(
        mac,
        "DroppedMpdu",
        [this](auto reason, const auto& mpdu) {
            // A packet that does not get into the queue is noticed without this.
            if (reason != WIFI_MAC_DROP_FAILED_ENQUEUE)
            {
                NotifyDropped(*mpdu);
            }
        });

    const bool hasQos = mac.GetQosSupported();
    for (const auto own :
         hasQos ? std::vector{AC_BE, AC_BK, AC_VI, AC_VO} : std::vector{AC_BE_NQOS})
    {
        auto& queue = *mac.GetTxopQueue(own);
        const auto category = hasQos ? own : AC_BE;
        m_session.Connect<Ptr<const WifiMpdu>>(
            queue,
            "Enqueue",
            [this, &queue, category](const auto& mpdu) { NotifyEnqueued(queue, category, *mpdu); });
        m_session.Connect<Ptr<const WifiMpdu>>(
            queue,
            "DropAfterDequeue",
            [this, &queue](const auto& mpdu) { NotifyRemoved(queue, *mpdu); });
    }
}

void
NstrTraceQueues::WatchUpperLayers()
{
    auto* const device = PeekPointer(m_device.mac->GetDevice());
    const auto node = device->GetNode();
    if (const auto control = FindLayer(*node, "ns3::TrafficControlLayer"))
    {
        ObjectMapValue discs;
        control->GetAttribute("RootQueueDiscList", discs);
        if (const auto disc = discs.Get(device->GetIfIndex()))
        {
            m_session.Connect<Ptr<const QueueDiscItem>>(*disc, "Drop", [this](const auto& item) {
                NotifyQueueDiscDrop(*item);
            });
            m_session.Connect<Time>(*disc, "SojournTime", [this](Time wait) {
                if (wait.IsStrictlyPositive() && m_session.IsInWindow())
                {
                    ++m_waitsAbove;
                    m_waitedAbove += wait;
                }
            });
        }
        // Without a queue disc, the node drops what finds a device's queue stopped.
        m_session.Connect<Ptr<const Packet>>(*control,
                                             "TcDrop",
                                             [this, device](const auto& packet) {
                                                 const auto category = GetCategory(*packet);
                                                 const auto queues =
                                                     device->GetObject<NetDeviceQueueInterface>();
                                                 if (queues && category < queues->GetNTxQueues() &&
                                                     queues->GetTxQueue(category)->IsStopped())
                                                 {
                                                     NotifyRefused(category);
                                                 }
                                             });
    }
    if (const auto arp = FindLayer(*node, "ns3::ArpL3Protocol"); arp && IsOnlyInterface(*device))
    {
        const auto onDrop = [this](const auto& packet) { NotifyRefused(GetCategory(*packet)); };
        m_session.Connect<Ptr<const Packet>>(*arp, "Drop", onDrop);
        ObjectPtrContainerValue caches;
        arp->GetAttribute("CacheList", caches);
        for (auto cache = caches.Begin(); cache != caches.End(); ++cache)
        {
            m_session.Connect<Ptr<const Packet>>(*cache->second, "Drop", onDrop);
        }
    }
}

Time
NstrTraceQueues::GetBackloggedSince(AcIndex category) const
{
    return m_backloggedSince.at(category);
}

AcIndex
NstrTraceQueues::GetCategory(const Packet& packet) const
{
    SocketPriorityTag tag;
    const bool hasTid =
        m_device.mac->GetQosSupported() && packet.PeekPacketTag(tag) && tag.GetPriority() < 8;
    return hasTid ? QosUtilsMapTidToAc(tag.GetPriority()) : AC_BE;
}

void
NstrTraceQueues::NotifyHandedToMac(const Packet& packet)
{
    // A full queue refuses a packet without any trace, so only the lack of an "Enqueue" tells.
    SettleHandedPacket();
    if (m_session.IsInWindow())
    {
        m_handedPacket = GetCategory(packet);
    }
}

void
NstrTraceQueues::SettleHandedPacket()
{
    if (const auto category = std::exchange(m_handedPacket, std::nullopt))
    {
        ++m_refused.at(*category);
    }
}

void
NstrTraceQueues::NotifyEnqueued(const WifiMacQueue& queue, AcIndex category, const WifiMpdu& mpdu)
{
    // An A-MSDU or a fragment takes the place of packets that were counted already.
    const auto& header = mpdu.GetHeader();
    if (!header.HasData() || mpdu.IsFragment() || (header.IsQosData() && header.IsQosAmsdu()))
    {
        return;
    }
    m_handedPacket.reset();
    if (queue.QueueBase::GetNPackets() == 1)
    {
        m_backloggedSince.at(category) = Simulator::Now();
    }
    if (m_device.mac->GetMaxAmsduSize(category) > 0)
    {
        m_deliveries.NotifyMayBeAggregated(mpdu);
    }
    const auto* receiver = m_session.roster.Find(header.GetAddr1());
    if (!receiver)
    {
        return;
    }
    if (receiver->description.name.kind == nstr::DeviceKind::Ap)
    {
        // A station sends everything to its AP.
        m_latestAp = receiver;
        ReportRefused(*receiver);
    }
    if (m_session.IsInWindow())
    {
        m_session.outbox.AddOffered(
            {m_device.description.name, receiver->description.name, category},
            NstrTraceFrames::CountBundled(mpdu, m_session.hasBundles));
    }
}

void
NstrTraceQueues::NotifyRemoved(const WifiMacQueue& queue, const WifiMpdu& mpdu)
{
    // "DroppedMpdu" reports all but a packet that is pushed out to make room for another frame.
    if (!mpdu.GetHeader().IsRetry() && !mpdu.HasSeqNoAssigned() &&
        mpdu.GetTimestamp() + queue.GetMaxDelay() > Simulator::Now())
    {
        NotifyDropped(mpdu);
    }
}

void
NstrTraceQueues::NotifyDropped(const WifiMpdu& mpdu)
{
    const auto& header = mpdu.GetHeader();
    const auto* receiver = header.HasData() ? m_session.roster.Find(header.GetAddr1()) : nullptr;
    if (!receiver || !m_session.IsInWindow())
    {
        return;
    }
    // A sender may give up on a packet that arrived, if only the acknowledgements were lost.
    if (!m_deliveries.NoteGivenUp(m_device, *receiver, mpdu))
    {
        return;
    }
    const auto contents = NstrTraceFrames::GetContents(mpdu, m_session.hasBundles);
    m_session.outbox.AddDropped({m_device.description.name,
                                 receiver->description.name,
                                 NstrTraceFrames::GetCategory(header)},
                                std::max(contents.packets, 1U));
    m_session.TellStream(mpdu, nstr::Fate::Dropped, 0, std::max(contents.packets, 1U));
}

void
NstrTraceQueues::NotifyQueueDiscDrop(const QueueDiscItem& item)
{
    // A Wi-Fi device numbers its queues by access category.
    const auto category = static_cast<AcIndex>(item.GetTxQueueIndex());
    if (m_device.mac->GetTypeOfStation() == STA)
    {
        NotifyRefused(category);
        return;
    }
    const auto* receiver = m_session.roster.Find(Mac48Address::ConvertFrom(item.GetAddress()));
    if (receiver && m_session.IsInWindow())
    {
        m_session.outbox.AddRefused(
            {m_device.description.name, receiver->description.name, category},
            1);
    }
}

void
NstrTraceQueues::NotifyRefused(AcIndex category)
{
    m_refused.at(category) += m_session.IsInWindow();
}

void
NstrTraceQueues::ReportRefused(const Member& receiver)
{
    for (uint8_t category = 0; category < m_refused.size(); ++category)
    {
        if (const auto packets = std::exchange(m_refused[category], 0))
        {
            m_session.outbox.AddRefused(
                {m_device.description.name, receiver.description.name, category},
                packets);
        }
    }
}

void
NstrTraceQueues::Flush()
{
    SettleHandedPacket();
    // In a trace, a flow from a device to itself holds the packets whose receiver is not known.
    ReportRefused(m_latestAp ? *m_latestAp : m_device);
    if (m_waitsAbove > 0)
    {
        std::ostringstream text;
        text << m_waitsAbove << " packets also waited in a queue disc above the MAC, for "
             << std::fixed << std::setprecision(3)
             << m_waitedAbove.GetSeconds() * 1e3 / m_waitsAbove
             << " ms on average. Delay counts from the MAC's queue, so it leaves that out";
        m_session.outbox.AddWarning(m_device.description.name, text.str());
    }
}

} // namespace ns3
