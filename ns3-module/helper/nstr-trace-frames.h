// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_FRAMES_H
#define NSTR_TRACE_FRAMES_H

#include "ns3/nstr-bridge.h"
#include "ns3/wifi-phy-band.h"
#include "ns3/wifi-ppdu.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"

#include <optional>
#include <set>

namespace ns3
{

/// What a trace needs to know about the contents of a PSDU.
class NstrTraceFrames
{
  public:
    /// @return a record with the frame, the MPDUs and the wish for a response
    static nstr::TracePpdu Describe(const WifiPsdu& psdu);

    /// @return how much sooner the PPDU would end without fillers, or if no trigger set its length
    static Time GetPadding(const WifiConstPsduMap& psdus,
                           const WifiTxVector& txVector,
                           WifiPhyBand band,
                           Time duration);

    /// @return the association IDs that a trigger frame or a Block Ack for several stations lists
    static std::set<uint16_t> GetListed(const WifiMpdu& mpdu);

    /// @return whether the frame answers another device's
    static bool IsResponse(nstr::Frame frame, const WifiTxVector& txVector, bool toSelf);

    /// @return the access category of a data frame
    static AcIndex GetCategory(const WifiMacHeader& header);

    /// @return the room that a packet, LLC header included, takes in an A-MPDU before another
    static constexpr uint32_t GetSubframeBytes(uint32_t packetBytes)
    {
        // Delimiter, QoS data header and FCS, padded to four bytes.
        return (4 + 26 + packetBytes + 4 + 3) / 4 * 4;
    }

    /// What a data frame brings to its receiver.
    struct Contents
    {
        uint32_t packets;      ///< the packets that it completes
        uint32_t payloadBytes; ///< the bytes above their LLC headers
    };

    /// @return how many packets a data frame stands for, which is 1 unless it is a bundle
    static uint32_t CountBundled(const WifiMpdu& mpdu, bool mayBeBundle);

    /// @return the contents of a data frame, which may be such a bundle
    static Contents GetContents(const WifiMpdu& mpdu, bool mayBeBundle);
};

} // namespace ns3

#endif // NSTR_TRACE_FRAMES_H
