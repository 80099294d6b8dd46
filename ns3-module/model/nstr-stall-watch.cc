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

std::optional<std::string>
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
    wait.nextLook = now + MicroSeconds(LOOK_EVERY_US);
    ++wait.looks;
    const auto* const obstacle = FindObstacle(other, frame);
    wait.looksWithCause += obstacle != nullptr;
    if (wait.looks < LOOKS_UNTIL_STALLED)
    {
        return std::nullopt;
    }
    // Noise may pause for moments, so most looks are enough.
    if (2 * wait.looksWithCause <= wait.looks)
    {
        wait = {wait.nextLook};
        return std::nullopt;
    }
    if (!obstacle)
    {
        return std::nullopt;
    }
    wait = {wait.nextLook};
    std::ostringstream text;
    text << "keeps the data for " << frame.receiver << " with TID " << +*frame.dataTid
         << " off link " << +link.GetLinkId() << ", and link " << +other.GetLinkId() << ' '
         << obstacle;
    return m_told.insert(text.str()).second ? std::optional{text.str()} : std::nullopt;
}

void
NstrStallWatch::NotifySent(const NstrFrameExchangeManager& link, const WifiMacHeader& header)
{
    if (m_waits.empty())
    {
        return;
    }
    // Queues go by the MLD address.
    const auto stations = link.GetMac()->GetWifiRemoteStationManager(link.GetLinkId());
    const auto receiver = stations->GetMldAddress(header.GetAddr1()).value_or(header.GetAddr1());
    m_waits.erase({receiver, header.GetQosTid()});
}

} // namespace ns3
