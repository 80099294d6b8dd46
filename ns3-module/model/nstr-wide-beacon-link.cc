// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-wide-beacon-link.h"

#include "ns3/wifi-phy.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrWideBeaconLink);

TypeId
NstrWideBeaconLink::GetTypeId()
{
    static TypeId tid = TypeId("ns3::NstrWideBeaconLink")
                            .SetParent<EhtFrameExchangeManager>()
                            .SetGroupName("Nstr")
                            .AddConstructor<NstrWideBeaconLink>();
    return tid;
}

bool
NstrWideBeaconLink::IsNeededOn(const WifiPhy& phy)
{
    return phy.GetPhyBand() == WIFI_PHY_BAND_2_4GHZ && phy.GetChannelWidth() > MHz_u{20};
}

bool
NstrWideBeaconLink::StartTransmission(Ptr<Txop> txop, MHz_u allowedWidth)
{
    return EhtFrameExchangeManager::StartTransmission(txop, std::max(allowedWidth, MHz_u{20}));
}

} // namespace ns3
