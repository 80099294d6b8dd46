//! How many packets ns-3 may carry as one MPDU of the same airtime.
//!
//! ns-3 spends most of its time on single MPDUs. Where a flow's A-MPDUs are always full, and arrive
//! whole or not at all, a few large MPDUs behave like many small ones.

use super::ffi::{DeviceKind, StationPlan};
use crate::airtime::{DataRate, Format, MAX_PPDU_NS, ampdu_bytes};
use crate::scenario::{RunRequest, Traffic};

/// ns-3 would fragment a larger MPDU.
const MOST_BUNDLE_BYTES: u64 = 65_000;

/// The packets in each MPDU to and from `station`; 1 where a bundle would change the result.
pub fn packets_per_mpdu(request: &RunRequest, station: &StationPlan) -> u32 {
    let scenario = &request.scenario;
    let ampdus_stay_whole = scenario.traffic == Traffic::Saturated
        && scenario.txop_limit_us == 0
        && scenario.has_ideal_channel();
    if !scenario.shortcuts || !ampdus_stay_whole || request.pcap || request.ascii {
        return 1;
    }
    let (format, links, fewest_mpdus) = match station.kind {
        // Two MPDUs are enough to be answered by a Block Ack.
        DeviceKind::Sld => (Format::He, &scenario.links[station.link.into()..][..1], 2),
        // One link's Block Ack moves the window on by part of the other link's A-MPDU. A window
        // counted in bundles makes the sender expect a shorter Block Ack, which an RTS would announce.
        DeviceKind::Str if !scenario.rts => (Format::Eht, &scenario.links[..], 8),
        // An NSTR station's A-MPDUs are trimmed and cut off, an MPDU at a time.
        _ => return 1,
    };
    let window = scenario.block_ack_window.min(format.max_block_ack_window());
    // Each of these must be a whole number of bundles.
    let mut counts = vec![scenario.ampdu];
    counts.extend((links.len() > 1).then_some(window));
    counts.extend(links.iter().map(|link| {
        let rate = DataRate::new(format, link);
        let in_time = rate.map_or(1, |rate| {
            rate.mpdus_within(MAX_PPDU_NS, scenario.payload_bytes)
        });
        in_time.min(scenario.ampdu).min(window)
    }));
    let largest = counts.iter().min().map_or(1, |least| least / fewest_mpdus);
    (1..=largest)
        .filter(|&packets| ampdu_bytes(packets, scenario.payload_bytes) <= MOST_BUNDLE_BYTES)
        .rfind(|packets| counts.iter().all(|count| count % packets == 0))
        .unwrap_or(1)
}
