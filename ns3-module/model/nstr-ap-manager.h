// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_AP_MANAGER_H
#define NSTR_AP_MANAGER_H

#include "nstr-manager.h"

#include "ns3/mac48-address.h"

#include <set>

namespace ns3
{

struct NstrNextFrame;
class NstrStationManager;

/// The NSTR side of an AP MLD: it restricts frames for NSTR stations and leaves the rest alone.
class NstrApManager : public NstrManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    void Install(Ptr<WifiMac> mac) override;

  protected:
    void DoDispose() override;
    bool NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width) override;
    bool NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca) override;
    void NotifyExchangeEnded(Link& link, bool success, bool wasData) override;

  private:
    /// The device behind an address.
    struct Peer
    {
        const WifiMac* mac{nullptr};             ///< null for a group or an unknown address
        const NstrStationManager* nstr{nullptr}; ///< null unless it is an NSTR station
    };

    /// What to do with the next frame.
    enum class Verdict : uint8_t
    {
        SEND,
        SEND_ALIGNED,
        REFUSE,
    };

    class SkippedQueues;

    const Peer& Identify(Mac48Address address);
    Link* FindNstrPartner(const Link& link, const Peer& peer) const;
    bool IsExchangingWith(Link& link, const Peer& peer);
    bool Serve(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width);
    Verdict Judge(Link& link, Ptr<QosTxop> edca, SkippedQueues& skipped);
    bool SendAligned(Link& link, Ptr<QosTxop> edca, std::optional<MHz_u> width);

    std::map<Mac48Address, Peer> m_peers;
    /// For each link that is in some station's NSTR pair, the partner last used.
    std::map<const Link*, Link*> m_partners;
    /// Links whose current exchange is an aligned one.
    std::set<const Link*> m_aligned;
};

} // namespace ns3

#endif // NSTR_AP_MANAGER_H
