// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_HAND_UP_H
#define NSTR_TRACE_HAND_UP_H

#include "ns3/object.h"
#include "ns3/traced-callback.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

/**
 * Gives a MAC the trace source "HandUp": an MPDU leaves the reordering buffer for the upper layer.
 *
 * ns-3's own "MacRx" has lost the MPDU by then, and leaves out what an AP relays.
 */
class NstrTraceHandUp : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the one that is aggregated to `mac`, which is made if need be
    static NstrTraceHandUp& Of(WifiMac& mac);

  private:
    void Forward(Ptr<const WifiMpdu> mpdu, uint8_t linkId);

    WifiMac* m_mac{nullptr};
    TracedCallback<Ptr<const WifiMpdu>> m_handUpTrace;
};

} // namespace ns3

#endif // NSTR_TRACE_HAND_UP_H
