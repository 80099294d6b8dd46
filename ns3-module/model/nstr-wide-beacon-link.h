// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_WIDE_BEACON_LINK_H
#define NSTR_WIDE_BEACON_LINK_H

#include "ns3/eht-frame-exchange-manager.h"

namespace ns3
{

/**
 * The stock link of a one-link AP, except that a beacon always gets at least 20 MHz.
 *
 * At 2.4 GHz ns-3 wants the channel idle for DIFS, but lets a beacon go after PIFS, and then offers
 * it a width of 0, on which SpectrumWifiPhy aborts and YansWifiPhy sends what nobody senses.
 */
class NstrWideBeaconLink : public EhtFrameExchangeManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return whether a stock link would fail so on `phy`
    static bool IsNeededOn(const WifiPhy& phy);

    bool StartTransmission(Ptr<Txop> txop, MHz_u allowedWidth) override;
};

} // namespace ns3

#endif // NSTR_WIDE_BEACON_LINK_H
