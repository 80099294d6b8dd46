// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_INTERNALS_H
#define NSTR_INTERNALS_H

// The protected parts of ns-3 that the module needs, and nothing else of them.
//
// The user's helpers create the Txops and PHYs, so we cannot substitute subclasses. A subclass may
// still name a protected member, and the resulting member pointer works on any base object.

#include "ns3/ap-wifi-mac.h"
#include "ns3/interference-helper.h"
#include "ns3/multi-user-scheduler.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

/// Opens a Txop. Never instantiated.
struct NstrTxopInternals : Txop
{
    /// @return the backoff state of one link
    static LinkEntity& State(const Txop& txop, uint8_t linkId)
    {
        return (txop.*&NstrTxopInternals::GetLink)(linkId);
    }

    /// Draws a counter from the current window, through the Txop's own stream and trace source.
    static void Draw(Txop& txop, uint8_t linkId)
    {
        (txop.*&NstrTxopInternals::GenerateBackoff)(linkId);
    }

    /// Contends, unless the Txop does already.
    static void Contend(Txop& txop, uint8_t linkId)
    {
        (txop.*&NstrTxopInternals::RequestAccess)(linkId);
    }
};

/// Opens a WifiMacQueue. Never instantiated.
struct NstrQueueInternals : WifiMacQueue
{
    /// @return the MPDUs for one receiver and TID, oldest first
    static const WifiMacQueueContainer::ContainerQueue& Entries(const WifiMacQueue& queue,
                                                                const WifiContainerQueueId& id)
    {
        return (queue.*&NstrQueueInternals::GetContainer)().GetQueue(id);
    }
};

/// Opens a WifiPhy. Never instantiated.
struct NstrPhyInternals : WifiPhy
{
    /// @return the signal that the PHY is locked on to, if any
    static const Ptr<Event>& CurrentSignal(const WifiPhy& phy)
    {
        return phy.*&NstrPhyInternals::m_currentEvent;
    }

    /// @return the PHY's state machine
    static const WifiPhyStateHelper& States(const WifiPhy& phy)
    {
        return *(phy.*&NstrPhyInternals::m_state);
    }

    /// @return whether it senses, receives or sends something, given its state
    static bool IsBusy(const WifiPhy& phy, WifiPhyState state)
    {
        // The state alone reads idle in the instant between two fields of a preamble.
        return state == WifiPhyState::CCA_BUSY || state == WifiPhyState::RX ||
               state == WifiPhyState::TX || state == WifiPhyState::SWITCHING || CurrentSignal(phy);
    }

    /// @return whether it senses, receives or sends something
    static bool IsBusy(const WifiPhy& phy)
    {
        return IsBusy(phy, States(phy).GetState());
    }

    /// @return the PHY's record of the energy on the air
    static InterferenceHelper& Interference(const WifiPhy& phy)
    {
        return *(phy.*&NstrPhyInternals::m_interference);
    }

    /// Compares that energy with the energy-detect threshold again.
    static void SenseEnergy(WifiPhy& phy)
    {
        (phy.*&NstrPhyInternals::SwitchMaybeToCcaBusy)(nullptr);
    }
};

/// Opens a WifiPpdu. Never instantiated.
struct NstrPpduInternals : WifiPpdu
{
    /// @return the PSDU of each user
    static const WifiConstPsduMap& Psdus(const WifiPpdu& ppdu)
    {
        return ppdu.*&NstrPpduInternals::m_psdus;
    }
};

/// Opens an InterferenceHelper. Never instantiated.
struct NstrInterferenceInternals : InterferenceHelper
{
    /// @return a map whose keys are the bands that the helper tracks
    template <class Self = NstrInterferenceInternals>
    static const auto& Bands(const InterferenceHelper& helper)
    {
        if constexpr (requires { &Self::m_bandStates; })
        {
            return helper.*&Self::m_bandStates; // after ns-3.48
        }
        else
        {
            return helper.*&Self::m_niChanges;
        }
    }

    /// @return the starts and ends of the signals in one band, by time
    template <class Self = NstrInterferenceInternals>
    static const auto& Changes(const InterferenceHelper& helper, const WifiSpectrumBandInfo& band)
    {
        const auto& state = Bands<Self>(helper).at(band);
        if constexpr (requires { state.niChanges; })
        {
            return state.niChanges;
        }
        else
        {
            return state;
        }
    }
};

/// Opens a MultiUserScheduler. Never instantiated.
struct NstrSchedulerInternals : MultiUserScheduler
{
    /// Takes stations out of the trigger frame that it has built for the link.
    static void LeaveOut(MultiUserScheduler& scheduler,
                         uint8_t linkId,
                         std::function<bool(uint8_t, Mac48Address)> isLeftOut)
    {
        auto& uplink = scheduler.GetUlMuInfo(linkId);
        (scheduler.*&NstrSchedulerInternals::RemoveRecipientsFromTf)(linkId,
                                                                     uplink.trigger,
                                                                     uplink.txParams,
                                                                     isLeftOut);
    }
};

/// Opens an ApWifiMac. Never instantiated.
struct NstrApInternals : ApWifiMac
{
    /// @return the event that queues the link's next beacon
    static const EventId& NextBeacon(const ApWifiMac& ap, uint8_t linkId)
    {
        return (ap.*&NstrApInternals::GetLink)(linkId).beaconEvent;
    }
};

} // namespace ns3

#endif // NSTR_INTERNALS_H
