// SPDX-License-Identifier: GPL-2.0-only

#include "nstr-trace-deliveries.h"

#include "nstr-trace-frames.h"
#include "nstr-trace-hand-up.h"

#include "ns3/wifi-phy.h"
#include "ns3/wifi-utils.h"

#include <utility>

namespace ns3
{

namespace
{

/// What tells an MPDU from the others that have had its sequence number.
uint64_t
GetFingerprint(const WifiMpdu& mpdu)
{
    // Packets may share a timestamp or a UID, but hardly both. Zero is left for an unused entry.
    const uint64_t fragment = mpdu.GetHeader().GetFragmentNumber();
    return (fragment << 60) + (mpdu.GetPacket()->GetUid() << 40) +
           mpdu.GetTimestamp().GetTimeStep() + 1;
}

} // namespace

NstrTraceDeliveries::NstrTraceDeliveries(NstrTraceSession& session)
    : m_session(session)
{
}

void
NstrTraceDeliveries::Watch(const Member& receiver)
{
    m_session.Connect<Ptr<const WifiMpdu>>(
        NstrTraceHandUp::Of(*receiver.mac),
        "HandUp",
        [this, &receiver](const auto& mpdu) { NotifyPassedOn(receiver, *mpdu); });
}

void
NstrTraceDeliveries::NotifyMayBeAggregated(const WifiMpdu& mpdu)
{
    m_queuedNs[PeekPointer(mpdu.GetPacket())] = mpdu.GetTimestamp().GetNanoSeconds();
}

NstrTraceDeliveries::Series&
NstrTraceDeliveries::GetSeries(const Member& sender,
                               const Member& receiver,
                               const WifiMacHeader& header)
{
    const uint8_t tid = header.IsQosData() ? header.GetQosTid() : WIFI_TID_UNDEFINED;
    auto& series = m_series[uint64_t{sender.index} << 36 | uint64_t{receiver.index} << 8 | tid];
    if (series.arrivals.empty())
    {
        series.flow = {sender.description.name,
                       receiver.description.name,
                       NstrTraceFrames::GetCategory(header)};
        series.arrivals.resize(SEQNO_SPACE_SIZE);
    }
    return series;
}

NstrTraceDeliveries::Arrival&
NstrTraceDeliveries::GetArrival(Series& series, const WifiMpdu& mpdu)
{
    auto& arrival = series.arrivals[mpdu.GetHeader().GetSequenceNumber()];
    if (const auto fingerprint = GetFingerprint(mpdu); arrival.fingerprint != fingerprint)
    {
        ReportIfWaiting(series, arrival);
        arrival = {};
        arrival.fingerprint = fingerprint;
    }
    return arrival;
}

bool
NstrTraceDeliveries::NoteGivenUp(const Member& sender, const Member& receiver, const WifiMpdu& mpdu)
{
    const auto& header = mpdu.GetHeader();
    auto& series = GetSeries(sender, receiver, header);
    if (series.arrivals[header.GetSequenceNumber()].fingerprint == GetFingerprint(mpdu))
    {
        return false;
    }
    if (mpdu.HasSeqNoAssigned())
    {
        // ns-3 may drop it again, as too old for the window that its expiry has moved.
        GetArrival(series, mpdu);
    }
    return true;
}

void
NstrTraceDeliveries::NotifyDecoded(NstrTraceAiring& airing,
                                   const WifiTxVector& txVector,
                                   const std::vector<bool>& isOk)
{
    auto& record = airing.record;
    auto& series = GetSeries(*airing.sender, *airing.receiver, airing.psdu->GetHeader(0));
    const int64_t endNs = record.end_ns;
    const bool counts = endNs > m_session.startNs && endNs <= m_session.endNs;
    uint32_t packetNs = 0;
    if (record.mpdus > airing.mpdus)
    {
        const auto preamble = WifiPhy::CalculatePhyPreambleAndHeaderDuration(txVector);
        packetNs = (endNs - record.start_ns - preamble.GetNanoSeconds()) / record.mpdus;
    }
    const auto mpdus = airing.psdu->begin();
    for (uint32_t i = 0; i < airing.mpdus; ++i)
    {
        const auto& mpdu = *mpdus[i];
        if (!isOk[i] || !mpdu.GetHeader().HasData())
        {
            continue;
        }
        if (mpdu.GetHeader().IsMoreFragments() && mpdu.GetHeader().GetFragmentNumber() == 0)
        {
            series.firstFragmentQueuedNs = mpdu.GetTimestamp().GetNanoSeconds();
        }
        auto& arrival = GetArrival(series, mpdu);
        if (std::exchange(arrival.isDecoded, true) || !counts)
        {
            continue;
        }
        record.delivered_bytes +=
            NstrTraceFrames::GetContents(mpdu, m_session.hasBundles).payloadBytes;
        arrival.link = record.link;
        arrival.packetNs = packetNs;
        if (!arrival.isPassedOn)
        {
            arrival.timeNs = endNs;
        }
        // A packet is put together from its fragments anew, and passed on with the last.
        if (arrival.isPassedOn || mpdu.IsFragment())
        {
            Report(series, arrival, mpdu);
        }
        else
        {
            arrival.unreported = mpdus[i];
        }
    }
}

void
NstrTraceDeliveries::NotifyPassedOn(const Member& receiver, const WifiMpdu& mpdu)
{
    const auto& header = mpdu.GetHeader();
    if (!header.HasData() || mpdu.IsFragment() ||
        m_session.roster.Find(header.GetAddr1()) != &receiver)
    {
        return;
    }
    const auto* sender = m_session.roster.Find(header.GetAddr2());
    if (!sender)
    {
        return;
    }
    auto& series = GetSeries(*sender, receiver, header);
    if (auto& arrival = GetArrival(series, mpdu); !std::exchange(arrival.isPassedOn, true))
    {
        arrival.timeNs = NstrTraceSession::NowNs();
        arrival.previousNs = std::exchange(series.latestNs, arrival.timeNs);
        ReportIfWaiting(series, arrival);
    }
}

void
NstrTraceDeliveries::ReportIfWaiting(const Series& series, Arrival& arrival)
{
    if (arrival.unreported)
    {
        Report(series, arrival, *arrival.unreported);
        arrival.unreported = nullptr;
    }
}

void
NstrTraceDeliveries::Report(const Series& series, const Arrival& arrival, const WifiMpdu& mpdu)
{
    auto& outbox = m_session.outbox;
    const auto queuedNs =
        mpdu.IsFragment() ? series.firstFragmentQueuedNs : mpdu.GetTimestamp().GetNanoSeconds();
    if (const auto& header = mpdu.GetHeader(); header.IsQosData() && header.IsQosAmsdu())
    {
        for (const auto& [packet, subframeHeader] : mpdu)
        {
            const auto known = m_queuedNs.find(PeekPointer(packet));
            const auto ownNs = std::max(queuedNs, known == m_queuedNs.end() ? 0 : known->second);
            outbox.AddDelivered(series.flow, arrival.link, arrival.timeNs - ownNs, 0, 1);
        }
        return;
    }
    auto packets = NstrTraceFrames::GetContents(mpdu, m_session.hasBundles).packets;
    if (packets > 1)
    {
        // Those of a bundle's packets that came before the MPDU ahead was passed on waited for it.
        const auto sinceNs = arrival.timeNs - std::max(arrival.previousNs, queuedNs);
        const uint32_t free =
            std::min<int64_t>(packets, sinceNs / std::max(arrival.packetNs, 1U) + 1);
        const auto waitedNs = arrival.timeNs - sinceNs - queuedNs;
        outbox.AddDelivered(series.flow, arrival.link, waitedNs, 0, packets - free);
        m_session.TellStream(mpdu, nstr::Fate::Delivered, waitedNs, packets - free);
        packets = free;
    }
    outbox.AddDelivered(series.flow,
                        arrival.link,
                        arrival.timeNs - queuedNs,
                        arrival.packetNs,
                        packets);
    m_session.TellStream(mpdu,
                         nstr::Fate::Delivered,
                         arrival.timeNs - queuedNs,
                         packets,
                         arrival.packetNs);
}

void
NstrTraceDeliveries::Flush()
{
    for (auto& [key, series] : m_series)
    {
        for (auto& arrival : series.arrivals)
        {
            ReportIfWaiting(series, arrival);
        }
    }
}

} // namespace ns3
