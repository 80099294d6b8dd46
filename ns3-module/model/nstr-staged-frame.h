// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_STAGED_FRAME_H
#define NSTR_STAGED_FRAME_H

#include "nstr-padding.h"

#include "ns3/wifi-remote-station-manager.h"
#include "ns3/wifi-tx-parameters.h"

namespace ns3
{

/// A frame that ns-3 has built but not yet sent, while its protection and length can still change.
class NstrStagedFrame
{
  public:
    /**
     * @param parameters ns-3's own record of the frame, which is edited in place
     * @param stations the link's station manager
     * @param band the link's band
     */
    NstrStagedFrame(WifiTxParameters& parameters,
                    Ptr<WifiRemoteStationManager> stations,
                    WifiPhyBand band);

    /// @return ns-3's record of the frame
    WifiTxParameters& GetParameters() const;

    /// @return its receiver's address on the link
    Mac48Address GetReceiver() const;

    /// @return its padding, at first none
    NstrPadding& GetPadding();

    /// @return whether the exchange starts with RTS
    bool HasRts() const;

    /// Starts the exchange with RTS, unless it does so already or the frame is for a group.
    void RequireRts();

    /// Starts the exchange with an RTS and a CTS that last equally long on every link.
    void RequireUniformRts();

    /// Sends the frame with no protection.
    void DropProtection();

    /// The time that RequireUniformRts() adds: RTS 52, CTS 44 and two SIFS of 16 µs.
    static Time GetUniformRtsTime();

  private:
    WifiTxParameters& m_parameters;
    Ptr<WifiRemoteStationManager> m_stations;
    WifiPhyBand m_band;
    NstrPadding m_padding;
};

} // namespace ns3

#endif // NSTR_STAGED_FRAME_H
