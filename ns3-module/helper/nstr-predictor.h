// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PREDICTOR_H
#define NSTR_PREDICTOR_H

#include "ns3/nstime.h"
#include "ns3/wifi-phy-band.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * The analytical models of one saturated AP MLD with two links, as `nstr predict` solves them.
 *
 * A new predictor holds the command's default scenario. Change its members, then call Predict().
 */
class NstrPredictor
{
  public:
    /// The settings of one link.
    struct Link
    {
        WifiPhyBand band;        ///< 2.4, 5 or 6 GHz
        uint32_t widthMhz;       ///< channel width
        uint32_t mcs;            ///< of data frames
        uint32_t streams;        ///< spatial streams
        Time guardInterval;      ///< of data frames
        uint32_t cwMin;          ///< smallest contention window
        uint32_t cwMax;          ///< largest contention window
        uint32_t legacyStations; ///< 802.11ax stations on this link
    };

    /// What one station of a class gets on one link.
    struct Figures
    {
        double uplinkMbps;           ///< its payload to the AP
        double downlinkMbps;         ///< the AP's payload to it
        double attemptProbability;   ///< that it sends in a given slot
        double collisionProbability; ///< that such an attempt collides
    };

    /// The classes on one link. A class without stations has no figures.
    struct LinkFigures
    {
        std::optional<Figures> legacy; ///< 802.11ax stations
        std::optional<Figures> nstr;   ///< NSTR stations
        std::optional<Figures> str;    ///< multi-link stations without the NSTR limit
    };

    /// A model's answer.
    struct Prediction
    {
        std::array<LinkFigures, 2> links;  ///< by link
        std::vector<std::string> warnings; ///< why the model is known to be off here, if it is
    };

    NstrPredictor();

    /**
     * Solves a model. Throws NstrError, with the reason, if the scenario is impossible or outside
     * the model's domain.
     *
     * @param model "refined" or "paper"
     * @return its answer
     */
    Prediction Predict(const std::string& model = "refined") const;

    std::array<Link, 2> links; ///< the two links
    uint32_t nstrStations;     ///< NSTR stations
    uint32_t strStations;      ///< multi-link stations without the NSTR limit
    uint32_t payloadBytes;     ///< per packet
    uint32_t ampdu;            ///< most MPDUs per A-MPDU
    uint32_t blockAckWindow;   ///< in MPDUs
    bool uplink;               ///< whether the stations send
    bool downlink;             ///< whether the AP sends
};

} // namespace ns3

#endif // NSTR_PREDICTOR_H
