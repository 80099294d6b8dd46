// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SHORTCUT_HELPER_H
#define NSTR_SHORTCUT_HELPER_H

#include "ns3/net-device-container.h"

namespace ns3
{

/**
 * Makes Wi-Fi PHYs quicker without changing what they do, on any channel and with any MAC.
 *
 * A PHY no longer works out the chance of error of a signal that meets no other, once ns-3 has
 * found that chance to be 0 for a signal as weak. It thus relies on its noise figure and its error
 * rate model staying as they are.
 */
class NstrShortcutHelper
{
  public:
    /// Call after `WifiHelper::Install`, and before the simulation runs. Other devices are left
    /// out.
    static void Install(const NetDeviceContainer& devices);
};

} // namespace ns3

#endif // NSTR_SHORTCUT_HELPER_H
