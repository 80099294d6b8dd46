// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_FRAME_EXCHANGE_MANAGER_H
#define NSTR_FRAME_EXCHANGE_MANAGER_H

#include "nstr-backoff.h"
#include "nstr-link-activity.h"
#include "nstr-next-frame.h"
#include "nstr-staged-frame.h"

#include "ns3/eht-frame-exchange-manager.h"
#include "ns3/wifi-mac.h"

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
    /// The size of the PSDU, if its first packet is not larger by itself.
    std::optional<uint32_t> mostBytes;
};

/**
 * One link of a device that takes part in NSTR operation.
 *
 * It hands each channel access to the device's NstrManager, and lets that build a frame, adjust it
 * and send it as separate steps. Whatever the manager leaves alone happens as in stock ns-3.
 */
class NstrFrameExchangeManager : public EhtFrameExchangeManager
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    NstrFrameExchangeManager();

    /// @param manager the device's manager, or null when that is disposed of
    void SetManager(NstrManager* manager);

    Ptr<WifiMac> GetMac() const;                        ///< @return the device's MAC
    Ptr<WifiPhy> GetPhy() const;                        ///< @return the link's PHY
    Ptr<ChannelAccessManager> GetAccessManager() const; ///< @return the link's EDCA clock
    uint8_t GetLinkId() const;                          ///< @return the link's ID
    NstrLinkActivity& GetActivity();                    ///< @return what is going on
    NstrBackoff& GetBackoff(AcIndex category);          ///< @return one category's counter

    /// @return the frame that the access category would send now, if any
    std::optional<NstrNextFrame> PeekNextFrame(Ptr<QosTxop> edca);

    /// @return whether that frame is one that a policy decides about
    bool HasDataNext(Ptr<QosTxop> edca);

    /// @return whether the PHY is neither off nor asleep
    bool IsAwake() const;

    /// @return whether the access category has data that this link could send
    bool HasData(Ptr<QosTxop> edca) const;

    /// @return whether the channel access manager is just offering the link to the access category
    bool IsBeingGranted(const Txop& edca) const;

    /// A category has answered that offer with a new counter, which includes the present slot.
    void NotifyRedrawn();

    /// Takes the slots that have passed off the link's counters, which ns-3 does only lazily.
    void CountDown() const;

    /// @return the widest channel that a link may use when it joins another's start
    MHz_u GetIdleWidth();

    /// @return the widest channel that the rest of the link's TXOP may use
    MHz_u GetTxopWidth() const;

    /// @return until when the link's latest frames have reserved the medium
    Time GetReservationEnd() const;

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
     */
    NstrStagedFrame* Stage(Ptr<QosTxop> edca, std::optional<MHz_u> width, NstrFrameLimits limits);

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
    void RxStartIndication(WifiTxVector txVector, Time psduDuration) override;
    void PostProcessFrame(Ptr<const WifiPsdu> psdu, const WifiTxVector& txVector) override;
    void ReceiveMpdu(Ptr<const WifiMpdu> mpdu,
                     RxSignalInfo rxSignalInfo,
                     const WifiTxVector& txVector,
                     bool inAmpdu) override;
    void EndReceiveAmpdu(Ptr<const WifiPsdu> psdu,
                         const RxSignalInfo& rxSignalInfo,
                         const WifiTxVector& txVector,
                         const std::vector<bool>& perMpduStatus) override;

  private:
    /// Padding that waits for its data PPDU.
    struct PendingPadding
    {
        uint32_t psduBytes; ///< the padded size
        Time extraTime;     ///< how much longer that lasts
        Time responseTime;  ///< SIFS and the acknowledgement
    };

    bool SendBeacon(Ptr<Txop> txop, MHz_u width);
    Ptr<const WifiPsdu> ApplyPadding(Ptr<const WifiPsdu> psdu, const PendingPadding& padding);
    void BlockAccessFor(Time duration);
    void ReportOutcome(bool success);

    NstrManager* m_manager{nullptr};
    NstrLinkActivity m_activity;
    std::array<NstrBackoff, 4> m_backoffs;
    std::optional<NstrFrameLimits> m_stagingLimits; ///< set while Stage() runs
    /// A PPDU up to this long fits those limits with padding, at any rate. Set by the first MPDU.
    mutable std::optional<Time> m_longestSurelyPaddable;
    std::optional<NstrStagedFrame> m_staged;
    std::optional<PendingPadding> m_padding;
    const Txop* m_granted{nullptr}; ///< set while the channel access manager is our caller
    Time m_lastRedraw{Time::Min()};
    bool m_openingTxop{false};
    bool m_exchangeIsData{false};
    bool m_accessBlocked{false};
};

} // namespace ns3

#endif // NSTR_FRAME_EXCHANGE_MANAGER_H
