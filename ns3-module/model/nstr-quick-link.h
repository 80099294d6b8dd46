// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_QUICK_LINK_H
#define NSTR_QUICK_LINK_H

#include "nstr-link.h"
#include "nstr-ppdu-format.h"

#include <map>
#include <vector>

namespace ns3
{

/**
 * A link that can build the same A-MPDU as ns-3, in less time.
 *
 * For each MPDU, ns-3 looks the queue, the agreement and the receiver up again, and asks whether
 * the PPDU needs another protection or answer. Once a Block Ack is to be the answer, none of that
 * changes. So this checks only the window and the limits, and leaves all unusual MPDUs to ns-3.
 */
class NstrQuickLink : public NstrLink
{
  public:
    /// Only for a link without A-MSDUs or fragments, with ns-3's default protection and Ack
    /// managers, and on which a PPDU's length does not decide whether it has an RTS.
    void EnableShortcuts();

  protected:
    bool SendDataFrame(Ptr<WifiMpdu> first, Time availableTime, bool initialFrame) override;
    void NotifyTxToEdca(Ptr<const WifiPsdu> psdu) const override;

  private:
    using Mpdus = std::vector<Ptr<WifiMpdu>>;

    /// The size of a PSDU and the duration of its PPDU.
    struct Length
    {
        uint32_t bytes{0};
        Time duration;
    };

    bool AppendWaiting(Mpdus& mpdus, QosTxop& edca, WifiTxParameters& frame, Time availableTime);
    bool Append(Ptr<WifiMpdu> mpdu,
                WifiTxParameters& frame,
                uint32_t mostBytes,
                Time availableTime,
                Length& known) const;

    bool m_hasShortcuts{false};
    /// By format and by the number of MPDUs, the latest such PPDU. The next is likely to be alike.
    std::map<NstrPpduFormat::Key, std::vector<Length>> m_lengths;
};

} // namespace ns3

#endif // NSTR_QUICK_LINK_H
