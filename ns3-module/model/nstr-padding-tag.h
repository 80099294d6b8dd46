// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PADDING_TAG_H
#define NSTR_PADDING_TAG_H

#include "ns3/packet.h"
#include "ns3/tag.h"

namespace ns3
{

/// Marks the bytes of an MPDU that is there only to lengthen its PPDU. It takes no airtime.
class NstrPaddingTag : public Tag
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& stream) const override;
};

/**
 * Tells padding from real frames in a trace source that reports single MPDUs, such as PhyTxBegin.
 *
 * @param packet as the trace source gives it, or from WifiMpdu::GetPacket
 * @return whether it is padding
 */
bool NstrIsPadding(Ptr<const Packet> packet);

} // namespace ns3

#endif // NSTR_PADDING_TAG_H
