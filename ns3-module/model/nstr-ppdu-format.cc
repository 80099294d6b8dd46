// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-ppdu-format.h"

#include "ns3/wifi-psdu.h"

namespace ns3
{

NstrPpduFormat::Key
NstrPpduFormat::GetKey(const WifiPhy& phy, const WifiTxVector& txVector)
{
    const auto pack = [](auto... parts) { return Key{static_cast<uint16_t>(parts)...}; };
    return pack(txVector.GetMode().GetUid(),
                txVector.GetPreambleType(),
                txVector.GetChannelWidth(),
                txVector.GetGuardInterval().GetNanoSeconds(),
                txVector.GetNss(),
                txVector.GetNess(),
                txVector.IsStbc(),
                txVector.IsLdpc(),
                txVector.GetSigBMode().GetUid(),
                phy.GetChannelWidth(),
                phy.GetPhyBand(),
                phy.GetNumberOfAntennas());
}

NstrPpduFormat::NstrPpduFormat(const PhyEntity& entity,
                               const WifiTxVector& txVector,
                               WifiPhyBand band)
    : m_band(band)
{
    Time end;
    for (auto field = WIFI_PPDU_FIELD_PREAMBLE; field != WIFI_PPDU_FIELD_DATA;
         field = entity.GetNextField(field, txVector.GetPreambleType()))
    {
        end += entity.GetDuration(field, txVector);
        const bool mayFail = field != WIFI_PPDU_FIELD_PREAMBLE && field != WIFI_PPDU_FIELD_TRAINING;
        m_fields.push_back({field, end, mayFail});
    }
}

const std::vector<Time>&
NstrPpduFormat::GetMpduEnds(const WifiPpdu& ppdu, const WifiPsdu& psdu)
{
    m_ends.clear();
    const auto last = psdu.GetNMpdus() - 1;
    Subframe previous;
    for (std::size_t index = 0; index < last; ++index)
    {
        const auto bytes = psdu.GetAmpduSubframeSize(index);
        if (index == m_subframes.size() || m_subframes[index].bytes != bytes)
        {
            const auto type = index == 0 ? FIRST_MPDU_IN_AGGREGATE : MIDDLE_MPDU_IN_AGGREGATE;
            m_subframes.resize(index);
            m_subframes.push_back(Append(previous, bytes, type, ppdu));
        }
        previous = m_subframes[index];
        m_ends.push_back(previous.end);
    }

    const bool isBare = last == 0 && !psdu.IsSingle();
    const auto bytes = isBare ? psdu.GetSize() : psdu.GetAmpduSubframeSize(last);
    const auto type = last > 0 ? LAST_MPDU_IN_AGGREGATE : isBare ? NORMAL_MPDU : SINGLE_MPDU;
    const auto end = Append(previous, bytes, type, ppdu).end;
    // ns-3 takes less than a guard interval for rounding, and more for padding.
    const auto payloadEnd = ppdu.GetTxDuration() - m_fields.back().end;
    m_ends.push_back(payloadEnd - end < ppdu.GetTxVector().GetGuardInterval() ? payloadEnd : end);
    return m_ends;
}

NstrPpduFormat::Subframe
NstrPpduFormat::Append(Subframe previous, uint32_t bytes, MpduType type, const WifiPpdu& ppdu) const
{
    auto next = previous;
    next.bytes = bytes;
    next.end += WifiPhy::GetPayloadDuration(bytes,
                                            ppdu.GetTxVector(),
                                            m_band,
                                            type,
                                            true,
                                            next.bytesSoFar,
                                            next.symbolsSoFar,
                                            SU_STA_ID);
    return next;
}

} // namespace ns3
