// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-padding-tag.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrPaddingTag);

TypeId
NstrPaddingTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::NstrPaddingTag")
                            .SetParent<Tag>()
                            .SetGroupName("Nstr")
                            .AddConstructor<NstrPaddingTag>();
    return tid;
}

TypeId
NstrPaddingTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
NstrPaddingTag::GetSerializedSize() const
{
    return 0;
}

void
NstrPaddingTag::Serialize(TagBuffer) const
{
}

void
NstrPaddingTag::Deserialize(TagBuffer)
{
}

void
NstrPaddingTag::Print(std::ostream& stream) const
{
    stream << "NSTR padding";
}

bool
NstrIsPadding(Ptr<const Packet> packet)
{
    // A byte tag, since a sniffer's copy of an A-MPDU subframe loses packet tags.
    NstrPaddingTag tag;
    return packet->FindFirstMatchingByteTag(tag);
}

} // namespace ns3
