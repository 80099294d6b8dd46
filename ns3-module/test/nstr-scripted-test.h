// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_SCRIPTED_TEST_H
#define NSTR_SCRIPTED_TEST_H

#include "ns3/nstr-manager.h"
#include "ns3/test.h"
#include "ns3/wifi-mac-header.h"
#include "ns3/wifi-net-device.h"

#include <array>
#include <functional>

namespace ns3
{

/**
 * A small, quiet BSS in which a test sets every counter and queues every packet itself.
 *
 * Link 0 runs at MCS 8 and link 1 at MCS 11, so equal A-MPDUs last differently long. When Script()
 * is called, everyone is associated and has Block Ack agreements, and the beacons have stopped.
 * All times are counted from that moment.
 */
class NstrScriptedTest : public TestCase
{
  public:
    explicit NstrScriptedTest(const std::string& name);

    static constexpr uint32_t AMPDU = 10;   ///< MPDUs in a full A-MPDU
    static constexpr uint32_t NEVER = 5000; ///< a counter that outlasts the test

    /// The devices.
    enum Who : uint8_t
    {
        THE_AP,
        STATION,  ///< an NSTR station with the default policy
        LEGACY_0, ///< an 802.11ax station on link 0
        LEGACY_1, ///< an 802.11ax station on link 1
    };

  protected:
    /// One PPDU on the air.
    struct Ppdu
    {
        Time start;
        Time end;
        uint8_t link;
        WifiMacType type;
        uint32_t mpdus; ///< without fillers
        bool padded;
        bool retry;
    };

    /// One firing of the trace source "Event".
    struct Happening
    {
        Time time;
        uint8_t link;
    };

    /// Sets attribute defaults, which are reset afterwards.
    virtual void Configure();
    /// Sets the scene.
    virtual void Script() = 0;
    /// Looks at what has happened, 20 ms later.
    virtual void Check() = 0;

    /// Runs the action after this many microseconds.
    static void After(int64_t microseconds, std::function<void()> action);
    /// Sets a device's counters, by link, and queues packets.
    void Send(Who from, Who to, uint32_t packets, std::array<uint32_t, 2> counters);

    Ptr<WifiMac> GetMac(Who who) const;
    uint32_t GetReceived(Who who) const; ///< @return the packets passed up
    std::vector<Ppdu> GetSent(Who who, WifiMacType type = WIFI_MAC_QOSDATA) const;
    std::vector<Happening> GetEvents(Who who, NstrEvent event) const;

    /// Fails unless the time is when a counter, set at the given moment on an idle link, expires.
    void ExpectExpiry(Time time, int64_t setAtMicroseconds, uint32_t counter);
    /// Fails unless the two PPDUs are on different links and end within 8 µs.
    void ExpectEndTogether(const Ppdu& first, const Ppdu& second);

  private:
    void DoRun() override;
    void Build();
    void Observe(Who who);

    Time m_origin;
    std::array<Ptr<WifiNetDevice>, 4> m_devices;
    std::array<std::vector<Ppdu>, 4> m_sent;
    std::array<std::vector<std::pair<NstrEvent, Happening>>, 4> m_events;
    std::array<uint32_t, 4> m_received{};
};

} // namespace ns3

#endif // NSTR_SCRIPTED_TEST_H
