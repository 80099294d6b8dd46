// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-predictor.h"

#include "ns3/nstr-bridge.h"
#include "ns3/nstr-error.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Each band, and the frequency in MHz by which the core knows it.
constexpr std::pair<WifiPhyBand, uint32_t> BANDS[] = {{WIFI_PHY_BAND_2_4GHZ, 2400},
                                                      {WIFI_PHY_BAND_5GHZ, 5000},
                                                      {WIFI_PHY_BAND_6GHZ, 6000}};

NstrPredictor::Link
FromCore(const nstr::LinkSettings& link)
{
    return {std::ranges::find(BANDS, link.band_mhz, [](auto band) { return band.second; })->first,
            link.width_mhz,
            link.mcs,
            link.streams,
            NanoSeconds(link.gi_ns),
            link.cw_min,
            link.cw_max,
            link.sld};
}

nstr::LinkSettings
ToCore(const NstrPredictor::Link& link)
{
    const auto known = std::ranges::find(BANDS, link.band, [](auto band) { return band.first; });
    const auto giNs = std::clamp<int64_t>(link.guardInterval.GetNanoSeconds(), 0, UINT32_MAX);
    return {known == std::end(BANDS) ? 0 : known->second,
            link.widthMhz,
            link.mcs,
            link.streams,
            static_cast<uint32_t>(giNs),
            link.cwMin,
            link.cwMax,
            link.legacyStations};
}

std::optional<NstrPredictor::Figures>
FromCore(const nstr::ClassFigures& figures)
{
    if (figures.stations == 0)
    {
        return std::nullopt;
    }
    return NstrPredictor::Figures{figures.uplink_mbps,
                                  figures.downlink_mbps,
                                  figures.attempt_probability,
                                  figures.collision_probability};
}

} // namespace

NstrPredictor::NstrPredictor()
{
    const auto defaults = nstr::default_model_scenario();
    links = {FromCore(defaults.links[0]), FromCore(defaults.links[1])};
    nstrStations = defaults.mld;
    strStations = defaults.str_mld;
    payloadBytes = defaults.payload_bytes;
    ampdu = defaults.ampdu;
    blockAckWindow = defaults.block_ack_window;
    uplink = defaults.uplink;
    downlink = defaults.downlink;
}

NstrPredictor::Prediction
NstrPredictor::Predict(const std::string& model) const
{
    const nstr::ModelScenario scenario{{ToCore(links[0]), ToCore(links[1])},
                                       nstrStations,
                                       strStations,
                                       payloadBytes,
                                       ampdu,
                                       blockAckWindow,
                                       uplink,
                                       downlink};
    try
    {
        const auto solved = nstr::predict(model, scenario);
        Prediction prediction;
        std::ranges::transform(solved.links, prediction.links.begin(), [](const auto& link) {
            return LinkFigures{FromCore(link.sld), FromCore(link.mld), FromCore(link.str_mld)};
        });
        for (const auto& warning : solved.warnings)
        {
            prediction.warnings.emplace_back(warning);
        }
        return prediction;
    }
    catch (const rust::Error& error)
    {
        throw NstrError(error.what());
    }
}

} // namespace ns3
