// SPDX-License-Identifier: GPL-2.0-only

#include "planned-air.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/non-communicating-net-device.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/waveform-generator-helper.h"
#include "ns3/waveform-generator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-utils.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3
{

namespace
{

/// The name of each band in ChannelSettings, and its frequencies.
const std::map<WifiPhyBand, std::pair<std::string, FrequencyRange>> BANDS{
    {WIFI_PHY_BAND_2_4GHZ, {"BAND_2_4GHZ", WIFI_SPECTRUM_2_4_GHZ}},
    {WIFI_PHY_BAND_5GHZ, {"BAND_5GHZ", WIFI_SPECTRUM_5_GHZ}},
    {WIFI_PHY_BAND_6GHZ, {"BAND_6GHZ", WIFI_SPECTRUM_6_GHZ}}};

StringValue
ToSettings(const NetworkPlan::RadioChannel& channel)
{
    return "{" + std::to_string(channel.number) + ", " + std::to_string(channel.widthMhz) + ", " +
           BANDS.at(channel.band).first + ", 0}";
}

/// ns-3's Yans helper makes one PHY, so this has one of those for each link.
struct YansLinksHelper : WifiPhyHelper
{
    std::vector<Ptr<WifiPhy>> Create(Ptr<Node> node, Ptr<WifiNetDevice> device) const override
    {
        std::vector<Ptr<WifiPhy>> phys;
        for (const WifiPhyHelper& link : links)
        {
            phys.push_back(link.Create(node, device).front());
        }
        return phys;
    }

    std::list<YansWifiPhyHelper> links;
};

} // namespace

PlannedAir::PlannedAir(const NetworkPlan& plan, int64_t& stream)
{
    const auto loss = CreateObject<LogDistancePropagationLossModel>();
    if (plan.fading)
    {
        loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
    }
    stream += loss->AssignStreams(stream);
    const auto delay = CreateObject<ConstantSpeedPropagationDelayModel>();
    if (!plan.spectrum)
    {
        m_yans = CreateObject<YansWifiChannel>();
        m_yans->SetPropagationLossModel(loss);
        m_yans->SetPropagationDelayModel(delay);
        return;
    }
    for (const auto& [band, description] : BANDS)
    {
        m_spectrum[band] = CreateObject<MultiModelSpectrumChannel>();
        m_spectrum[band]->AddPropagationLossModel(loss);
        m_spectrum[band]->SetPropagationDelayModel(delay);
    }
}

Ptr<Node>
PlannedAir::CreateNodeAt(double x, double y)
{
    const auto node = CreateObject<Node>();
    const auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition({x, y, 0});
    node->AggregateObject(mobility);
    return node;
}

std::unique_ptr<WifiPhyHelper>
PlannedAir::CreatePhyHelper(const std::vector<NetworkPlan::RadioChannel>& channels) const
{
    if (m_yans)
    {
        auto helper = std::make_unique<YansLinksHelper>();
        for (const auto& channel : channels)
        {
            auto& link = helper->links.emplace_back();
            link.SetChannel(m_yans);
            link.Set("ChannelSettings", ToSettings(channel));
        }
        return helper;
    }
    auto helper = std::make_unique<SpectrumWifiPhyHelper>(channels.size());
    for (const auto& [band, air] : m_spectrum)
    {
        helper->AddChannel(air, BANDS.at(band).second);
    }
    for (uint8_t index = 0; const auto& channel : channels)
    {
        helper->Set(index++, "ChannelSettings", ToSettings(channel));
    }
    return helper;
}

void
PlannedAir::AddNoise(const NetworkPlan::Noise& noise) const
{
    const double centre = noise.channel.centreMhz * 1e6;
    const double width = noise.channel.widthMhz * 1e6;
    const Bands span{{centre - width / 2, centre, centre + width / 2}};
    const auto density = Create<SpectrumValue>(Create<SpectrumModel>(span));
    *density = DbmToW(noise.powerDbm) / width;

    WaveformGeneratorHelper helper;
    helper.SetChannel(m_spectrum.at(noise.channel.band));
    helper.SetTxPowerSpectralDensity(density);
    helper.SetPhyAttribute("Period", TimeValue(noise.period));
    helper.SetPhyAttribute("DutyCycle", DoubleValue(noise.dutyCycle));
    const auto device = helper.Install(CreateNodeAt(noise.x, 0)).Get(0);
    const auto generator =
        DynamicCast<NonCommunicatingNetDevice>(device)->GetPhy()->GetObject<WaveformGenerator>();
    Simulator::Schedule(noise.start, &WaveformGenerator::Start, generator);
    if (noise.stop)
    {
        Simulator::Schedule(*noise.stop, &WaveformGenerator::Stop, generator);
    }
}

} // namespace ns3
