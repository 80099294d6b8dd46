// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-stream-tag.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrTraceStreamTag);

NstrTraceStreamTag::NstrTraceStreamTag(uint32_t ofStream, uint32_t creditedBytes)
    : stream(ofStream),
      bytes(creditedBytes)
{
}

TypeId
NstrTraceStreamTag::GetTypeId()
{
    static TypeId tid = TypeId("ns3::NstrTraceStreamTag")
                            .SetParent<Tag>()
                            .SetGroupName("Nstr")
                            .AddConstructor<NstrTraceStreamTag>();
    return tid;
}

TypeId
NstrTraceStreamTag::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
NstrTraceStreamTag::GetSerializedSize() const
{
    return sizeof(stream) + sizeof(bytes);
}

void
NstrTraceStreamTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(stream);
    buffer.WriteU32(bytes);
}

void
NstrTraceStreamTag::Deserialize(TagBuffer buffer)
{
    stream = buffer.ReadU32();
    bytes = buffer.ReadU32();
}

void
NstrTraceStreamTag::Print(std::ostream& text) const
{
    text << "stream=" << stream << " bytes=" << bytes;
}

} // namespace ns3
