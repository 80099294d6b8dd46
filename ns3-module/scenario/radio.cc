// SPDX-License-Identifier: GPL-2.0-only

#include "radio.h"

#include "skimming-phy.h"

#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/interference-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/preamble-detection-model.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-phy.h"

#include <stdexcept>

namespace ns3::scenario
{
namespace
{

/// ns-3's threshold for a Wi-Fi preamble, which is that of IEEE 802.11-2020, 17.3.10.6.
constexpr double PREAMBLE_THRESHOLD_DBM = -82;

/// What the main PHY of an EMLSR station takes to move to the other link.
constexpr uint32_t ROAMING_DELAY_US = 100;

/// A band as ns-3 numbers it, and as its ChannelSettings attribute spells it.
std::pair<WifiPhyBand, std::string>
ToWifiBand(uint32_t bandMhz)
{
    switch (bandMhz)
    {
    case 2400:
        return {WIFI_PHY_BAND_2_4GHZ, "BAND_2_4GHZ"};
    case 5000:
        return {WIFI_PHY_BAND_5GHZ, "BAND_5GHZ"};
    default:
        return {WIFI_PHY_BAND_6GHZ, "BAND_6GHZ"};
    }
}

MHz_u
LowerEdge(const FrequencyChannelInfo& channel)
{
    return channel.frequency - channel.width / 2;
}

MHz_u
UpperEdge(const FrequencyChannelInfo& channel)
{
    return channel.frequency + channel.width / 2;
}

/// ns-3's Yans helper makes one PHY per device. This one makes a PHY on each of several channels.
class MultiLinkYansHelper : public WifiPhyHelper
{
  public:
    MultiLinkYansHelper(std::vector<Ptr<YansWifiChannel>> channels, TypeId phyType)
        : WifiPhyHelper(channels.size()),
          m_channels(std::move(channels))
    {
        for (auto& factory : m_phys)
        {
            factory.SetTypeId(phyType);
        }
        SetErrorRateModel("ns3::TableBasedErrorRateModel");
    }

    std::vector<Ptr<WifiPhy>> Create(Ptr<Node>, Ptr<WifiNetDevice> device) const override
    {
        std::vector<Ptr<WifiPhy>> phys;
        for (std::size_t i = 0; i < m_channels.size(); ++i)
        {
            auto phy = m_phys[i].Create<YansWifiPhy>();
            phy->SetDevice(device);
            phy->SetChannel(m_channels[i]);
            phy->SetInterferenceHelper(CreateObject<InterferenceHelper>());
            phy->SetErrorRateModel(m_errorRateModel[i].Create<ErrorRateModel>());
            phy->SetPreambleDetectionModel(
                m_preambleDetectionModel[i].Create<PreambleDetectionModel>());
            phys.emplace_back(phy);
        }
        return phys;
    }

