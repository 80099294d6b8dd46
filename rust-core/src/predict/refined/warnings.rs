//! Where validation has shown the model to miss its target of 3% or 0.5 Mbit/s.

use super::setting::Setting;
use crate::predict::{PredictOptions, Prediction, StationClass};
use crate::scenario::{Direction, Scenario};

/// The most stations of one kind that the model has been checked with.
const CHECKED_STATIONS: u32 = 10;

/// A sentence for each such region that `prediction` lies in.
pub(super) fn warnings(
    setting: &Setting,
    options: &PredictOptions,
    prediction: &Prediction,
) -> Vec<String> {
    let Setting {
        scenario, links, ..
    } = setting;
    let Scenario {
        mld,
        str_mld,
        direction,
        ..
    } = **scenario;
    let sld = scenario.links[0].sld.max(scenario.links[1].sld);
    let classes = [StationClass::Sld, StationClass::Mld, StationClass::Str];
    let downlink_mbps = classes
        .iter()
        .filter_map(|&class| prediction.downlink_mbps(class))
        .fold(0.0, f64::max);
    let shared_queue = direction.has_downlink()
        && [sld, mld, str_mld]
            .iter()
            .filter(|&&count| count > 0)
            .count()
            > 1;
    let plain = setting.symmetric && str_mld == 0 && direction == Direction::Both;

    let regions = [
        (
            shared_queue && plain && downlink_mbps > if mld == 1 { 1.0 } else { 10.0 },
            "the downlink depends on the order in the AP's queue, which the model takes as random, and can be off by a third",
        ),
        (
            shared_queue && !plain && downlink_mbps > 1.0,
            "with unlike links, STR stations or downlink alone, the AP's queue falls into an order that the model does not follow, and the downlink can be off by a third",
        ),
        (
            mld == 1 && sld + str_mld == 0 && direction == Direction::Both,
            "a lone NSTR station's uplink comes out up to 5% too high",
        ),
        (
            mld + str_mld > 0
                && links
                    .iter()
                    .any(|link| f64::from(link.second_mpdus) < link.multi_link.mpdus),
            "the Block Ack window does not hold an A-MPDU for each link, and the model follows only part of what that does",
        ),
        (
            mld > 0
                && links
                    .iter()
                    .any(|link| link.multi_link.ppdu < link.windows[0] as f64),
            "PPDUs are shorter than a backoff, so the links lock less than the model assumes",
        ),
        (
            sld.max(mld).max(str_mld) > CHECKED_STATIONS
                || links
                    .iter()
                    .any(|link| link.windows[0] != 16 || link.windows[6] != 1024),
            "it has been checked only with up to 10 stations of each kind and windows from 15 to 1023",
        ),
        (
            options.preset.is_some(),
            "it takes the preset's scenario, but times frames and orders the queue as the simulators do",
        ),
    ];
    let applying = regions.into_iter().filter(|(applies, _)| *applies);
    applying.map(|(_, text)| text.to_owned()).collect()
}
