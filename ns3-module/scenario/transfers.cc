// SPDX-License-Identifier: GPL-2.0-only

#include "transfers.h"

#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/node.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/uinteger.h"

namespace ns3::scenario
{
namespace
{

/// ns-3's name for it differs between releases.
constexpr uint16_t IPV4_ETHER_TYPE = 0x0800;

/// An IPv4 header, and a TCP header with timestamps.
constexpr uint32_t HEADER_BYTES = 20 + 32;
constexpr uint8_t TIME_TO_LIVE = 64;

/// So many times what a stream may queue: congestion control sets the window, not the buffers.
constexpr uint32_t QUEUES_PER_BUFFER = 2;

/// A starved station is a result, so its connection must never give up.
constexpr uint32_t RETRIES = 1'000'000;

Ipv4Address
AddressOf(std::size_t device)
{
    return Ipv4Address(Ipv4Address("10.0.0.1").Get() + device);
}

void
Fill(Ptr<Socket> socket, uint32_t)
{
    // In segments, since ns-3 splits a larger packet anew for each one that it sends.
    UintegerValue bytes;
    socket->GetAttribute("SegmentSize", bytes);
    while (socket->GetTxAvailable() >= bytes.Get() && socket->Send(Create<Packet>(bytes.Get())) > 0)
    {
    }
}

void
Drain(Source* source, Ptr<Socket> socket)
{
    while (socket->GetRxAvailable() > 0)
    {
        source->NotifyRead(socket->Recv()->GetSize());
    }
}

void
Accept(Source* source, Ptr<Socket> socket, const Address&)
{
    socket->SetRecvCallback(MakeBoundCallback(&Drain, source));
}

} // namespace

Transfers::Transfers(const nstr::RunPlan& plan, const Network& network)
    : m_plan(plan),
      m_network(network)
{
    for (const auto& stream : plan.streams)
    {
        if (stream.supply == nstr::Supply::Tcp)
        {
            InstallStack(plan.flows[stream.flow].sender);
            InstallStack(plan.flows[stream.flow].receiver);
        }
    }
}

void
Transfers::InstallStack(std::size_t device)
{
    const auto node = m_network.GetDevice(device)->GetNode();
    if (node->GetObject<Ipv4>())
    {
        return;
    }
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    stack.Install(node);
    const auto ip = node->GetObject<Ipv4>();
    const auto interface = ip->AddInterface(m_network.GetDevice(device));
    ip->AddAddress(interface, Ipv4InterfaceAddress(AddressOf(device), Ipv4Mask("/8")));
    ip->SetUp(interface);
    node->GetObject<TcpL4Protocol>()->SetDownTarget(MakeCallback(&Transfers::Forward, this));
}

Ptr<Socket>
Transfers::MakeSocket(std::size_t device, uint32_t stream) const
{
    const auto& planned = m_plan.streams[stream];
    const auto socket =
        m_network.GetDevice(device)->GetNode()->GetObject<TcpL4Protocol>()->CreateSocket();
    const UintegerValue buffer(QUEUES_PER_BUFFER * planned.queue_packets * planned.payload_bytes);
    socket->SetAttribute("SegmentSize", UintegerValue(planned.payload_bytes - HEADER_BYTES));
    socket->SetAttribute("SndBufSize", buffer);
    socket->SetAttribute("RcvBufSize", buffer);
    socket->SetAttribute("ConnCount", UintegerValue(RETRIES));
    socket->SetAttribute("DataRetries", UintegerValue(RETRIES));
    socket->Bind(InetSocketAddress(AddressOf(device), stream + 1));
    return socket;
}

void
Transfers::Start(uint32_t stream, Source& source, Flow& returnFlow)
{
    const auto& flow = m_plan.flows[m_plan.streams[stream].flow];
    const InetSocketAddress sink(AddressOf(flow.receiver), stream + 1);
    m_transfers[sink.GetPort()] = {sink.GetIpv4(), &source, &returnFlow};

    const auto listener = MakeSocket(flow.receiver, stream);
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeBoundCallback(&Accept, &source));
    listener->Listen();
    const auto sender = MakeSocket(flow.sender, stream);
    sender->SetSendCallback(MakeCallback(&Fill));
    sender->Connect(sink);
}

void
Transfers::Forward(Ptr<Packet> segment,
                   Ipv4Address from,
                   Ipv4Address to,
                   uint8_t protocol,
                   Ptr<Ipv4Route>)
{
    TcpHeader tcp;
    const auto dataBytes = segment->GetSize() - segment->PeekHeader(tcp);
    Ipv4Header ip;
    ip.SetSource(from);
    ip.SetDestination(to);
    ip.SetProtocol(protocol);
    ip.SetPayloadSize(segment->GetSize());
    ip.SetTtl(TIME_TO_LIVE);
    segment->AddHeader(ip);
    const auto packet = Flow::Wrap(segment, IPV4_ETHER_TYPE);

    const auto& transfer = m_transfers.at(tcp.GetDestinationPort());
    if (to == transfer.sink)
    {
        transfer.source->OfferSegment(packet, dataBytes);
        return;
    }
    transfer.returnFlow->Send(packet, 1);
}

} // namespace ns3::scenario
