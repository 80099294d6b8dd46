// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_LINK_ACTIVITY_H
#define NSTR_LINK_ACTIVITY_H

#include "ns3/nstime.h"
#include "ns3/wifi-phy-state.h"
#include "ns3/wifi-psdu.h"

#include <optional>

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

    /// A peer that sends on this link, or is about to.
    struct PeerTurn
    {
        Mac48Address peer; ///< its address on the link
        Time from;         ///< it is silent until then
        Time until;        ///< it will have stopped by then, unless it decides anew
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

    /// @return who is sending on the link or has been asked to, as far as that is known
    std::optional<PeerTurn> GetPeerTurn() const;

    /// @return whether a preamble is under way that this device has not asked for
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

    /// This device begins an exchange with the peer, which may be a group.
    void NotifyOwnExchange(Mac48Address peer);

    /// This device answers a poll with an exchange that lasts this long.
    void NotifyAnswering(Time duration);

    /// Its TXOP has ended.
    void NotifyOwnExchangeEnded();

    /// The data PPDU of its exchange goes on the air.
    void NotifyDataSent(Time duration);

    /// Its beacon goes on the air.
    void NotifyBeaconSent(Time duration);

    /// The preamble of a PPDU has been decoded.
    void NotifyReceiving(Ptr<const WifiPsdu> psdu, Time remaining);

    /// A PPDU has been decoded.
    void NotifyReceived(const WifiMacHeader& header);

    /// The other link transmits.
    void NotifyDeafFor(Time duration);

  private:
    nstr::Activity Get(Time now, WifiPhyState state) const;
    bool IsReceiving(Time now) const;
    bool IsLatestPsduForUs() const;
    bool IsOnlyNoise(Time now, WifiPhyState state) const;

    const NstrLink& m_link;
    std::optional<Mac48Address> m_ownPeer;
    Time m_ownExchangeEnd;
    Time m_dataEnd;
    Time m_beaconEnd;
    Mac48Address m_incomingPeer;
    Time m_incomingEnd;
    bool m_peerSendsAgain{false}; ///< before m_incomingEnd, without deciding anew
    Time m_lastBeacon{Time::Min()};
    Ptr<const WifiPsdu> m_psdu;
    Time m_psduEnd;
    std::optional<bool> m_psduPadded; ///< worked out when first asked
    bool m_psduSpoiled{false};
    Time m_deafEnd;
};

} // namespace ns3

#endif // NSTR_LINK_ACTIVITY_H
