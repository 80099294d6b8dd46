// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-manager.h"

#include "nstr-agreements.h"
#include "nstr-error.h"
#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"
#include "nstr-traffic-view.h"
#include "nstr-warning.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/nstr-bridge.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/wifi-net-device.h"

#include <sstream>
#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("NstrManager");
NS_OBJECT_ENSURE_REGISTERED(NstrManager);

namespace
{

std::string
DescribePolicyAttribute()
{
    std::string help = "The path of a policy library, empty for the default policy, or one of:";
    for (const auto& name : nstr::built_in_policies())
    {
        help += " " + std::string(name);
    }
    return help;
}

} // namespace

std::ostream&
operator<<(std::ostream& stream, NstrEvent event)
{
    static constexpr std::array NAMES{"HOLD",
                                      "HOLD_END",
                                      "REDRAW",
                                      "SKIP",
                                      "SYNC_START",
                                      "SEND_ALONE",
                                      "SEND",
                                      "SEND_ALIGNED",
                                      "SYNC_LOST",
                                      "SYNC_REGAINED",
                                      "WITHHOLD",
                                      "TRIGGER_BOTH",
                                      "ASSIST"};
    return stream << NAMES.at(static_cast<std::size_t>(event));
}

TypeId
NstrManager::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::NstrManager")
            .SetParent<Object>()
            .SetGroupName("Nstr")
            .AddAttribute("Policy",
                          DescribePolicyAttribute(),
                          StringValue(""),
                          MakeStringAccessor(&NstrManager::m_policyName),
                          MakeStringChecker())
            .AddAttribute("PolicyParameters",
                          "The policy's parameters, as key=value,key=value.",
                          StringValue(""),
                          MakeStringAccessor(&NstrManager::m_policyParameters),
                          MakeStringChecker())
            .AddAttribute("EndTolerance",
                          "How far apart aligned PPDUs may end (IEEE 802.11be, 35.3.16.5).",
                          TimeValue(NanoSeconds(nstr::default_limits().end_tolerance_ns)),
                          MakeTimeAccessor(&NstrManager::m_endTolerance),
                          MakeTimeChecker(Time{}))
            .AddAttribute("WarnOfStarvation",
                          "Whether a queue that the policy has refused for 500 ms gets a warning.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&NstrManager::m_warnsOfStarvation),
                          MakeBooleanChecker())
            .AddTraceSource("Event",
                            "A decision has been carried out, or medium synchronisation has been "
                            "lost or regained.",
                            MakeTraceSourceAccessor(&NstrManager::m_eventTrace),
                            "ns3::NstrManager::EventCallback")
            .AddTraceSource(
                "Warning",
                "A queue has stalled or is starved, or the station is not NSTR after all. The text "
                "names the cause, and also goes to the standard error stream.",
                MakeTraceSourceAccessor(&NstrManager::m_warningTrace),
                "ns3::NstrManager::WarningCallback");
    return tid;
}

NstrManager::NstrManager() = default;
NstrManager::~NstrManager() = default;

void
NstrManager::Install(Ptr<WifiMac> mac)
{
    for (const auto linkId : mac->GetLinkIds())
    {
        m_links.push_back(DynamicCast<Link>(mac->GetFrameExchangeManager(linkId)));
        m_links.back()->SetManager(this);
    }
    mac->AggregateObject(this);
}

void
NstrManager::DoInitialize()
{
    try
    {
        auto policy = nstr::new_policy(m_policyName, m_policyParameters, GetPolicySeed());
        m_policy.reset(policy.into_raw(), &rust::Box<nstr::DevicePolicy>::from_raw);
    }
    catch (const std::exception& error)
    {
        throw NstrError(error.what());
    }
    if (m_policy->sees_traffic())
    {
        for (const auto& link : m_links)
        {
            const auto sensor = std::make_shared<NstrLinkSensor>([this] { NotifyLinkChanges(); });
            link->GetPhy()->RegisterListener(m_sensors[PeekPointer(link)] = sensor);
        }
    }
    m_links.front()->GetMac()->TraceConnectWithoutContext(
        "DroppedMpdu",
        MakeCallback(&NstrManager::NotifyDropped, this));
    RefreshControlsSoon();
    Object::DoInitialize();
}

void
NstrManager::DoDispose()
{
    EndRun();
    m_controlsRefresh.Cancel();
    m_timer.Cancel();
    m_sensors.clear();
    for (const auto& link : m_links)
    {
        link->SetManager(nullptr);
    }
    m_links.clear();
    m_policy.reset();
    Object::DoDispose();
}

void
NstrManager::EndRun()
{
    if (SeesTraffic() && !std::exchange(m_hasEnded, true))
    {
        m_policy->run_ended(Simulator::Now().GetNanoSeconds());
    }
}

void
NstrManager::ForgetBusyShares()
{
    for (const auto& [link, sensor] : m_sensors)
    {
        sensor->Forget();
    }
}

bool
NstrManager::SeesTraffic() const
{
    return !m_sensors.empty();
}

