// SPDX-License-Identifier: GPL-2.0-only

#include "watched-run.h"

#include "ns3/ipv4.h"
#include "ns3/simulator.h"

#include <iomanip>
#include <sstream>

namespace ns3
{

namespace
{

constexpr double TRAFFIC_START_S = 0.2;
/// After the last change that a plan makes. Only a run that looks wrong by then costs more time.
constexpr double PLANNED_END_S = 0.8;
/// A station has made eight attempts by then.
constexpr double LATEST_ASSOCIATION_S = 4;
/// Time for full queues to drain or expire, and for ARP to try twice.
constexpr double RELIEF_S = 2;
/// ns-3's default, and the longest of any plan.
constexpr double QUEUE_LIFETIME_S = 0.5;
constexpr double STEP_S = 0.01;
constexpr uint16_t FIRST_PORT = 5000;

void
Step()
{
    Simulator::Stop(Seconds(STEP_S));
    Simulator::Run();
}

/// Prints `items` as a JSON array.
void
PrintArray(std::ostream& stream, const auto& items, auto print)
{
    stream << '[';
    for (const char* comma = ""; const auto& item : items)
    {
        stream << std::exchange(comma, ",");
        print(item);
    }
    stream << ']';
}

void
PrintTexts(std::ostream& stream, const std::set<std::string>& texts)
{
    PrintArray(stream, texts, [&](const auto& text) { stream << std::quoted(text); });
}

} // namespace

WatchedRun::WatchedRun(const NetworkPlan& plan, const std::vector<Ptr<WifiNetDevice>>& devices)
    : m_plan(plan)
{
    const auto end = Seconds(PLANNED_END_S);
    for (const auto& device : devices)
    {
        m_devices.emplace_back(device, Seconds(TRAFFIC_START_S), end);
    }
    for (std::size_t index = 0; index < plan.flows.size(); ++index)
    {
        const auto& flow = plan.flows[index];
        const uint16_t port = FIRST_PORT + index;
        const auto host =
            devices[flow.to.value_or(flow.from)]->GetNode()->GetObject<Ipv4>()->GetAddress(1, 0);
        const InetSocketAddress target(flow.to ? host.GetLocal() : host.GetBroadcast(), port);
        m_sources.emplace_back(flow, devices[flow.from]->GetNode(), target);
        for (std::size_t device = 0; device < devices.size(); ++device)
        {
            if (flow.to ? device == *flow.to : device != flow.from)
            {
                auto watch =
                    std::make_unique<SinkWatch>(flow, devices[device]->GetNode(), port, end);
                m_sinks.push_back({index, device, std::move(watch), std::nullopt});
            }
        }
    }
}

void
WatchedRun::Run()
{
    while (!IsSettled())
    {
        Step();
        std::ranges::for_each(m_devices, &DeviceWatch::LookAtQueues);
        for (auto& sink : m_sinks)
        {
            if (!sink.stall && sink.watch->IsStalled())
            {
                sink.stalledFrom = sink.watch->GetSilenceStart();
                sink.stall = DescribeStall(sink);
            }
        }
    }
}

bool
WatchedRun::IsSettled() const
{
    const auto end = Seconds(PLANNED_END_S);
    const auto sinkIsSettled = [&](const Sink& sink) {
        return sink.stall || sink.watch->GetSilenceStart() >= end;
    };
    const auto stationIsSettled = [&](const DeviceWatch& station) {
        return station.latestBeacon >= end || station.disassociations > 0 ||
               Simulator::Now() >= Seconds(LATEST_ASSOCIATION_S);
    };
    return std::ranges::all_of(m_sinks, sinkIsSettled) &&
           std::all_of(m_devices.begin() + 1, m_devices.end(), stationIsSettled);
}

bool
WatchedRun::IsStillSilent(const Sink& sink)
{
    return sink.stall && sink.watch->GetSilenceStart() == sink.stalledFrom;
}

void
WatchedRun::Relieve()
{
    std::ranges::for_each(m_devices, &DeviceWatch::ForgetNeighbours);
    const auto end = Simulator::Now() + Seconds(RELIEF_S);
    while (Simulator::Now() < end && std::ranges::any_of(m_sinks, IsStillSilent))
    {
        for (std::size_t flow = 0; flow < m_sources.size(); ++flow)
        {
            const auto waits = [&](const Sink& sink) {
                return sink.flow == flow && IsStillSilent(sink);
            };
            if (std::ranges::none_of(m_sinks, waits))
            {
                m_sources[flow].Stop();
            }
        }
        Step();
    }
}

/// @return the sender, unless only the receiver says that it starves, and has to answer ARP or TCP
std::size_t
WatchedRun::FindStarved(const Sink& sink) const
{
    const auto& flow = m_plan.flows[sink.flow];
    const bool mustAnswer = flow.tcp || (flow.to && sink.stalledFrom == flow.start);
    return mustAnswer && !m_devices[flow.from].toldOfStarvation ? sink.device : flow.from;
}

/// @return the share of the silence for which any link had data of other devices than the starved
/// one, or else of higher categories than the flow's
double
WatchedRun::GetOthersAirtime(const Sink& sink, bool onlyHigherCategories) const
{
    const auto& flow = m_plan.flows[sink.flow];
    const auto starved = FindStarved(sink);
    std::multimap<Time, Time> ends;
    for (std::size_t sender = 0; sender < m_devices.size(); ++sender)
    {
        for (const auto& ppdu : m_devices[sender].data)
        {
            if (onlyHigherCategories ? ppdu.category > flow.category : sender != starved)
            {
                ends.emplace(ppdu.start, ppdu.start + ppdu.duration);
            }
        }
    }
    Time busy;
    auto countedUntil = sink.stalledFrom;
    for (const auto& [start, end] : ends)
    {
        busy += Max(end - Max(start, countedUntil), Time{});
        countedUntil = Max(countedUntil, end);
    }
    return busy.GetSeconds() / (Simulator::Now() - sink.stalledFrom).GetSeconds();
}

/// @return whether no packet got as far as the MAC, while a queue that they or ARP need was full
bool
WatchedRun::IsKeptFromMac(const Sink& sink) const
{
    const auto& flow = m_plan.flows[sink.flow];
    const auto wasFull = [&](std::size_t device, AcIndex category) {
        return m_devices[device].WasMostlyFull(category, sink.stalledFrom);
    };
    // A packet that found room since then may still be waiting its turn.
    const auto dueBy = Simulator::Now() - Seconds(QUEUE_LIFETIME_S);
    const bool mayNeedArp = flow.to && sink.stalledFrom == flow.start;
    return !flow.tcp &&
           !m_devices[flow.from].WasHanded(FIRST_PORT + sink.flow, sink.stalledFrom, dueBy) &&
           (wasFull(flow.from, flow.category) ||
            (mayNeedArp && (wasFull(flow.from, AC_BE) || wasFull(sink.device, AC_BE))));
}

std::optional<std::string>
WatchedRun::FindStockCause(const DeviceWatch& device, AcIndex category) const
{
    const auto& noise = m_plan.noise;
    const int jammedMhz =
        noise && noise->dutyCycle == 1 && !noise->stop ? noise->channel.centreMhz : 0;
    const auto longAgo = Simulator::Now() - Seconds(QUEUE_LIFETIME_S);
    if (device.IsStockAndAwaitsAgreement(category, longAgo))
    {
        return "a stock MAC waits for an ADDBA Response";
    }
    if (m_plan.defaults.contains("ns3::WifiDefaultAckManager::BaThreshold") &&
        device.IsStockAndHasNotAsked(category, longAgo))
    {
        return "a stock MAC has not asked for its delayed Block Ack";
    }
    if (device.HasStrandedData(category, jammedMhz, longAgo))
    {
        return "unacknowledged data is tied to a jammed link";
    }
    if (device.sequenceGaps.contains(category))
    {
        return "a stock MAC has dropped an MPDU that it had numbered but not sent";
    }
    if (device.repeatedRequests.contains(category))
    {
        return "a repeated ADDBA Request has set the recipient's window back";
    }
    // On a clean link, only a fault could hold a request back for the default lifetime.
    const bool expiresSoon = m_plan.defaults.contains("ns3::WifiMacQueue::MaxDelay");
    for (const auto& request : device.lostRequests)
    {
        if (request.category == category && (expiresSoon || request.frequencyMhz == jammedMhz))
        {
            return "an ADDBA Request has expired";
        }
    }
    return std::nullopt;
}

std::string
WatchedRun::DescribeStall(const Sink& sink) const
{
    const auto& flow = m_plan.flows[sink.flow];
    std::set<std::string> warnings;
    std::set<std::string> stockCauses;
    // The AP relays, and the receiver answers ARP and TCP, in AC_BE.
    for (const auto index : {flow.from, sink.device, NetworkPlan::AP})
    {
        const auto& device = m_devices[index];
        warnings.insert(device.warnings.begin(), device.warnings.end());
        for (const auto category : {flow.category, AC_BE})
        {
            if (const auto cause = FindStockCause(device, category))
            {
                stockCauses.insert("at " + m_plan.devices[index].name + ", " + *cause);
            }
        }
    }
    std::ostringstream json;
    json << R"({"from_s":)" << sink.stalledFrom.GetSeconds();
    json << R"(,"kept_from_mac":)" << std::boolalpha << IsKeptFromMac(sink);
    json << R"(,"told_of_starvation":)" << m_devices[FindStarved(sink)].toldOfStarvation;
    json << R"(,"others_airtime":)" << GetOthersAirtime(sink, false);
    json << R"(,"higher_airtime":)" << GetOthersAirtime(sink, true);
    PrintTexts(json << R"(,"warnings":)", warnings);
    PrintTexts(json << R"(,"stock_causes":)", stockCauses);
    json << '}';
    return json.str();
}

void
WatchedRun::Report(std::ostream& json)
{
    std::size_t index = 0;
    PrintArray(json << std::boolalpha << R"({"devices":)", m_devices, [&](const auto& device) {
        const auto& planned = m_plan.devices[index];
        json << R"({"name":)" << std::quoted(planned.name);
        json << R"(,"nstr_station":)" << (index++ != NetworkPlan::AP && planned.nstr);
        json << R"(,"associated":)" << device.IsAssociated();
        json << R"(,"disassociations":)" << device.disassociations;
        json << R"(,"longest_beacon_gap_s":)" << device.GetLongestBeaconGap().GetSeconds();
        json << R"(,"beacons":)" << device.beacons << '}';
    });
    PrintArray(json << R"(,"sinks":)", m_sinks, [&](const Sink& sink) {
        json << R"({"flow":)" << sink.flow << R"(,"device":)" << sink.device;
        json << R"(,"broadcast":)" << !m_plan.flows[sink.flow].to;
        json << R"(,"packets":)" << sink.watch->GetPackets();
        json << R"(,"worst_silence":)" << sink.watch->GetWorstSilence();
        json << R"(,"stall":)" << sink.stall.value_or("null") << '}';
    });
    Relieve();
    PrintArray(json << R"(,"resumes":)", m_sinks, [&](const Sink& sink) {
        json << !IsStillSilent(sink);
    });
    json << '}' << std::endl;
}

} // namespace ns3
