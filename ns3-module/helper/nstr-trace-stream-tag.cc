// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-stream-tag.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrTraceStreamTag);

NstrTraceStreamTag::NstrTraceStreamTag(uint32_t ofStream, uint32_t creditedBytes, uint32_t bundled)
    : stream(ofStream),
      bytes(creditedBytes),
      packets(bundled)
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
    return sizeof(stream) + sizeof(bytes) + sizeof(packets);
}

void
NstrTraceStreamTag::Serialize(TagBuffer buffer) const
{
    buffer.WriteU32(stream);
    buffer.WriteU32(bytes);
    buffer.WriteU32(packets);
}

void
NstrTraceStreamTag::Deserialize(TagBuffer buffer)
{
    stream = buffer.ReadU32();
    bytes = buffer.ReadU32();
    packets = buffer.ReadU32();
}

void
NstrTraceStreamTag::Print(std::ostream& text) const
{
    text << "stream=" << stream << " bytes=" << bytes << " packets=" << packets;
}

} // namespace ns3
