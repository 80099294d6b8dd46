// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-padding.h"

#include "nstr-error.h"

#include "ns3/wifi-phy.h"

namespace ns3
{

namespace
{

/// Delimiter, QoS MAC header and FCS.
constexpr uint32_t FILLER_OVERHEAD_BYTES = 4 + 26 + 4;
/// One byte of body tells a filler from a real QoS Null frame.
constexpr uint32_t SMALLEST_FILLER_BYTES = FILLER_OVERHEAD_BYTES + 1;
/// A delimiter and the longest MPDU (IEEE 802.11-2020, Table 9-25), down to a multiple of 4.
constexpr uint32_t LARGEST_FILLER_BYTES = 11456;

/// Every A-MPDU subframe but the last is a multiple of 4 bytes long.
uint32_t
RoundUpToSubframe(uint32_t bytes)
{
    return (bytes + 3) / 4 * 4;
}

} // namespace

NstrPadding::NstrPadding(uint32_t psduBytes, const WifiTxVector& txVector, WifiPhyBand band)
    : m_txVector(txVector),
      m_band(band),
      m_plainBytes(psduBytes),
      m_leastPaddedBytes(RoundUpToSubframe(psduBytes) + SMALLEST_FILLER_BYTES),
      m_bytes(psduBytes)
{
    if (txVector.GetModulationClass() == WIFI_MOD_CLASS_HT)
    {
        // A lone MPDU at an HT rate has no delimiter yet.
        m_leastPaddedBytes += 4;
    }
}

Time
NstrPadding::GetDurationOf(uint32_t psduBytes) const
{
    return WifiPhy::CalculateTxDuration(psduBytes, m_txVector, m_band);
}

Time
NstrPadding::GetDuration() const
{
    return GetDurationOf(m_bytes);
}

Time
NstrPadding::GetShortestPaddedDuration() const
{
    return GetDurationOf(m_leastPaddedBytes);
}

uint32_t
NstrPadding::GetPsduBytes() const
{
    return m_bytes;
}

void
NstrPadding::FitWithFillerTo(Time target)
{
    // Find the first size that lasts at least as long as the target.
    auto low = m_leastPaddedBytes;
    auto high = low;
    while (GetDurationOf(high) < target)
    {
        low = high + 1;
        high *= 2;
    }
    while (low < high)
    {
        const auto middle = low + (high - low) / 2;
        if (GetDurationOf(middle) < target)
        {
            low = middle + 1;
        }
        else
        {
            high = middle;
        }
    }
    const bool symbolBeforeIsNearer =
        high > m_leastPaddedBytes &&
        target - GetDurationOf(high - 1) <= GetDurationOf(high) - target;
    m_bytes = symbolBeforeIsNearer ? high - 1 : high;
}

void
NstrPadding::FitTo(Time target)
{
    const auto plainMiss = Abs(GetDurationOf(m_plainBytes) - target);
    m_bytes = m_plainBytes;
    if (!plainMiss.IsZero())
    {
        FitWithFillerTo(target);
        if (plainMiss <= Abs(GetDuration() - target))
        {
            m_bytes = m_plainBytes;
        }
    }
}

void
NstrPadding::Equalise(NstrPadding& first, NstrPadding& second, Time tolerance)
{
    const bool firstIsShorter = first.GetDuration() < second.GetDuration();
    auto& shorter = firstIsShorter ? first : second;
    auto& longer = firstIsShorter ? second : first;
    shorter.FitTo(longer.GetDuration());
    if (Abs(shorter.GetDuration() - longer.GetDuration()) > tolerance)
    {
        // At the lowest rates the smallest filler lasts several symbols. Once both PPDUs have
        // one, either can grow a symbol at a time.
        longer.FitWithFillerTo(shorter.GetShortestPaddedDuration());
        shorter.FitWithFillerTo(longer.GetDuration());
    }
}

Ptr<WifiPsdu>
NstrPadding::Pad(Ptr<const WifiPsdu> psdu, uint32_t psduBytes)
{
    auto header = psdu->GetHeader(0);
    header.SetType(WIFI_MAC_QOSDATA_NULL, false);
    header.SetQosNoAmsdu();

    std::vector<Ptr<WifiMpdu>> mpdus(psdu->begin(), psdu->end());
    const auto used = psdu->GetSize() + (psdu->IsAggregate() ? 0 : 4);
    for (auto left = psduBytes - RoundUpToSubframe(used); left > 0;)
    {
        auto bytes = left;
        if (left > LARGEST_FILLER_BYTES)
        {
            bytes = std::min(LARGEST_FILLER_BYTES, (left - SMALLEST_FILLER_BYTES) / 4 * 4);
        }
        mpdus.push_back(Create<WifiMpdu>(Create<Packet>(bytes - FILLER_OVERHEAD_BYTES), header));
        left -= bytes;
    }
    return Create<WifiPsdu>(std::move(mpdus));
}

bool
NstrPadding::IsFiller(const WifiMpdu& mpdu)
{
    return mpdu.GetHeader().GetType() == WIFI_MAC_QOSDATA_NULL && mpdu.GetPacketSize() > 0;
}

void
NstrPadding::RequirePaddable(WifiMode mode)
{
    if (mode.GetModulationClass() < WIFI_MOD_CLASS_HT)
    {
        throw NstrError("NSTR alignment pads an A-MPDU, so data needs an HT or later rate, not " +
                        mode.GetUniqueName());
    }
}

} // namespace ns3
