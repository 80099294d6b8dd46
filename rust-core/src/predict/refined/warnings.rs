//! Where validation has shown the model to miss its target of 3% or 0.5 Mbit/s.
//!
//! A flow that is off by a fixed share misses only once it is large enough, so some regions are
//! bounded by the predicted throughput.

use super::setting::Setting;
use crate::predict::{PredictOptions, Prediction, StationClass};
use crate::scenario::Direction;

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
        queue_order,
        nstr_uplink,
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

/// The legacy stations of the fuller link.
fn most_sld(setting: &Setting) -> u32 {
    setting.scenario.links[0]
        .sld
        .max(setting.scenario.links[1].sld)
}

fn queue_order(setting: &Setting, prediction: &Prediction) -> Option<&'static str> {
    let (scenario, sld) = (setting.scenario, most_sld(setting));
    let classes = [StationClass::Sld, StationClass::Mld, StationClass::Str];
    let downlinks: Vec<f64> = classes
        .iter()
        .filter_map(|&class| prediction.downlink_mbps(class))
        .collect();
    let matters = downlinks.len() > 1 && downlinks.iter().any(|&mbps| mbps > 1.0);
    if !setting.symmetric || scenario.str_mld > 0 || scenario.direction == Direction::Dl {
        matters.then_some(
            "can be off by a third on the downlink, and by a few percent on the uplink, with unlike links, STR stations or downlink alone",
        )
    } else {
        (matters && (scenario.mld == 1 || scenario.mld * sld <= 2)).then_some(
            "can be off by half or more on the downlink with so few stations in the AP's queue",
        )
    }
}

fn nstr_uplink(setting: &Setting, prediction: &Prediction) -> Option<&'static str> {
    let scenario = setting.scenario;
    if most_sld(setting) + scenario.str_mld > 0 {
        (prediction.uplink_mbps(StationClass::Mld)? > 1.5).then_some(
            "can be off by a quarter on NSTR uplink beside other stations, whose uplink makes up the difference",
        )
    } else {
        (scenario.mld == 1 && scenario.direction == Direction::Both)
            .then_some("gives a lone NSTR station about 4% too much uplink")
    }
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
    let short = setting
        .links
        .iter()
        .any(|link| link.multi_link.ppdu < link.windows[0] as f64);
    (short && setting.scenario.mld > 0)
        .then_some("can give a fifth too much NSTR uplink when PPDUs are shorter than the first contention window")
}

fn unchecked(setting: &Setting, _: &Prediction) -> Option<&'static str> {
    let stations = most_sld(setting)
        .max(setting.scenario.mld)
        .max(setting.scenario.str_mld);
    let other_windows = setting
        .links
        .iter()
        .any(|link| link.windows.first() != Some(&16) || link.windows.last() != Some(&1024));
    (stations > 10 || other_windows)
        .then_some("has been checked only with up to 10 stations of each kind and contention windows from 15 to 1023, and may be far off elsewhere")
}
