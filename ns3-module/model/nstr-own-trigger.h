// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_OWN_TRIGGER_H
#define NSTR_OWN_TRIGGER_H

#include "nstr-link.h"

#include "ns3/multi-user-scheduler.h"

namespace ns3
{

/// A Basic Trigger frame that the module has chosen. ns-3 sends one only for a scheduler.
class NstrOwnTrigger : public MultiUserScheduler
{
  public:
    /**
     * Shares the channel equally among as many of the stations as it has resource units for.
     *
     * @param link an AP's link
     * @param width what it has won
     * @param category what the stations should send first
     * @param stations by their addresses on the link; each has an uplink Block Ack agreement
     */
    NstrOwnTrigger(NstrLink& link,
                   MHz_u width,
                   AcIndex category,
                   const std::vector<Mac48Address>& stations);

    /// Pads the frame. @return its duration, which is the nearest possible to the target
    Time PadTo(Time target);

    /// Sets the length of the stations' PPDUs. @return the nearest possible to the target
    Time AskFor(Time target);

  private:
    TxFormat SelectTxFormat() override;
    DlMuInfo ComputeDlMuInfo() override;
    UlMuInfo ComputeUlMuInfo() override;

    WifiPhyBand m_band;
    UlMuInfo m_uplink;
};

} // namespace ns3

#endif // NSTR_OWN_TRIGGER_H
