// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_AP_MANAGER_H
#define NSTR_AP_MANAGER_H

#include "nstr-ap-planner.h"
#include "nstr-group-guard.h"
#include "nstr-manager.h"

#include <set>

namespace nstr
{
struct Destination;
}

namespace ns3
{

/// The NSTR side of an AP MLD: it restricts frames for NSTR stations and leaves the rest alone.
class NstrApManager : public NstrManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

  protected:
    void DoDispose() override;
    bool NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width) override;
    bool HoldsBeaconBack(Link& link, Txop& txop, MHz_u width) override;
    bool MayAnswerPoll(Link& link, Mac48Address station) override;
    void NotifyPollAnswered(Mac48Address station) override;
    bool NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca) override;
    void NotifyExchangeEnded(Link& link, bool success, bool wasData) override;
    void NotifyFrameDecoded(Link& link,
                            const WifiPsdu& psdu,
                            const WifiTxVector& txVector) override;
    std::optional<Mac48Address> FindPeerOn(const Link& link, Mac48Address peer) const override;

  private:
    using Peer = NstrPeers::Peer;

    /// What to do with the next frame.
    enum class Verdict : uint8_t
    {
        SEND,
        SEND_ALIGNED,
        OUTLAST_BEACON, ///< send, so that the answer comes after the other link's beacon
        GROUP,          ///< a group frame, which the policy does not decide about
        REFUSE,
    };

    friend class NstrApPlanner;

    Link* FindNstrPartner(const Link& link, const Peer& peer) const;
    bool IsBeaconAtRisk(Link& link, Link& other, const Peer& peer) const;
    bool IsExchangingWith(Link& link, const Peer& peer);
    bool Serve(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width);
    nstr::Destination DescribeDestination(Link& link,
                                          Link& other,
                                          AcIndex category,
                                          Mac48Address station);
    void LetPolicyChoose(Link& link, Link& other, Ptr<QosTxop> edca, NstrSkippedQueues& skipped);
    nstr::Decision Ask(Link& link,
                       Link& other,
                       Ptr<QosTxop> edca,
                       Mac48Address station,
                       uint32_t skipped);
    Verdict Judge(Link& link, Ptr<QosTxop> edca, NstrApTurn& turn);
    nstr::Action Consult(Link& link, Link& other, Ptr<QosTxop> edca, Mac48Address station);
    bool MayClash(Link& other, const Peer& peer);
    bool CarryOut(Verdict verdict, Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width);
    bool SendToGroup(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width);
    bool SendBeside(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width, bool endsTogether);

    NstrPeers m_peers;
    NstrGroupGuard m_groupGuard{m_links, m_peers};
    NstrApPlanner m_planner{*this};
    bool m_knowsNstr;
    bool m_guardsGroupFrames;
    bool m_triggersBothLinks;
    uint32_t m_mostDownlinkUsers;
    std::map<const WifiMac*, uint32_t> m_refusedPolls; ///< in a row, by station
    /// For each link that is in some station's NSTR pair, the partner last used.
    std::map<const Link*, Link*> m_partners;
    /// Links whose current exchange is an aligned one.
    std::set<const Link*> m_aligned;
};

} // namespace ns3

#endif // NSTR_AP_MANAGER_H
