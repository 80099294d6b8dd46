// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_COMPAT_H
#define NSTR_COMPAT_H

// Where the ns-3 releases in cmake/Releases.cmake differ in their public interface.

#include "ns3/nstime.h"
#include "ns3/ptr.h"
#include "ns3/wifi-phy-listener.h"

#if __has_include("ns3/wifi-ru.h")
#include "ns3/wifi-ru.h"
#else
#include "ns3/he-ru.h"
#endif

#include <memory>
#include <string_view>

namespace ns3
{

class WifiTxVector;

/// A WifiPhyListener that ignores whatever its subclass does not override.
class NstrPhyListenerBase : public WifiPhyListener
{
  public:
    // The first overrides up to ns-3.44, the second from ns-3.45.
    void NotifyRxEndError()
    {
    }

    void NotifyRxEndError(const WifiTxVector&)
    {
    }

    void NotifyRxEndOk() override
    {
    }

    void NotifySwitchingStart(Time) override
    {
    }

    void NotifySleep() override
    {
    }

    void NotifyOff() override
    {
    }

    void NotifyWakeup() override
    {
    }

    void NotifyOn() override
    {
    }
};

/// Creates a PhyEntity. ns-3.44 holds them by Ptr, and ns-3.48 by std::shared_ptr.
template <class Entity, class... Args>
auto
NstrCreatePhyEntity(Args... args)
{
    if constexpr (requires(Entity& entity) { entity.Ref(); })
    {
        return Create<Entity>(args...);
    }
    else
    {
        return std::make_shared<Entity>(args...);
    }
}

/// @return resource units of one size that fill the channel, for as many of the users as possible
inline auto
NstrShareChannel(MHz_u width, std::size_t users)
{
    std::size_t leftOver = 0;
#if __has_include("ns3/wifi-ru.h")
    // From ns-3.45
    const auto size =
        WifiRu::GetEqualSizedRusForStations(width, users, leftOver, WIFI_MOD_CLASS_EHT);
    return WifiRu::GetRusOfType(width, size, WIFI_MOD_CLASS_EHT);
#else
    return HeRu::GetRusOfType(width, HeRu::GetEqualSizedRusForStations(width, users, leftOver));
#endif
}

/// From ns-3.48 on, Minstrel-HT fails an assertion on 5 and 6 GHz links even with stock MACs.
constexpr bool
NstrHasWorkingMinstrelHt(std::string_view release)
{
    return release != "3.48" && release != "3-dev";
}

} // namespace ns3

#endif // NSTR_COMPAT_H
