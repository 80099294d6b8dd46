// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_SKIMMING_PHY_H
#define NSTR_SCENARIO_SKIMMING_PHY_H

#include "yans-entity.h"

#include "ns3/boolean.h"
#include "ns3/yans-wifi-phy.h"

namespace ns3::scenario
{

/// A Yans or Spectrum PHY with the quickest receivers that the run allows.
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
                .AddAttribute("Skims",
                              "Whether it may leave out more than a NstrQuickEntity does.",
                              BooleanValue(true),
                              MakeBooleanAccessor(&SkimmingPhy::m_skims),
                              MakeBooleanChecker());
        return tid;
    }

    void ConfigureStandard(WifiStandard standard) override
    {
        Phy::ConfigureStandard(standard);
        if (!m_skims)
        {
            NstrPhyParts::ReplaceEntities<NstrQuickEntity>(*this);
        }
        else if constexpr (std::is_same_v<Phy, YansWifiPhy>)
        {
            NstrPhyParts::ReplaceEntities<YansEntity>(*this);
        }
        else
        {
            NstrPhyParts::ReplaceEntities<SkimmingEntity>(*this);
        }
    }

  private:
    bool m_skims{true};
};

} // namespace ns3::scenario

#endif
