// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_PPDUS_H
#define NSTR_TRACE_PPDUS_H

#include "nstr-trace-access.h"
#include "nstr-trace-queues.h"
#include "nstr-trace-radios.h"

#include "ns3/wifi-ppdu.h"

#include <functional>
#include <list>

namespace ns3
{

/// Records each PPDU at its sender's PHY, and its fate at its addressee's.
class NstrTracePpdus
{
  public:
    using Member = NstrTraceRoster::Member;

    /// @param discover called before a management frame is recorded, as devices may have changed
    NstrTracePpdus(NstrTraceSession& session,
                   NstrTraceDeliveries& deliveries,
                   std::function<void()> discover);

    /// Starts to watch a device, which has these queues.
    void Watch(const Member& member, const NstrTraceQueues& queues);

    /// Writes the PPDUs whose fate is still open.
    void Flush();

  private:
    /// What is kept about a device. The trace sources point into it.
    struct Device
    {
        const Member& member;
        const NstrTraceQueues& queues;
        NstrTraceRadios radios;
        NstrTraceAccess access;
    };

    void WatchTxops(Device& device);
    void NotifySent(Device& device,
                    const WifiPhy& phy,
                    const WifiPpdu& ppdu,
                    const WifiTxVector& txVector);
    void NotifyReceived(const Member& device,
                        const WifiPhy& phy,
                        const Ptr<const WifiPpdu>& ppdu,
                        const WifiTxVector& txVector,
                        const std::vector<bool>& isOk);
    void NotifyDecoded(Device& device, const WifiPhy& phy, const WifiPpdu& ppdu);
    void WriteThoseEndedBefore(int64_t timeNs);

    NstrTraceSession& m_session;
    NstrTraceDeliveries& m_deliveries;
    std::function<void()> m_discover;
    std::list<Device> m_devices;
    std::vector<NstrTraceAiring> m_airings; ///< in order of start
};

} // namespace ns3

#endif // NSTR_TRACE_PPDUS_H
