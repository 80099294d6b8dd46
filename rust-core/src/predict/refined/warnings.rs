//! Where runs of the fast engine have shown the model to miss its target: under `wait` 3% on a flow
//! above 5 Mbit/s and 10% below, and 5% under the other policies.

use super::scheme::Scheme;
use super::setting::Setting;
use crate::predict::{PredictOptions, Prediction, StationClass};

/// A flow that is predicted to be this large may be one of those above 5 Mbit/s.
const LARGE_MBPS: f64 = 4.5;
/// Beyond these lengths, starved flows have been missed.
const SHORT_PPDU_NS: f64 = 0.35e6;
const LONG_PPDU_NS: f64 = 2.5e6;

/// A sentence for each such region that `prediction` lies in.
pub(super) fn warnings(
    setting: &Setting,
    options: &PredictOptions,
    prediction: &Prediction,
) -> Vec<String> {
    let preset = options
        .preset
        .map(|_| "takes the preset's scenario, but not its overheads or its gamma");
    let regions = [
        downlink,
        uplink,
        unlike,
        narrow_block_ack_window,
        short_ppdus,
        unchecked,
    ];
    let applying = regions
        .into_iter()
        .filter_map(|region| region(setting, prediction));
    applying
        .chain(preset)
        .map(|text| format!("the refined model {text}"))
        .collect()
}

/// The free stations that contend on the emptier link.
fn fewest_free(setting: &Setting) -> u32 {
    let [first, second] = &setting.links;
    first.free_senders.min(second.free_senders)
}

fn downlink(setting: &Setting, prediction: &Prediction) -> Option<&'static str> {
    let scenario = setting.scenario;
    if !scenario.direction.has_uplink() || !scenario.direction.has_downlink() {
        return None;
    }
    let to_nstr_mbps = prediction.downlink_mbps(StationClass::Mld)?;
    let largest_mbps = to_nstr_mbps.max(prediction.downlink_mbps(StationClass::Sld).unwrap_or(0.0));
    let among_free = fewest_free(setting) > 0;
    let (applies, text) = match setting.scheme {
        Scheme::Wait => (
            among_free && (scenario.mld <= 3 || largest_mbps > LARGE_MBPS),
            "can be off by a fifth on the downlink with up to three NSTR stations, and by 7% on a downlink near 5 Mbit/s or more",
        ),
        Scheme::Async => (
            among_free || scenario.mld > 1,
            "can be off by a third on the downlink under `async`",
        ),
        Scheme::SingleLink(_) => (
            scenario.mld > 3,
            "can give 10% too little downlink to over three NSTR stations under `single-link`",
        ),
    };
    applies.then_some(text)
}

fn uplink(setting: &Setting, _: &Prediction) -> Option<&'static str> {
    let free = fewest_free(setting);
    let is_long = setting.sync_ppdu * setting.links[0].slot_ns > LONG_PPDU_NS;
    let is_alone = !setting.scenario.direction.has_downlink();
    let is_hard = free <= 2 || setting.pair_senders <= 3 || is_long || is_alone;
    if setting.pair_senders > 0 && free > 0 && is_hard {
        Some(
            "can be off by a fifth on NSTR uplink with up to three NSTR stations, one or two others on a link, PPDUs over 2.5 ms or no downlink",
        )
    } else {
        (setting.has_lone_senders() && (1..=2).contains(&free)).then_some(
            "can give 7% too much NSTR uplink beside one or two other stations on a link",
        )
    }
}

fn unlike(setting: &Setting, _: &Prediction) -> Option<&'static str> {
    let scenario = setting.scenario;
    let is_unlike = !setting.symmetric && !matches!(setting.scheme, Scheme::SingleLink(_));
    let others = scenario.links[0].sld + scenario.links[1].sld;
    let is_shared = others > 0 || scenario.mld > 2;
    (scenario.mld > 0 && is_shared && is_unlike || scenario.str_mld > 0)
        .then_some("can be off by a third on the downlink, and by a sixth on the uplink, with unlike links or STR stations")
}

fn narrow_block_ack_window(setting: &Setting, _: &Prediction) -> Option<&'static str> {
    let narrow = setting
        .links
        .iter()
        .any(|link| f64::from(link.second_mpdus) < link.multi_link.mpdus);
    (narrow && setting.scenario.mld + setting.scenario.str_mld > 0).then_some(
        "can be far off for multi-link stations when block_ack_window does not hold an A-MPDU for each link",
    )
}

fn short_ppdus(setting: &Setting, _: &Prediction) -> Option<&'static str> {
    let short = setting.links.iter().any(|link| {
        let ppdu = link.multi_link.ppdu;
        ppdu < link.windows[0] as f64
            || link.free_senders > 0 && ppdu * link.slot_ns < SHORT_PPDU_NS
    });
    (short && setting.pair_senders > 0)
        .then_some("can give a fifth too much NSTR uplink, and an eighth too much downlink, with PPDUs under 0.35 ms or the first contention window")
}

fn unchecked(setting: &Setting, _: &Prediction) -> Option<&'static str> {
    let [first, second] = setting.scenario.links;
    let stations = (first.sld.max(second.sld))
        .max(setting.scenario.mld)
        .max(setting.scenario.str_mld);
    let other_windows = setting
        .links
        .iter()
        .any(|link| !matches!(link.windows[0], 16 | 32) || link.windows.last() != Some(&1024));
    (stations > 10 || other_windows)
        .then_some("has been checked only with up to 10 stations of each kind and contention windows from 15 or 31 to 1023, and may be far off elsewhere")
}
