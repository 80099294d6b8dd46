// SPDX-License-Identifier: GPL-2.0-only
#ifndef NSTR_MOBILE_AP_MANAGER_H
#define NSTR_MOBILE_AP_MANAGER_H

#include "nstr-peers.h"
#include "nstr-station-manager.h"

namespace ns3
{

/**
 * An AP whose own two links are an NSTR pair, such as a phone's hotspot (IEEE 802.11be, 35.3.19).
 *
 * It has a station's radio, so it contends as one, with a station's attributes and policy.
 * FirstPhy is its primary link.
 */
class NstrMobileApManager : public NstrStationManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// @return the ID of the link that has the beacons
    uint8_t GetPrimaryLinkId() const;

  protected:
    void JoinBss() override;
    bool NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width) override;
    bool HoldsBeaconBack(Link& link, Txop& txop, MHz_u width) override;
    bool MayPadFor(Mac48Address receiver) override;
    Mac48Address GetNextPeer(Link& link, Ptr<QosTxop> edca) const override;
    std::optional<Mac48Address> FindPeerOn(const Link& link, Mac48Address peer) const override;

  private:
    NstrPeers m_peers;
};

} // namespace ns3

#endif // NSTR_MOBILE_AP_MANAGER_H
