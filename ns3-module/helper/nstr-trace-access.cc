// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-access.h"

#include "ns3/qos-frame-exchange-manager.h"
#include "ns3/simulator.h"

namespace ns3
{

namespace
{

/// Opens a frame exchange manager, in the manner of nstr-internals.h. Never instantiated.
struct AccessHolders : QosFrameExchangeManager
{
    static const Txop* Edca(const QosFrameExchangeManager& link)
    {
        return PeekPointer(link.*&AccessHolders::m_edca);
    }

    static const Txop* Dcf(const FrameExchangeManager& link)
    {
        return PeekPointer(link.*&AccessHolders::m_dcf);
    }
};

} // namespace

const Txop*
NstrTraceAccess::FindOpener(const WifiMac& mac, uint8_t linkId)
{
    const auto link = mac.GetFrameExchangeManager(linkId);
    // This one goes on naming an access category after its TXOP is over.
    const auto* dcf = AccessHolders::Dcf(*link);
    return dcf && dcf->IsQosTxop()
               ? AccessHolders::Edca(static_cast<const QosFrameExchangeManager&>(*link))
               : dcf;
}

bool
NstrTraceAccess::IsInTxop(uint8_t linkId) const
{
    return m_links.at(linkId).txopStart.has_value();
}

void
NstrTraceAccess::NotifyReleased(uint8_t linkId)
{
    // A release in the instant in which a TXOP opens is that of a category that lost to it.
    const auto now = Simulator::Now();
    if (auto& link = m_links.at(linkId); link.txopStart && *link.txopStart < now)
    {
        link.txopStart.reset();
        link.previousEnd = now;
    }
}

void
NstrTraceAccess::Classify(nstr::TracePpdu& ppdu,
                          const WifiMacHeader& header,
                          const WifiMac& mac,
                          uint8_t linkId,
                          Time backloggedSince)
{
    auto& link = m_links.at(linkId);
    const auto now = Simulator::Now();
    const bool protects = ppdu.frame == nstr::Frame::Rts || ppdu.frame == nstr::Frame::Cts ||
                          ppdu.frame == nstr::Frame::Trigger;
    // A device without QoS has no TXOPs, and neither has the access function of an AP's beacons.
    const auto* opener = FindOpener(mac, linkId);
    const bool hasTxop = opener ? opener->IsQosTxop() : mac.GetQosSupported();
    const bool isNextFragment = header.GetFragmentNumber() == link.nextFragment;
    link.nextFragment = header.IsMoreFragments()
                            ? std::optional<uint8_t>(header.GetFragmentNumber() + 1)
                            : std::nullopt;
    const bool continues = ppdu.frame != nstr::Frame::Beacon &&
                           (hasTxop ? link.txopStart.has_value()
                                    : !protects && (link.onlyProtected || isNextFragment));
    ppdu.access = continues ? nstr::Access::Continuation : nstr::Access::Contention;

    if (ppdu.frame == nstr::Frame::Data && (!continues || link.onlyProtected))
    {
        ppdu.access_delay_ns = (now - std::max(link.previousEnd, backloggedSince)).GetNanoSeconds();
    }
    link.onlyProtected = protects && !continues;

    if (!mac.GetQosSupported() && !protects)
    {
        link.previousEnd = NanoSeconds(ppdu.end_ns);
    }
    else if (hasTxop && !continues)
    {
        link.txopStart = now;
    }
}

} // namespace ns3