  private:
    std::vector<Ptr<YansWifiChannel>> m_channels;
};

/// ns-3's Spectrum helper, for a PHY class of our choice.
class TypedSpectrumHelper : public SpectrumWifiPhyHelper
{
  public:
    TypedSpectrumHelper(uint8_t nLinks, TypeId phyType)
        : SpectrumWifiPhyHelper(nLinks)
    {
        for (auto& factory : m_phys)
        {
            factory.SetTypeId(phyType);
        }
    }
};

template <class Phy>
TypeId
PhyType(const nstr::RunPlan& plan)
{
    return plan.shortcuts ? SkimmingPhy<Phy>::GetTypeId() : Phy::GetTypeId();
}

/// The PHYs of an EMLSR station move between its links.
bool
Roams(const nstr::DevicePlan& device)
{
    return device.kind == nstr::DeviceKind::Emlsr;
}

} // namespace

Radio::Radio(const nstr::RunPlan& plan, Ptr<Propagation> propagation)
    : m_plan(plan),
      m_propagation(propagation)
{
    for (const auto& link : plan.links)
    {
        m_media.push_back({FindChannel(link.settings), {}, nullptr, nullptr});
    }
    for (auto& medium : m_media)
    {
        medium.range = FindRange(medium.channel);
        if (!plan.spectrum)
        {
            medium.yans = MakeYansChannel();
            continue;
        }
        medium.spectrum = CreateObject<MultiModelSpectrumChannel>();
        medium.spectrum->AddPropagationLossModel(propagation);
        medium.spectrum->SetAttribute("MaxLossDb", DoubleValue(Propagation::SEALED_LOSS_DB / 2));
        medium.spectrum->SetPropagationDelayModel(
            CreateObject<ConstantSpeedPropagationDelayModel>());
    }
}

/// The first channel that suits `link` and keeps clear of those of the links before it.
FrequencyChannelInfo
Radio::FindChannel(const nstr::LinkSettings& link) const
{
    for (const auto& channel : WifiPhyOperatingChannel::m_frequencyChannels)
    {
        const bool suits = channel.band == ToWifiBand(link.band_mhz).first &&
                           channel.width == link.width_mhz &&
                           channel.type == FrequencyChannelType::OFDM;
        const auto isClearOf = [&channel](const Medium& taken) {
            return LowerEdge(channel) >= UpperEdge(taken.channel) ||
                   UpperEdge(channel) <= LowerEdge(taken.channel);
        };
        if (suits && std::ranges::all_of(m_media, isClearOf))
        {
            return channel;
        }
    }
    throw std::runtime_error("the band has no free channel of " + std::to_string(link.width_mhz) +
                             " MHz for link " + std::to_string(m_media.size()));
}

/// The spectrum around `channel`, up to halfway to the next link on either side.
FrequencyRange
Radio::FindRange(const FrequencyChannelInfo& channel) const
{
    auto range = WHOLE_WIFI_SPECTRUM;
    for (const auto& other : m_media)
    {
        if (other.channel.frequency < channel.frequency)
        {
            const auto border = (UpperEdge(other.channel) + LowerEdge(channel)) / 2;
            range.minFrequency = std::max(range.minFrequency, border);
        }
        else if (other.channel.frequency > channel.frequency)
        {
            const auto border = (UpperEdge(channel) + LowerEdge(other.channel)) / 2;
            range.maxFrequency = std::min(range.maxFrequency, border);
        }
    }
    return range;
}

Ptr<YansWifiChannel>
Radio::MakeYansChannel() const
{
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(m_propagation);
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    return channel;
}

std::unique_ptr<WifiPhyHelper>
Radio::MakePhyHelper(const nstr::DevicePlan& device) const
{
    auto helper = m_plan.spectrum ? MakeSpectrumHelper(device) : MakeYansHelper(device);
    helper->Set("TxPowerStart", DoubleValue(device.tx_power_dbm));
    helper->Set("TxPowerEnd", DoubleValue(device.tx_power_dbm));
    if (m_plan.shortcuts)
    {
        helper->Set("Skims", BooleanValue(m_plan.skims));
    }
    if (device.kind == nstr::DeviceKind::Sld && m_plan.is_log_distance)
    {
        // A real 802.11ax station reads the legacy preamble of an EHT PPDU, and defers. ns-3's
        // takes the PPDU for noise, and needs 20 dB more. There is no other noise here.
        helper->Set("CcaEdThreshold", DoubleValue(PREAMBLE_THRESHOLD_DBM));
    }
    if (Roams(device))
    {
        helper->Set("ChannelSwitchDelay", TimeValue(MicroSeconds(ROAMING_DELAY_US)));
    }
    for (uint8_t phy = 0; phy < device.radios.size(); ++phy)
    {
        const auto& radio = device.radios[phy];
        const auto& link = m_plan.links[radio.link].settings;
        helper->Set(phy,
                    "ChannelSettings",
                    StringValue("{" + std::to_string(m_media[radio.link].channel.number) + ", " +
                                std::to_string(link.width_mhz) + ", " +
                                ToWifiBand(link.band_mhz).second + ", 0}"));
        const UintegerValue antennas(radio.antennas);
        helper->Set(phy, "Antennas", antennas);
        helper->Set(phy, "MaxSupportedTxSpatialStreams", antennas);
        helper->Set(phy, "MaxSupportedRxSpatialStreams", antennas);
    }
    return helper;
}

std::unique_ptr<WifiPhyHelper>
Radio::MakeYansHelper(const nstr::DevicePlan& device) const
{
    std::vector<Ptr<YansWifiChannel>> channels;
    for (const auto& radio : device.radios)
    {
        channels.push_back(m_media[radio.link].yans);
    }
    return std::make_unique<MultiLinkYansHelper>(channels, PhyType<YansWifiPhy>(m_plan));
}

std::unique_ptr<WifiPhyHelper>
Radio::MakeSpectrumHelper(const nstr::DevicePlan& device) const
{
    auto helper = std::make_unique<TypedSpectrumHelper>(device.radios.size(),
                                                        PhyType<SpectrumWifiPhy>(m_plan));
    for (uint8_t phy = 0; phy < device.radios.size(); ++phy)
    {
        const auto& medium = m_media[device.radios[phy].link];
        helper->AddChannel(medium.spectrum, medium.range);
        if (!Roams(device))
        {
            helper->AddPhyToFreqRangeMapping(phy, medium.range);
        }
    }
    return helper;
}

void
Radio::LeaveOutUnnoticed(const NetDeviceContainer& devices) const
{
    struct Listener
    {
        std::size_t device;
        Ptr<YansWifiPhy> phy;
    };

    std::vector<std::vector<Listener>> byLink(m_media.size());
    for (std::size_t device = 0; device < devices.GetN(); ++device)
    {
        const auto& phys = StaticCast<WifiNetDevice>(devices.Get(device))->GetPhys();
        for (std::size_t phy = 0; phy < phys.size(); ++phy)
        {
            byLink[m_plan.devices[device].radios[phy].link].push_back(
                {device, StaticCast<YansWifiPhy>(phys[phy])});
        }
    }
    // A PHY uses its channel object only to send, so each can have one with its own listeners.
    for (const auto& listeners : byLink)
    {
        for (const auto& sender : listeners)
        {
            const auto mayNotice = [&](const Listener& listener) {
                return m_plan.devices[sender.device].paths[listener.device].may_be_noticed;
            };
            if (std::ranges::all_of(listeners, mayNotice))
            {
                continue;
            }
            const auto own = MakeYansChannel();
            sender.phy->SetChannel(own);
            for (const auto& listener : listeners)
            {
                if (listener.phy != sender.phy && mayNotice(listener))
                {
                    own->Add(listener.phy);
                }
            }
        }
    }
}

} // namespace ns3::scenario
