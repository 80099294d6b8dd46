// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-station-manager.h"

#include "nstr-agreements.h"
#include "nstr-error.h"
#include "nstr-frame-exchange-manager.h"
#include "nstr-mobile-ap-manager.h"
#include "nstr-peers.h"
#include "nstr-traffic-view.h"

#include "ns3/ap-wifi-mac.h"
#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-wifi-phy.h"
#include "ns3/sta-wifi-mac.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(NstrStationManager);

TypeId
NstrStationManager::GetTypeId()
{
    using Self = NstrStationManager;
    static const auto defaults = nstr::default_limits();
    static TypeId tid =
        TypeId("ns3::NstrStationManager")
            .SetParent<NstrManager>()
            .SetGroupName("Nstr")
            .AddConstructor<Self>()
            .AddAttribute("FirstPhy",
                          "Index of one PHY of the NSTR pair.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_firstPhy),
                          MakeUintegerChecker<uint8_t>())
            .AddAttribute("SecondPhy",
                          "Index of the other PHY of the NSTR pair.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_secondPhy),
                          MakeUintegerChecker<uint8_t>())
            .AddAttribute("Interference",
                          "Whether sending on one link of the pair blinds the other.",
                          BooleanValue(defaults.interference),
                          MakeBooleanAccessor(&Self::m_interference),
                          MakeBooleanChecker())
            .AddAttribute(
                "ExpectBeacons",
                "Whether a TXOP on one link of the pair ends before the other's beacon is "
                "due, and none starts until that begins (IEEE 802.11be, 35.3.16.4).",
                BooleanValue(true),
                MakeBooleanAccessor(&Self::m_expectsBeacons),
                MakeBooleanChecker())
            .AddAttribute("StartTolerance",
                          "How far apart the PPDUs of a synchronous start may begin "
                          "(IEEE 802.11be, 35.3.16.6). Only the audit of a trace uses it.",
                          TimeValue(NanoSeconds(defaults.start_tolerance_ns)),
                          MakeTimeAccessor(&Self::m_startTolerance),
                          MakeTimeChecker(Time{}))
            .AddAttribute("MediumSyncThreshold",
                          "A link that is deaf for longer has lost medium synchronisation "
                          "(IEEE 802.11be, 35.3.16.8).",
                          TimeValue(NanoSeconds(defaults.sync_threshold_ns)),
                          MakeTimeAccessor(&Self::m_syncThreshold),
                          MakeTimeChecker(Time{}))
            .AddAttribute("MediumSyncDelay",
                          "The timer that such a link then runs. Zero turns recovery off.",
                          TimeValue(NanoSeconds(defaults.sync_delay_ns)),
                          MakeTimeAccessor(&Self::m_syncDelay),
                          MakeTimeChecker(Time{}))
            .AddAttribute("MediumSyncEdThreshold",
                          "The energy-detect threshold, in dBm, while the timer runs.",
                          DoubleValue(defaults.sync_energy_dbm),
                          MakeDoubleAccessor(&Self::m_syncEnergyDbm),
                          MakeDoubleChecker<double>(-120, 0))
            .AddAttribute("MediumSyncMaxAttempts",
                          "TXOP attempts allowed while the timer runs. Zero allows any number.",
                          UintegerValue(defaults.sync_attempts),
                          MakeUintegerAccessor(&Self::m_syncAttempts),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("MediumSyncRts",
                          "Whether such an attempt starts with RTS.",
                          BooleanValue(defaults.sync_rts),
                          MakeBooleanAccessor(&Self::m_syncRts),
                          MakeBooleanChecker())
            .AddAttribute("MediumSyncRenewsAttempts",
                          "Whether a restart of the timer renews those attempts.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_syncRenews),
                          MakeBooleanChecker())
            .AddAttribute("AssistedRecovery",
                          "Whether it asks its AP for a trigger frame on a link that it has "
                          "deafened (IEEE 802.11be, 35.3.16.8.3). This needs SpectrumWifiPhy.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_asksForRecovery),
                          MakeBooleanChecker())
            .AddAttribute("LosesRestOfPpdu",
                          "Whether a deafened link loses the rest of a PPDU, or only the MPDUs "
                          "that the deaf spell overlaps.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_losesRest),
                          MakeBooleanChecker())
            .AddAttribute("WithholdAnswers",
                          "Whether an RTS or a trigger frame goes unanswered if the answer would "
                          "harm an exchange on the other link (IEEE 802.11be, 35.3.16.4).",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_withholds),
                          MakeBooleanChecker());
    return tid;
}

