// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SKIMMING_PHY_H
#define NSTR_SCENARIO_SKIMMING_PHY_H

#include "ns3/eht-phy.h"
#include "ns3/frame-exchange-manager.h"
#include "ns3/nstr-compat.h"
#include "ns3/nstr-trace-frames.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-utils.h"
#include "ns3/yans-wifi-phy.h"

namespace ns3::scenario
{

/**
 * An HE or EHT receiver that decodes only the start of an A-MPDU meant for another device.
 *
 * Such a device needs one good MPDU, for its NAV. It stays in RX for the whole PPDU as usual. Left
 * out is the chance that it loses the first two MPDUs and decodes a later one.
 */
template <class Entity, class Phy>
class SkimmingEntity : public Entity
{
  public:
    /// @param packetBytes the body of every data frame that is not a bundle; 0 if they differ
    explicit SkimmingEntity(uint32_t packetBytes)
        : m_packet(Create<Packet>(packetBytes))
    {
    }

    Ptr<const WifiPsdu> GetAddressedPsduInPpdu(Ptr<const WifiPpdu> ppdu) const override
    {
        auto psdu = Entity::GetAddressedPsduInPpdu(ppdu);
        if (psdu && psdu != m_latest)
        {
            m_latest = psdu;
            m_decoded = CanSkim(*psdu) ? MakeStart(*psdu) : psdu;
        }
        return psdu ? m_decoded : nullptr;
    }

    void NotifyCcaBusy(const Ptr<const WifiPpdu> ppdu,
                       Time duration,
                       WifiChannelListType channel) override
    {
        if constexpr (std::is_same_v<Phy, YansWifiPhy>)
        {
            // Only the answer to a trigger frame asks which 20 MHz parts are busy. Only EMLSR
            // stations get trigger frames here, and they need the Spectrum PHY.
            const auto parts = Count20MHzSubchannels(this->m_wifiPhy->GetChannelWidth());
            this->m_state->SwitchMaybeToCcaBusy(duration,
                                                channel,
                                                std::vector<Time>(parts > 1 ? parts : 0));
        }
        else
        {
            Entity::NotifyCcaBusy(ppdu, duration, channel);
        }
    }

  private:
    bool CanSkim(const WifiPsdu& psdu) const
    {
        const auto& header = psdu.GetHeader(0);
        const auto bytes = m_packet->GetSize();
        const bool isLong = bytes > 0
                                ? psdu.GetSize() > 2 * NstrTraceFrames::GetSubframeBytes(bytes)
                                : psdu.GetNMpdus() > 2;
        return header.HasData() && isLong && !IsOwnAddress(header.GetAddr1());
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

    bool IsOwnAddress(Mac48Address address) const
    {
        const auto mac = this->m_wifiPhy->GetDevice()->GetMac();
        return std::ranges::any_of(mac->GetLinkIds(), [&](uint8_t link) {
            return mac->GetFrameExchangeManager(link)->GetAddress() == address;
        });
    }

    Ptr<const Packet> m_packet;            ///< the body of one MPDU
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
        static TypeId tid =
            TypeId(Phy::GetTypeId().GetName() + "Skimming")
                .SetParent<Phy>()
                .SetGroupName("Nstr")
                .template AddConstructor<SkimmingPhy>()
                .AddAttribute(
                    "PacketBytes",
                    "The body of every data frame that is not a bundle; 0 if they differ.",
                    UintegerValue(0),
                    MakeUintegerAccessor(&SkimmingPhy::m_packetBytes),
                    MakeUintegerChecker<uint32_t>());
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
            this->AddPhyEntity(modulation,
                               NstrCreatePhyEntity<SkimmingEntity<Entity, Phy>>(m_packetBytes));
        }
    }

    uint32_t m_packetBytes{0};
};

} // namespace ns3::scenario

#endif
