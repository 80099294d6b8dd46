// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_RADIOS_H
#define NSTR_TRACE_RADIOS_H

#include "nstr-trace-airing.h"
#include "nstr-trace-session.h"

#include <array>
#include <span>

namespace ns3
{

/**
 * Tells the audit what the air does not show about one device's radios: their AIFS, channel and AP,
 * and which PPDUs did not reach them. It does so when the device sends, and only if there is news.
 */
class NstrTraceRadios
{
  public:
    using Member = NstrTraceRoster::Member;

    NstrTraceRadios(NstrTraceSession& session, const Member& device);

    /**
     * The device starts a PPDU.
     *
     * @param own that PPDU
     * @param linkId its link, as the device numbers it
     * @param earlier the PPDUs that are on the air, or were within the longest AIFS
     */
    void NotifySent(const NstrTraceAiring& own,
                    uint8_t linkId,
                    std::span<const NstrTraceAiring> earlier);

    /// The device has decoded a PPDU that was sent on another channel than that of its link.
    void NotifyOverheard(const NstrTraceAiring& other, uint8_t linkId);

    /// The device, a station, has lost its AP.
    void NotifyLeft();

  private:
    /// What the trace says about a link so far.
    struct Told
    {
        std::optional<uint64_t> channel;
        uint64_t aifsNs{0};
        uint64_t pifsNs{0};
    };

    void TellAp(const NstrTraceAiring& own, uint8_t linkId);
    void TellSettings(uint8_t anyLink);
    void TellChannel(uint8_t link, const WifiPhy& phy);
    void TellMissesOnOwnLink(const NstrTraceAiring& own,
                             uint8_t linkId,
                             std::span<const NstrTraceAiring> earlier);
    void TellMissesOnOtherLink(uint8_t linkId,
                               const WifiPhy& phy,
                               std::span<const NstrTraceAiring> earlier);
    /// @return whether the link's PHY has reported its medium idle from before `timeNs` until now
    bool IsIdleSince(uint8_t linkId, uint64_t timeNs) const;
    void Tell(uint8_t link, nstr::Fact fact, uint64_t value);

    bool m_hasToldSettings{false};
    NstrTraceSession& m_session;
    const Member& m_device;
    std::array<Told, 16> m_links; ///< as the trace numbers them, in four bits
    const Member* m_ap{nullptr};
};

} // namespace ns3

#endif // NSTR_TRACE_RADIOS_H
