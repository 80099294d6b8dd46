// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-hand-up.h"

#include "ns3/mac-rx-middle.h"
#include "ns3/wifi-mpdu.h"

namespace ns3
{

namespace
{

/// Opens a WifiMac, in the manner of nstr-internals.h. Never instantiated.
struct ReceivePath : WifiMac
{
    static MacRxMiddle& Middle(WifiMac& mac)
    {
        return *(mac.*&ReceivePath::m_rxMiddle);
    }

    static void HandUp(WifiMac& mac, Ptr<const WifiMpdu> mpdu, uint8_t linkId)
    {
        (mac.*&ReceivePath::Receive)(mpdu, linkId);
    }
};

} // namespace

TypeId
NstrTraceHandUp::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::NstrTraceHandUp")
            .SetParent<Object>()
            .SetGroupName("Nstr")
            .AddTraceSource("HandUp",
                            "The MAC passes on an MPDU that it has received.",
                            MakeTraceSourceAccessor(&NstrTraceHandUp::m_handUpTrace),
                            "ns3::WifiMpdu::TracedCallback");
    return tid;
}

NstrTraceHandUp&
NstrTraceHandUp::Of(WifiMac& mac)
{
    auto handUp = mac.GetObject<NstrTraceHandUp>();
    if (!handUp)
    {
        handUp = CreateObject<NstrTraceHandUp>();
        handUp->m_mac = &mac;
        mac.AggregateObject(handUp);
        ReceivePath::Middle(mac).SetForwardCallback(
            MakeCallback(&NstrTraceHandUp::Forward, PeekPointer(handUp)));
    }
    return *handUp;
}

void
NstrTraceHandUp::Forward(Ptr<const WifiMpdu> mpdu, uint8_t linkId)
{
    m_handUpTrace(mpdu);
    ReceivePath::HandUp(*m_mac, mpdu, linkId);
}

} // namespace ns3
