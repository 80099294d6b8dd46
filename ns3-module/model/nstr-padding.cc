// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-padding.h"

#include "nstr-padding-tag.h"

#include "ns3/wifi-phy.h"

#include <cmath>

namespace ns3
{

namespace
{

/// One byte of body tells a filler from a real QoS Null frame.
constexpr uint32_t SMALLEST_FILLER_BYTES = NstrPadding::MPDU_OVERHEAD_BYTES + 1;
/// A delimiter and the longest MPDU (IEEE 802.11-2020, Table 9-25), down to a multiple of 4.
constexpr uint32_t LARGEST_FILLER_BYTES = 11456;

/// What the data symbols carry besides the PSDU, with one encoder.
constexpr double SERVICE_AND_TAIL_BITS = 16 + 6;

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
      m_isPossible(CanPad(txVector)),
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
    if (!m_duration)
    {
        m_duration = GetDurationOf(m_bytes);
    }
    return *m_duration;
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

bool
NstrPadding::IsPadded() const
{
    return m_bytes != m_plainBytes;
}

uint32_t
NstrPadding::GuessBytesFor(Time extraTime) const
{
    const auto isHe = m_txVector.GetModulationClass() >= WIFI_MOD_CLASS_HE;
    const auto symbol = NanoSeconds(isHe ? 12'800 : 3'200) + m_txVector.GetGuardInterval();
    const double symbolBits = m_txVector.GetMode().GetDataRate(m_txVector) * symbol.GetSeconds();
    const auto symbols =
        std::ceil((8.0 * m_leastPaddedBytes + SERVICE_AND_TAIL_BITS) / symbolBits) +
        std::ceil(extraTime.GetDouble() / symbol.GetDouble());
    return std::max(0.0, ((symbols - 1) * symbolBits - SERVICE_AND_TAIL_BITS) / 8) + 1;
}

void
NstrPadding::FitWithFillerTo(Time target)
{
    struct Size
    {
        uint32_t bytes;
        Time duration;
    };

    const auto measure = [this](uint32_t bytes) { return Size{bytes, GetDurationOf(bytes)}; };
    auto under = measure(m_leastPaddedBytes);
    auto over = under;
    if (under.duration < target)
    {
        // Close in on the two neighbouring sizes between which the target lies. Only ns-3's
        // durations decide, so a poor guess merely takes longer.
        auto next = std::max(GuessBytesFor(target - under.duration), under.bytes + 1);
        over.bytes = UINT32_MAX;
        for (uint32_t step = 1; under.bytes + 1 < over.bytes; step = std::min(2 * step, 1U << 20))
        {
            const auto size = measure(next);
            const bool isUnder = size.duration < target;
            (isUnder ? under : over) = size;
            const auto stride = std::min(step, (over.bytes - under.bytes) / 2);
            next = isUnder ? under.bytes + stride : over.bytes - stride;
        }
    }
    const auto& nearer = target - under.duration <= over.duration - target ? under : over;
    m_bytes = nearer.bytes;
    m_duration = nearer.duration;
}

void
NstrPadding::FitTo(Time target)
{
    const auto plainDuration = IsPadded() ? GetDurationOf(m_plainBytes) : GetDuration();
    if (m_isPossible && plainDuration < target)
    {
        FitWithFillerTo(target);
    }
    if (Abs(plainDuration - target) <= Abs(GetDuration() - target))
    {
        m_bytes = m_plainBytes;
        m_duration = plainDuration;
    }
}

void
NstrPadding::Equalise(NstrPadding& first, NstrPadding& second, Time tolerance)
{
    const bool firstIsShorter = first.GetDuration() < second.GetDuration();
    auto& shorter = firstIsShorter ? first : second;
    auto& longer = firstIsShorter ? second : first;
    shorter.FitTo(longer.GetDuration());
    if (shorter.m_isPossible && longer.m_isPossible &&
        Abs(shorter.GetDuration() - longer.GetDuration()) > tolerance)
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
        const auto body = Create<Packet>(bytes - MPDU_OVERHEAD_BYTES);
        body->AddByteTag(NstrPaddingTag());
        mpdus.push_back(Create<WifiMpdu>(body, header));
        left -= bytes;
    }
    return Create<WifiPsdu>(std::move(mpdus));
}

bool
NstrPadding::IsFiller(const WifiMpdu& mpdu)
{
    return mpdu.GetHeader().GetType() == WIFI_MAC_QOSDATA_NULL && mpdu.GetPacketSize() > 0;
}

bool
NstrPadding::CanPad(const WifiTxVector& txVector)
{
    return txVector.GetModulationClass() >= WIFI_MOD_CLASS_HT;
}

bool
NstrPadding::IsPossible() const
{
    return m_isPossible;
}

void
NstrPadding::Forbid()
{
    m_isPossible = false;
}

} // namespace ns3
