// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_STREAM_TAG_H
#define NSTR_TRACE_STREAM_TAG_H

#include "ns3/tag.h"

namespace ns3
{

/// Says which of a network's streams a packet belongs to. It takes no airtime.
class NstrTraceStreamTag : public Tag
{
  public:
    NstrTraceStreamTag() = default;

    /// @param ofStream see `stream`
    /// @param creditedBytes see `bytes`
    /// @param bundled see `packets`
    NstrTraceStreamTag(uint32_t ofStream, uint32_t creditedBytes, uint32_t bundled = 1);

    /// @return the object TypeId
    static TypeId GetTypeId();

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(TagBuffer buffer) const override;
    void Deserialize(TagBuffer buffer) override;
    void Print(std::ostream& text) const override;

    uint32_t stream{0};  ///< its index
    uint32_t bytes{0};   ///< what the stream has delivered once the MAC passes the packet on
    uint32_t packets{1}; ///< how many packets of that many bytes it stands for
};

} // namespace ns3

#endif // NSTR_TRACE_STREAM_TAG_H
