// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PHY_PARTS_H
#define NSTR_PHY_PARTS_H

#include "nstr-compat.h"

#include "ns3/boolean.h"
#include "ns3/eht-phy.h"
#include "ns3/erp-ofdm-phy.h"
#include "ns3/error-model.h"
#include "ns3/interference-helper.h"
#include "ns3/obss-pd-algorithm.h"
#include "ns3/pointer.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

/// Opens a WifiPhy for the quicker receivers, in the manner of nstr-internals.h. Never
/// instantiated.
struct NstrPhyParts : WifiPhy
{
    /// Replaces the PHY's OFDM, HE and EHT entities, each by a `Quicker` made from it.
    template <template <class> class Quicker>
    static void ReplaceEntities(WifiPhy& phy)
    {
        Replace<Quicker, OfdmPhy>(phy, WIFI_MOD_CLASS_OFDM);
        Replace<Quicker, ErpOfdmPhy>(phy, WIFI_MOD_CLASS_ERP_OFDM);
        Replace<Quicker, HePhy>(phy, WIFI_MOD_CLASS_HE);
        Replace<Quicker, EhtPhy>(phy, WIFI_MOD_CLASS_EHT);
    }

    /// @return whether the PHY does more with an MPDU than to draw whether noise has spoilt it
    static bool LooksIntoMpdus(const WifiPhy& phy)
    {
        // Neither has a getter, and to find an attribute by its name is slow.
        static const auto errorModel = FindAccessor("PostReceptionErrorModel");
        static const auto headerEnd = FindAccessor("NotifyMacHdrRxEnd");
        PointerValue model;
        BooleanValue tellsOfHeaders;
        errorModel->Get(&phy, model);
        headerEnd->Get(&phy, tellsOfHeaders);
        return model.GetObject() || tellsOfHeaders.Get();
    }

    /// Makes `signal` the one that the PHY receives, and ends the search for a preamble.
    static void LockOn(WifiPhy& phy, const Ptr<Event>& signal)
    {
        phy.*& NstrPhyParts::m_currentEvent = signal;
        for (const auto& [modulation, entity] : phy.*&NstrPhyParts::m_phyEntities)
        {
            entity->CancelRunningEndPreambleDetectionEvents();
        }
    }

    /// @return the end of the field under way, which the PHY cancels if it gives up
    static EventId& FieldEnd(WifiPhy& phy)
    {
        return phy.*&NstrPhyParts::m_endPhyRxEvent;
    }

  private:
    template <template <class> class Quicker, class Entity>
    static void Replace(WifiPhy& phy, WifiModulationClass modulation)
    {
        auto& entities = phy.*&NstrPhyParts::m_phyEntities;
        const auto found = entities.find(modulation);
        const auto* stock = found == entities.end() ? nullptr : &*found->second;
        // Somebody else's subclass stays.
        if (stock && typeid(*stock) == typeid(Entity))
        {
            found->second =
                NstrCreatePhyEntity<Quicker<Entity>>(static_cast<const Entity&>(*stock));
        }
    }

    static Ptr<const AttributeAccessor> FindAccessor(const std::string& name)
    {
        TypeId::AttributeInformation attribute;
        WifiPhy::GetTypeId().LookupAttributeByName(name, &attribute);
        return attribute.accessor;
    }
};

} // namespace ns3

#endif // NSTR_PHY_PARTS_H
