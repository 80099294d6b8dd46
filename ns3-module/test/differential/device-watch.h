// SPDX-License-Identifier: GPL-2.0-only

#ifndef DEVICE_WATCH_H
#define DEVICE_WATCH_H

#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy.h"

namespace ns3
{

/// What one device's trace sources and queues tell. It takes no part in the simulation.
class DeviceWatch
{
  public:
    /// A data PPDU that the device sent.
    struct Ppdu
    {
        Time start;
        Time duration;
        int frequencyMhz;
        AcIndex category;
    };

    /// An ADDBA Request that expired in the queue. ns-3 then blocks that TID's data for good.
    struct LostRequest
    {
        AcIndex category;
        int frequencyMhz;
    };

    /// Counts beacons until `countUntil`, so that runs of different lengths compare.
    DeviceWatch(Ptr<WifiNetDevice> device, Time countFrom, Time countUntil);

    /// Notes which queues are full now, or so long that packets expire.
    void LookAtQueues();

    /// @return whether the queue was full at most of the looks since `since`
    bool WasMostlyFull(AcIndex category, Time since) const;

    /// @return whether the MAC was handed a packet of the flow on this port between those times
    bool WasHanded(uint16_t port, Time after, Time before) const;

    /// Empties the ARP cache, which would remember for 100 s that a host did not answer.
    void ForgetNeighbours() const;

    /// @return whether the device is an AP, or a station that is associated now
    bool IsAssociated() const;

    /**
     * ns-3 settles unacknowledged MPDUs only by a BlockAckReq on the link that carried them. Until
     * then they neither expire nor move, and they keep the Block Ack window shut on every link.
     *
     * @return whether the link on this frequency has such MPDUs, and has sent no data since `since`
     */
    bool HasStrandedData(AcIndex category, int frequencyMhz, Time since) const;

    /**
     * ns-3 waits for the answer even to an ADDBA Request that it never sent, for lack of time in
     * the TXOP. The module repairs that in its own devices.
     *
     * @return whether this is a stock device that has waited for an answer since before `since`
     */
    bool IsStockAndAwaitsAgreement(AcIndex category, Time since) const;

    /**
     * With BaThreshold, ns-3 asks for a Block Ack with its last packet. If that expires first, it
     * does not ask, and the recipient holds back everything behind a lost MPDU.
     *
     * @return whether this is a stock device with data from before `since` still in flight
     */
    bool IsStockAndHasNotAsked(AcIndex category, Time since) const;

    /// @return the longest time so far for which the station has heard no beacon
    Time GetLongestBeaconGap() const;

    uint32_t beacons{0};                   ///< heard from its AP
    Time latestBeacon;                     ///< of those
    uint32_t disassociations{0};           ///< that the station noticed
    std::vector<std::string> warnings;     ///< in which its NstrManager tells of a stall
    bool toldOfStarvation{false};          ///< its NstrManager, likewise
    std::vector<Ppdu> data;                ///< in order of time
    std::vector<LostRequest> lostRequests; ///< the same
    /// In which a stock MAC has dropped an MPDU that it had numbered for an unanswered RTS. The
    /// recipient waits for that number. The module repairs this in its own stations.
    std::set<AcIndex> sequenceGaps;

    /// Where it has sent an ADDBA Request again although that had been granted. The recipient then
    /// sets its window back, and holds all data while it waits for what it has already had.
    std::set<AcIndex> repeatedRequests;

  private:
    void NoteRequest(const WifiMpdu& mpdu);
    void NoteExpiry(AcIndex category, Ptr<const WifiMpdu> mpdu);

    Ptr<WifiNetDevice> m_device;
    Time m_longestBeaconGap;
    std::map<uint32_t, std::set<Time>> m_handed;                     ///< by port
    std::map<AcIndex, std::map<Time, bool>> m_wasFull;               ///< at each look
    std::map<std::pair<Mac48Address, uint8_t>, Time> m_pendingSince; ///< by recipient and TID
    std::set<AcIndex> m_expiring; ///< the queues in which packets have expired since the last look
};

} // namespace ns3

#endif // DEVICE_WATCH_H
