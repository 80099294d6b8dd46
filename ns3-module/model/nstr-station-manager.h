// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_STATION_MANAGER_H
#define NSTR_STATION_MANAGER_H

#include "nstr-manager.h"
#include "nstr-receiver.h"

#include <array>

namespace ns3
{

class NstrStagedFrame;
class WifiPhy;

/// A multi-link station of which two links form an NSTR pair. Any further link is unrestricted.
class NstrStationManager : public NstrManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return whether a link of the pair has the same primary channel as this PHY of a peer
    bool HasNstrLinkOn(const WifiPhy& phy) const;

    /// @return the IDs of the pair's links, lower first. Association may renumber them.
    std::array<uint8_t, 2> GetNstrLinkIds() const;

    /// @return the limits that the attributes set
    nstr::Limits GetLimits() const;

    void Install(Ptr<WifiMac> mac) override;

  protected:
    void DoInitialize() override;
    void DoDispose() override;
    bool NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width) override;
    bool NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca) override;
    void NotifyExchangeEnded(Link& link, bool success, bool wasData) override;
    void NotifyReleased(Link& link) override;
    void NotifyFrameDecoded(Link& link) override;
    nstr::LinkView DescribeLink(Link& link, Ptr<QosTxop> edca) const override;

  private:
    /// Why one access category's expired counter is not contending.
    struct Standby
    {
        bool holding{false};  ///< the policy holds it
        bool barred{false};   ///< the MediumSyncDelay timer allows no more attempts
        EventId interruption; ///< tells the policy that a link has turned busy
        EventId timeLimit;    ///< asks the policy again
    };

    /// One link of the pair.
    struct Side
    {
        Link* link{nullptr};                    ///< its frame exchange manager
        std::unique_ptr<NstrReceiver> receiver; ///< its radio
        std::array<Standby, 4> standby;         ///< by access category
        bool inPairedTxop{false};               ///< its TXOP began with a synchronous start
        bool bypassedPolicy{false};             ///< its TXOP began with a frame that is not data
        bool exchangeFailed{false};             ///< its latest exchange had no response
        bool paused{false};                     ///< its TXOP waits for the other link's response
    };

    // Set-up, in nstr-station-set-up.cc.
    void ChoosePair();

    Side* FindSide(const Link& link);
    Side& OtherThan(const Side& side);
    bool IsSafeToSendBeside(const Side& side) const;

    // Holding, in nstr-station-manager.cc.
    bool Decide(Side& side, Ptr<QosTxop> edca, MHz_u width);
    void Hold(Side& side, Ptr<QosTxop> edca, Time limit);
    bool EndHold(Side& side, AcIndex category);
    void CountHolds(int change);
    void NotifyBusy();
    void InterruptHold(Side& side, AcIndex category);
    void NotifySyncRegained(Side& side);

    // Sending, in nstr-station-sending.cc.
    bool SendAlone(Side& side, Ptr<QosTxop> edca, MHz_u width);
    bool SendBoth(Side& side, Ptr<QosTxop> edca, MHz_u width);
    bool ContinueBoth(Side& side, Ptr<QosTxop> edca);
    NstrStagedFrame* StagePart(Side& side, Ptr<QosTxop> edca, std::optional<MHz_u> width);
    void LaunchAlone(Side& side, NstrStagedFrame& frame);
    void LaunchBoth(Side& side, NstrStagedFrame& own, NstrStagedFrame& other);

    std::array<Side, 2> m_sides;
    int m_holds{0}; ///< counters that are held, on both links
    uint8_t m_firstPhy;
    uint8_t m_secondPhy;
    bool m_interference;
    Time m_startTolerance;
    Time m_syncThreshold;
    Time m_syncDelay;
    double m_syncEnergyDbm;
    uint32_t m_syncAttempts;
    bool m_syncRts;
};

} // namespace ns3

#endif // NSTR_STATION_MANAGER_H
