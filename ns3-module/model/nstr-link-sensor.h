// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_LINK_SENSOR_H
#define NSTR_LINK_SENSOR_H

#include "nstr-compat.h"

#include "ns3/nstime.h"

#include <functional>

namespace nstr
{
struct BusyMeter;
}

namespace ns3
{

/// Listens to one link's PHY for a policy that sees traffic: how busy it is, and when that changes.
class NstrLinkSensor : public NstrPhyListenerBase
{
  public:
    /// @param changes is called, in the middle of the PHY's own work, whenever something begins
    explicit NstrLinkSensor(std::function<void()> changes);

    /// The device cannot listen on the link from now on, for this long.
    void NotifyBlind(Time duration);

    /// The time so far no longer counts.
    void Forget();

    /// @return of the recent time in which it could listen, the busy share in millionths
    uint32_t GetBusyPpm() const;

    void NotifyTxStart(Time duration, dBm_u) override;
    void NotifyRxStart(Time duration) override;
    void NotifyCcaBusyStart(Time duration,
                            WifiChannelListType channel,
                            const std::vector<Time>&) override;

  private:
    std::shared_ptr<nstr::BusyMeter> m_meter;
    std::function<void()> m_changes;
};

} // namespace ns3

#endif // NSTR_LINK_SENSOR_H
