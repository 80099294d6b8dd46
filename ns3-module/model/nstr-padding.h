// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PADDING_H
#define NSTR_PADDING_H

#include "ns3/wifi-phy-band.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"

#include <optional>

namespace ns3
{

/**
 * Lengthens a PPDU by whole OFDM symbols.
 *
 * The standard pads an A-MPDU with empty delimiters, which ns-3 cannot represent. We append QoS
 * Null frames with a body instead, and the receiving frame exchange manager discards them.
 */
class NstrPadding
{
  public:
    /// What an A-MPDU adds to the body of a QoS frame: delimiter, MAC header and FCS.
    static constexpr uint32_t MPDU_OVERHEAD_BYTES = 4 + 26 + 4;

    /// At any rate, the smallest filler adds less than this. The slowest need four 16 µs symbols.
    static constexpr int64_t SMALLEST_FILLER_AT_MOST_NS = 128'000;

    /**
     * @param psduBytes the size without padding
     * @param txVector how it will be sent; it must outlive this object, unchanged
     * @param band where it will be sent
     */
    NstrPadding(uint32_t psduBytes, const WifiTxVector& txVector, WifiPhyBand band);

    /// @return the PPDU's duration with the padding chosen so far
    Time GetDuration() const;

    /// @return the PPDU's duration with the least padding that can be added
    Time GetShortestPaddedDuration() const;

    /// @return the PSDU's size with the padding chosen so far
    uint32_t GetPsduBytes() const;

    /// @return whether any padding has been chosen
    bool IsPadded() const;

    /// Chooses the padding, possibly none, that ends the PPDU nearest to the target.
    void FitTo(Time target);

    /// Pads the shorter PPDU, or both if the smallest filler overshoots, to one length.
    static void Equalise(NstrPadding& first, NstrPadding& second, Time tolerance);

    /// @return a copy of the PSDU with fillers up to a size that GetPsduBytes() gave
    static Ptr<WifiPsdu> Pad(Ptr<const WifiPsdu> psdu, uint32_t psduBytes);

    /// @return whether the MPDU is padding
    static bool IsFiller(const WifiMpdu& mpdu);

    /// @return whether a PPDU that is sent so can be padded: one older than HT has no A-MPDU
    static bool CanPad(const WifiTxVector& txVector);

    /// @return whether this one can be
    bool IsPossible() const;

    /// Keeps this one as it is, because its receiver would not know what to do with fillers.
    void Forbid();

  private:
    Time GetDurationOf(uint32_t psduBytes) const;
    /// @return about the first size that lasts this much longer than with the least padding
    uint32_t GuessBytesFor(Time extraTime) const;
    void FitWithFillerTo(Time target);

    const WifiTxVector& m_txVector;
    WifiPhyBand m_band;
    bool m_isPossible;
    uint32_t m_plainBytes;
    uint32_t m_leastPaddedBytes;
    uint32_t m_bytes;
    mutable std::optional<Time> m_duration; ///< of m_bytes, once it is known
};

} // namespace ns3

#endif // NSTR_PADDING_H
