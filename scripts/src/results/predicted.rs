//! The row of a solved model.

use nstr_core::predict::{Contention, Model, Prediction, StationClass};

use super::{Estimate, FlowClass, Point, Row, Source};
use crate::analysis::pooled::Measured;

const CLASSES: [(StationClass, &str, [FlowClass; 2]); 3] = [
    (
        StationClass::Sld,
        "sld",
        [FlowClass::SldUl, FlowClass::SldDl],
    ),
    (
        StationClass::Mld,
        "mld",
        [FlowClass::MldUl, FlowClass::MldDl],
    ),
    (
        StationClass::Str,
        "str",
        [FlowClass::StrUl, FlowClass::StrDl],
    ),
];

/// The probabilities that a model gives for each kind of device.
pub(crate) const CHANCES: [&str; 2] = ["attempt", "collision"];

/// The column of one of them.
pub(crate) fn chance_key(device: &str, chance: &str) -> String {
    format!("{device}_{chance}_probability")
}

impl Row {
    /// The throughputs and access delays of `prediction`, with its attempt and collision
    /// probabilities as details.
    pub fn predicted(point: Point, prediction: &Prediction) -> Row {
        let source = match prediction.model {
            Model::Paper => Source::PaperModel,
            _ => Source::RefinedModel,
        };
        let mut row = Row::new(point, source, |flow| {
            let (class, ..) = CLASSES
                .into_iter()
                .find(|(.., flows)| flows.contains(&flow))?;
            let mbps = match flow.is_uplink() {
                true => prediction.uplink_mbps(class),
                false => prediction.downlink_mbps(class),
            };
            mbps.map(Estimate::bare)
        });
        let stations = CLASSES.map(|(class, key, _)| (key, prediction.access_delay_ms(class)));
        for (key, delay_ms) in stations
            .into_iter()
            .chain([("ap", prediction.ap_access_delay_ms())])
        {
            (row.access_delays_ms).extend(delay_ms.map(|it| (key, Measured::given(it, None))));
        }
        let attempt: fn(&Contention) -> f64 = |contention| contention.attempt_probability;
        let collision: fn(&Contention) -> f64 = |contention| contention.collision_probability;
        for (name, chance) in CHANCES.into_iter().zip([attempt, collision]) {
            for (class, key, _) in CLASSES {
                let mean = prediction.mean(class, |station| chance(&station.contention));
                row = row.with_detail(chance_key(key, name), mean);
            }
            let [first, second] = prediction.links.map(|link| chance(&link.ap));
            row = row.with_detail(chance_key("ap", name), Some((first + second) / 2.0));
        }
        row
    }
}
