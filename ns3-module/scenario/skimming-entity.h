// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SKIMMING_ENTITY_H
#define NSTR_SCENARIO_SKIMMING_ENTITY_H

#include "ns3/frame-exchange-manager.h"
#include "ns3/llc-snap-header.h"
#include "ns3/nstr-quick-entity.h"
#include "ns3/nstr-trace-stream-tag.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3::scenario
{

/**
 * A receiver that decodes only the start of an A-MPDU meant for another device.
 *
 * Such a device needs one good MPDU, for its NAV. It stays in RX for the whole PPDU as usual. Left
 * out is the chance that it loses the first two MPDUs and decodes a later one.
 */
template <class Entity>
class SkimmingEntity : public NstrQuickEntity<Entity>
{
  public:
    using NstrQuickEntity<Entity>::NstrQuickEntity;

    Ptr<const WifiPsdu> GetAddressedPsduInPpdu(Ptr<const WifiPpdu> ppdu) const override
    {
        auto psdu = Entity::GetAddressedPsduInPpdu(ppdu);
        if (ppdu->GetType() != WIFI_PPDU_TYPE_SU)
        {
            return psdu;
        }
        if (psdu != m_latest)
        {
            m_latest = psdu;
            m_decoded = psdu->GetNMpdus() > 1 && IsForAnother(*psdu) ? Skim(psdu) : psdu;
        }
        return m_decoded;
    }

  protected:
    bool IsHandedUpInParts(const WifiPsdu& psdu) const override
    {
        return psdu.GetNMpdus() > 1 && !IsForAnother(psdu);
    }

  private:
    /// One MPDU would not be an A-MPDU, whose MPDUs reach the MAC before the PPDU ends.
    static Ptr<const WifiPsdu> Skim(const Ptr<const WifiPsdu>& psdu)
    {
        const auto& first = **psdu->begin();
        if (NstrTraceStreamTag tag; first.GetPacket()->PeekPacketTag(tag) && tag.packets > 1)
        {
            const auto body = Create<Packet>(tag.bytes + LLC_SNAP_HEADER_LENGTH);
            const auto mpdu = Create<WifiMpdu>(body, first.GetHeader());
            return Create<WifiPsdu>(std::vector{mpdu, mpdu});
        }
        if (psdu->GetNMpdus() == 2)
        {
            return psdu;
        }
        return Create<WifiPsdu>(std::vector(psdu->begin(), psdu->begin() + 2));
    }

    bool IsForAnother(const WifiPsdu& psdu) const
    {
        if (m_ownAddresses.empty())
        {
            const auto mac = this->m_wifiPhy->GetDevice()->GetMac();
            for (const auto link : mac->GetLinkIds())
            {
                m_ownAddresses.push_back(mac->GetFrameExchangeManager(link)->GetAddress());
            }
        }
        const auto address = psdu.GetHeader(0).GetAddr1();
        return std::ranges::find(m_ownAddresses, address) == m_ownAddresses.end();
    }

    mutable Ptr<const WifiPsdu> m_latest;  ///< the A-MPDU last asked about
    mutable Ptr<const WifiPsdu> m_decoded; ///< as much of it as this device decodes
    mutable std::vector<Mac48Address> m_ownAddresses;
};

} // namespace ns3::scenario

#endif
