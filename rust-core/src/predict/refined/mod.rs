//! Our model of `wait`: a Markov chain over the phase between the two links, who sent last on each
//! and the head of the AP's queue. `docs/refined-model.md` derives it.
//!
//! Times are in slots. A *free* station is a legacy or STR one: nothing on the other link holds it
//! back. The chain's states are in `state`, one step is in `step`, and `fixed_point` solves it.

mod boundary;
mod chain;
mod contenders;
mod counters;
mod endings;
mod estimates;
mod figures;
mod fixed_point;
mod grid;
mod lockstep;
mod queue;
mod races;
mod setting;
mod stages;
mod stagger;
mod state;
mod step;
mod successors;
mod tally;
mod timeline;

use super::{Model, PredictError, PredictOptions, Prediction};
use crate::scenario::Scenario;
use setting::Setting;

pub(super) fn predict(
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<Prediction, PredictError> {
    let model = Model::Refined;
    let setting = Setting::new(scenario)?;
    let tally = (options
        .gamma
        .is_none()
        .then(|| lockstep::round(&setting))
        .flatten())
    .or_else(|| fixed_point::solve(&setting, options.gamma))
    .ok_or(PredictError::NoConvergence { model })?;
    Ok(Prediction {
        model,
        links: figures::per_device(&setting, &tally),
        warnings: Vec::new(),
    })
}