NstrStationManager::NstrStationManager()
    : m_holds(*this,
              m_pair,
              std::bind_front(&NstrStationManager::AskAboutInterruption, this),
              std::bind_front(&NstrStationManager::AskAgain, this)),
      m_sender(*this, m_pair, m_holds),
      m_watch(m_pair, std::bind_front(&NstrStationManager::TellOfActivity, this))
{
}

nstr::Limits
NstrStationManager::GetLimits() const
{
    nstr::Limits limits{};
    limits.interference = m_interference;
    limits.start_tolerance_ns = m_startTolerance.GetNanoSeconds();
    limits.end_tolerance_ns = m_endTolerance.GetNanoSeconds();
    limits.sync_threshold_ns = m_syncThreshold.GetNanoSeconds();
    limits.sync_delay_ns = m_syncDelay.GetNanoSeconds();
    limits.sync_energy_dbm = m_syncEnergyDbm;
    limits.sync_attempts = m_syncAttempts;
    limits.sync_rts = m_syncRts;
    return limits;
}

void
NstrStationManager::Install(Ptr<WifiMac> mac)
{
    NstrManager::Install(mac);
    ChoosePair();
}

void
NstrStationManager::ChoosePair()
{
    if (m_firstPhy == m_secondPhy || std::max(m_firstPhy, m_secondPhy) >= m_links.size())
    {
        throw NstrError("FirstPhy and SecondPhy must be two different numbers below " +
                        std::to_string(m_links.size()) + ", the station's count of PHYs");
    }
    m_pair.Assign(*m_links[m_firstPhy], *m_links[m_secondPhy]);
}

void
NstrStationManager::DoInitialize()
{
    ChoosePair(); // again, as Config::Set may have changed it since Install
    const auto mac = m_links.front()->GetMac();
    JoinBss();
    mac->TraceConnectWithoutContext("DroppedMpdu",
                                    MakeBoundCallback(&NstrCloseSequenceGap, PeekPointer(mac)));
    for (auto& side : m_pair.sides)
    {
        NstrReceiver::Observers observers;
        observers.transmits = [this, &side](Time duration) {
            if (m_interference)
            {
                m_pair.OtherThan(side).receiver->Deafen(duration);
                if (SeesTraffic())
                {
                    m_sensors.at(m_pair.OtherThan(side).link)->NotifyBlind(duration);
                }
            }
        };
        observers.turnsBusy = [this] { m_holds.NotifyBusy(); };
        observers.losesSync = [this, &side] { Report(*side.link, NstrEvent::SYNC_LOST); };
        observers.regainsSync = [this, &side] { NotifySyncRegained(side); };
        side.receiver =
            std::make_unique<NstrReceiver>(*side.link,
                                           GetLimits(),
                                           NstrReceiver::Options{m_syncRenews, m_losesRest},
                                           observers);
    }
    NstrManager::DoInitialize();
}

void
NstrStationManager::JoinBss()
{
    if (m_asksForRecovery && !DynamicCast<SpectrumWifiPhy>(m_pair.sides[0].link->GetPhy()))
    {
        throw NstrError("AssistedRecovery needs SpectrumWifiPhy: no other answers a trigger frame");
    }
    const auto mac = m_links.front()->GetMac();
    mac->TraceConnectWithoutContext("Assoc",
                                    MakeCallback(&NstrStationManager::NotifyAssociated, this));
    mac->TraceConnectWithoutContext("DeAssoc",
                                    MakeCallback(&NstrStationManager::NotifyDisassociated, this));
}

void
NstrStationManager::DoDispose()
{
    m_watch.SetWatching(false);
    m_pair = {};
    NstrManager::DoDispose();
}

