// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-stall-watch.h"

#include "nstr-frame-exchange-manager.h"

#include "ns3/simulator.h"

#include <sstream>

namespace ns3
{

namespace
{

/// A refused link asks again within some slots, and looking for a cause each time would be slow.
constexpr int64_t LOOK_EVERY_US = 1000;
/// So a queue has stalled after 50 ms or more, which is nine of the longest PPDUs.
constexpr uint32_t LOOKS_UNTIL_STALLED = 50;
/// By then packets expire, with ns-3's default lifetime.
constexpr int64_t STARVED_AFTER_MS = 500;
/// Four packets' tries. Where 60% of the attempts collide, under one in a million begins such a
/// run.
constexpr uint32_t FAILURES_UNTIL_STALLED = 28;

/// @return the address by which queues know a peer: that of its MLD, if it has one
Mac48Address
ToReceiver(const NstrFrameExchangeManager& link, Mac48Address peer)
{
    const auto stations = link.GetMac()->GetWifiRemoteStationManager(link.GetLinkId());
    return stations->GetMldAddress(peer).value_or(peer);
}

/// @return why the link cannot carry the frame, or null
const char*
FindObstacle(NstrFrameExchangeManager& link, const NstrNextFrame& frame)
{
    const auto mac = link.GetMac();
    const bool isAp = mac->GetTypeOfStation() == AP;
    const auto stations = mac->GetWifiRemoteStationManager(link.GetLinkId());
    if (!link.IsAwake() || (isAp && stations->IsInPsMode(frame.receiver)))
    {
        return "is off or asleep";
    }
    const auto direction = isAp ? WifiDirection::DOWNLINK : WifiDirection::UPLINK;
    if (!mac->TidMappedOnLink(frame.receiver, direction, *frame.dataTid, link.GetLinkId()))
    {
        return "does not have that TID mapped to it";
    }
    return link.GetActivity().Observe().noise ? "is jammed by noise that is not Wi-Fi" : nullptr;
}

} // namespace

std::optional<NstrStallWatch::Trouble>
NstrStallWatch::NotifyRefused(NstrFrameExchangeManager& link,
                              NstrFrameExchangeManager& other,
                              const NstrNextFrame& frame)
{
    auto& wait = m_waits[{frame.receiver, *frame.dataTid}];
    const auto now = Simulator::Now();
    if (now < wait.nextLook)
    {
        return std::nullopt;
    }
    // A queue that has not asked for so long has been empty.
    if (const auto lifetime = MilliSeconds(STARVED_AFTER_MS);
        wait.nextLook.IsZero() || now >= wait.nextLook + lifetime)
    {
        wait.start = now;
    }
    wait.nextLook = now + MicroSeconds(LOOK_EVERY_US);
    ++wait.looks;
    m_attempts[frame.receiver].refusedTids[link.GetLinkId()] = *frame.dataTid;
    const auto* const obstacle = FindObstacle(other, frame);
    wait.looksWithCause += obstacle != nullptr;
    if (!obstacle && now >= wait.start + MilliSeconds(STARVED_AFTER_MS))
    {
        wait.start = now;
        return TellOfStarvation(frame);
    }
    if (wait.looks < LOOKS_UNTIL_STALLED)
    {
        return std::nullopt;
    }
    // Noise may pause for moments, so most looks are enough.
    if (2 * wait.looksWithCause <= wait.looks)
    {
        wait = {wait.start, wait.nextLook};
        return std::nullopt;
    }
    if (!obstacle)
    {
        return std::nullopt;
    }
    wait = {wait.start, wait.nextLook};
    return TellOfStall(frame, link.GetLinkId(), other.GetLinkId(), obstacle);
}

std::optional<NstrStallWatch::Trouble>
NstrStallWatch::NotifyExpired(const WifiMpdu& mpdu)
{
    const auto& header = mpdu.GetOriginal()->GetHeader();
    const auto wait = NstrIsUnicastData(header)
                          ? m_waits.find({header.GetAddr1(), header.GetQosTid()})
                          : m_waits.end();
    // Nothing has gone since the wait began, which must be for most of the packet's life.
    if (wait == m_waits.end() || 2 * wait->second.start > mpdu.GetTimestamp() + Simulator::Now() ||
        wait->second.nextLook < mpdu.GetTimestamp())
    {
        return std::nullopt;
    }
    return TellOfStarvation({header.GetAddr1(), header.GetQosTid()});
}

std::optional<NstrStallWatch::Trouble>
NstrStallWatch::TellOfStall(const NstrNextFrame& frame,
                            uint8_t linkId,
                            uint8_t otherId,
                            const char* obstacle)
{
    std::ostringstream text;
    text << "keeps the data for " << frame.receiver << " with TID " << +*frame.dataTid
         << " off link " << +linkId << ", and link " << +otherId << ' ' << obstacle;
    return TellOnce({.isStarvation = false, .cause = text.str()});
}

std::optional<NstrStallWatch::Trouble>
NstrStallWatch::TellOfStarvation(const NstrNextFrame& frame)
{
    std::ostringstream text;
    text << "has let no data for " << frame.receiver << " with TID " << +*frame.dataTid
         << " go for " << STARVED_AFTER_MS
         << " ms or until a packet expired, by refusing its accesses or suspending its countdown";
    return TellOnce({.isStarvation = true, .cause = text.str()});
}

std::optional<NstrStallWatch::Trouble>
NstrStallWatch::TellOnce(const Trouble& trouble)
{
    return m_told.insert(trouble.cause).second ? std::optional{trouble} : std::nullopt;
}

void
NstrStallWatch::NotifySent(const NstrFrameExchangeManager& link, const WifiMacHeader& header)
{
    if (m_waits.empty())
    {
        return;
    }
    m_waits.erase({ToReceiver(link, header.GetAddr1()), header.GetQosTid()});
}

void
NstrStallWatch::NotifyAnswered(const NstrFrameExchangeManager& link,
                               Mac48Address peer,
                               bool wasData)
{
    const auto found =
        m_attempts.empty() ? m_attempts.end() : m_attempts.find(ToReceiver(link, peer));
    if (found == m_attempts.end())
    {
        return;
    }
    found->second.failuresInARow.erase(link.GetLinkId());
    if (wasData)
    {
        m_attempts.erase(found);
    }
}

std::optional<NstrStallWatch::Trouble>
NstrStallWatch::NotifyUnanswered(const NstrFrameExchangeManager& link, Mac48Address peer)
{
    const auto receiver = ToReceiver(link, peer);
    auto& attempts = m_attempts[receiver];
    if (++attempts.failuresInARow[link.GetLinkId()] < FAILURES_UNTIL_STALLED)
    {
        return std::nullopt;
    }
    for (const auto& [linkId, tid] : attempts.refusedTids)
    {
        // The policy is not to blame if that link has been tried in vain too.
        if (!attempts.failuresInARow.contains(linkId))
        {
            return TellOfStall(
                {receiver, tid},
                linkId,
                link.GetLinkId(),
                "gets no answer, as when the receiver is out of range or close to noise");
        }
    }
    return std::nullopt;
}

} // namespace ns3
