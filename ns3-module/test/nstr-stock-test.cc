// SPDX-License-Identifier: GPL-2.0-only

// Without an NSTR station, the module changes nothing on the air.

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/mobility-helper.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/nstr-mac-helper.h"
#include "ns3/nstr-manager.h"
#include "ns3/qos-txop.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/socket.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-psdu.h"

#include <sstream>

using namespace ns3;

namespace
{

/// An AP MLD with two STR stations and a legacy one, made by one MAC helper or the other.
class StockTest : public TestCase
{
  public:
    /// @param withTxops whether to use RTS and an access category that has a TXOP limit
    explicit StockTest(bool withTxops)
        : TestCase(withTxops ? "The same frames with RTS and TXOPs" : "The same frames"),
          m_withTxops(withTxops)
    {
    }

  private:
    void DoRun() override
    {
        WifiMacHelper stockHelper;
        NstrMacHelper nstrHelper;
        const auto stock = Simulate(stockHelper, false);
        const auto ours = Simulate(nstrHelper, true);
        NS_TEST_ASSERT_MSG_GT(stock.size(), 200, "too few PPDUs to compare");
        NS_TEST_EXPECT_MSG_EQ(ours.size(), stock.size(), "the number of PPDUs");
        for (std::size_t i = 0; i < std::min(stock.size(), ours.size()); ++i)
        {
            NS_TEST_ASSERT_MSG_EQ(ours[i], stock[i], "PPDU " << i);
        }
    }

    /// @return a description of each PPDU, with its start and all its MAC headers
    std::vector<std::string> Simulate(WifiMacHelper& apMac, bool expectsModule)
    {
        RngSeedManager::SetSeed(1);
        RngSeedManager::SetRun(1);
        const auto devices = Install(apMac);
        const auto ap = DynamicCast<WifiNetDevice>(devices.Get(0));
        const bool hasModule = bool(ap->GetMac()->GetObject<NstrManager>());
        NS_TEST_EXPECT_MSG_EQ(hasModule, expectsModule, "the AP is of the wrong kind");

        std::vector<std::string> ppdus;
        const auto record = [&ppdus](WifiConstPsduMap psdus, WifiTxVector txVector, double) {
            std::ostringstream text;
            text << Simulator::Now() << ' ' << txVector << ' ' << psdus.begin()->second->GetSize();
            for (const auto& mpdu : *psdus.begin()->second)
            {
                text << ' ' << mpdu->GetHeader();
            }
            ppdus.push_back(text.str());
        };
        Config::ConnectWithoutContext(
            "/NodeList/*/DeviceList/*/Phys/*/PhyTxPsduBegin",
            Callback<void, WifiConstPsduMap, WifiTxVector, double>(record));
        for (uint32_t burst = 0; burst < 15; ++burst)
        {
            for (uint32_t station = 1; station < devices.GetN(); ++station)
            {
                const auto time = MilliSeconds(300 + 10 * burst);
                Simulator::Schedule(time, &StockTest::SendBurst, this, ap, devices.Get(station));
                Simulator::Schedule(time, &StockTest::SendBurst, this, devices.Get(station), ap);
            }
        }
        Simulator::Stop(MilliSeconds(500));
        Simulator::Run();
        Simulator::Destroy();
        return ppdus;
    }

    NetDeviceContainer Install(WifiMacHelper& apMac) const
    {
        SpectrumWifiPhyHelper multiLink(2);
        SpectrumWifiPhyHelper singleLink;
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        for (auto* phy : {&multiLink, &singleLink})
        {
            phy->SetChannel(channel);
            phy->Set(0, "ChannelSettings", StringValue("{36, 20, BAND_5GHZ, 0}"));
        }
        multiLink.Set(1, "ChannelSettings", StringValue("{149, 20, BAND_5GHZ, 0}"));

        WifiHelper wifi;
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue("HeMcs4"),
                                     "RtsCtsThreshold",
                                     UintegerValue(m_withTxops ? 500 : 1'000'000));
        WifiMacHelper stationMac;
        stationMac.SetType("ns3::StaWifiMac");
        apMac.SetType("ns3::ApWifiMac");
        wifi.SetStandard(WIFI_STANDARD_80211be);
        auto devices = wifi.Install(multiLink, apMac, NodeContainer(1));
        devices.Add(wifi.Install(multiLink, stationMac, NodeContainer(2)));
        wifi.SetStandard(WIFI_STANDARD_80211ax);
        devices.Add(wifi.Install(singleLink, stationMac, NodeContainer(1)));
        WifiHelper::AssignStreams(devices, 0);
        MobilityHelper().InstallAll();
        return devices;
    }

    void SendBurst(Ptr<NetDevice> from, Ptr<NetDevice> to) const
    {
        for (uint8_t i = 0; i < 10; ++i)
        {
            auto packet = Create<Packet>(1000);
            SocketPriorityTag priority;
            priority.SetPriority(m_withTxops && i % 2 == 0 ? 5 : 0);
            packet->AddPacketTag(priority);
            from->Send(packet, to->GetAddress(), 1);
        }
    }

    bool m_withTxops;
};

/// The tests that compare with stock ns-3.
class StockTestSuite : public TestSuite
{
  public:
    StockTestSuite()
        : TestSuite("nstr-stock", Type::SYSTEM)
    {
        AddTestCase(new StockTest(false));
        AddTestCase(new StockTest(true));
    }
};

StockTestSuite g_stockTestSuite;

} // namespace
