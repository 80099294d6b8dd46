// SPDX-License-Identifier: GPL-2.0-only

// The quick look at a queue against ns-3's own search.

#include "nstr-user-network.h"

#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/nstr-next-frame.h"
#include "ns3/test.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"

using namespace ns3;

namespace
{

/// Flooded queues whose packets are lost and expire, looked at every 50 µs on both links.
class AgreesWithNs3 : public TestCase
{
  public:
    AgreesWithNs3(const std::string& name, uint16_t window, uint8_t linksPerMpdu)
        : TestCase(name),
          m_window(window),
          m_linksPerMpdu(linksPerMpdu)
    {
    }

  private:
    void DoRun() override
    {
        Config::SetDefault("ns3::WifiMac::MpduBufferSize", UintegerValue(m_window));
        Config::SetDefault("ns3::QosTxop::NMaxInflights", UintegerValue(m_linksPerMpdu));
        Config::SetDefault("ns3::WifiMacQueue::MaxDelay", TimeValue(MilliSeconds(30)));
        Simulate();
        Config::Reset();
        NS_TEST_EXPECT_MSG_GT(m_answersPastInFlight, 100, "answers behind MPDUs in flight");
        NS_TEST_EXPECT_MSG_GT(m_leftToNs3, 100, "queues with frames but no answer");
    }

    void Simulate()
    {
        const auto start = MilliSeconds(300);
        const auto stop = start + MilliSeconds(150);
        NstrUserNetwork network;
        std::vector devices{network.AddAp("bss", 0)};
        for (const auto x : {2, 3})
        {
            devices.push_back(network.AddStation("bss", x));
            network.SendUdp(devices.back(), devices.front(), 30, start, stop);
            network.SendUdp(devices.front(), devices.back(), 30, start, stop);
        }
        const auto losses = CreateObject<RateErrorModel>();
        losses->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
        losses->AssignStreams(0);
        Simulator::Schedule(start + MilliSeconds(50), [losses] { losses->SetRate(0.1); });
        for (const auto& device : devices)
        {
            for (const uint8_t link : {0, 1})
            {
                device->GetPhy(link)->SetPostReceptionErrorModel(losses);
                for (auto time = start; time < stop; time += MicroSeconds(50))
                {
                    Simulator::Schedule(time, [=, this] { Compare(*device->GetMac(), link); });
                }
            }
        }
        network.Run(stop);
    }

    void Compare(const WifiMac& mac, uint8_t link)
    {
        const auto edca = mac.GetQosTxop(AC_BE);
        // Or the first to look would drop expired MPDUs, and reorder the queues for the second.
        edca->GetWifiMacQueue()->WipeAllExpiredMpdus();
        const auto quick = NstrPeekAgreedData(mac, *edca, link);
        const auto first = edca->GetWifiMacQueue()->PeekFirstAvailable(link);
        if (!quick)
        {
            m_leftToNs3 += first ? 1 : 0;
            return;
        }
        m_answersPastInFlight += first->IsInFlight() ? 1 : 0;
        const auto queued = edca->GetWifiMacQueue()->QueueBase::GetNPackets();
        const auto found = edca->PeekNextMpdu(link);
        NS_TEST_EXPECT_MSG_EQ(bool{found}, true, "ns-3 finds nothing at " << Simulator::Now());
        if (!found)
        {
            return;
        }
        NS_TEST_EXPECT_MSG_EQ(found->GetHeader().GetAddr1(), quick->receiver, "receiver");
        NS_TEST_EXPECT_MSG_EQ(+found->GetHeader().GetQosTid(), +*quick->dataTid, "TID");
        NS_TEST_EXPECT_MSG_EQ(edca->GetWifiMacQueue()->QueueBase::GetNPackets(),
                              queued,
                              "ns-3's search had something to drop");
    }

    uint16_t m_window;
    uint8_t m_linksPerMpdu;
    uint32_t m_answersPastInFlight{0};
    uint32_t m_leftToNs3{0};
};

class NextFrameSuite : public TestSuite
{
  public:
    NextFrameSuite()
        : TestSuite("nstr-next-frame", Type::SYSTEM)
    {
        AddTestCase(new AgreesWithNs3("a wide Block Ack window", 256, 1));
        AddTestCase(new AgreesWithNs3("a window that fills", 32, 1));
        AddTestCase(new AgreesWithNs3("MPDUs in flight on both links", 64, 2));
    }
} g_nextFrameSuite;

} // namespace
