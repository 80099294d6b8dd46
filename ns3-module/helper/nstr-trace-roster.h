// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_ROSTER_H
#define NSTR_TRACE_ROSTER_H

#include "ns3/mac48-address.h"
#include "ns3/nstr-bridge.h"
#include "ns3/wifi-mac.h"

#include <deque>
#include <map>
#include <optional>
#include <set>

namespace ns3
{

class NstrManager;
class WifiNetDevice;

/// The Wi-Fi devices of a simulation under the names that a trace gives them.
class NstrTraceRoster
{
  public:
    /// One device.
    struct Member
    {
        std::size_t index;             ///< its place in the roster
        Ptr<WifiMac> mac;              ///< its MAC, until Release()
        const NstrManager* manager;    ///< its manager if it has one, as long as it has a MAC
        nstr::TraceDevice description; ///< its name and links
        std::map<uint8_t, nstr::TraceLink> keptLinks; ///< see KeepLink()
    };

    /// See NstrTraceRecorder::ExpectPlan. Links are then numbered as the plan's, not as each AP's.
    void ExpectPlan(const nstr::RunPlan& plan, std::vector<uint32_t> channels);

    /// @return whether there is a plan, so that no device comes or changes
    bool IsPlanned() const;

    /// @return false if the plan says that `listener` can never notice what `sender` sends
    bool MayNotice(const Member& listener, const Member& sender) const;

    /// @return the trace's number for the link of `phy`, which its AP calls `apLink`
    uint8_t NumberLink(uint8_t apLink, const WifiPhy& phy) const;

    /**
     * Looks for new devices on all nodes, and brings every description up to date.
     * @return the new devices
     */
    std::vector<const Member*> Refresh();

    /// @return the device that has this link or MLD address, if any
    const Member* Find(const Mac48Address& address) const;

    /// @return the trace's number for a device's own link to `receiver`, or none if the device is a
    /// station that scans a channel with no AP on it
    std::optional<uint8_t> GetLinkId(const Member& device,
                                     uint8_t ownLink,
                                     const Mac48Address& receiver) const;

    /// @return the number by which a trace tells the PHY's channel from others
    static uint32_t GetChannel(const WifiPhy& phy);

    /// Has the device's description list a link as it is now, whatever becomes of it later.
    void KeepLink(const Member& device, uint8_t link, const WifiPhy& phy);

    /// The same, unless the device is a station without an AP. @return whether the link is kept
    bool KeepLinkIfSetUp(const Member& device, uint8_t link, uint8_t ownLink);

    /// @return the devices with a kept link that they no longer have
    std::vector<const Member*> FindWithLostLinks() const;

    /// @return all descriptions, as of the last Refresh() and with the links that were kept
    rust::Vec<nstr::TraceDevice> Describe() const;

    /// Lets go of the devices. Only Describe() works afterwards.
    void Release();

  private:
    /// One address.
    struct Entry
    {
        uint64_t key;                  ///< the address as a number
        const Member* member;          ///< its owner
        std::optional<uint8_t> apLink; ///< the link's ID, if the address is a BSSID
    };

    const Member& Add(Ptr<WifiMac> mac);
    void List(const Entry& entry);
    const Entry* FindEntry(const Mac48Address& address) const;
    void Update(Member& member) const;
    std::optional<uint8_t> FindApLinkOn(uint32_t channel) const;
    std::optional<uint8_t> FindApLink(const Mac48Address& address) const;

    const nstr::RunPlan* m_plan{nullptr};
    std::vector<uint32_t> m_channels; ///< of the plan's links
    std::deque<Member> m_members;
    std::set<const WifiMac*> m_known;
    std::vector<Entry> m_entries;                  ///< sorted by key
    std::map<nstr::DeviceKind, uint32_t> m_counts; ///< devices of each kind so far
};

} // namespace ns3

#endif // NSTR_TRACE_ROSTER_H
