// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SLICE_ALARM_H
#define NSTR_SLICE_ALARM_H

#include "ns3/wifi-default-assoc-manager.h"

namespace ns3
{

/**
 * Warns of a multi-link station made by a WifiMacHelper that was copied from an NstrMacHelper.
 *
 * Such a copy keeps nothing of ours but the types in its factories. So NstrMacHelper names this as
 * its association manager, and itself creates ns-3's usual one instead.
 */
class NstrSliceAlarm : public WifiDefaultAssocManager
{
  public:
    static TypeId GetTypeId();

  private:
    void NotifyConstructionCompleted() override;
    void WarnIfStr() const;
};

} // namespace ns3

#endif // NSTR_SLICE_ALARM_H