void
NstrStationManager::NotifyAssociated(Mac48Address address)
{
    NstrCheckAp(address);
    const auto ap = DynamicCast<ApWifiMac>(NstrFindMac(address));
    // ns-3 may tell of the association before it has struck off the links that were refused.
    Simulator::ScheduleNow([this, ap = PeekPointer(ap)] {
        const auto linkIds = StaticCast<StaWifiMac>(m_links.front()->GetMac())->GetSetupLinkIds();
        m_hasBothLinks = std::ranges::all_of(m_pair.sides, [&](const Side& side) {
            return linkIds.contains(side.link->GetLinkId());
        });
        const auto mobile = ap && m_hasBothLinks ? ap->GetObject<NstrMobileApManager>() : nullptr;
        m_pair.secondary = nullptr;
        for (auto& side : m_pair.sides)
        {
            const bool isSecondary = mobile && side.link->GetLinkId() != mobile->GetPrimaryLinkId();
            m_pair.secondary = isSecondary ? &side : m_pair.secondary;
            const bool expects = m_hasBothLinks && m_expectsBeacons && m_interference;
            side.beacons.Follow(expects && !isSecondary ? ap : nullptr, side.link);
        }
        m_ap = ap;
        RefreshControlsSoon();
        if (!m_hasBothLinks && linkIds.size() > 1)
        {
            Warn("it works as an STR station, because the links that its AP has set up do not "
                 "include both of its NSTR pair. Choose the pair with FirstPhy and SecondPhy");
        }
    });
}

void
NstrStationManager::NotifyDisassociated(Mac48Address ap)
{
    if (m_pair.secondary)
    {
        Warn("it has lost its association. A mobile AP sends beacons on link " +
             std::to_string(m_pair.OtherThan(*m_pair.secondary).link->GetLinkId()) + " only");
    }
    NstrEndAgreements(PeekPointer(StaticCast<StaWifiMac>(m_links.front()->GetMac())), ap);
    m_ap = nullptr;
    RefreshControlsSoon();
    for (auto& side : m_pair.sides)
    {
        side.beacons.Follow(nullptr, side.link);
    }
}

bool
NstrStationManager::HasNstrLinkOn(const WifiPhy& phy) const
{
    const auto primaryOf = [](const WifiPhy& radio) {
        return radio.GetOperatingChannel().GetPrimaryChannelCenterFrequency(MHz_u{20});
    };
    return m_hasBothLinks && std::ranges::any_of(m_pair.sides, [&](const Side& side) {
               return side.link && primaryOf(*side.link->GetPhy()) == primaryOf(phy);
           });
}

std::array<uint8_t, 2>
NstrStationManager::GetNstrLinkIds() const
{
    std::array ids{m_pair.sides[0].link->GetLinkId(), m_pair.sides[1].link->GetLinkId()};
    std::ranges::sort(ids);
    return ids;
}

bool
NstrStationManager::RenewsAttempts() const
{
    return m_syncRenews;
}

bool
NstrStationManager::AsksForTrigger(uint8_t linkId, AcIndex category) const
{
    return m_asksForRecovery && std::ranges::any_of(m_pair.sides, [&](const Side& side) {
               return side.link->GetLinkId() == linkId && side.receiver->IsSyncLost() &&
                      side.link->HasData(side.link->GetMac()->GetQosTxop(category));
           });
}

Mac48Address
NstrStationManager::GetNextPeer(Link& link, Ptr<QosTxop>) const
{
    return link.GetBssid();
}

nstr::LinkView
NstrStationManager::DescribeLink(Link& link, Ptr<QosTxop> edca) const
{
    const auto& side = *m_pair.Find(link);
    auto view = NstrManager::DescribeLink(link, edca);
    view.holding = m_holds.IsHolding(side, edca->GetAccessCategory());
    view.sync_lost = side.receiver->IsSyncLost();
    view.barred = side.receiver->IsBarred();
    view.secondary = &side == m_pair.secondary;
    return view;
}

std::optional<Mac48Address>
NstrStationManager::FindPeerOn(const Link& link, Mac48Address) const
{
    const auto setUp = StaticCast<StaWifiMac>(link.GetMac())->GetSetupLinkIds();
    return setUp.contains(link.GetLinkId()) ? std::optional{link.GetBssid()} : std::nullopt;
}

nstr::Situation
NstrStationManager::DescribePair(Side& side, Ptr<QosTxop> edca)
{
    return Describe(*side.link, *m_pair.OtherThan(side).link, edca, GetNextPeer(*side.link, edca));
}

void
NstrStationManager::NotifyLinkChanges()
{
    m_watch.LookSoon();
}

