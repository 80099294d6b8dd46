//! The predictors, as C++ sees them.

use super::edge::{Fallible, without_panic};
use super::ffi::{ClassFigures, LinkFigures, ModelScenario, Prediction};
use crate::predict::{self, ClassPrediction, Model, PredictOptions};
use crate::scenario::{Direction, Scenario};

pub fn default_model_scenario() -> ModelScenario {
    let scenario = Scenario::default();
    ModelScenario {
        links: scenario.links.map(Into::into),
        mld: scenario.mld,
        str_mld: scenario.str_mld,
        payload_bytes: scenario.payload_bytes,
        ampdu: scenario.ampdu,
        block_ack_window: scenario.block_ack_window,
        uplink: scenario.direction.has_uplink(),
        downlink: scenario.direction.has_downlink(),
    }
}

pub fn predict(model: &str, scenario: &ModelScenario) -> Fallible<Prediction> {
    without_panic("the prediction", || {
        let scenario = full_scenario(scenario)?;
        scenario.validate()?;
        let solved = predict::predict(model_named(model)?, &scenario, &PredictOptions::default())?;
        Ok(Prediction {
            links: solved.links.map(|link| LinkFigures {
                sld: figures(link.sld),
                mld: figures(link.mld),
                str_mld: figures(link.str_mld),
            }),
            warnings: solved.warnings,
        })
    })
}

fn model_named(name: &str) -> Result<Model, String> {
    let mut models = Model::ALL.iter().copied();
    models.find(|model| model.name() == name).ok_or_else(|| {
        let names: Vec<_> = Model::ALL.iter().map(|model| model.name()).collect();
        format!("there is no model `{name}`; choose {}", names.join(" or "))
    })
}

fn full_scenario(scenario: &ModelScenario) -> Fallible<Scenario> {
    let [first, second] = &scenario.links;
    Ok(Scenario {
        links: [first.try_into()?, second.try_into()?],
        mld: scenario.mld,
        str_mld: scenario.str_mld,
        payload_bytes: scenario.payload_bytes,
        ampdu: scenario.ampdu,
        block_ack_window: scenario.block_ack_window,
        direction: match (scenario.uplink, scenario.downlink) {
            (true, true) => Direction::Both,
            (true, false) => Direction::Ul,
            (false, true) => Direction::Dl,
            (false, false) => return Err("there must be an uplink, a downlink or both".into()),
        },
        ..Scenario::default()
    })
}

fn figures(class: Option<ClassPrediction>) -> ClassFigures {
    class.map_or_else(ClassFigures::default, |class| ClassFigures {
        stations: class.stations,
        uplink_mbps: class.uplink_mbps,
        downlink_mbps: class.downlink_mbps,
        attempt_probability: class.contention.attempt_probability,
        collision_probability: class.contention.collision_probability,
    })
}
