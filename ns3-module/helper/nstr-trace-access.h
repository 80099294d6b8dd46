// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_ACCESS_H
#define NSTR_TRACE_ACCESS_H

#include "ns3/nstr-bridge.h"
#include "ns3/qos-utils.h"
#include "ns3/simulator.h"

#include <array>
#include <optional>

namespace ns3
{

/// Follows one device's TXOPs, to tell by what right it sends a PPDU and how long it had to wait.
class NstrTraceAccess
{
  public:
    /// @param hasQos whether the device has TXOPs
    explicit NstrTraceAccess(bool hasQos)
        : m_hasQos(hasQos)
    {
    }

    /// @return whether a TXOP has carried a PPDU on the link and has not been released
    bool IsInTxop(uint8_t linkId) const
    {
        return m_links.at(linkId).txopStart.has_value();
    }

    /// The queue of `category` has stopped being empty.
    void NotifyBacklogged(AcIndex category)
    {
        m_backloggedSince.at(category) = Simulator::Now();
    }

    /// A category that had access to the link has released it, or has drawn a backoff for it.
    void NotifyReleased(uint8_t linkId)
    {
        // A release in the instant in which a TXOP opens is that of a category that lost to it.
        const auto now = Simulator::Now();
        if (auto& link = m_links.at(linkId); link.txopStart && *link.txopStart < now)
        {
            link.txopStart.reset();
            link.previousEnd = now;
        }
    }

    /**
     * Fills in the access and the access delay of a PPDU that the device starts now, unprompted.
     *
     * @param ppdu the record, whose frame is known
     * @param now its start
     * @param linkId the link, as the device numbers it
     * @param category the access category, if the PPDU carries data
     */
    void Classify(nstr::TracePpdu& ppdu, Time now, uint8_t linkId, AcIndex category)
    {
        auto& link = m_links.at(linkId);
        const bool protects = ppdu.frame == nstr::Frame::Rts || ppdu.frame == nstr::Frame::Cts ||
                              ppdu.frame == nstr::Frame::Trigger;
        // Beacons have an access function of their own, and a device without QoS has no TXOPs.
        const bool continues =
            ppdu.frame != nstr::Frame::Beacon &&
            (m_hasQos ? link.txopStart.has_value() : link.onlyProtected && !protects);
        ppdu.access = continues ? nstr::Access::Continuation : nstr::Access::Contention;

        if (ppdu.frame == nstr::Frame::Data && (!continues || link.onlyProtected))
        {
            const auto ready = std::max(link.previousEnd, m_backloggedSince.at(category));
            ppdu.access_delay_ns = (now - ready).GetNanoSeconds();
        }
        link.onlyProtected = protects && !continues;

        if (!m_hasQos)
        {
            link.previousEnd = protects ? link.previousEnd : NanoSeconds(ppdu.end_ns);
        }
        else if (!continues && ppdu.frame != nstr::Frame::Beacon)
        {
            link.txopStart = now;
        }
    }

  private:
    /// The device's TXOPs on one link.
    struct Link
    {
        std::optional<Time> txopStart; ///< the first PPDU of the TXOP that is open
        bool onlyProtected{false};     ///< that TXOP has so far carried only an RTS or the like
        Time previousEnd;              ///< the end of the TXOP before it
    };

    bool m_hasQos;
    std::array<Link, 16> m_links; ///< a link ID has four bits
    std::array<Time, 4> m_backloggedSince;
};

} // namespace ns3

#endif // NSTR_TRACE_ACCESS_H
