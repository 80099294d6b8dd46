// SPDX-License-Identifier: GPL-2.0-only

// With NstrShortcutHelper, every PHY reports exactly what it does without.

#include "nstr-user-network.h"

#include "ns3/error-model.h"
#include "ns3/nstr-error.h"
#include "ns3/nstr-shortcut-helper.h"
#include "ns3/phy-entity.h"
#include "ns3/test.h"
#include "ns3/wifi-phy-state-helper.h"

#include <sstream>

using namespace ns3;

namespace
{

using Log = std::vector<std::string>;

template <class... Values>
void
Note(Log& log, const Values&... values)
{
    std::ostringstream line;
    line << std::hexfloat << Now().GetNanoSeconds();
    ((line << ' ' << values), ...);
    log.push_back(line.str());
}

void
Watch(WifiPhy& phy, Log& log)
{
    const auto who = std::pair(phy.GetDevice()->GetNode()->GetId(), +phy.GetPhyId());
    const auto state = [&log, who](Time start, Time duration, WifiPhyState value) {
        Note(log, who.first, who.second, value, start, duration);
    };
    const auto outcome = [&log, who](Ptr<const WifiPpdu>,
                                     RxSignalInfo signal,
                                     const WifiTxVector&,
                                     const std::vector<bool>& areOk) {
        std::string marks;
        for (const bool isOk : areOk)
        {
            marks += isOk ? '+' : '-';
        }
        const bool isDecoded = marks.find('+') != std::string::npos;
        Note(log, who.first, isDecoded ? signal.snr : 0, isDecoded ? signal.rssi : 0, marks);
    };
    phy.GetState()->TraceConnectWithoutContext("State",
                                               Callback<void, Time, Time, WifiPhyState>(state));
    phy.GetState()->TraceConnectWithoutContext("RxOutcome",
                                               Callback<void,
                                                        Ptr<const WifiPpdu>,
                                                        RxSignalInfo,
                                                        const WifiTxVector&,
                                                        const std::vector<bool>&>(outcome));
}

class SameReportsTest : public TestCase
{
  public:
    SameReportsTest()
        : TestCase("Near, far and hidden stations, noise and an error model")
    {
    }

  private:
    static Log Simulate(bool hasShortcuts)
    {
        Log log;
        NstrUserNetwork network;
        network.mac.SetPolicy("async");
        const auto ap = network.AddAp("bss", 0);
        const auto near = network.AddStation("bss", 2);
        const auto hidden = network.AddStation("bss", -30);
        // It walks from where no frame is lost to where most are.
        const auto leaving = network.AddStation("bss", 5, 110);
        for (const auto& device : {ap, near, hidden, leaving})
        {
            if (hasShortcuts)
            {
                NstrShortcutHelper::Install(NetDeviceContainer(device));
            }
            for (const auto& phy : device->GetPhys())
            {
                Watch(*phy, log);
            }
        }
        network.Join();
        const auto half = MilliSeconds(50);
        for (const auto& station : {near, hidden, leaving})
        {
            network.SendUdp(station, ap, 6, Time{}, 2 * half);
            network.SendUdp(ap, station, 6, Time{}, 2 * half);
        }
        network.Run(half);

        network.Jam(1, 0.1);
        const auto errors = CreateObject<RateErrorModel>();
        errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        errors->SetRate(0.2);
        errors->AssignStreams(0);
        near->GetPhy(0)->SetPostReceptionErrorModel(errors);
        network.Run(half);
        return log;
    }

    void DoRun() override
    {
        const auto with = Simulate(true);
        const auto without = Simulate(false);
        const auto [ours, stock] = std::ranges::mismatch(with, without);
        NS_TEST_ASSERT_MSG_EQ((ours == with.end() ? "" : *ours),
                              (stock == without.end() ? "" : *stock),
                              "the first report that differs");
        for (const std::string marks : {"+++", "+-", "--"})
        {
            const auto hasMarks = [&](const auto& line) { return line.ends_with(marks); };
            NS_TEST_EXPECT_MSG_EQ(std::ranges::any_of(with, hasMarks), true, marks);
        }
    }
};

class InstallTest : public TestCase
{
  public:
    InstallTest()
        : TestCase("It takes effect before the run, and is refused later")
    {
    }

  private:
    void DoRun() override
    {
        NstrUserNetwork network;
        const auto ap = network.AddAp("bss", 0);
        const auto stock = ap->GetPhy(1)->GetLatestPhyEntity();
        NstrShortcutHelper::Install(NetDeviceContainer(ap));
        NS_TEST_EXPECT_MSG_EQ((ap->GetPhy(1)->GetLatestPhyEntity() == stock), false, "replaced");

        network.Run(MilliSeconds(1));
        std::string message = "it was accepted";
        try
        {
            NstrShortcutHelper::Install(NetDeviceContainer(ap));
        }
        catch (const NstrError& error)
        {
            message = error.what();
        }
        NS_TEST_EXPECT_MSG_NE(message.find("before the simulation"), std::string::npos, message);
    }
};

class ShortcutSuite : public TestSuite
{
  public:
    ShortcutSuite()
        : TestSuite("nstr-shortcuts")
    {
        AddTestCase(new SameReportsTest);
        AddTestCase(new InstallTest);
    }
} g_shortcutSuite;

} // namespace
