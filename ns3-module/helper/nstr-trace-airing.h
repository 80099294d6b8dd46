// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_AIRING_H
#define NSTR_TRACE_AIRING_H

#include "nstr-trace-roster.h"

#include "ns3/wifi-psdu.h"

namespace ns3
{

/// A PPDU that is on the air or has just left it. A multi-user PPDU is one for each user.
struct NstrTraceAiring
{
    const NstrTraceRoster::Member* sender;
    const NstrTraceRoster::Member* receiver; ///< null for a group address
    const WifiPsdu* identity;                ///< only ever compared
    Ptr<const WifiPsdu> psdu;                ///< until it is received
    uint64_t ppduUid;                        ///< as ns-3 numbers PPDUs
    uint32_t channel;                        ///< see nstr::TraceLink
    uint32_t mpdus;                          ///< in the PSDU, padding aside
    nstr::TracePpdu record;
};

} // namespace ns3

#endif // NSTR_TRACE_AIRING_H
