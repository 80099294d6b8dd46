// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_AGREEMENTS_H
#define NSTR_AGREEMENTS_H

// Mends ns-3's Block Ack agreements in states that NSTR operation makes common.

#include "ns3/sta-wifi-mac.h"

namespace ns3
{

/**
 * Listens to a MAC's DroppedMpdu. When one half of a synchronous start gets no CTS, its MPDUs keep
 * their sequence numbers without having been sent. ns-3 does not move the Block Ack window past
 * such an MPDU if it is dropped.
 */
void NstrCloseSequenceGap(WifiMac* mac, WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu);

/// If `mpdu` is an ADDBA Request, which will never be sent, lets the next packet make a new one.
/// ns-3 would wait for its answer, and keep the data blocked, for good.
void NstrWithdrawRequest(WifiMac& mac, const WifiMpdu& mpdu);

/**
 * Ends the agreements of a station that has lost its association, and discards the data under them.
 * ns-3 keeps both, and fails an assertion when it then queues a BlockAckReq for its former AP.
 *
 * @param station a multi-link station with NstrFrameExchangeManagers
 * @param ap the address by which its queues know that AP
 */
void NstrEndAgreements(StaWifiMac* station, Mac48Address ap);

} // namespace ns3

#endif // NSTR_AGREEMENTS_H
