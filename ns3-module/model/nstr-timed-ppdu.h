// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TIMED_PPDU_H
#define NSTR_TIMED_PPDU_H

#include "ns3/nstime.h"

#include <optional>

namespace ns3
{

/// A PPDU that remembers its duration. ns-3's works it out anew several times for each receiver.
template <class Ppdu>
class NstrTimedPpdu : public Ppdu
{
  public:
    explicit NstrTimedPpdu(const Ppdu& ppdu)
        : Ppdu(ppdu)
    {
    }

    Time GetTxDuration() const override
    {
        if (!m_duration)
        {
            m_duration = Ppdu::GetTxDuration();
        }
        return *m_duration;
    }

  private:
    mutable std::optional<Time> m_duration;
};

} // namespace ns3

#endif // NSTR_TIMED_PPDU_H
