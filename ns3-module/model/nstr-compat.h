// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_COMPAT_H
#define NSTR_COMPAT_H

// Everything in which ns-3.44 to ns-3.48 differ for this module.

#include "ns3/wifi-phy-listener.h"

namespace ns3
{

class WifiTxVector;

/// A WifiPhyListener that ignores whatever its subclass does not override.
class NstrPhyListenerBase : public WifiPhyListener
{
  public:
    // The first overrides up to ns-3.44, the second from ns-3.45.
    void NotifyRxEndError()
    {
    }

    void NotifyRxEndError(const WifiTxVector&)
    {
    }

    void NotifyRxEndOk() override
    {
    }

    void NotifySwitchingStart(Time) override
    {
    }

    void NotifySleep() override
    {
    }

    void NotifyOff() override
    {
    }

    void NotifyWakeup() override
    {
    }

    void NotifyOn() override
    {
    }
};

} // namespace ns3

#endif // NSTR_COMPAT_H