void
NstrStationManager::Apply(const nstr::Controls& controls)
{
    NstrManager::Apply(controls);
    // Association is none of the policy's business.
    const bool isInCharge = m_ap && m_hasBothLinks;
    m_watch.SetWatching(isInCharge && controls.watches_links);
    for (auto& side : m_pair.sides)
    {
        const bool isSecond = side.link->GetLinkId() > m_pair.OtherThan(side).link->GetLinkId();
        for (const auto category : NSTR_CATEGORIES)
        {
            const bool isSuspended = isInCharge && controls.suspended[isSecond];
            side.link->GetBackoff(category).SetPaused(isSuspended);
            if (isSuspended)
            {
                NotifySuspended(side, category);
            }
        }
    }
}

/// A queue whose counter stands still can starve without ever being refused.
void
NstrStationManager::NotifySuspended(Side& side, AcIndex category)
{
    const auto edca = side.link->GetMac()->GetQosTxop(category);
    for (const auto& frame : NstrListQueued(*side.link, *edca))
    {
        NotifyRefused(*side.link, *m_pair.OtherThan(side).link, frame);
    }
}

void
NstrStationManager::TellOfActivity(Side& side)
{
    const auto edca = side.link->GetMac()->GetQosTxop(AC_BE);
    auto situation = DescribePair(side, edca);
    situation.own.has_data = side.link->HasData(edca);
    m_policy->activity_changed(situation);
    RefreshControlsSoon();
}

bool
NstrStationManager::NotifyAccess(Link& link, Ptr<QosTxop> edca, MHz_u width)
{
    auto* const side = m_pair.Find(link);
    if (!side || !m_hasBothLinks)
    {
        return link.OpenTxop(edca, width);
    }
    const auto category = edca->GetAccessCategory();
    const auto frame = link.PeekNextFrame(edca);
    if (!frame)
    {
        // This link will never join the other, so that must not go on waiting for it.
        m_holds.Release(m_pair.OtherThan(*side), category);
        return link.OpenTxop(edca, width);
    }
    // No RTS can go before a group frame, such as a Probe Request, so that waits for the timer.
    if (side->receiver->IsBarred() || (frame->receiver.IsGroup() && side->receiver->NeedsRts()))
    {
        m_barred[side->index][category] = true;
        link.GetBackoff(category).Suspend();
        return false;
    }
    if (!frame->dataTid)
    {
        return m_sender.SendOutsidePolicy(*side, edca, width);
    }
    if (Decide(*side, edca, width))
    {
        return true;
    }
    NotifyRefused(link, *m_pair.OtherThan(*side).link, *frame);
    return false;
}

bool
NstrStationManager::Decide(Side& side, Ptr<QosTxop> edca, MHz_u width, bool followsUp)
{
    auto& link = *side.link;
    auto& other = *m_pair.OtherThan(side).link;
    const auto category = edca->GetAccessCategory();
    auto situation = DescribePair(side, edca);
    situation.follows_up = followsUp;
    const auto decision = m_policy->station_access(situation);
    Adjust(link, other, category, decision);
    m_holdsToFollowUp[side.index] = false;
    m_wantsFollowUp[side.index] = decision.follow_up;
    if (decision.action == nstr::Action::SendBoth)
    {
        m_wantsFollowUp.fill(decision.follow_up);
    }
    if (decision.action == nstr::Action::Hold)
    {
        m_holds.Hold(side, category, NanoSeconds(decision.hold_ns));
        return false;
    }

    m_holds.End(side, category);
    switch (decision.action)
    {
    case nstr::Action::SendAlone:
        return m_sender.SendAlone(side, edca, width);
    case nstr::Action::SendBoth:
        return m_sender.SendBoth(side, edca, width);
    default:
        return Redraw(link, category);
    }
}

void
NstrStationManager::AskAgain(Side& side, AcIndex category)
{
    if (const auto edca = side.link->GetMac()->GetQosTxop(category); side.link->HasDataNext(edca))
    {
        Decide(side, edca, side.link->GetIdleWidth(), m_holdsToFollowUp[side.index]);
        return;
    }
    m_holds.Release(side, category);
}

void
NstrStationManager::AskAboutInterruption(Side& side, AcIndex category)
{
    auto& link = *side.link;
    auto& other = *m_pair.OtherThan(side).link;
    const auto edca = link.GetMac()->GetQosTxop(category);
    auto situation = DescribePair(side, edca);
    situation.own.has_data = link.HasData(edca); // it may have expired during the hold
    const auto decision = m_policy->hold_interrupted(situation);
    Adjust(link, other, category, decision);
    if (decision.action == nstr::Action::KeepCounter)
    {
        m_holds.Release(side, category);
        return;
    }
    m_holds.End(side, category);
    Redraw(link, category);
}

