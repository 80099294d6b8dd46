//! What became of each stream, which the figures of groups are made from.

use nstr_core::network::Network;
use nstr_core::trace::RunInfo;
use nstr_core::trace::ledger::Accounts;
use nstr_core::trace::streams::{StreamCounts, StreamInfo};

use super::PackedDelays;

/// One flow of one station, in one direction.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct StreamFigures {
    pub info: StreamInfo,
    pub counts: StreamCounts,
    pub packet_delays: PackedDelays,
    /// Of the frames that were offered in the window and arrived whole.
    pub frame_delays: PackedDelays,
}

/// The frames that should have arrived. The last may be under way as the window ends, through no fault.
pub(crate) fn frames_due(counts: &StreamCounts) -> u64 {
    counts.frames.saturating_sub((counts.dropped == 0).into())
}

/// Every stream of the run; none if it was a user's own program.
pub(super) fn stream_figures(
    info: &RunInfo,
    network: Option<&Network>,
    accounts: &Accounts,
) -> Vec<StreamFigures> {
    let Some(cell) = network.filter(|network| network.is_cell) else {
        let pairs = info.streams.iter().zip(&accounts.streams);
        let figures = pairs.map(|(info, account)| StreamFigures {
            info: info.clone(),
            counts: account.counts,
            packet_delays: PackedDelays::of(account.packet_delays.iter().copied()),
            frame_delays: PackedDelays::of(account.frame_delays.iter().copied()),
        });
        return figures.collect();
    };
    // In a cell each stream is one of the trace's flows, with packets of one size.
    let streams = cell.streams.iter().zip(StreamInfo::all_of(cell));
    let figures = streams.map(|(stream, info)| {
        let (flow, payload_bytes) = (cell.flow_of(stream), u64::from(stream.payload_bytes));
        let counts = accounts.flows.iter().find(|counts| counts.flow == flow);
        let bins = accounts.delays.iter().filter(|bin| bin.flow == flow);
        StreamFigures {
            info,
            counts: counts.map_or_else(StreamCounts::default, |counts| StreamCounts {
                offered: counts.offered,
                offered_bytes: counts.offered * payload_bytes,
                delivered: counts.delivered,
                delivered_bytes: counts.delivered * payload_bytes,
                dropped: counts.dropped,
                ..StreamCounts::default()
            }),
            packet_delays: PackedDelays::of(bins.map(|bin| (bin.delay_ns, bin.packets))),
            frame_delays: PackedDelays::default(),
        }
    });
    figures.collect()
}
