// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_LINK_PAIR_H
#define NSTR_LINK_PAIR_H

#include "nstr-beacon-watch.h"
#include "nstr-receiver.h"

#include <array>

namespace ns3
{

/// The two links of a station that cannot send and receive at once.
class NstrLinkPair
{
  public:
    /// One of them.
    struct Side
    {
        uint8_t index{0};                        ///< its place in the pair
        NstrFrameExchangeManager* link{nullptr}; ///< its frame exchange manager
        std::unique_ptr<NstrReceiver> receiver;  ///< its radio
        NstrBeaconWatch beacons;                 ///< when it must be able to listen

        /// @return whether sending on the other side is sure to deafen nothing of this station's
        bool IsSafeToSendBeside() const;
    };

    /// Chooses the links.
    void Assign(NstrFrameExchangeManager& first, NstrFrameExchangeManager& second);

    /// @return the link's side, or null if it is not in the pair
    Side* Find(const NstrFrameExchangeManager& link);

    /// @return the same
    const Side* Find(const NstrFrameExchangeManager& link) const;

    /// @return the side that this one deafens
    Side& OtherThan(const Side& side);

    std::array<Side, 2> sides; ///< in the order of the attributes FirstPhy and SecondPhy

    /// In a mobile AP's BSS, the side that may send data only together with the other.
    const Side* secondary{nullptr};
};

} // namespace ns3

#endif // NSTR_LINK_PAIR_H
