// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_ACCESS_H
#define NSTR_TRACE_ACCESS_H

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"
#include "ns3/wifi-mac.h"

#include <array>
#include <map>
#include <optional>

namespace ns3
{

/// Follows one device's TXOPs, to tell by what right it sends a PPDU and how long it had to wait.
class NstrTraceAccess
{
  public:
    /// The queue of `category` has stopped being empty.
    void NotifyBacklogged(AcIndex category)
    {
        m_backloggedSince.at(category) = Simulator::Now();
    }

    /// A category that had access to the link has released it, or has drawn a backoff for it.
    void NotifyReleased(uint8_t linkId)
    {
        // A release in the instant in which a TXOP opens is that of a category that lost to it.
        if (auto& link = m_links[linkId]; link.txopStart && *link.txopStart < Simulator::Now())
        {
            link.txopStart.reset();
            link.previousEnd = Simulator::Now();
        }
    }

    /**
     * Fills in the access and the access delay of a PPDU that the device starts now, unprompted.
     *
     * @param ppdu the record, whose frame is known
     * @param mac the device's MAC
     * @param linkId the link, as the device numbers it
     * @param category the access category, if the PPDU carries data
     */
    void Classify(nstr::TracePpdu& ppdu, const WifiMac& mac, uint8_t linkId, AcIndex category)
    {
        auto& link = m_links[linkId];
        const bool protects = ppdu.frame == nstr::Frame::Rts || ppdu.frame == nstr::Frame::Cts ||
                              ppdu.frame == nstr::Frame::Trigger;
        // Beacons have an access function of their own, and a device without QoS has no TXOPs.
        const bool continues =
            ppdu.frame != nstr::Frame::Beacon &&
            (mac.GetQosSupported() ? link.txopStart.has_value() : link.onlyProtected && !protects);
        ppdu.access = continues ? nstr::Access::Continuation : nstr::Access::Contention;

        if (ppdu.frame == nstr::Frame::Data && (!continues || link.onlyProtected))
        {
            const auto ready = std::max(link.previousEnd, m_backloggedSince.at(category));
            ppdu.access_delay_ns = (Simulator::Now() - ready).GetNanoSeconds();
        }
        link.onlyProtected = protects && !continues;

        if (!mac.GetQosSupported())
        {
            link.previousEnd = protects ? link.previousEnd : NanoSeconds(ppdu.end_ns);
        }
        else if (!continues && ppdu.frame != nstr::Frame::Beacon)
        {
            link.txopStart = Simulator::Now();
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

    std::map<uint8_t, Link> m_links;
    std::array<Time, 4> m_backloggedSince;
};

} // namespace ns3

#endif // NSTR_TRACE_ACCESS_H
