// SPDX-License-Identifier: GPL-2.0-only

#include "network-plan.h"

#include <algorithm>
#include <random>

namespace ns3
{

namespace
{

using RadioChannel = NetworkPlan::RadioChannel;

/// The standard fixes this engine's output, but not that of its distributions or of std::shuffle.
class Dice
{
  public:
    explicit Dice(uint64_t seed)
        : m_engine(seed)
    {
    }

    int Between(int lowest, int highest)
    {
        return lowest + m_engine() % (highest - lowest + 1);
    }

    bool Percent(int chance)
    {
        return Between(1, 100) <= chance;
    }

    /// Repeat a choice to make it likelier.
    template <class T>
    T Among(std::initializer_list<T> choices)
    {
        return choices.begin()[Between(0, choices.size() - 1)];
    }

    template <class T>
    std::vector<T> Shuffled(std::vector<T> items)
    {
        for (std::size_t count = items.size(); count > 1; --count)
        {
            std::swap(items[count - 1], items[Between(0, count - 1)]);
        }
        return items;
    }

  private:
    std::mt19937_64 m_engine;
};

/// @return one channel at 2.4 GHz, two at 5 GHz and one at 6 GHz
std::vector<RadioChannel>
DrawChannels(Dice& dice, int widestMhz)
{
    const auto from = [&](WifiPhyBand band, int lowestNumber, int baseMhz) {
        const int width = std::min(widestMhz, dice.Among({20, 20, 20, 40, 40, 80, 80, 160}));
        const int number = lowestNumber + (width - 20) / 10;
        return RadioChannel{band, number, width, baseMhz + 5 * number};
    };
    return {{WIFI_PHY_BAND_2_4GHZ, 6, 20, 2437},
            from(WIFI_PHY_BAND_5GHZ, 36, 5000),
            from(WIFI_PHY_BAND_5GHZ, 100, 5000),
            from(WIFI_PHY_BAND_6GHZ, 1, 5950)};
}

/// @return `count` channels, of which at least one is the AP's
std::vector<RadioChannel>
DrawStationChannels(Dice& dice, std::vector<RadioChannel> channels, int apLinks, int count)
{
    // The AP's come first, so that most stations have the same as it, or a part, or more.
    if (dice.Percent(35))
    {
        std::swap(channels[0], channels[dice.Between(0, apLinks - 1)]);
        const auto others = dice.Shuffled<RadioChannel>({channels.begin() + 1, channels.end()});
        std::ranges::copy(others, channels.begin() + 1);
    }
    channels.resize(count);
    return dice.Percent(30) ? dice.Shuffled(channels) : channels;
}

/// Leaves out what an 802.11be AP of ns-3's cannot serve even without nstr.
WifiStandard
DrawLegacyStandard(Dice& dice, const NetworkPlan& plan, WifiPhyBand band)
{
    const bool hasAmsdus = plan.defaults.contains("ns3::WifiMac::BE_MaxAmsduSize") ||
                           plan.defaults.contains("ns3::WifiMac::VI_MaxAmsduSize");
    if (band == WIFI_PHY_BAND_2_4GHZ && hasAmsdus)
    {
        return WIFI_STANDARD_80211be;
    }
    if (band == WIFI_PHY_BAND_5GHZ && plan.rateManager == "Ideal")
    {
        return dice.Among({WIFI_STANDARD_80211ac, WIFI_STANDARD_80211ax});
    }
    return dice.Among({WIFI_STANDARD_80211ax, WIFI_STANDARD_80211be});
}

void
DrawDevices(Dice& dice, NetworkPlan& plan, bool saturated)
{
    // SpectrumWifiPhy's cost grows with the width.
    const int widestMhz = saturated ? 20 : plan.spectrum ? dice.Among({20, 20, 20, 40}) : 160;
    const auto channels = dice.Shuffled(DrawChannels(dice, widestMhz));
    const int apLinks = dice.Among({1, 2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 3});
    const std::vector apChannels(channels.begin(), channels.begin() + apLinks);
    plan.devices.push_back({"ap", true, WIFI_STANDARD_80211be, apChannels});

    // Beyond some 25 m, stations on opposite sides of the AP are hidden from each other.
    const int reach =
        (saturated || plan.rateManager != "ConstantRate") && dice.Percent(30) ? 22 : 6;
    const auto add = [&](const std::string& kind, WifiStandard standard, const auto& phys) {
        auto& device = plan.devices.emplace_back(kind + std::to_string(plan.devices.size()),
                                                 kind == "nstr",
                                                 standard,
                                                 phys);
        device.x = dice.Between(-reach, reach);
        device.y = dice.Between(1, reach);
    };
    const auto addMultiLink = [&](const std::string& kind) {
        const int links = dice.Among({2, 2, 2, 3});
        add(kind, WIFI_STANDARD_80211be, DrawStationChannels(dice, channels, apLinks, links));
        auto& device = plan.devices.back();
        device.firstPhy = dice.Between(0, links - 1);
        device.secondPhy = (device.firstPhy + dice.Between(1, links - 1)) % links;
    };
    for (int left = dice.Among({1, 1, 1, 2, 2, 3}); left > 0; --left)
    {
        addMultiLink("nstr");
    }
    if (dice.Percent(25))
    {
        addMultiLink("str");
    }
    for (int left = dice.Among({0, 0, 0, 1, 1, 2}); left > 0; --left)
    {
        const auto channel = apChannels[dice.Between(0, apLinks - 1)];
        add("legacy", DrawLegacyStandard(dice, plan, channel.band), std::vector{channel});
    }
}

void
DrawSettings(Dice& dice, NetworkPlan& plan)
{
    const auto maybe =
        [&](int percent, const char* name, std::initializer_list<const char*> values) {
            if (dice.Percent(percent))
            {
                plan.defaults[std::string("ns3::") + name] = dice.Among(values);
            }
        };
    maybe(50, "WifiMac::MpduBufferSize", {"256", "256", "1024"});
    maybe(35, "WifiMac::BE_MaxAmpduSize", {"0", "8000", "1500000"});
    maybe(30, "WifiMac::BE_MaxAmsduSize", {"3839", "7935"});
    maybe(30, "WifiMac::VI_MaxAmsduSize", {"3839", "7935"});
    maybe(30, "WifiMac::VO_MaxAmpduSize", {"65535"});
    maybe(35, "WifiMacQueue::MaxSize", {"30p", "100p", "2000p"});
    maybe(20, "WifiMacQueue::MaxDelay", {"20ms", "100ms"});
    maybe(30, "WifiRemoteStationManager::RtsCtsThreshold", {"0", "1000"});
    maybe(15, "QosTxop::UseExplicitBarAfterMissedBlockAck", {"false"});
    maybe(15, "StaWifiMac::ActiveProbing", {"true"});
    maybe(50, "HeConfiguration::GuardInterval", {"800ns", "800ns", "1600ns"});
    // Otherwise a station retunes its spare PHYs to the AP's other links.
    maybe(40, "WifiPhy::FixedPhyBand", {"true"});
    if (plan.rateManager == "MinstrelHt")
    {
        // It keeps the tables of the band in which its PHY started, and may abort in another.
        plan.defaults["ns3::WifiPhy::FixedPhyBand"] = "true";
    }

    using enum NetworkPlan::QueueDisc;
    plan.queueDisc = dice.Among({DEFAULT, DEFAULT, DEFAULT, FIFO, NONE});
    plan.bestEffortTxop = MicroSeconds(dice.Among({0, 0, 0, 0, 2528, 5440}));
    plan.fading = dice.Percent(25);
}

void
DrawConstantRates(Dice& dice, NetworkPlan& plan, bool saturated)
{
    const bool allEht = std::ranges::all_of(plan.devices, [](const auto& device) {
        return device.standard == WIFI_STANDARD_80211be;
    });
    const std::string family = allEht ? "EhtMcs" : "HeMcs";
    plan.defaults["ns3::ConstantRateWifiManager::DataMode"] =
        family + std::to_string(saturated ? 0 : dice.Between(1, 9));
    // The default does not exist at 2.4 GHz, which a user finds out only by turning RTS on.
    if (plan.defaults.contains("ns3::WifiRemoteStationManager::RtsCtsThreshold") ||
        dice.Percent(50))
    {
        plan.defaults["ns3::ConstantRateWifiManager::ControlMode"] = family + "0";
    }
}

NetworkPlan::Flow&
AddLightFlow(Dice& dice, NetworkPlan& plan, std::size_t from, std::optional<std::size_t> to)
{
    return plan.flows.emplace_back(
        NetworkPlan::Flow{.from = from,
                          .to = to,
                          .tcp = false,
                          .category = dice.Among({AC_BE, AC_BE, AC_BE, AC_BE, AC_BK, AC_VI, AC_VO}),
                          .packetBytes = dice.Among({60U, 200U, 700U, 1400U, 1400U}),
                          .burst = 1,
                          .period = MilliSeconds(dice.Between(30, 70)),
                          .start = MilliSeconds(dice.Between(200, 300))});
}

/// Offers a fifth more than the PHYs of the flow's station can carry at MCS 0 and 20 MHz.
void
Saturate(Dice& dice, NetworkPlan::Flow& flow, std::size_t links)
{
    constexpr double LINK_MBPS = 8.6;
    // A higher category would starve the others by design. A full AC_BE queue drops ARP packets
    // by chance, with or without nstr, so it fills only once every flow has asked.
    flow.category = dice.Among({AC_BE, AC_BE, AC_BK});
    if (flow.category == AC_BE)
    {
        flow.start = MilliSeconds(330);
    }
    flow.packetBytes = 1400;
    flow.burst = 8;
    flow.period = MicroSeconds(flow.burst * flow.packetBytes * 8 / (1.2 * LINK_MBPS * links));
}

void
DrawFlows(Dice& dice, NetworkPlan& plan, bool saturated)
{
    constexpr auto AP = NetworkPlan::AP;
    const int stations = plan.devices.size() - 1;
    // What the AP relays passes by its queue disc, and so finds no room in a full queue.
    const auto isRelayed = [&] { return !saturated && dice.Percent(20); };
    for (int station = 1; station <= stations; ++station)
    {
        const int directions = dice.Among({1, 1, 2, 3, 3});
        if (directions & 1)
        {
            const int peer = isRelayed() ? dice.Between(1, stations) : AP;
            AddLightFlow(dice, plan, station, peer == station ? AP : peer);
        }
        if (directions & 2)
        {
            AddLightFlow(dice, plan, AP, station);
        }
    }

    // Packets cost CPU time, so only one or two flows are heavy. At a high rate these come in
    // bursts, which fill A-MPDUs and queues for a moment.
    const int heavy = dice.Between(1, 2);
    for (int count = 0; count < heavy; ++count)
    {
        auto& flow = plan.flows[dice.Between(0, plan.flows.size() - 1)];
        if (saturated)
        {
            const auto& station = plan.devices[flow.from == AP ? *flow.to : flow.from];
            Saturate(dice, flow, std::min(station.phys.size(), plan.devices[AP].phys.size()));
            continue;
        }
        flow.tcp = dice.Percent(30);
        flow.burst = dice.Between(5, flow.tcp ? 20 : 80 / heavy);
        flow.period = MilliSeconds(dice.Between(80, 120));
    }

    if (dice.Percent(50))
    {
        const int sender = isRelayed() ? dice.Between(1, stations) : AP;
        AddLightFlow(dice, plan, sender, std::nullopt).packetBytes = 200;
    }
}

NetworkPlan::Noise
DrawNoise(Dice& dice, const std::vector<RadioChannel>& channels)
{
    NetworkPlan::Noise noise{.channel = channels[dice.Between(0, channels.size() - 1)],
                             .powerDbm = dice.Among({-10, 10, 20, 20}),
                             .x = dice.Between(-5, 5),
                             .period = MilliSeconds(dice.Among({5, 20})),
                             .dutyCycle = dice.Among({1.0, 1.0, 1.0, 0.5, 0.2}),
                             .start = MicroSeconds(dice.Between(150'000, 500'000)),
                             .stop = std::nullopt};
    if (dice.Percent(20))
    {
        noise.stop = noise.start + MilliSeconds(dice.Between(50, 300));
    }
    return noise;
}

/// Multi-user transmissions, other acknowledgments and rates, and the optional NSTR rules.
void
DrawExtras(Dice& dice, NetworkPlan& plan, bool saturated)
{
    const auto maybe =
        [&](int percent, const char* name, std::initializer_list<const char*> values) {
            if (dice.Percent(percent))
            {
                plan.defaults[std::string("ns3::") + name] = dice.Among(values);
            }
        };
    maybe(10, "WifiDefaultAckManager::BaThreshold", {"0.3", "1"});
    maybe(5, "WifiDefaultAckManager::UseExplicitBar", {"true"});
    maybe(15, "NstrStationManager::MediumSyncRenewsAttempts", {"false"});
    maybe(15, "NstrStationManager::LosesRestOfPpdu", {"false"});

    const auto allPhys = [&](auto isSo) {
        return std::ranges::all_of(plan.devices, [&](const auto& device) {
            return std::ranges::all_of(device.phys, isSo);
        });
    };
    const auto& apPhys = plan.devices[NetworkPlan::AP].phys;
    const auto hasApsLinks = [&](const auto& device) {
        constexpr auto CENTRE = &RadioChannel::centreMhz;
        return device.nstr && std::ranges::equal(device.phys, apPhys, {}, CENTRE, CENTRE);
    };
    // ns-3's scheduler takes the MCS of a station's rate, which the other managers may not have.
    const bool hasMcs = plan.rateManager == "ConstantRate";
    if (plan.spectrum && hasMcs && dice.Percent(70))
    {
        plan.scheduler = true;
        maybe(70,
              "WifiDefaultAckManager::DlMuAckSequenceType",
              {"DL_MU_TF_MU_BAR", "DL_MU_AGGREGATE_TF"});
        maybe(30, "RrMultiUserScheduler::EnableUlOfdma", {"false"});
        maybe(50, "RrMultiUserScheduler::EnableBsrp", {"false"});
        maybe(50, "MultiUserScheduler::AccessReqInterval", {"5ms", "20ms"});
        maybe(25, "WifiDefaultProtectionManager::EnableMuRts", {"true"});
        maybe(40, "QosFrameExchangeManager::SetQueueSize", {"true"});
        // The default does not exist at 2.4 GHz, and trigger frames use it.
        plan.defaults.try_emplace("ns3::ConstantRateWifiManager::ControlMode", "HeMcs0");
    }
    else if (apPhys.size() == 2 && std::ranges::all_of(plan.devices, hasApsLinks) &&
             dice.Percent(40))
    {
        plan.mobileAp = true;
    }
    else if (plan.spectrum && dice.Percent(30))
    {
        plan.defaults["ns3::NstrStationManager::AssistedRecovery"] = "true";
        plan.defaults.try_emplace("ns3::ConstantRateWifiManager::ControlMode", "HeMcs0");
    }
    else if (hasMcs && allPhys([](auto phy) { return phy.band != WIFI_PHY_BAND_2_4GHZ; }))
    {
        const auto rate = saturated ? "OfdmRate6Mbps" : "OfdmRate24Mbps";
        maybe(40, "ConstantRateWifiManager::DataMode", {rate});
    }
}

std::ostream&
operator<<(std::ostream& stream, const RadioChannel& channel)
{
    return stream << channel.centreMhz << '/' << channel.widthMhz;
}

} // namespace

NetworkPlan
NetworkPlan::Draw(uint64_t seed)
{
    Dice dice(seed);
    NetworkPlan plan;
    // Only the lowest rate can be saturated at little cost.
    const bool saturated = dice.Percent(25);
    plan.rateManager = saturated || dice.Percent(45) ? "ConstantRate"
                       : dice.Percent(10)            ? "MinstrelHt"
                                                     : dice.Among({"Ideal", "ThompsonSampling"});
    // Only SpectrumWifiPhy hears noise, but it costs several times as much.
    plan.spectrum = dice.Percent(saturated ? 10 : 40);
    DrawSettings(dice, plan);
    DrawDevices(dice, plan, saturated);
    DrawFlows(dice, plan, saturated);
    if (plan.rateManager == "ConstantRate")
    {
        DrawConstantRates(dice, plan, saturated);
    }
    if (plan.spectrum && dice.Percent(70))
    {
        plan.noise = DrawNoise(dice, plan.devices[AP].phys);
    }
    DrawExtras(dice, plan, saturated);
    return plan;
}

NetworkPlan
NetworkPlan::Simplest()
{
    const std::vector<RadioChannel> phys{{WIFI_PHY_BAND_5GHZ, 36, 20, 5180},
                                         {WIFI_PHY_BAND_6GHZ, 1, 20, 5955}};
    NetworkPlan plan;
    plan.devices = {{"ap", true, WIFI_STANDARD_80211be, phys},
                    {"nstr1", true, WIFI_STANDARD_80211be, phys}};
    plan.flows = {{AP, 1, false, AC_BE, 200, 1, MilliSeconds(50), MilliSeconds(200)}};
    plan.rateManager = "Ideal";
    return plan;
}

std::ostream&
operator<<(std::ostream& stream, const NetworkPlan& plan)
{
    for (const auto& device : plan.devices)
    {
        stream << device.name << ": " << device.standard << " at (" << device.x << ", " << device.y
               << ") m on";
        for (const auto& channel : device.phys)
        {
            stream << ' ' << channel;
        }
        stream << " MHz";
        if (device.nstr && device.phys.size() > 2 && &device != &plan.devices[NetworkPlan::AP])
        {
            stream << ", PHYs " << +device.firstPhy << " and " << +device.secondPhy << " paired";
        }
        stream << '\n';
    }
    for (std::size_t index = 0; const auto& flow : plan.flows)
    {
        stream << "flow " << index++ << ": " << plan.devices[flow.from].name << " to "
               << (flow.to ? plan.devices[*flow.to].name : "all")
               << (flow.tcp ? ", TCP " : ", UDP ") << flow.category << ", " << flow.burst << " x "
               << flow.packetBytes << " B every " << flow.period.GetSeconds() << " s from "
               << flow.start.GetSeconds() << " s\n";
    }
    if (const auto& noise = plan.noise)
    {
        stream << "noise: " << noise->powerDbm << " dBm at (" << noise->x << ", 0) m on "
               << noise->channel << " MHz, " << noise->dutyCycle << " of every "
               << noise->period.GetSeconds() << " s from " << noise->start.GetSeconds();
        if (noise->stop)
        {
            stream << " to " << noise->stop->GetSeconds();
        }
        stream << " s\n";
    }
    constexpr std::array QUEUE_DISCS{"default", "FIFO", "no"};
    stream << (plan.spectrum ? "Spectrum" : "Yans") << "WifiPhy, " << plan.rateManager
           << "WifiManager, " << QUEUE_DISCS[static_cast<int>(plan.queueDisc)]
           << " queue discs, AC_BE TXOP limit " << plan.bestEffortTxop.GetMicroSeconds() << " us"
           << (plan.scheduler ? ", multi-user scheduler" : "")
           << (plan.mobileAp ? ", mobile AP" : "") << (plan.fading ? ", Nakagami fading\n" : "\n");
    for (const auto& [name, value] : plan.defaults)
    {
        stream << name << '=' << value << '\n';
    }
    return stream;
}

} // namespace ns3
