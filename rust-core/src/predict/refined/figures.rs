//! Throughputs and probabilities from the chain's mean step.

use super::queue::str_share;
use super::setting::Setting;
use super::sync_start::SyncStart;
use super::tally::{Tally, share};
use crate::predict::{ClassPrediction, Contention, LinkPrediction};

pub(super) fn per_device(setting: &Setting, tally: &Tally) -> [LinkPrediction; 2] {
    let sync = SyncStart::mean(setting, tally);
    [0, 1].map(|link| on_link(setting, tally, &sync, link))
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

fn on_link(setting: &Setting, tally: &Tally, sync: &SyncStart, link: usize) -> LinkPrediction {
    let (scenario, on, counts) = (setting.scenario, &setting.links[link], &tally.links[link]);
    // A link without free senders can lie idle for longer than the chain remembers.
    let clock = match on.free_senders {
        0 => counts.clock.max(tally.links[1 - link].clock),
        _ => counts.clock,
    } - tally.sync_starts.iter().sum::<f64>() * sync.saved_slots;
    let mbps = |mpdus: f64, stations: u32| {
        let bits = 8.0 * f64::from(scenario.payload_bytes) * mpdus;
        share(bits, f64::from(stations) * clock * on.slot_ns / 1e3)
    };
    let contention = |attempts: f64, successes: f64, devices: u32| Contention {
        attempt_probability: share(attempts, f64::from(devices) * counts.boundaries),
        collision_probability: share(attempts - successes, attempts).max(0.0),
    };
    let free = |stations: u32, mpdus: f64, downlink_share: f64| ClassPrediction {
        stations,
        uplink_mbps: mbps(counts.free_successes * mpdus, on.free_senders),
        downlink_mbps: mbps(counts.ap_free * downlink_share * mpdus, stations),
        contention: contention(counts.free_attempts, counts.free_successes, on.free_senders),
    };
    let str_share = str_share(setting, tally, link);
    let sync_successes = tally.sync_starts[0] + tally.sync_starts[2 - link];
    LinkPrediction {
        sld: on
            .legacy
            .map(|legacy| free(scenario.links[link].sld, legacy.mpdus, 1.0 - str_share)),
        str_mld: (scenario.str_mld > 0)
            .then(|| free(scenario.str_mld, on.multi_link.mpdus, str_share)),
        mld: (scenario.mld > 0).then(|| ClassPrediction {
            stations: scenario.mld,
            uplink_mbps: mbps(sync_successes * sync.mpdus[link], scenario.mld),
            downlink_mbps: mbps(
                counts.ap_visits * on.multi_link.mpdus + counts.aligned_mpdus,
                scenario.mld,
            ),
            contention: contention(tally.sync_starts.iter().sum(), sync_successes, scenario.mld),
        }),
        ap: contention(counts.ap_attempts, counts.ap_successes(), 1),
    }
}