void
NstrManager::RefreshControlsSoon()
{
    // Deferred, so that the answer to the call has been carried out.
    if (SeesTraffic() && !m_controlsRefresh.IsPending())
    {
        m_controlsRefresh = Simulator::ScheduleNow(
            [this] { Apply(m_policy->controls(Simulator::Now().GetNanoSeconds())); });
    }
}

void
NstrManager::Apply(const nstr::Controls& controls)
{
    const auto wait = NanoSeconds(controls.timer_ns) - Simulator::Now();
    if (m_timer.IsPending() && Simulator::GetDelayLeft(m_timer) == wait)
    {
        return;
    }
    m_timer.Cancel();
    if (controls.timer_ns > 0)
    {
        m_timer = Simulator::Schedule(wait, [this] {
            m_policy->timer_expired(Simulator::Now().GetNanoSeconds());
            RefreshControlsSoon();
        });
    }
}

void
NstrManager::NotifyLinkChanges()
{
}

int64_t
NstrManager::AssignStreams(int64_t stream)
{
    m_stream = stream;
    return 1;
}

uint64_t
NstrManager::GetPolicySeed() const
{
    // A RandomVariableStream would take the next automatic stream and so change every draw that
    // the rest of the scenario makes. ns-3 counts those from 0 and assigned ones from 2^63.
    const auto device = m_links.front()->GetMac()->GetDevice();
    const uint64_t place = (uint64_t{device->GetNode()->GetId()} << 16) + device->GetIfIndex();
    const uint64_t index = m_stream ? (1ULL << 63) + *m_stream : (1ULL << 62) + place;
    RngStream stream(RngSeedManager::GetSeed(), index, RngSeedManager::GetRun());
    const auto drawHalf = [&stream] { return static_cast<uint64_t>(stream.RandU01() * 0x1p32); };
    const auto high = drawHalf();
    return high << 32 | drawHalf();
}

uint32_t
NstrManager::GetCounterAtAccess(uint8_t linkId) const
{
    const auto found = m_countersAtAccess.find(linkId);
    return found == m_countersAtAccess.end() ? 0 : found->second;
}

std::string
NstrManager::GetPolicyName() const
{
    return m_policy ? std::string(m_policy->name()) : "";
}

std::string
NstrManager::GetPolicyVersion() const
{
    return m_policy ? std::string(m_policy->version()) : "";
}

void
NstrManager::NotifyReleased(Link& link)
{
    m_countersAtAccess.erase(link.GetLinkId());
    NotifyLinkChanges();
}

NstrAnswer
NstrManager::ChooseAnswer(Link&)
{
    return NstrAnswer::AS_USUAL;
}

bool
NstrManager::MayPadFor(Mac48Address)
{
    return true;
}

bool
NstrManager::MayAnswerPoll(Link&, Mac48Address)
{
    return true;
}

void
NstrManager::NotifyPollAnswered(Mac48Address)
{
}

bool
NstrManager::HoldsBeaconBack(Link&, Txop&, MHz_u)
{
    return false;
}

nstr::LinkView
NstrManager::DescribeLink(Link& link, Ptr<QosTxop> edca) const
{
    const auto snapshot = link.GetActivity().Observe();
    const auto linkId = link.GetLinkId();
    nstr::LinkView view{};
    view.activity = snapshot.activity;
    view.undecodable = view.activity == nstr::Activity::Unidentified &&
                       !NstrPhyInternals::CurrentSignal(*link.GetPhy());
    view.noise = snapshot.noise;
    view.idle_ns = snapshot.idleTime.GetNanoSeconds();
    view.remaining_ns = snapshot.remainingTime.GetNanoSeconds();
    const auto& backoff = link.GetBackoff(edca->GetAccessCategory());
    view.counter = backoff.GetCounter();
    view.suspended = backoff.IsPaused();
    view.window = edca->GetCw(linkId);
    view.min_window = backoff.GetMinWindow();
    view.slot_ns = link.GetPhy()->GetSlot().GetNanoSeconds();
    // Not GetPifs, which at 2.4 GHz stays at that of long slots when a BSS has short ones.
    view.pifs_ns = link.GetPhy()->GetSifs().GetNanoSeconds() + view.slot_ns;
    return view;
}

nstr::Situation
NstrManager::Describe(Link& link, Link& other, Ptr<QosTxop> edca, Mac48Address peer) const
{
    nstr::Situation situation{};
    situation.now_ns = Simulator::Now().GetNanoSeconds();
    situation.is_second_link = link.GetLinkId() > other.GetLinkId();
    situation.own = DescribeLink(link, edca);
    situation.other = DescribeLink(other, edca);
    situation.own.has_data = true; // the caller has looked, and searching the queue is slow
    situation.other.has_data = other.HasData(edca);
    if (SeesTraffic())
    {
        DescribeTraffic(situation, link, other, edca, peer);
    }
    return situation;
}

