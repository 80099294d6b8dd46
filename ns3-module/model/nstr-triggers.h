// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_TRIGGERS_H
#define NSTR_TRIGGERS_H

#include "nstr-own-trigger.h"

#include <map>

namespace ns3
{

class NstrFrameExchangeManager;

/**
 * The trigger frames that an AP sends for the sake of NSTR stations, once a link wins access.
 *
 * To trigger stations on both links together, the AP pads the first link's trigger frame until the
 * second link's counter will have expired. That link then sends one which ends with it.
 */
class NstrTriggers
{
  public:
    using Link = NstrFrameExchangeManager; ///< one link of the AP

    /// Stations that a link is to trigger.
    struct Order
    {
        std::vector<Mac48Address> stations; ///< by their addresses on that link
        AcIndex category;                   ///< what they should send first
        Time airtime;                       ///< of their PPDUs
        Time expiry;                        ///< the other trigger frame's end, or else the timer's
        std::optional<Time> answerEnd;      ///< of the other link's triggered PPDUs, if any
    };

    /// The first link is about to send this trigger frame. The other is to join it if it can.
    void Invite(Link& link,
                MultiUserScheduler::UlMuInfo& uplink,
                Link& other,
                AcIndex category,
                std::vector<Mac48Address> stations);

    /// Gives the link an order, and makes it contend after the delay.
    void Place(Link& link, Order order, Time delay);

    /// @return the link's order, unless it has none or that has expired. It is given only once.
    std::optional<Order> Take(const Link& link);

    /// @return the trigger frame that carries out an order, or null if it could not end in step
    static Ptr<NstrOwnTrigger> Build(Link& link, MHz_u width, const Order& order, Time tolerance);

  private:
    std::map<const Link*, Order> m_orders;
};

} // namespace ns3

#endif // NSTR_TRIGGERS_H
