// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_LINK_H
#define NSTR_LINK_H

#include "nstr-next-frame.h"

#include "ns3/eht-frame-exchange-manager.h"
#include "ns3/wifi-mac.h"

namespace ns3
{

/// Tells what ns-3's frame exchange manager knows of its link and could send next. It changes no
/// behaviour.
class NstrLink : public EhtFrameExchangeManager
{
  public:
    Ptr<WifiMac> GetMac() const;                        ///< @return the device's MAC
    Ptr<WifiPhy> GetPhy() const;                        ///< @return the link's PHY
    Ptr<ChannelAccessManager> GetAccessManager() const; ///< @return the link's EDCA clock
    uint8_t GetLinkId() const;                          ///< @return the link's ID

    /// @return whether the PHY is neither off nor asleep
    bool IsAwake() const;

    /// @return the frame that the access category would send now, if any
    std::optional<NstrNextFrame> PeekNextFrame(Ptr<QosTxop> edca);

    /// @return whether that frame is one that a policy decides about
    bool HasDataNext(Ptr<QosTxop> edca);

    /// @return whether the access category has data that this link could send
    bool HasData(Ptr<QosTxop> edca) const;

    /// @return the widest channel that the rest of the link's TXOP may use
    MHz_u GetTxopWidth() const;

    /// @return until when the link's latest frames have reserved the medium
    Time GetReservationEnd() const;

    /// Takes the slots that have passed off the link's counters, which ns-3 does only lazily.
    void CountDown() const;
};

} // namespace ns3

#endif // NSTR_LINK_H
