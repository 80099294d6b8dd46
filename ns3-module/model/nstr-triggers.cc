// SPDX-License-Identifier: GPL-2.0-only
#include "nstr-triggers.h"

#include "nstr-frame-exchange-manager.h"
#include "nstr-internals.h"
#include "nstr-multi-user-frames.h"

#include "ns3/nstr-bridge.h"
#include "ns3/simulator.h"
#include "ns3/wifi-protection.h"

namespace ns3
{

namespace
{

/// A request may end only this long before a trigger frame that requires carrier sense, so that its
/// answer does not begin while the station senses (IEEE 802.11be, 35.3.16.5).
constexpr int64_t TRIGGER_TOLERANCE_US = 4;

} // namespace

void
NstrTriggers::Invite(Link& link,
                     MultiUserScheduler::UlMuInfo& uplink,
                     Link& other,
                     AcIndex category,
                     std::vector<Mac48Address> stations)
{
    const auto edca = link.GetMac()->GetQosTxop(category);
    const auto snapshot = other.GetActivity().Observe();
    const auto counter = other.GetBackoff(category).GetCounter();
    // Padding would overrun a TXOP limit, and a counter from a doubled window is too long a wait.
    if (stations.empty() || snapshot.activity != nstr::Activity::Idle || !other.IsAwake() ||
        uplink.txParams.m_protection->method != WifiProtection::NONE ||
        edca->GetTxopLimit(link.GetLinkId()).IsStrictlyPositive() ||
        edca->GetTxopLimit(other.GetLinkId()).IsStrictlyPositive() ||
        counter > edca->GetMinCw(other.GetLinkId()))
    {
        return;
    }
    const auto slot = other.GetPhy()->GetSlot();
    const auto aifs = other.GetPhy()->GetSifs() + edca->GetAifsn(other.GetLinkId()) * slot;
    // One slot to the next boundary, and one for a frame that lasts a little longer on that link.
    const auto wait = Max(aifs - snapshot.idleTime, Time{}) + (counter + 2) * slot;
    const auto band = link.GetPhy()->GetPhyBand();
    NstrPadTrigger(uplink, band, NstrGetTriggerTime(uplink, band) + wait);

    const auto end = Simulator::Now() + *uplink.txParams.m_txDuration;
    const auto airtime = NstrGetTriggeredTime(uplink.trigger, band);
    const auto answerEnd = end + link.GetPhy()->GetSifs() + airtime;
    Place(other, {std::move(stations), category, airtime, end, answerEnd}, Time{});
}

void
NstrTriggers::Place(Link& link, Order order, Time delay)
{
    const auto edca = link.GetMac()->GetQosTxop(order.category);
    m_orders.insert_or_assign(&link, std::move(order));
    Simulator::Schedule(delay,
                        [edca, &link] { NstrTxopInternals::Contend(*edca, link.GetLinkId()); });
}

std::optional<NstrTriggers::Order>
NstrTriggers::Take(const Link& link)
{
    auto entry = m_orders.extract(&link);
    return entry && Simulator::Now() < entry.mapped().expiry ? std::optional{entry.mapped()}
                                                             : std::nullopt;
}

Ptr<NstrOwnTrigger>
NstrTriggers::Build(Link& link, MHz_u width, const Order& order, Time tolerance)
{
    const auto trigger = CreateObject<NstrOwnTrigger>(link, width, order.category, order.stations);
    if (!order.answerEnd)
    {
        trigger->AskFor(order.airtime);
        return trigger;
    }
    const auto now = Simulator::Now();
    const auto end = now + trigger->PadTo(order.expiry - now);
    if (Abs(end - order.expiry) > Min(tolerance, MicroSeconds(TRIGGER_TOLERANCE_US)))
    {
        return nullptr;
    }
    const auto airtime = *order.answerEnd - end - link.GetPhy()->GetSifs();
    return Abs(trigger->AskFor(airtime) - airtime) <= tolerance ? trigger : nullptr;
}

} // namespace ns3
