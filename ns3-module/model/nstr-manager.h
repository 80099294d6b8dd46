// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_MANAGER_H
#define NSTR_MANAGER_H

#include "nstr-link-sensor.h"
#include "nstr-stall-watch.h"

#include "ns3/event-id.h"
#include "ns3/nstime.h"
#include "ns3/object.h"
#include "ns3/qos-utils.h"
#include "ns3/traced-callback.h"
#include "ns3/wifi-units.h"

#include <map>
#include <memory>
#include <optional>

namespace nstr
{
struct Controls;
struct Decision;
struct DevicePolicy;
struct LinkView;
struct Outcome;
struct Situation;
} // namespace nstr

namespace ns3
{

class NstrFrameExchangeManager;
class WifiPsdu;
class WifiTxVector;
enum class NstrAnswer : uint8_t;

/// What the trace source "Event" reports.
enum class NstrEvent : uint8_t
{
    HOLD,          ///< a counter is held at zero from now on
    HOLD_END,      ///< that hold has ended, for whatever reason
    REDRAW,        ///< a counter at zero is drawn again without a transmission
    SKIP,          ///< the AP passes over a destination
    SYNC_START,    ///< a station opens a TXOP on both links; reported on the link that decided
    SEND_ALONE,    ///< a station opens a TXOP with data on one link
    SEND,          ///< the AP sends data without regard to the other link
    SEND_ALIGNED,  ///< the AP sends data that ends with the other link's
    SYNC_LOST,     ///< the MediumSyncDelay timer starts, or starts again
    SYNC_REGAINED, ///< that timer has stopped
    WITHHOLD,      ///< an RTS or a trigger frame goes unanswered, to spare the other link
    TRIGGER_BOTH,  ///< the AP joins the other link's trigger frame with one that ends with it
    ASSIST,        ///< the AP triggers a station that has asked for help with medium sync
};

/// Prints the event's name.
std::ostream& operator<<(std::ostream& stream, NstrEvent event);

/**
 * Joins the links of one device to its policy. It is aggregated to the device's WifiMac.
 *
 * The subclasses hold mechanism only: they tell the policy what the device sees and carry out the
 * answer.
 */
class NstrManager : public Object
{
  public:
    /// @return the object TypeId
    static TypeId GetTypeId();

    /// Signature of the trace source "Event".
    typedef void (*EventCallback)(uint8_t linkId, NstrEvent event);

    /// Signature of the trace source "Warning".
    typedef void (*WarningCallback)(std::string text);

    NstrManager();
    ~NstrManager() override;

    /// Takes charge of a MAC whose links all have an NstrFrameExchangeManager.
    virtual void Install(Ptr<WifiMac> mac);

    /**
     * Fixes the policy's random stream. Call it before the simulation starts.
     *
     * @param stream the stream index
     * @return the number of streams used, 1
     */
    int64_t AssignStreams(int64_t stream);

    /// @return the backoff slots that the link still had to count when it opened its current TXOP
    uint32_t GetCounterAtAccess(uint8_t linkId) const;

    /// The busy shares that the policy sees start afresh.
    void ForgetBusyShares();

    /// @return the policy's own name; empty until the simulation has started
    std::string GetPolicyName() const;

    /// @return the policy's version; empty until the simulation has started
    std::string GetPolicyVersion() const;

  protected:
    friend class NstrFrameExchangeManager;
    friend class NstrHolds;
    friend class NstrPairSender;
    friend class NstrTraceMetrics;
    /// One link of the device.
    using Link = NstrFrameExchangeManager;

    void DoInitialize() override;
    void DoDispose() override;

    /// A counter has expired. @return whether the link transmits
    virtual bool NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width) = 0;

    /// The link has won access for a beacon. @return whether that must wait for a slot
    virtual bool HoldsBeaconBack(Link& link, Txop& txop, MHz_u width);

    /// A station has sent a PS-Poll. @return whether a buffered frame may follow it
    virtual bool MayAnswerPoll(Link& link, Mac48Address station);

