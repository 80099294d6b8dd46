// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_AP_PLANNER_H
#define NSTR_AP_PLANNER_H

#include "nstr-multi-user-link.h"
#include "nstr-skipped-queues.h"
#include "nstr-triggers.h"

namespace nstr
{
enum class Action : std::uint8_t;
}

namespace ns3
{

class NstrApManager;

/// What has been settled about one access of an AP.
struct NstrApTurn
{
    NstrSkippedQueues skipped;                        ///< data that is passed over
    std::map<const WifiMac*, nstr::Action> answers{}; ///< the policy's, by station
};

/// Decides which NSTR stations take part in an AP's multi-user PPDUs and trigger frames.
class NstrApPlanner
{
  public:
    using Link = NstrFrameExchangeManager; ///< one link of the AP

    /// @param ap the manager that owns this object
    explicit NstrApPlanner(NstrApManager& ap);

    /// Settles for each station whether a scheduler may serve it, and hides the data of the rest.
    NstrMultiUserPlan Plan(Link& link, Ptr<QosTxop> edca, NstrApTurn& turn);

    /// The link has decoded a PSDU, with which a station may have asked for a trigger frame.
    void NotifyDecoded(Link& link, const WifiPsdu& psdu, const WifiTxVector& txVector);

    /// Sends the trigger frame that the link has been asked for. @return whether there is one
    bool CarryOutOrder(Link& link, Ptr<QosTxop> edca, MHz_u width);

  private:
    void InviteOtherLink(Link& link, Ptr<QosTxop> edca, MultiUserScheduler::UlMuInfo& uplink);

    NstrApManager& m_ap;
    NstrTriggers m_triggers;
};

} // namespace ns3

#endif // NSTR_AP_PLANNER_H
