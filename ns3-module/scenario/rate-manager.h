// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCENARIO_RATE_MANAGER_H
#define NSTR_SCENARIO_RATE_MANAGER_H

#include "ns3/erp-ofdm-phy.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-remote-station-manager.h"

namespace ns3::scenario
{

/// One of ns-3's rate managers, with the scenario's rules for all but the rate of data.
template <class Base>
class RateManager : public Base
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId(Base::GetTypeId().GetName() + "OfScenario")
                                .SetParent<Base>()
                                .SetGroupName("Nstr")
                                .template AddConstructor<RateManager>();
        return tid;
    }

    void SetupPhy(const Ptr<WifiPhy> phy) override
    {
        Base::SetupPhy(phy);
        // An EMLSR station's radios change places later on, but the link's band stays.
        if (this->GetNBasicModes() == 0)
        {
            m_baseMode = phy->GetPhyBand() == WIFI_PHY_BAND_2_4GHZ
                             ? ErpOfdmPhy::GetErpOfdmRate6Mbps()
                             : OfdmPhy::GetOfdmRate6Mbps();
            // Management frames take the first basic rate, which at 2.4 GHz would be 1 Mbit/s.
            this->AddBasicMode(m_baseMode);
        }
    }

  private:
    WifiTxVector DoGetRtsTxVector(WifiRemoteStation*) override
    {
        return WifiTxVector(m_baseMode,
                            this->GetDefaultTxPowerLevel(),
                            WIFI_PREAMBLE_LONG,
                            NanoSeconds(800),
                            1,
                            1,
                            0,
                            this->GetPhy()->GetChannelWidth(),
                            false);
    }

    void DoIncrementRetryCountOnTxFailure(WifiRemoteStation*, Ptr<WifiPsdu> psdu) override
    {
        // Data under a Block Ack agreement has no retry limit (IEEE 802.11-2020, 10.23.2.12.1), and
        // all of ours is under one. ns-3.44 finds the agreement only for TIDs 0 and 1.
        if (!psdu->GetHeader(0).HasData())
        {
            psdu->IncrementRetryCount();
        }
    }

    WifiMode m_baseMode; ///< 6 Mbit/s in this link's band
};

} // namespace ns3::scenario

#endif