    /// A buffered frame has followed that station's PS-Poll.
    virtual void NotifyPollAnswered(Mac48Address station);

    /// The link's TXOP may carry another frame. @return whether it is kept
    virtual bool NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca) = 0;

    /// An exchange that the link began has its outcome.
    virtual void NotifyExchangeEnded(Link& link, bool success, bool wasData) = 0;

    /// The link's TXOP is over.
    virtual void NotifyReleased(Link& link);

    /// The link has decoded a frame.
    virtual void NotifyFrameDecoded(Link& link,
                                    const WifiPsdu& psdu,
                                    const WifiTxVector& txVector) = 0;

    /// @return what the link does about the RTS or trigger frame that has just ended
    virtual NstrAnswer ChooseAnswer(Link& link);

    /// @return whether the receiver of this device's data would discard padding
    virtual bool MayPadFor(Mac48Address receiver);

    /// Something has begun or ended on one of the links.
    virtual void NotifyLinkChanges();

    /// @return whether the policy uses more than counters and busy states
    bool SeesTraffic() const;

    /// @return what the policy may know when it decides about the first link and data for the peer
    nstr::Situation Describe(Link& link, Link& other, Ptr<QosTxop> edca, Mac48Address peer) const;

    /// @return one link's part of that, but for its data
    virtual nstr::LinkView DescribeLink(Link& link, Ptr<QosTxop> edca) const;

    /// @return the address on `link` of the peer that has this one on some link, if it is there
    virtual std::optional<Mac48Address> FindPeerOn(const Link& link, Mac48Address peer) const = 0;

    /// Makes a decision's changes to windows, counters and the next PPDU; call it before the
    /// action.
    void Adjust(Link& link, Link& other, AcIndex category, const nstr::Decision& decision);

    /// Tells the policy how a data exchange has ended. The caller fills in what only it knows.
    void ReportOutcome(const Link& link, const Link& other, nstr::Outcome outcome);

    /// The policy has been called, so its controls may have changed.
    void RefreshControlsSoon();

    /// Puts the policy's controls in force.
    virtual void Apply(const nstr::Controls& controls);

    /// Draws a new counter in place of a transmission. @return false, as nothing is sent
    bool Redraw(Link& link, AcIndex category);

    /// The policy has not let the first link send this data. Warns if that stalls its queue.
    void NotifyRefused(Link& link, Link& other, const NstrNextFrame& frame);

    /// Names the device and the time, prints the text and fires the trace source "Warning".
    void Warn(const std::string& text) const;

    /// Logs the event and fires the trace source.
    void Report(const Link& link, NstrEvent event) const;

    std::vector<Ptr<Link>> m_links;                 ///< in the order of the device's PHYs
    std::shared_ptr<nstr::DevicePolicy> m_policy;   ///< this device's instance
    std::map<uint8_t, uint32_t> m_countersAtAccess; ///< of links that ride free, by link ID
    /// Of each link, if the policy sees traffic.
    std::map<const Link*, std::shared_ptr<NstrLinkSensor>> m_sensors;
    Time m_endTolerance; ///< attribute EndTolerance

  private:
    uint64_t GetPolicySeed() const;
    void DescribeTraffic(nstr::Situation& situation,
                         Link& link,
                         Link& other,
                         Ptr<QosTxop> edca,
                         Mac48Address peer) const;
    void EndRun();
    void WatchOutcome(const Link& link, Mac48Address peer, bool success, bool wasData);
    void NotifyDropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu);
    void WarnOfStall(const std::optional<NstrStallWatch::Trouble>& trouble) const;

    std::string m_policyName;
    std::string m_policyParameters;
    std::optional<int64_t> m_stream;
    NstrStallWatch m_stalls;
    bool m_warnsOfStarvation; ///< attribute WarnOfStarvation
    EventId m_controlsRefresh;
    EventId m_timer;
    bool m_hasEnded{false};
    TracedCallback<uint8_t, NstrEvent> m_eventTrace;
    TracedCallback<std::string> m_warningTrace;
};

} // namespace ns3

#endif // NSTR_MANAGER_H
