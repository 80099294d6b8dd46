// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_MAC_HELPER_H
#define NSTR_MAC_HELPER_H

#include "ns3/net-device-container.h"
#include "ns3/object-factory.h"
#include "ns3/wifi-mac-helper.h"

#include <memory>
#include <optional>
#include <set>

namespace ns3
{

/**
 * A WifiMacHelper that turns NSTR operation on.
 *
 * A multi-link 802.11be station that it creates is an NSTR station, and a multi-link 802.11be AP
 * can serve those. Every other device, EMLSR stations included, is what WifiMacHelper would create.
 * Use a plain WifiMacHelper for STR stations, but this one for their AP.
 */
class NstrMacHelper : public WifiMacHelper
{
  public:
    NstrMacHelper();
    NstrMacHelper(const NstrMacHelper&) = default;
    NstrMacHelper& operator=(const NstrMacHelper&) = default;

    /// Warns if it seems to have been copied into a WifiMacHelper.
    ~NstrMacHelper() override;

    /**
     * Chooses the policy of the devices created from now on, AP and stations alike.
     *
     * @param policy a built-in policy's name or the path of a policy library
     * @param parameters its parameters, as key=value,key=value
     */
    void SetPolicy(const std::string& policy, const std::string& parameters = "");

    /// Makes the APs created from now on NSTR mobile APs. SetStationManager() sets their
    /// attributes.
    void SetMobileAp(bool isMobile = true);

    /// Sets attributes, as name and value pairs, of the NstrStationManagers created from now on.
    template <typename... Args>
    void SetStationManager(Args&&... args)
    {
        m_stationManager.Set(std::forward<Args>(args)...);
    }

    /// Sets attributes, as name and value pairs, of the NstrApManagers created from now on.
    template <typename... Args>
    void SetApManager(Args&&... args)
    {
        m_apManager.Set(std::forward<Args>(args)...);
    }

    /**
     * Fixes the random streams of the devices' policies.
     *
     * @param devices any devices; those without a policy are passed over
     * @param stream the first stream index
     * @return the number of streams used
     */
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

    Ptr<WifiMac> Create(Ptr<WifiNetDevice> device, WifiStandard standard) const override;

  private:
    bool HasSliceAlarm() const;
    bool Creates(TypeId base) const;
    std::optional<ObjectFactory> ChooseManager(const WifiNetDevice& device,
                                               WifiStandard standard) const;
    void ReplaceFrameExchangeManagers(WifiMac& mac, TypeId type) const;

    ObjectFactory m_stationManager;
    ObjectFactory m_apManager;
    bool m_isMobileAp{false};
    /// The MAC types that it and its copies have created.
    std::shared_ptr<std::set<TypeId>> m_created{std::make_shared<std::set<TypeId>>()};
};

} // namespace ns3

#endif // NSTR_MAC_HELPER_H
