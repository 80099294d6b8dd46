// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_FRAME_EXCHANGE_MANAGER_H
#define NSTR_FRAME_EXCHANGE_MANAGER_H

#include "nstr-backoff.h"
#include "nstr-multi-user-link.h"
#include "nstr-staged-frame.h"

#include <array>

namespace ns3
{

class NstrManager;

/// Limits on the frame that NstrFrameExchangeManager::Stage() builds.
struct NstrFrameLimits
{
    /// Time for the whole exchange, if less than the TXOP has left.
    std::optional<Time> exchangeTime;
    /// The longest that the PPDU may last with its padding, if it may get any.
    std::optional<Time> longestPadded;
    /// A PPDU that lasts at least this long needs no padding.
    Time shortestUnpadded{Time::Max()};
    /// A PPDU that cannot be padded must last from the first of these to the second.
    std::pair<Time, Time> unpaddable{Time{}, Time::Max()};
    /// The size of the PSDU, if its first packet is not larger by itself.
    std::optional<uint32_t> mostBytes;
};

/// What a policy has asked of the data that a link sends next.
struct NstrWishes
{
    std::optional<Time> longestPpdu; ///< of each PPDU, unless its first MPDU is longer
    bool rts{false};                 ///< before the first
};

/// The data PPDU of a link's present exchange.
struct NstrSentData
{
    Ptr<const WifiPsdu> psdu; ///< without padding; null until it is sent
    Time airtime;             ///< with padding
    AcIndex category{AC_BE};  ///< known from the start of the exchange
};

/**
 * One link of a device that takes part in NSTR operation.
 *
 * It hands each channel access to the device's NstrManager, and lets that build a frame, adjust it
 * and send it as separate steps. Whatever the manager leaves alone happens as in stock ns-3.
 */
class NstrFrameExchangeManager : public NstrMultiUserLink
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    NstrFrameExchangeManager();

    /// @param manager the device's manager, or null when that is disposed of
    void SetManager(NstrManager* manager);

    /// @return one category's counter
    NstrBackoff& GetBackoff(AcIndex category);

    /// @return whether the channel access manager is just offering the link to the access category
    bool IsBeingGranted(const Txop& edca) const;

    /// A category has answered that offer with a new counter, which includes the present slot.
    void NotifyRedrawn();

    /// Sends a CTS-to-self that keeps all devices, this one too, off the link for a time from now.
    /// @return how long the frame lasts
    Time Reserve(Time duration, MHz_u width);

    /// Lets this device contend again before a reservation or a pause has run out.
    void UnblockAccess();

    /// Opens a TXOP as stock ns-3 does. @return whether a frame was sent
    bool OpenTxop(Ptr<Txop> edca, MHz_u width);

    /// Sends the TXOP's next frame as stock ns-3 does. @return whether a frame was sent
    bool ContinueTxop(Ptr<QosTxop> edca);

    /**
     * Builds the next frame without sending it; Launch() must follow in the same event.
     *
     * @param edca the access category
     * @param width the channel width of a new TXOP, or none to continue the current one
     * @param limits further limits on the frame
     * @return the frame, or null if none fits. A new TXOP is then released, a current one is not.
     * It is also null if a multi-user exchange has begun instead.
     */
    NstrStagedFrame* Stage(Ptr<QosTxop> edca, std::optional<MHz_u> width, NstrFrameLimits limits);

    /// Replaces the wishes of the policy's previous decision.
    void SetWishes(const NstrWishes& wishes);

    /// @return whether those ask for an RTS that has not been sent
    bool WantsRts() const;

    /// @return the data of the present exchange
    const NstrSentData& GetSentData() const;

    /// Sends the staged frame.
    void Launch();

    /// Drops the padding of a frame that still waits for its CTS.
    void CancelPadding();

    /// Keeps every other access category off the link while its TXOP waits for the other link.
    void PauseTxop();

    /// Ends the TXOP, with a CF-End if that is allowed and time is left. @return whether one is
    /// sent
    bool EndTxop(bool mayTransmit);

    /// Ends the TXOP after a failed exchange.
    void AbandonTxop();

    bool StartTransmission(Ptr<Txop> edca, MHz_u allowedWidth) override;
    bool StartFrameExchange(Ptr<QosTxop> edca, Time availableTime, bool initialFrame) override;
    bool IsWithinLimitsIfAddMpdu(Ptr<const WifiMpdu> mpdu,
                                 const WifiTxParameters& txParams,
                                 Time ppduDurationLimit) const override;
    bool IsWithinSizeAndTimeLimits(uint32_t ppduPayloadSize,
                                   Mac48Address receiver,
                                   const WifiTxParameters& txParams,
                                   Time ppduDurationLimit) const override;

  protected:
    void Reset() override;
    bool StartTransmission(Ptr<QosTxop> edca, Time txopDuration) override;
    void StartProtection(const WifiTxParameters& txParams) override;
    void ForwardPsduDown(Ptr<const WifiPsdu> psdu, WifiTxVector& txVector) override;
    bool SendCfEndIfNeeded() override;
    void TransmissionSucceeded() override;
    void TransmissionFailed(bool forceCurrentCw) override;
    void NotifyChannelReleased(Ptr<Txop> txop) override;
    void NotifyPsduBegins() override;
    void NotifyFrameDecoded(const WifiPsdu& psdu, const WifiTxVector& txVector) override;
    NstrAnswer ChooseAnswer() override;
    void NotifyDownlinkSent(const WifiConstPsduMap& psdus) override;

    /// Answers a PS-Poll with a frame, if it may. It overrides from ns-3.48, and is unused before.
    bool SendBufferedUnit(Mac48Address station);

  private:
    /// Padding that waits for its data PPDU.
    struct PendingPadding
    {
        uint32_t psduBytes; ///< the padded size
        Time extraTime;     ///< how much longer that lasts
        Time responseTime;  ///< SIFS and the acknowledgement
        Time duration;      ///< of the padded PPDU
    };

    template <class Stock = EhtFrameExchangeManager>
    bool SendStockBufferedUnit(Mac48Address station);
    void AskForDelayedBlockAck(Ptr<QosTxop> edca);
    bool SendBeacon(Ptr<Txop> txop, MHz_u width);
    Ptr<const WifiPsdu> ApplyPadding(Ptr<const WifiPsdu> psdu, const PendingPadding& padding);
    void BlockAccessFor(Time duration);
    void ReportOutcome(bool success);

    NstrManager* m_manager{nullptr};
    std::array<NstrBackoff, 4> m_backoffs;
    std::optional<NstrFrameLimits> m_stagingLimits; ///< set while Stage() runs
    /// A PPDU up to this long fits those limits with padding, at any rate. Set by the first MPDU.
    mutable std::optional<Time> m_longestSurelyPaddable;
    std::optional<NstrStagedFrame> m_staged;
    std::optional<PendingPadding> m_padding;
    Time m_paddingEnd; ///< of the latest padded PPDU that asks for no response
    NstrWishes m_wishes;
    NstrSentData m_sentData;
    const Txop* m_granted{nullptr}; ///< set while the channel access manager is our caller
    Time m_lastRedraw{Time::Min()};
    bool m_openingTxop{false};
    bool m_answersPoll{false};
    bool m_exchangeIsData{false};
    bool m_accessBlocked{false};
    /// By TID, an MPDU of the latest PPDU that asked for no response.
    std::map<uint8_t, Ptr<const WifiMpdu>> m_unasked;
};

} // namespace ns3

#endif // NSTR_FRAME_EXCHANGE_MANAGER_H
