// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_MULTI_USER_LINK_H
#define NSTR_MULTI_USER_LINK_H

#include "nstr-emlsr-link.h"

#include "ns3/multi-user-scheduler.h"

#include <functional>
#include <set>

namespace ns3
{

/// What an AP's NSTR stations ask of whatever its scheduler sends next. Addresses are the link's.
struct NstrMultiUserPlan
{
    /// Whether the scheduler is asked at all.
    bool isAllowed{true};
    /// A scheduler to ask in place of the AP's.
    Ptr<MultiUserScheduler> scheduler;
    /// No trigger frame asks these stations to send.
    std::set<Mac48Address> untriggered;
    /// If one of these gets data, it is asked for its response at the target.
    std::set<Mac48Address> aligned;
    Time target;    ///< from now
    Time tolerance; ///< around the target
    /// The most stations in a downlink PPDU; 0 allows any number.
    uint32_t mostDownlinkUsers{0};
    /// May pad a Basic Trigger frame that is about to be sent.
    std::function<void(MultiUserScheduler::UlMuInfo&)> beforeTrigger;
};

/// The part of a link that sends what an AP's multi-user scheduler has built, within a plan.
class NstrMultiUserLink : public NstrEmlsrLink
{
  public:
    /// @return the device's scheduler, if it is an AP that has one
    Ptr<MultiUserScheduler> GetScheduler() const;

    /// Sets the plan of the exchange that the link starts next.
    void SetPlan(NstrMultiUserPlan plan);

    /// @return whether the latest exchange of its TXOP is a multi-user one
    bool IsMultiUser() const;

    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;

  protected:
    /// @return whether the plan has room for a downlink PPDU that has this PSDU for the receiver
    bool IsWithinPlan(uint32_t psduBytes,
                      Mac48Address receiver,
                      const WifiTxParameters& txParams) const;

    /// A multi-user data PPDU has gone on the air. The PSDUs are without their padding.
    virtual void NotifyDownlinkSent(const WifiConstPsduMap& psdus) = 0;

    void DoDispose() override;
    void NotifyChannelReleased(Ptr<Txop> txop) override;
    void ForwardPsduMapDown(WifiConstPsduMap psduMap, WifiTxVector& txVector) override;

  private:
    bool IsSchedulersTurn(Ptr<QosTxop> edca);
    bool SendDownlink(MultiUserScheduler::DlMuInfo& downlink);
    void Align(MultiUserScheduler::DlMuInfo& downlink, uint16_t user);
    bool SendTrigger(MultiUserScheduler& scheduler);

    NstrMultiUserPlan m_plan;
    /// Those whose first MPDU has fitted. A scheduler tries it again with the final allocation.
    mutable std::set<Mac48Address> m_admitted;
    std::optional<uint16_t> m_paddedUser; ///< until the PPDU is sent
    Time m_timeToAsk;                     ///< of that PPDU
    bool m_isMultiUser{false};
};

} // namespace ns3

#endif // NSTR_MULTI_USER_LINK_H
