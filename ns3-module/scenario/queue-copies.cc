// SPDX-License-Identifier: GPL-2.0-only

#include "queue-copies.h"

#include "ns3/nstr-internals.h"

#include <bit>

namespace ns3::scenario
{
namespace
{

/// Opens the list beneath a WifiMacQueue, in the manner of nstr-internals.h. Never instantiated.
struct PlainQueue : Queue<WifiMpdu, WifiMacQueueContainer>
{
    using Base = Queue<WifiMpdu, WifiMacQueueContainer>;

    static Iterator Insert(Base& queue, ConstIterator before, Ptr<WifiMpdu> mpdu)
    {
        bool (Base::*enqueue)(ConstIterator, Ptr<WifiMpdu>, Iterator&) = &PlainQueue::DoEnqueue;
        Iterator entry;
        NS_ABORT_MSG_UNLESS((queue.*enqueue)(before, mpdu, entry), "a MAC's queue is full");
        return entry;
    }
};

} // namespace

void
QueueCopies(WifiMacQueue& queue, Ptr<const WifiMpdu> like, uint32_t copies)
{
    const auto& entries =
        NstrQueueInternals::Entries(queue, WifiMacQueueContainer::GetQueueId(like));
    if (entries.empty())
    {
        return; // the MAC has refused it, for which the run fails
    }
    const auto& taken = entries.back();
    for (uint32_t copy = 0; copy < copies; ++copy)
    {
        // No one writes to a queued packet, so all can be the same object.
        const auto mpdu = Create<WifiMpdu>(like->GetPacket(), like->GetHeader());
        const auto entry = PlainQueue::Insert(queue, entries.end(), mpdu);
        entry->ac = taken.ac;
        entry->expiryTime = taken.expiryTime;
        entry->deleter = taken.deleter;
        // The tag is empty, and only ns-3's queue may construct one.
        mpdu->SetQueueIt(entry, std::bit_cast<WmqIteratorTag>(std::byte{}));
    }
}

} // namespace ns3::scenario
