// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_INTERFERENCE_H
#define NSTR_INTERFERENCE_H

// Writes to and reads a PHY's record of the energy on its channel.

#include "ns3/nstime.h"

namespace ns3
{

class WifiPhy;

/// Makes the PHY sense busy and lose whatever arrives, for this long from now.
void NstrLeakInto(WifiPhy& phy, Time duration);

/**
 * A receiver tells Wi-Fi from other energy by its training fields and its guard intervals, even
 * where it can decode nothing.
 *
 * @return whether the PHY can sense energy that is not Wi-Fi, and no PPDU
 */
bool NstrHearsOnlyNoise(const WifiPhy& phy, Time now);

} // namespace ns3

#endif // NSTR_INTERFERENCE_H
