// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SKIMMING_PHY_H
#define NSTR_SCENARIO_SKIMMING_PHY_H

#include "ns3/eht-phy.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"

namespace ns3::scenario
{

/**
 * An HE or EHT receiver that decodes only the start of an A-MPDU meant for another device.
 *
 * Such a device needs one good MPDU, for its NAV. It stays in RX for the whole PPDU as usual. Left
 * out is the chance that it loses the first two MPDUs and decodes a later one.
 */
template <class Entity>
class SkimmingEntity : public Entity
{
  public:
    Ptr<const WifiPsdu> GetAddressedPsduInPpdu(Ptr<const WifiPpdu> ppdu) const override
    {
        // Fewer than two would not be an A-MPDU, whose MPDUs reach the MAC before the PPDU ends.
        constexpr std::size_t SKIMMED_MPDUS = 2;

        auto psdu = Entity::GetAddressedPsduInPpdu(ppdu);
        if (!psdu || psdu->GetNMpdus() <= SKIMMED_MPDUS)
        {
            return psdu;
        }
        if (psdu != m_latest)
        {
            m_latest = psdu;
            m_decoded = psdu;
            if (!IsOwnAddress(psdu->GetHeader(0).GetAddr1()))
            {
                m_decoded =
                    Create<WifiPsdu>(std::vector(psdu->begin(), psdu->begin() + SKIMMED_MPDUS));
            }
        }
        return m_decoded;
    }

  private:
    bool IsOwnAddress(Mac48Address address) const
    {
        const auto mac = this->m_wifiPhy->GetDevice()->GetMac();
        return std::ranges::any_of(mac->GetLinkIds(), [&](uint8_t link) {
            return mac->GetFrameExchangeManager(link)->GetAddress() == address;
        });
    }

    mutable Ptr<const WifiPsdu> m_latest;  ///< the A-MPDU last asked about
    mutable Ptr<const WifiPsdu> m_decoded; ///< as much of it as this device decodes
};

/// A Yans or Spectrum PHY that receives HE and EHT PPDUs with a SkimmingEntity.
template <class Phy>
class SkimmingPhy : public Phy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId(Phy::GetTypeId().GetName() + "Skimming")
                                .SetParent<Phy>()
                                .SetGroupName("Nstr")
                                .template AddConstructor<SkimmingPhy>();
        return tid;
    }

    void ConfigureStandard(WifiStandard standard) override
    {
        Phy::ConfigureStandard(standard);
        Replace<HePhy>(WIFI_MOD_CLASS_HE);
        Replace<EhtPhy>(WIFI_MOD_CLASS_EHT);
    }

  private:
    template <class Entity>
    void Replace(WifiModulationClass modulation)
    {
        if (this->m_phyEntities.erase(modulation) > 0)
        {
            this->AddPhyEntity(modulation, Create<SkimmingEntity<Entity>>());
        }
    }
};

} // namespace ns3::scenario

#endif
