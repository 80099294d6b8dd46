// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_STATION_MANAGER_H
#define NSTR_STATION_MANAGER_H

#include "nstr-activity-watch.h"
#include "nstr-manager.h"
#include "nstr-pair-sender.h"

namespace ns3
{

class WifiPhy;

/// A multi-link station of which two links form an NSTR pair. Any further link is unrestricted.
class NstrStationManager : public NstrManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    NstrStationManager();

    /// @return whether a link of the pair has the same primary channel as this PHY of a peer
    bool HasNstrLinkOn(const WifiPhy& phy) const;

    /// @return the IDs of the pair's links, lower first. Association may renumber them.
    std::array<uint8_t, 2> GetNstrLinkIds() const;

    /// @return the limits that the attributes set
    nstr::Limits GetLimits() const;

    /// @return whether a restart of the MediumSyncDelay timer renews the attempts
    bool RenewsAttempts() const;

    /// @return whether it asks its AP for a trigger frame on the link with this ID
    bool AsksForTrigger(uint8_t linkId, AcIndex category) const;

    void Install(Ptr<WifiMac> mac) override;

  protected:
    void DoInitialize() override;
    void DoDispose() override;
    bool NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width) override;
    bool NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca) override;
    void NotifyExchangeEnded(Link& link, bool success, bool wasData) override;
    void NotifyReleased(Link& link) override;
    void NotifyFrameDecoded(Link& link, const WifiPsdu&, const WifiTxVector&) override;
    NstrAnswer ChooseAnswer(Link& link) override;
    nstr::LinkView DescribeLink(Link& link, Ptr<QosTxop> edca) const override;
    std::optional<Mac48Address> FindPeerOn(const Link& link, Mac48Address peer) const override;
    void NotifyLinkChanges() override;
    void Apply(const nstr::Controls& controls) override;

    /// Starts to follow which BSS the device is in.
    virtual void JoinBss();

    /// @return who the link's next data is for
    virtual Mac48Address GetNextPeer(Link& link, Ptr<QosTxop> edca) const;

    NstrLinkPair m_pair;          ///< the two links
    const WifiMac* m_ap{nullptr}; ///< while it is in a BSS

  private:
    using Side = NstrLinkPair::Side;

    void ChoosePair();
    void NotifyAssociated(Mac48Address ap);
    void NotifyDisassociated(Mac48Address ap);
    nstr::Situation DescribePair(Side& side, Ptr<QosTxop> edca);
    bool Decide(Side& side, Ptr<QosTxop> edca, MHz_u width, bool followsUp = false);
    void NotifySuspended(Side& side, AcIndex category);
    void TellOfActivity(Side& side);
    void FollowUp(Side& side, AcIndex category);
    bool IsApBusyOn(const Link& link) const;
    void AskAboutInterruption(Side& side, AcIndex category);
    void AskAgain(Side& side, AcIndex category);
    void WakePair();
    void NotifySyncRegained(Side& side);

    NstrHolds m_holds;
    NstrPairSender m_sender;
    NstrActivityWatch m_watch;
    std::array<bool, 2> m_wantsFollowUp{}; ///< by side: its latest decision asked for one
    std::array<bool, 2> m_holdsToFollowUp{};
    /// By side and category: the counter has expired, with no attempt left under the timer.
    std::array<std::array<bool, 4>, 2> m_barred{};
    bool m_hasBothLinks{true}; ///< false if its AP has set up only one link of the pair
    bool m_expectsBeacons;
    uint8_t m_firstPhy;
    uint8_t m_secondPhy;
    bool m_interference;
    Time m_startTolerance;
    Time m_syncThreshold;
    Time m_syncDelay;
    double m_syncEnergyDbm;
    uint32_t m_syncAttempts;
    bool m_syncRts;
    bool m_syncRenews;
    bool m_asksForRecovery;
    bool m_losesRest;
    bool m_withholds;
};

} // namespace ns3

#endif // NSTR_STATION_MANAGER_H
