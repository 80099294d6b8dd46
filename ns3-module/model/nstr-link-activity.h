// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_LINK_ACTIVITY_H
#define NSTR_LINK_ACTIVITY_H

#include "ns3/nstime.h"
#include "ns3/wifi-phy-state.h"
#include "ns3/wifi-psdu.h"
#include "ns3/wifi-tx-vector.h"

#include <optional>
#include <vector>

namespace nstr
{
enum class Activity : std::uint8_t;
}

namespace ns3
{

class NstrLink;

/// What a device can tell about one of its links, from what it has sent, decoded and sensed.
class NstrLinkActivity
{
  public:
    /// The link at one moment.
    struct Snapshot
    {
        nstr::Activity activity; ///< what is happening
        Time idleTime;           ///< how long the link has been idle
        Time remainingTime; ///< of the PPDU being sent, or of the identified one being received
        bool noise;         ///< whether nothing but noise makes it busy
    };

    /// Peers that send on this link, or are about to.
    struct PeerTurn
    {
        std::vector<Mac48Address> peers; ///< by their addresses on the link
        Time from;                       ///< they are silent until then
        Time until; ///< they will have stopped by then, unless they decide anew
    };

    /// @param link the link's frame exchange manager, which owns this object
    explicit NstrLinkActivity(const NstrLink& link);

    /// @return what is happening
    nstr::Activity Get() const;

    /// @return what is happening, with its times
    Snapshot Observe() const;

    /// @return the time until the next thing ends that is known to; Time::Max() if there is none
    Time GetTimeToNextEnd() const;

    /// @return the first header of the data PPDU whose preamble has been decoded, if one is
    /// arriving
    const WifiMacHeader* GetArrivingData() const;

    /// @return the other party of this device's exchange, whoever began it
    std::optional<Mac48Address> GetPeer() const;

    /// @return all the other parties, of which a multi-user exchange has several
    std::vector<Mac48Address> GetPeers() const;

    /// @return who is sending on the link or has been asked to, as far as that is known
    std::optional<PeerTurn> GetPeerTurn() const;

    /// @return the time until its data PPDU has ended, and the MU-BAR after it if there is one
    Time GetTimeUntilAsked() const;

    /// @return the end of the PPDU that is arriving, or else of the last one for this device
    Time GetRequestEnd() const;

    /// @return whether a PPDU that this device has not asked for has yet to say who it is from
    bool IsIdentifying() const;

    /// @return when a beacon from this station's AP last began to arrive
    Time GetLastBeaconTime() const;

    /// @return whether this device's beacon is on the air
    bool IsSendingBeacon() const;

    /// @return whether this device has begun an exchange or a TXOP that has not ended
    bool IsInOwnExchange() const;

    /// @return whether the other link's transmission blinds this one
    bool IsDeaf() const;

    /// @return the PSDU that the PHY is receiving, if it ends in fillers
    const WifiPsdu* GetPaddedPsdu();

    /// @return whether the link was deafened while receiving the present or the last PSDU
    bool IsLatestPsduSpoiled() const;

    /// @return whether that has cost it the rest of the PSDU
    bool IsLatestPsduLost() const;

    /// @return whether that PSDU is for this device, by its address or as a user of a trigger frame
    bool IsLatestPsduForUs() const;

    /// This device begins an exchange with the peer, which may be a group.
    void NotifyOwnExchange(Mac48Address peer);

    /// It begins one with several stations. They stay its peers until the TXOP ends, since each may
    /// yet be asked for its Block Ack.
    void NotifyOwnExchange(const std::vector<Mac48Address>& stations);

    /// This device answers a poll with an exchange that lasts this long.
    void NotifyAnswering(Time duration);

    /// Its TXOP has ended.
    void NotifyOwnExchangeEnded();

    /// The data PPDU of its exchange goes on the air. An MU-BAR may end `timeToAsk` after it.
    void NotifyDataSent(Time duration, Time timeToAsk = Time{});

    /// Its beacon goes on the air.
    void NotifyBeaconSent(Time duration);

    /// The preamble of a PPDU has been decoded.
    void NotifyReceiving(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector, Time remaining);

    /// A preamble has shown that its PPDU is for others, and the PHY will not decode the rest.
    void NotifyPassedOver(Time end);

    /// This device will not answer the PSDU that it has just decoded.
    void NotifyWithheld();

    /// A PPDU has been decoded.
    void NotifyReceived(const WifiMacHeader& header, const WifiTxVector& txVector);

    /// The other link transmits, which may cost this one the rest of a PSDU.
    void NotifyDeafFor(Time duration, bool losesRest);

  private:
    nstr::Activity Get(Time now, WifiPhyState state) const;
    bool IsReceiving(Time now) const;
    bool IsInterrupted() const;
    bool IsIdentified(Time now) const;
    bool IsForUs(const WifiMpdu& first) const;
    Time GetTimeToAddresses(const WifiMacHeader& first, const WifiTxVector& txVector) const;
    bool IsOnlyNoise(Time now, WifiPhyState state) const;

    const NstrLink& m_link;
    std::optional<Mac48Address> m_ownPeer;
    Time m_ownExchangeEnd;
    std::vector<Mac48Address> m_stations; ///< of the multi-user exchanges in its TXOP
    Time m_dataEnd;
    Time m_askedEnd;
    Time m_beaconEnd;
    Mac48Address m_incomingPeer;
    Time m_incomingEnd;
    bool m_peerSendsAgain{false}; ///< before m_incomingEnd, without deciding anew
    Time m_lastBeacon{Time::Min()};
    Ptr<const WifiPsdu> m_psdu;
    Time m_psduEnd;
    Time m_psduKnown; ///< when its addresses have arrived
    bool m_psduIsForUs{false};
    bool m_isWithheld{false};
    bool m_losesRest{true};
    Time m_requestEnd;
    Time m_passedOverEnd;
    std::optional<bool> m_psduPadded; ///< worked out when first asked
    bool m_psduSpoiled{false};
    Time m_deafEnd;
};

} // namespace ns3

#endif // NSTR_LINK_ACTIVITY_H
