// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PPDU_FORMAT_H
#define NSTR_PPDU_FORMAT_H

#include "ns3/phy-entity.h"
#include "ns3/wifi-phy.h"

#include <array>
#include <limits>
#include <vector>

namespace ns3
{

/// What one PHY has learnt from ns-3 about single-user PPDUs of one rate and shape.
class NstrPpduFormat
{
  public:
    /// All that the times of a PPDU, and its chance of arriving at a given power, depend on.
    using Key = std::array<uint16_t, 12>;

    /// A part of the preamble.
    struct Field
    {
        WifiPpduField name;
        Time end;     ///< from the start of the PPDU
        bool mayFail; ///< whether it carries bits
    };

    /// The power from which something holds, as far as it has been tried.
    class Threshold
    {
      public:
        /// @return whether it holds at `power`. Calls `holds` only if earlier answers do not tell.
        template <class Probe>
        bool IsReachedBy(Watt_u power, Probe holds)
        {
            if (power > m_failsUpTo && power < m_holdsFrom)
            {
                (holds() ? m_holdsFrom : m_failsUpTo) = power;
            }
            return power >= m_holdsFrom;
        }

      private:
        Watt_u m_failsUpTo{0};
        Watt_u m_holdsFrom{std::numeric_limits<double>::infinity()};
    };

    /// The power and the noise of a payload that has the air to itself.
    struct Level
    {
        Watt_u power{0};
        SignalNoiseDbm signalAndNoise{};
        RxSignalInfo ofMpdu{};
    };

    static Key GetKey(const WifiPhy& phy, const WifiTxVector& txVector);

    NstrPpduFormat(const PhyEntity& entity, const WifiTxVector& txVector, WifiPhyBand band);

    /// @return the fields before the payload, in order
    const std::vector<Field>& GetFields() const
    {
        return m_fields;
    }

    /// @return when each MPDU of `ppdu`'s `psdu` ends, from the payload's start. The next call
    /// overwrites it.
    const std::vector<Time>& GetMpduEnds(const WifiPpdu& ppdu, const WifiPsdu& psdu);

    Threshold sureHeader;  ///< for a lone signal's header to have no chance of an error
    Threshold surePayload; ///< likewise its payload
    Level latestLevel;

  private:
    /// An MPDU that is not the last of its A-MPDU, and ns-3's running sums up to its end.
    struct Subframe
    {
        uint32_t bytes{0};
        uint32_t bytesSoFar{0};
        double symbolsSoFar{0};
        Time end;
    };

    Subframe Append(Subframe previous, uint32_t bytes, MpduType type, const WifiPpdu& ppdu) const;

    WifiPhyBand m_band;
    std::vector<Field> m_fields;
    std::vector<Subframe> m_subframes; ///< of earlier A-MPDUs; the next is likely to start alike
    std::vector<Time> m_ends;
};

} // namespace ns3

#endif // NSTR_PPDU_FORMAT_H
