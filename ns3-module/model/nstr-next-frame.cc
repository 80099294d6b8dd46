// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-next-frame.h"

#include "nstr-internals.h"

#include "ns3/wifi-mac-queue-scheduler.h"
#include "ns3/wifi-utils.h"

#include <algorithm>

namespace ns3
{

std::optional<NstrNextFrame>
NstrPeekAgreedData(const WifiMac& mac, QosTxop& edca, uint8_t linkId)
{
    const auto queueId = mac.GetMacQueueScheduler()->GetNext(edca.GetAccessCategory(), linkId);
    return queueId ? NstrPeekAgreedData(mac, edca, *queueId) : std::nullopt;
}

std::optional<NstrNextFrame>
NstrPeekAgreedData(const WifiMac& mac, QosTxop& edca, const WifiContainerQueueId& queueId)
{
    const auto& queue = NstrQueueInternals::Entries(*edca.GetWifiMacQueue(), queueId);
    const auto waiting =
        std::ranges::find_if(queue, [](const auto& entry) { return entry.inflights.empty(); });
    if (waiting == queue.end())
    {
        return std::nullopt;
    }
    const auto& header = waiting->mpdu->GetHeader();
    const auto receiver = header.GetAddr1();
    if (header.GetType() != WIFI_MAC_QOSDATA || receiver.IsGroup())
    {
        return std::nullopt;
    }
    const auto tid = header.GetQosTid();
    const auto agreement = edca.GetBaManager()->GetAgreementAsOriginator(receiver, tid);
    if (!agreement || !agreement->get().IsEstablished() || !mac.CanForwardPacketsTo(receiver))
    {
        return std::nullopt;
    }

    const auto start = agreement->get().GetStartingSequence();
    const auto size = agreement->get().GetBufferSize();
    const auto isInWindow = [&](const WifiMpdu& mpdu) {
        return IsInWindow(mpdu.HasSeqNoAssigned() ? mpdu.GetHeader().GetSequenceNumber()
                                                  : edca.PeekNextSequenceNumberFor(&header),
                          start,
                          size);
    };
    // If the window has moved past the oldest MPDU, ns-3's own search has to drop that.
    if (!isInWindow(*waiting->mpdu) ||
        (waiting != queue.begin() && !isInWindow(*queue.front().mpdu)))
    {
        return std::nullopt;
    }
    return NstrNextFrame{receiver, tid};
}

} // namespace ns3
