// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_SKIPPED_QUEUES_H
#define NSTR_SKIPPED_QUEUES_H

#include "nstr-link.h"

#include "ns3/wifi-mac-queue-scheduler.h"

namespace ns3
{

/// Hides queues from one link for as long as it lives.
class NstrSkippedQueues
{
  public:
    /// @param link the link
    explicit NstrSkippedQueues(NstrLink& link);
    NstrSkippedQueues(const NstrSkippedQueues&) = delete;
    NstrSkippedQueues& operator=(const NstrSkippedQueues&) = delete;
    ~NstrSkippedQueues();

    /// Hides the queue of this data frame.
    void Add(const NstrNextFrame& frame);

    /// Hides all data for an NSTR station, since a scheduler looks into every category.
    void AddStation(Mac48Address mld);

    /// @return whether nothing is hidden
    bool IsEmpty() const;

  private:
    void Mark(decltype(&WifiMacQueueScheduler::BlockQueues) operation, const NstrNextFrame& frame);

    NstrLink& m_link;
    std::vector<NstrNextFrame> m_frames;
};

} // namespace ns3

#endif // NSTR_SKIPPED_QUEUES_H
