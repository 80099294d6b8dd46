// SPDX-License-Identifier: GPL-2.0-only

#include "radio.h"

#include "skimming-phy.h"

#include "ns3/double.h"
#include "ns3/error-rate-model.h"
#include "ns3/interference-helper.h"
#include "ns3/llc-snap-header.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/preamble-detection-model.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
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

// Within 10 m every device hears every other at one power, strong enough for any MCS. So a
// collision spares no frame and nothing else loses one, which is what the models assume.
constexpr double FLAT_DISTANCE_M = 10;
constexpr double FLAT_LOSS_DB = 66.7; ///< free space over that distance at 5.15 GHz
constexpr double LOSS_EXPONENT = 3;
constexpr double TX_POWER_DBM = 30;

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

/// The first channel that suits `link` and keeps clear of `taken`.
FrequencyChannelInfo
FindChannel(const nstr::LinkSettings& link, const std::optional<FrequencyChannelInfo>& taken)
{
    for (const auto& channel : WifiPhyOperatingChannel::m_frequencyChannels)
    {
        const bool suits = channel.band == ToWifiBand(link.band_mhz).first &&
                           channel.width == link.width_mhz &&
                           channel.type == FrequencyChannelType::OFDM;
        if (suits && (!taken || LowerEdge(channel) >= UpperEdge(*taken) ||
                      UpperEdge(channel) <= LowerEdge(*taken)))
        {
            return channel;
        }
    }
    throw std::runtime_error("the band has no free channel of " + std::to_string(link.width_mhz) +
                             " MHz for the second link");
}

Ptr<PropagationLossModel>
MakeLossModel()
{
    auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetReference(FLAT_DISTANCE_M, FLAT_LOSS_DB);
    loss->SetPathLossExponent(LOSS_EXPONENT);
    return loss;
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

/// ns-3's ASCII trace lists what every PHY receives, so it needs them to receive everything.
bool
Skims(const nstr::RunPlan& plan)
{
    return plan.shortcuts && !plan.ascii;
}

template <class Phy>
TypeId
PhyType(const nstr::RunPlan& plan)
{
    return Skims(plan) ? SkimmingPhy<Phy>::GetTypeId() : Phy::GetTypeId();
}

} // namespace

Radio::Radio(const nstr::RunPlan& plan)
    : m_plan(plan)
{
    m_media[0].channel = FindChannel(plan.links[0], std::nullopt);
    m_media[1].channel = FindChannel(plan.links[1], m_media[0].channel);

    const bool firstIsLower = m_media[0].channel.frequency < m_media[1].channel.frequency;
    auto& lower = m_media[firstIsLower ? 0 : 1];
    auto& upper = m_media[firstIsLower ? 1 : 0];
    const auto border = (UpperEdge(lower.channel) + LowerEdge(upper.channel)) / 2;
    lower.range = {WHOLE_WIFI_SPECTRUM.minFrequency, border};
    upper.range = {border, WHOLE_WIFI_SPECTRUM.maxFrequency};

    for (auto& medium : m_media)
    {
        const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
        if (plan.spectrum)
        {
            medium.spectrum = CreateObject<MultiModelSpectrumChannel>();
            medium.spectrum->AddPropagationLossModel(MakeLossModel());
            medium.spectrum->SetPropagationDelayModel(delay);
        }
        else
        {
            medium.yans = CreateObject<YansWifiChannel>();
            medium.yans->SetPropagationLossModel(MakeLossModel());
            medium.yans->SetPropagationDelayModel(delay);
        }
    }
}

std::unique_ptr<WifiPhyHelper>
Radio::MakePhyHelper(const std::vector<uint8_t>& links, bool roaming) const
{
    auto helper = m_plan.spectrum ? MakeSpectrumHelper(links, roaming) : MakeYansHelper(links);
    helper->Set("TxPowerStart", DoubleValue(TX_POWER_DBM));
    helper->Set("TxPowerEnd", DoubleValue(TX_POWER_DBM));
    if (Skims(m_plan))
    {
        helper->Set("PacketBytes", UintegerValue(m_plan.payload_bytes + LLC_SNAP_HEADER_LENGTH));
    }
    if (roaming)
    {
        helper->Set("ChannelSwitchDelay", TimeValue(MicroSeconds(ROAMING_DELAY_US)));
    }
    for (uint8_t phy = 0; phy < links.size(); ++phy)
    {
        const auto& link = m_plan.links[links[phy]];
        helper->Set(phy,
                    "ChannelSettings",
                    StringValue("{" + std::to_string(m_media[links[phy]].channel.number) + ", " +
                                std::to_string(link.width_mhz) + ", " +
                                ToWifiBand(link.band_mhz).second + ", 0}"));
        const UintegerValue streams(
            roaming ? std::max(m_plan.links[0].streams, m_plan.links[1].streams) : link.streams);
        helper->Set(phy, "Antennas", streams);
        helper->Set(phy, "MaxSupportedTxSpatialStreams", streams);
        helper->Set(phy, "MaxSupportedRxSpatialStreams", streams);
    }
    return helper;
}

std::unique_ptr<WifiPhyHelper>
Radio::MakeYansHelper(const std::vector<uint8_t>& links) const
{
    std::vector<Ptr<YansWifiChannel>> channels;
    for (const auto link : links)
    {
        channels.push_back(m_media[link].yans);
    }
    return std::make_unique<MultiLinkYansHelper>(channels, PhyType<YansWifiPhy>(m_plan));
}

std::unique_ptr<WifiPhyHelper>
Radio::MakeSpectrumHelper(const std::vector<uint8_t>& links, bool roaming) const
{
    auto helper =
        std::make_unique<TypedSpectrumHelper>(links.size(), PhyType<SpectrumWifiPhy>(m_plan));
    for (uint8_t phy = 0; phy < links.size(); ++phy)
    {
        const auto& medium = m_media[links[phy]];
        helper->AddChannel(medium.spectrum, medium.range);
        if (!roaming)
        {
            helper->AddPhyToFreqRangeMapping(phy, medium.range);
        }
    }
    return helper;
}

} // namespace ns3::scenario
