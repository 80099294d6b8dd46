// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_PAIR_SENDER_H
#define NSTR_PAIR_SENDER_H

#include "nstr-holds.h"

namespace ns3
{

class NstrStagedFrame;
class QosTxop;
struct NstrFrameLimits;

/// Opens a station's TXOPs, on one link of its pair or on both, and goes on with them.
class NstrPairSender
{
  public:
    using Side = NstrLinkPair::Side; ///< one link of the pair

    /// The arguments are the station's own, and outlive this object.
    NstrPairSender(NstrManager& manager, NstrLinkPair& pair, NstrHolds& holds);

    /// Sends data on one link, unless a beacon is awaited on the other. @return whether it does
    bool SendAlone(Side& side, Ptr<QosTxop> edca, MHz_u width);

    /// Sends a frame that is not data, in a TXOP of its own. @return whether it does
    bool SendOutsidePolicy(Side& side, Ptr<QosTxop> edca, MHz_u width);

    /// Sends data on both links, or on this one if the other cannot. @return whether it does
    bool SendBoth(Side& side, Ptr<QosTxop> edca, MHz_u width);

    /// The link's TXOP may carry another frame. @return whether it is kept
    bool GoOn(Side& side, Ptr<QosTxop> edca);

    /// An exchange has its outcome. @return whether its TXOP began with a synchronous start
    bool NotifyExchangeEnded(Side& side, bool success);

    /// The link's TXOP is over.
    void NotifyReleased(Side& side);

  private:
    /// What is known of one link's TXOP.
    struct TxopState
    {
        bool paired{false};         ///< it began with a synchronous start
        bool bypassedPolicy{false}; ///< it began with a frame that is not data
        bool exchangeFailed{false}; ///< its latest exchange had no response
        bool paused{false};         ///< it waits for the other link's response
    };

    bool Open(Side& side, Ptr<QosTxop> edca, MHz_u width, std::optional<Time> timeLeft);
    bool LeadBoth(Side& side, Ptr<QosTxop> edca, MHz_u width);
    NstrStagedFrame* StageBeside(NstrStagedFrame* first,
                                 Side& side,
                                 Ptr<QosTxop> edca,
                                 std::optional<MHz_u> width,
                                 NstrFrameLimits limits);
    bool GoOnAlone(Side& side, Ptr<QosTxop> edca);
    bool GoOnBoth(Side& side, Ptr<QosTxop> edca);
    NstrFrameLimits GetPairedLimits(const QosTxop& edca, bool opensTxop) const;
    void LaunchAlone(Side& side, NstrStagedFrame& frame);
    void LaunchBoth(Side& side, NstrStagedFrame& own, NstrStagedFrame& other);

    NstrManager& m_manager;
    NstrLinkPair& m_pair;
    NstrHolds& m_holds;
    std::array<TxopState, 2> m_txops;
};

} // namespace ns3

#endif // NSTR_PAIR_SENDER_H
