// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_USER_NETWORK_H
#define NSTR_USER_NETWORK_H

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/wifi-net-device.h"

#include <functional>
#include <set>

namespace ns3
{

/// A multi-link network made of ns-3's stock helpers, as a user would write it, with IP on top.
class NstrUserNetwork
{
  public:
    /// A data PPDU that was on the air.
    struct Ppdu
    {
        Ptr<WifiNetDevice> sender;
        Mac48Address receiver;
        uint8_t phy;
        Time start;
        Time end;
        std::string mode;
    };

    /// How the data PPDUs that overlap on two links lie against each other.
    struct Overlaps
    {
        uint32_t count{0};
        Time worstStartGap;
        Time worstEndGap;
    };

    /// When every station that was there from the start has associated.
    static Time Joined()
    {
        return MilliSeconds(300);
    }

    static constexpr uint32_t PACKET_BYTES = 1000;
    /// The PHY rate of one link, unless the test changes the station manager.
    static constexpr double LINK_MBPS = 34.4;

    /// The links are 20 MHz wide and at 5, 6 and 2.4 GHz, in that order.
    explicit NstrUserNetwork(uint8_t nLinks = 2, bool hasPathLoss = true);
    ~NstrUserNetwork();

    /// Adds an AP, with `macHelper` if one is given and with `mac` otherwise.
    Ptr<WifiNetDevice> AddAp(const std::string& ssid, double x, WifiMacHelper* macHelper = nullptr);

    /// Adds a station likewise. It moves along the x axis at `speed` m/s.
    Ptr<WifiNetDevice> AddStation(const std::string& ssid,
                                  double x,
                                  double speed = 0,
                                  WifiMacHelper* macHelper = nullptr);

    /// An AP and one station.
    struct Pair
    {
        Ptr<WifiNetDevice> ap;
        Ptr<WifiNetDevice> station;
    };

    /// Adds an AP and a station close to it, and calls Join().
    Pair AddJoinedPair();

    /// Simulates until Joined(), and fills the ARP caches.
    static void Join();

    /// Has the ARP caches filled after `delay`. ARP drops packets while it waits, and forgets all
    /// when a station associates.
    static void FillArpCachesAfter(Time delay);

    /// Offers UDP traffic, from `start` to `stop` counted from now. @return the receiver
    Ptr<PacketSink> SendUdp(Ptr<NetDevice> from,
                            Ptr<NetDevice> to,
                            double mbps,
                            Time start,
                            Time stop);

    /// Offers UDP broadcasts likewise. @return the receiver at `to`
    Ptr<PacketSink> Broadcast(Ptr<NetDevice> from,
                              Ptr<NetDevice> to,
                              double mbps,
                              Time start,
                              Time stop);

    /// Gives the devices added from now on a link in each of these bands, by their place above.
    void UseBands(const std::vector<uint8_t>& bands);

    /// Fills the channel of a band with noise that is not Wi-Fi, for a share of each millisecond.
    void Jam(uint8_t band, double dutyCycle);

    /// Sends `bytes` over TCP. @return the receiver
    Ptr<PacketSink> SendTcp(Ptr<NetDevice> from, Ptr<NetDevice> to, uint64_t bytes, Time start);

    /// Simulates for `duration` more.
    static void Run(Time duration);

    /// @return the overlaps of what `station` sent on two of its PHYs
    Overlaps GetUplinkOverlaps(Ptr<WifiNetDevice> station,
                               uint8_t one = 0,
                               uint8_t other = 1) const;

    /// @return the overlaps of what was sent to `station` on two of its AP's PHYs
    Overlaps GetDownlinkOverlaps(Ptr<WifiNetDevice> station,
                                 uint8_t one = 0,
                                 uint8_t other = 1) const;

    /// @return the modes in which `device` has sent data
    std::set<std::string> GetModes(Ptr<WifiNetDevice> device) const;

    WifiHelper wifi;   ///< for the devices added from now on
    NstrMacHelper mac; ///< the same

  private:
    Ptr<WifiNetDevice> Add(const WifiMacHelper& macHelper, double x, double speed);
    static void Offer(Ptr<NetDevice> from,
                      const Address& address,
                      double mbps,
                      Time start,
                      Time stop);
    Ptr<PacketSink> Listen(const std::string& protocol, Ptr<NetDevice> device, Address& address);
    Overlaps GetOverlaps(std::function<bool(const Ppdu&)> counts, uint8_t one, uint8_t other) const;

    std::array<Ptr<SpectrumChannel>, 3> m_air;
    SpectrumWifiPhyHelper m_phy;
    InternetStackHelper m_internet;
    Ipv4AddressHelper m_addresses;
    uint16_t m_nextPort{5000};
    int64_t m_nextStream{1};
    std::vector<Ppdu> m_ppdus;
};

} // namespace ns3

#endif // NSTR_USER_NETWORK_H
