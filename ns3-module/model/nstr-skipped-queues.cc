// SPDX-License-Identifier: GPL-2.0-only
#include "nstr-skipped-queues.h"

#include "ns3/wifi-mac-queue.h"

namespace ns3
{

NstrSkippedQueues::NstrSkippedQueues(NstrLink& link)
    : m_link(link)
{
}

NstrSkippedQueues::~NstrSkippedQueues()
{
    for (const auto& frame : m_frames)
    {
        Mark(&WifiMacQueueScheduler::UnblockQueues, frame);
    }
}

void
NstrSkippedQueues::Add(const NstrNextFrame& frame)
{
    Mark(&WifiMacQueueScheduler::BlockQueues, frame);
    m_frames.push_back(frame);
}

void
NstrSkippedQueues::AddStation(Mac48Address mld)
{
    for (uint8_t tid = 0; tid < 8; ++tid)
    {
        if (m_link.GetMac()->GetQosTxop(tid)->GetWifiMacQueue()->PeekByTidAndAddress(tid, mld))
        {
            Add({mld, tid});
        }
    }
}

bool
NstrSkippedQueues::IsEmpty() const
{
    return m_frames.empty();
}

void
NstrSkippedQueues::Mark(decltype(&WifiMacQueueScheduler::BlockQueues) operation,
                        const NstrNextFrame& frame)
{
    // ns-3 has this reason neither for a queue that could be peeked at, nor for an NSTR station's.
    const auto mac = m_link.GetMac();
    (*mac->GetMacQueueScheduler().*
     operation)(WifiQueueBlockedReason::WAITING_EMLSR_TRANSITION_DELAY,
                QosUtilsMapTidToAc(*frame.dataTid),
                {WIFI_QOSDATA_QUEUE},
                frame.receiver,
                mac->GetMldAddress(frame.receiver) ? mac->GetAddress() : m_link.GetAddress(),
                {*frame.dataTid},
                {m_link.GetLinkId()});
}

} // namespace ns3
