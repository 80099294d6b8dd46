//! Throughputs, probabilities and access delays from the chain's mean step.

use super::batches::str_share;
use super::setting::{Exchange, Setting};
use super::tally::{Tally, share};
use super::uplink::Uplink;
use crate::predict::{ClassPrediction, Contention, LinkPrediction};

pub(super) fn per_device(setting: &Setting, tally: &Tally) -> [LinkPrediction; 2] {
    let uplinks = Uplink::mean(setting, tally);
    [0, 1].map(|link| on_link(setting, tally, uplinks[link], link))
}

/// Every throughput in `links`.
pub(super) fn throughputs(links: &[LinkPrediction; 2]) -> Vec<f64> {
    let classes = links
        .iter()
        .flat_map(|link| [link.sld, link.mld, link.str_mld])
        .flatten();
    classes
        .flat_map(|class| [class.uplink_mbps, class.downlink_mbps])
        .collect()
}

fn on_link(setting: &Setting, tally: &Tally, uplink: Uplink, link: usize) -> LinkPrediction {
    let (scenario, on, counts) = (setting.scenario, &setting.links[link], &tally.links[link]);
    let clock = counts.clock - uplink.saved_slots;
    let mbps = |mpdus: f64, stations: u32| {
        let bits = 8.0 * f64::from(scenario.payload_bytes) * mpdus;
        share(bits, f64::from(stations) * clock * on.slot_ns / 1e3)
    };
    // A saturated device waits for access whenever it is not in a TXOP of its own.
    let contention = |attempts: f64, successes: f64, devices: u32, sent: Exchange| {
        let (time, collision) = (
            f64::from(devices) * clock,
            share(attempts - successes, attempts).max(0.0),
        );
        let txop = sent.ppdu + sent.response + collision * (on.timeout - sent.response);
        // In a crowd that collides in every spell, the chain has it attempt more often than it can.
        let waits = (time / attempts - txop).max(on.aifs);
        Contention {
            attempt_probability: share(attempts, f64::from(devices) * counts.boundaries),
            collision_probability: collision,
            access_delay_ms: (attempts > 0.0).then(|| waits * on.slot_ns / 1e6),
            txops_per_s: share(attempts, time * on.slot_ns / 1e9),
        }
    };
    let ap = counts.whole_ap();
    let free = |stations: u32, sent: Exchange, downlink_share: f64| ClassPrediction {
        stations,
        uplink_mbps: mbps(counts.free_successes * sent.mpdus, on.free_senders),
        downlink_mbps: mbps(ap.frames * downlink_share * sent.mpdus, stations),
        contention: contention(
            counts.free_attempts,
            counts.free_successes,
            on.free_senders,
            sent,
        ),
    };
    let str_share = str_share(setting, tally, link);
    let from_nstr = Exchange {
        ppdu: uplink.slots,
        ..on.multi_link
    };
    let mut from_ap = on.multi_link.mixed(
        on.free,
        share(ap.frames, ap.frames + ap.visits + ap.aligned),
    );
    from_ap.ppdu -= share(
        ap.aligned * on.multi_link.ppdu - counts.aligned_slots,
        ap.attempts(),
    );
    LinkPrediction {
        sld: (on.legacy).map(|legacy| free(scenario.links[link].sld, legacy, 1.0 - str_share)),
        str_mld: (scenario.str_mld > 0).then(|| free(scenario.str_mld, on.multi_link, str_share)),
        mld: (scenario.mld > 0).then(|| ClassPrediction {
            stations: scenario.mld,
            uplink_mbps: mbps(counts.nstr_successes * uplink.mpdus, scenario.mld),
            downlink_mbps: mbps(
                ap.visits * on.multi_link.mpdus + counts.aligned_mpdus,
                scenario.mld,
            ),
            contention: contention(
                counts.nstr_attempts,
                counts.nstr_successes,
                scenario.mld,
                from_nstr,
            ),
        }),
        ap: contention(ap.attempts(), ap.attempts() - ap.collisions, 1, from_ap),
    }
}