void
NstrManager::DescribeTraffic(nstr::Situation& situation,
                             Link& link,
                             Link& other,
                             Ptr<QosTxop> edca,
                             Mac48Address peer) const
{
    const auto mac = link.GetMac();
    situation.device = mac->GetDevice()->GetNode()->GetId();
    situation.category = edca->GetAccessCategory();
    for (const auto category : NSTR_CATEGORIES)
    {
        situation.queues[category] = NstrDescribeQueue(*mac, category);
    }
    const auto complete = [&](nstr::LinkView& view, Link& each) {
        view.busy_ppm = m_sensors.at(&each)->GetBusyPpm();
        if (const auto* header = each.GetActivity().GetArrivingData())
        {
            view.hears_data = true;
            view.heard_uplink = header->IsToDs();
            view.heard_own_bss =
                (header->IsToDs() ? header->GetAddr1() : header->GetAddr2()) == each.GetBssid();
        }
        if (const auto address = FindPeerOn(each, peer))
        {
            NstrDescribeRate(view, each, edca->GetAccessCategory(), *address);
        }
    };
    complete(situation.own, link);
    complete(situation.other, other);
    for (const auto& third : m_links)
    {
        const bool isInUse = mac->GetTypeOfStation() == AP || FindPeerOn(*third, peer);
        if (PeekPointer(third) != &link && PeekPointer(third) != &other && isInUse &&
            !std::exchange(situation.has_third, true))
        {
            situation.third = NstrManager::DescribeLink(*third, edca);
            situation.third.has_data = third->HasData(edca);
            complete(situation.third, *third);
        }
    }
}

void
NstrManager::Adjust(Link& link, Link& other, AcIndex category, const nstr::Decision& decision)
{
    const auto apply = [category](Link& target, const nstr::Adjustment& change) {
        auto& backoff = target.GetBackoff(category);
        backoff.AddSlots(change.add_slots);
        if (change.sets_min_window)
        {
            backoff.SetMinWindow(change.min_window);
        }
        if (change.sets_window)
        {
            backoff.SetWindow(change.window);
        }
    };
    apply(link, decision.own);
    apply(other, decision.other);
    NstrWishes wishes{.longestPpdu = std::nullopt, .rts = decision.rts};
    if (decision.caps_ppdu)
    {
        wishes.longestPpdu = NanoSeconds(decision.max_ppdu_ns);
    }
    link.SetWishes(wishes);
    if (decision.action == nstr::Action::SendBoth)
    {
        other.SetWishes(wishes);
    }
    RefreshControlsSoon();
    if (decision.other.add_slots > 0)
    {
        // By then the action has shown whether the other link still has a running counter.
        Simulator::ScheduleNow(&NstrBackoff::SettleAddedSlots, &other.GetBackoff(category));
    }
}

void
NstrManager::ReportOutcome(const Link& link, const Link& other, nstr::Outcome outcome)
{
    outcome.now_ns = Simulator::Now().GetNanoSeconds();
    outcome.is_second_link = link.GetLinkId() > other.GetLinkId();
    const auto& sent = link.GetSentData();
    outcome.category = sent.category;
    if (sent.psdu)
    {
        outcome.airtime_ns = sent.airtime.GetNanoSeconds();
        NstrDescribePackets(outcome, *sent.psdu);
    }
    m_policy->exchange_ended(outcome);
    RefreshControlsSoon();
}

bool
NstrManager::Redraw(Link& link, AcIndex category)
{
    Report(link, NstrEvent::REDRAW);
    link.GetBackoff(category).Redraw();
    return false;
}

void
NstrManager::NotifyRefused(Link& link, Link& other, const NstrNextFrame& frame)
{
    WarnOfStall(m_stalls.NotifyRefused(link, other, frame));
}

void
NstrManager::NotifyDropped(WifiMacDropReason reason, Ptr<const WifiMpdu> mpdu)
{
    if (reason == WIFI_MAC_DROP_EXPIRED_LIFETIME)
    {
        WarnOfStall(m_stalls.NotifyExpired(*mpdu));
        NstrWithdrawRequest(*m_links.front()->GetMac(), *mpdu);
    }
}

void
NstrManager::WatchOutcome(const Link& link, Mac48Address peer, bool success, bool wasData)
{
    success ? m_stalls.NotifyAnswered(link, peer, wasData)
            : WarnOfStall(m_stalls.NotifyUnanswered(link, peer));
}

void
NstrManager::WarnOfStall(const std::optional<NstrStallWatch::Trouble>& trouble) const
{
    if (trouble && (m_warnsOfStarvation || !trouble->isStarvation))
    {
        Warn(std::string("a queue ") + (trouble->isStarvation ? "is starved" : "has stalled") +
             ", because the policy " + GetPolicyName() + " " + trouble->cause);
    }
}

void
NstrManager::Warn(const std::string& text) const
{
    std::ostringstream message;
    message << "node " << m_links.front()->GetMac()->GetDevice()->GetNode()->GetId() << " at "
            << Simulator::Now().GetSeconds() << " s: " << text;
    NstrWarn(message.str());
    m_warningTrace(message.str());
}

void
NstrManager::Report(const Link& link, NstrEvent event) const
{
    NS_LOG_DEBUG(link.GetAddress() << " link " << +link.GetLinkId() << ": " << event);
    m_eventTrace(link.GetLinkId(), event);
}

} // namespace ns3
