// SPDX-License-Identifier: GPL-2.0-only

#ifndef NETWORK_PLAN_H
#define NETWORK_PLAN_H

#include "ns3/nstime.h"
#include "ns3/qos-utils.h"
#include "ns3/wifi-phy-band.h"
#include "ns3/wifi-standards.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/// One BSS and its traffic, as a user might write it. Whatever it does not name is ns-3's default.
struct NetworkPlan
{
    struct RadioChannel
    {
        WifiPhyBand band;
        int number;
        int widthMhz;
        int centreMhz;
    };

    struct Device
    {
        std::string name;
        bool nstr;                      ///< whether NstrMacHelper makes it, unless the run is stock
        WifiStandard standard;          ///< older than 802.11be only with one channel
        std::vector<RadioChannel> phys; ///< where each PHY starts
        uint8_t firstPhy{0};            ///< of the NSTR pair
        uint8_t secondPhy{1};           ///< the same
        int x{0};                       ///< in metres
        int y{0};                       ///< the same
    };

    /// Sends `burst` packets at once, every `period` on average.
    struct Flow
    {
        std::size_t from;
        std::optional<std::size_t> to; ///< none for a broadcast
        bool tcp;
        AcIndex category;
        uint32_t packetBytes;
        uint32_t burst;
        Time period;
        Time start;
    };

    /// A source that is not Wi-Fi.
    struct Noise
    {
        RadioChannel channel;
        int powerDbm;
        int x;
        Time period;
        double dutyCycle;
        Time start;
        std::optional<Time> stop;
    };

    enum class QueueDisc
    {
        DEFAULT,
        FIFO,
        NONE,
    };

    /// The same seed gives the same plan with any compiler and any ns-3.
    static NetworkPlan Draw(uint64_t seed);

    /// One station that receives one light flow, on which the test tries itself out.
    static NetworkPlan Simplest();

    /// The AP is the first of the devices.
    static constexpr std::size_t AP = 0;

    std::vector<Device> devices;
    std::vector<Flow> flows;
    std::optional<Noise> noise;
    std::map<std::string, std::string> defaults; ///< for Config::SetDefault
    std::string rateManager;
    QueueDisc queueDisc{QueueDisc::DEFAULT};
    Time bestEffortTxop;
    bool scheduler{false}; ///< whether the AP has ns-3's multi-user scheduler
    bool mobileAp{false};  ///< unless the run is stock
    bool fading{false};
    bool spectrum{false}; ///< SpectrumWifiPhy, or else YansWifiPhy
};

/// Prints the plan, one line for each device, flow and setting.
std::ostream& operator<<(std::ostream& stream, const NetworkPlan& plan);

} // namespace ns3

#endif // NETWORK_PLAN_H
