// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_MULTI_USER_FRAMES_H
#define NSTR_MULTI_USER_FRAMES_H

// Reads and lengthens trigger frames and multi-user PPDUs.

#include "ns3/ctrl-headers.h"
#include "ns3/multi-user-scheduler.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

/// @return the body of a trigger frame
CtrlTriggerHeader NstrReadTrigger(const WifiMpdu& mpdu);

/// @return the frame that a scheduler has asked for
Ptr<WifiMpdu> NstrMakeTrigger(const MultiUserScheduler::UlMuInfo& uplink);

/// @return how long that frame lasts
Time NstrGetTriggerTime(const MultiUserScheduler::UlMuInfo& uplink, WifiPhyBand band);

/// @return how long the PPDUs last that a trigger frame asks for
Time NstrGetTriggeredTime(const CtrlTriggerHeader& trigger, WifiPhyBand band);

/// Pads a trigger frame to the symbol that ends nearest to the target.
void NstrPadTrigger(MultiUserScheduler::UlMuInfo& uplink, WifiPhyBand band, Time target);

/// @return from the end of a data PPDU to the end of the MU-BAR that follows it; 0 if none does
Time NstrGetTimeToAsk(const WifiTxParameters& parameters, const WifiPhy& phy);

/// Adds the least padding to one user's PSDU with which the PPDU lasts at least this long.
void NstrPadDownlink(MultiUserScheduler::DlMuInfo& downlink,
                     uint16_t user,
                     WifiPhyBand band,
                     Time shortest);

/// Takes the padding out of a PSDU. @return the PSDU as it was
Ptr<const WifiPsdu> NstrTakePaddingOut(WifiPsdu& psdu);

} // namespace ns3

#endif // NSTR_MULTI_USER_FRAMES_H
