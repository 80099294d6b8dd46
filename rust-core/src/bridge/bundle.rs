//! How many packets ns-3 may carry as one MPDU of the same airtime.
//!
//! ns-3 spends most of its time on single MPDUs. Where a flow's A-MPDUs are always full, and arrive
//! whole or not at all, a few large MPDUs behave like many small ones.

use crate::airtime::{DataRate, Format, MAX_PPDU_NS, ampdu_bytes, mpdus_in};
use crate::network::{Channel, Fading, Network, Pattern, RateControl, Rules, StationKind, Stream};
use crate::policy;

/// ns-3 would fragment a larger MPDU.
const MOST_BUNDLE_BYTES: u64 = 65_000;

/// The packets in each MPDU of `stream`; 1 where a bundle would change the result.
pub fn packets_per_mpdu(network: &Network, stream: &Stream) -> u32 {
    let (mac, station) = (&network.mac, &network.stations[stream.station]);
    let ampdus_stay_whole = stream.pattern == Pattern::Saturated
        && has_own_queue(network, stream)
        && mac.txop_limit_us == 0
        && mac.rate_control == RateControl::Fixed
        && network.rules == Rules::default()
        && loses_only_to_collisions(&network.channel);
    if !network.shortcuts || !ampdus_stay_whole {
        return 1;
    }
    // The AP's policy would count bundles for packets.
    let ap_policy = policy::load(&network.bsss[station.bss].policy);
    if !stream.uplink && ap_policy.is_ok_and(|loaded| loaded.sees_traffic()) {
        return 1;
    }
    let (format, fewest_mpdus) = match station.kind {
        // Two MPDUs are enough to be answered by a Block Ack.
        StationKind::Legacy => (Format::He, 2),
        // One link's Block Ack moves the window on by part of the other link's A-MPDU. A window
        // counted in bundles makes the sender expect a shorter Block Ack, which an RTS would announce.
        StationKind::Str if !mac.rts => (Format::Eht, 8),
        // An NSTR station's A-MPDUs are trimmed and cut off, an MPDU at a time.
        _ => return 1,
    };
    let window = mac.block_ack_window.min(format.max_block_ack_window());
    // Where the window limits an A-MPDU, it would let in as many bundles as packets.
    let ampdu = mpdus_in(mac.ampdu_bytes, stream.payload_bytes);
    if ampdu > window {
        return 1;
    }
    // Each of these must be a whole number of bundles.
    let mut counts = vec![ampdu];
    counts.extend((station.links.len() > 1).then_some(window));
    counts.extend(station.links.iter().map(|&link| {
        let rate = DataRate::new(format, &network.link_of(station, link));
        let in_time = rate.map_or(1, |rate| {
            rate.mpdus_within(MAX_PPDU_NS, stream.payload_bytes)
        });
        in_time.min(ampdu).min(window)
    }));
    let largest = counts.iter().min().map_or(1, |least| least / fewest_mpdus);
    (1..=largest)
        .filter(|&packets| ampdu_bytes(packets, stream.payload_bytes) <= MOST_BUNDLE_BYTES)
        .rfind(|packets| counts.iter().all(|count| count % packets == 0))
        .unwrap_or(1)
}

/// Whether no other stream's packets, nor its TCP acknowledgments, come between those of `stream`.
fn has_own_queue(network: &Network, stream: &Stream) -> bool {
    let sharing = network.streams.iter().filter(|other| {
        (other.station, other.category) == (stream.station, stream.category)
            && (other.uplink == stream.uplink || other.pattern == Pattern::Tcp)
    });
    sharing.count() == 1
}

fn loses_only_to_collisions(channel: &Channel) -> bool {
    channel.is_ideal()
        && channel.fading == Fading::None
        && channel.walls.is_empty()
        && channel.bss_loss_db == 0.0
}