bool
NstrStationManager::NotifyTxopGoesOn(Link& link, Ptr<QosTxop> edca)
{
    auto* const side = m_pair.Find(link);
    return side && m_hasBothLinks ? m_sender.GoOn(*side, edca) : link.ContinueTxop(edca);
}

void
NstrStationManager::NotifyExchangeEnded(Link& link, bool success, bool wasData)
{
    auto* const side = m_pair.Find(link);
    if (!side && !success && m_hasBothLinks)
    {
        // A third link takes packets while the pair holds, and ns-3 would then leave every retry
        // to it, even if it is dead.
        WakePair();
    }
    if (!side || !m_hasBothLinks)
    {
        return;
    }
    const bool wasPaired = m_sender.NotifyExchangeEnded(*side, success);
    if (!wasData)
    {
        return;
    }
    const auto& other = *m_pair.OtherThan(*side).link;
    nstr::Outcome outcome{};
    outcome.success = success;
    outcome.paired = wasPaired;
    outcome.ap_busy_on_other_link = SeesTraffic() && success && !wasPaired && IsApBusyOn(other);
    ReportOutcome(link, other, outcome);
    if (success && m_wantsFollowUp[side->index])
    {
        // By then ns-3 has released the link, but not yet asked for it again.
        Simulator::ScheduleNow(
            [this, side, category = link.GetSentData().category] { FollowUp(*side, category); });
    }
}

bool
NstrStationManager::IsApBusyOn(const Link& link) const
{
    const auto atAp =
        m_ap ? DynamicCast<Link>(m_ap->GetFrameExchangeManager(link.GetLinkId())) : nullptr;
    const auto peer = atAp ? atAp->GetActivity().GetPeer() : std::nullopt;
    return peer && !peer->IsGroup();
}

void
NstrStationManager::FollowUp(Side& side, AcIndex category)
{
    auto& link = *side.link;
    const auto edca = link.GetMac()->GetQosTxop(category);
    if (edca->GetTxopLimit(link.GetLinkId()).IsZero() && !link.GetBackoff(category).IsPaused() &&
        !link.GetActivity().IsInOwnExchange() && link.HasDataNext(edca))
    {
        m_holds.Hold(side, category, link.GetPhy()->GetSifs());
        link.GetBackoff(category).Forfeit();
        m_holdsToFollowUp[side.index] = true;
    }
}

void
NstrStationManager::WakePair()
{
    for (auto& side : m_pair.sides)
    {
        for (const auto category : NSTR_CATEGORIES)
        {
            side.link->GetBackoff(category).Wake();
        }
    }
}

void
NstrStationManager::NotifyReleased(Link& link)
{
    NstrManager::NotifyReleased(link);
    if (auto* const side = m_pair.Find(link))
    {
        m_sender.NotifyReleased(*side);
    }
}

void
NstrStationManager::NotifyFrameDecoded(Link& link, const WifiPsdu&, const WifiTxVector&)
{
    if (const auto* side = m_pair.Find(link))
    {
        side->receiver->NotifyFrameDecoded();
    }
}

NstrAnswer
NstrStationManager::ChooseAnswer(Link& link)
{
    const auto* side = m_pair.Find(link);
    if (!side || !m_hasBothLinks || !m_interference)
    {
        return NstrAnswer::AS_USUAL;
    }
    const auto& other = m_pair.OtherThan(*side).link->GetActivity();
    const auto activity = other.Get();
    if (activity == nstr::Activity::Incoming &&
        Abs(other.GetRequestEnd() - Simulator::Now()) <= m_endTolerance)
    {
        return NstrAnswer::WITH_OTHER_LINK;
    }
    if (m_withholds &&
        (activity == nstr::Activity::Incoming || activity == nstr::Activity::Awaiting))
    {
        Report(link, NstrEvent::WITHHOLD);
        return NstrAnswer::WITHHELD;
    }
    return NstrAnswer::AS_USUAL;
}

void
NstrStationManager::NotifySyncRegained(Side& side)
{
    Report(*side.link, NstrEvent::SYNC_REGAINED);
    for (const auto category : NSTR_CATEGORIES)
    {
        if (std::exchange(m_barred[side.index][category], false))
        {
            Redraw(*side.link, category);
        }
    }
}

} // namespace ns3
