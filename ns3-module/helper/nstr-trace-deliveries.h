// SPDX-License-Identifier: GPL-2.0-only

#ifndef NSTR_TRACE_DELIVERIES_H
#define NSTR_TRACE_DELIVERIES_H

#include "nstr-trace-airing.h"
#include "nstr-trace-session.h"

#include <unordered_map>

namespace ns3
{

/**
 * Counts each packet that arrives once, with the time from its sender's MAC queue until its
 * receiver's MAC passes it on. That may be in the middle of its PPDU, or long after it.
 */
class NstrTraceDeliveries
{
  public:
    using Member = NstrTraceRoster::Member;

    explicit NstrTraceDeliveries(NstrTraceSession& session);

    /// Starts to watch what the device passes on.
    void Watch(const Member& receiver);

    /// A packet that may become part of an A-MSDU has entered a MAC queue.
    void NotifyMayBeAggregated(const WifiMpdu& mpdu);

    /// The addressee of a data PPDU has decoded these MPDUs. Adds the new ones to its record.
    void NotifyDecoded(NstrTraceAiring& airing,
                       const WifiTxVector& txVector,
                       const std::vector<bool>& isOk);

    /// The sender drops an MPDU. @return whether it had neither arrived nor been dropped before
    bool NoteGivenUp(const Member& sender, const Member& receiver, const WifiMpdu& mpdu);

    /// Reports what is still in a reordering buffer, with the delay up to its PPDU's end.
    void Flush();

  private:
    /// The latest MPDU that has arrived with one sequence number.
    struct Arrival
    {
        uint64_t fingerprint{0};
        Ptr<const WifiMpdu> unreported; ///< from its decoding until it is passed on
        int64_t timeNs{0};              ///< when it was passed on, or else decoded
        int64_t previousNs{0};          ///< when the one before it was passed on
        uint32_t packetNs{0};           ///< in a bundle, the airtime of each packet
        uint8_t link{0};
        bool isDecoded{false};
        bool isPassedOn{false};
    };

    /// One series of sequence numbers: a sender, a receiver and a TID.
    struct Series
    {
        nstr::TraceFlow flow;
        int64_t latestNs{0};              ///< when an MPDU was last passed on
        int64_t firstFragmentQueuedNs{0}; ///< later fragments have timestamps of their own
        std::vector<Arrival> arrivals;
    };

    Series& GetSeries(const Member& sender, const Member& receiver, const WifiMacHeader& header);
    Arrival& GetArrival(Series& series, const WifiMpdu& mpdu);
    void NotifyPassedOn(const Member& receiver, const WifiMpdu& mpdu);
    void Report(const Series& series, const Arrival& arrival, const WifiMpdu& mpdu);
    void ReportIfWaiting(const Series& series, Arrival& arrival);

    NstrTraceSession& m_session;
    std::unordered_map<uint64_t, Series> m_series;
    /// An A-MSDU has only its first packet's timestamp. The heap reuses these keys, so they are
    /// few.
    std::unordered_map<const Packet*, int64_t> m_queuedNs;
};

} // namespace ns3

#endif // NSTR_TRACE_DELIVERIES_H
