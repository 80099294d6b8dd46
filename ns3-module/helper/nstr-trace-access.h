// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_ACCESS_H
#define NSTR_TRACE_ACCESS_H

#include "ns3/nstr-bridge.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac.h"

#include <array>
#include <optional>

namespace ns3
{

/// Follows one device's TXOPs, to tell by what right it sends a PPDU and how long it had to wait.
class NstrTraceAccess
{
  public:
    /// @return the access function that has the link at the moment, if any
    static const Txop* FindOpener(const WifiMac& mac, uint8_t linkId);

    /// @return whether a TXOP has carried a PPDU on the link and has not been released
    bool IsInTxop(uint8_t linkId) const;

    /// A category that had access to the link has released it, or has drawn a backoff for it.
    void NotifyReleased(uint8_t linkId);

    /**
     * Fills in the access and the access delay of a PPDU that the device starts now, unprompted.
     *
     * @param ppdu the record, whose frame is known
     * @param header that of its first MPDU
     * @param mac the device
     * @param linkId the link, as the device numbers it
     * @param backloggedSince for data, when its queue last stopped being empty
     */
    void Classify(nstr::TracePpdu& ppdu,
                  const WifiMacHeader& header,
                  const WifiMac& mac,
                  uint8_t linkId,
                  Time backloggedSince);

  private:
    /// The device's TXOPs on one link.
    struct Link
    {
        std::optional<Time> txopStart; ///< the first PPDU of the TXOP that is open
        bool onlyProtected{false};     ///< that TXOP has so far carried only an RTS or the like
        Time previousEnd;              ///< the end of the TXOP before it
        std::optional<uint8_t> nextFragment; ///< what may follow the latest frame without a backoff
    };

    std::array<Link, 16> m_links; ///< a link ID has four bits
};

} // namespace ns3

#endif // NSTR_TRACE_ACCESS_H
