// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SKIMMING_ENTITY_H
#define NSTR_SCENARIO_SKIMMING_ENTITY_H

#include "ns3/frame-exchange-manager.h"
#include "ns3/nstr-quick-entity.h"
#include "ns3/nstr-trace-frames.h"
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
    /**
     * @param stock the entity that this one replaces
     * @param packetBytes the body of every data frame that is not a bundle; 0 if they differ
     */
    SkimmingEntity(const Entity& stock, uint32_t packetBytes)
        : NstrQuickEntity<Entity>(stock),
          m_packet(Create<Packet>(packetBytes))
    {
    }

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
            m_decoded = CanSkim(*psdu) ? MakeStart(*psdu) : psdu;
        }
        return m_decoded;
    }

  protected:
    bool IsHandedUpInParts(const WifiPsdu& psdu) const override
    {
        return psdu.GetNMpdus() > 1 && !IsForAnother(psdu);
    }

  private:
    bool CanSkim(const WifiPsdu& psdu) const
    {
        const auto bytes = m_packet->GetSize();
        const bool isLong = bytes > 0
                                ? psdu.GetSize() > 2 * NstrTraceFrames::GetSubframeBytes(bytes)
                                : psdu.GetNMpdus() > 2;
        return isLong && psdu.GetHeader(0).HasData() && IsForAnother(psdu);
    }

    /// One MPDU would not be an A-MPDU, whose MPDUs reach the MAC before the PPDU ends.
    Ptr<const WifiPsdu> MakeStart(const WifiPsdu& psdu) const
    {
        if (m_packet->GetSize() == 0)
        {
            return Create<WifiPsdu>(std::vector(psdu.begin(), psdu.begin() + 2));
        }
        const auto mpdu = Create<WifiMpdu>(m_packet, psdu.GetHeader(0));
        return Create<WifiPsdu>(std::vector{mpdu, mpdu});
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

    Ptr<const Packet> m_packet;            ///< the body of one MPDU
    mutable Ptr<const WifiPsdu> m_latest;  ///< the A-MPDU last asked about
    mutable Ptr<const WifiPsdu> m_decoded; ///< as much of it as this device decodes
    mutable std::vector<Mac48Address> m_ownAddresses;
};

} // namespace ns3::scenario

#endif
