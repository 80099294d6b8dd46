// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-shortcut-helper.h"

#include "ns3/nstr-error.h"
#include "ns3/nstr-quick-entity.h"
#include "ns3/wifi-net-device.h"

namespace ns3
{

void
NstrShortcutHelper::Install(const NetDeviceContainer& devices)
{
    for (auto each = devices.Begin(); each != devices.End(); ++each)
    {
        const auto device = DynamicCast<WifiNetDevice>(*each);
        if (!device)
        {
            continue;
        }
        for (const auto& phy : device->GetPhys())
        {
            // Events that are under way would call the entities that go.
            if (phy->IsInitialized())
            {
                throw NstrError("call NstrShortcutHelper::Install before the simulation runs");
            }
            NstrPhyParts::ReplaceEntities<NstrQuickEntity>(*phy);
        }
    }
}

} // namespace ns3
