// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_HELPER_H
#define NSTR_TRACE_HELPER_H

#include "ns3/nstime.h"

#include <string>

namespace ns3
{

/// Writes the trace that `nstr analyze` reads, from any scenario.
class NstrTraceHelper
{
  public:
    /**
     * Records every Wi-Fi device of the simulation, including those that are created later.
     *
     * Call it once, at any point before Simulator::Run. The trace is completed by
     * Simulator::Destroy, which throws if it could not be written.
     *
     * Devices are named by kind in the order of their nodes: ap, ap1, mld0, str0, emlsr0, sld0.
     * Payload is all that follows the LLC header, so it includes any IP and transport headers.
     *
     * @param folder where the files go; it is made if need be, and a trace from another
     *               process is replaced. Later traces of this process go into folders inside it
     * @param start the start of the measured window
     * @param stop its end, unless the simulation ends first
     */
    static void Enable(const std::string& folder, Time start = Time{}, Time stop = Time::Max());
};

} // namespace ns3

#endif // NSTR_TRACE_HELPER_H
