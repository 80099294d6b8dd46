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
mod warnings;

use super::domain::not_covered;
use super::{Model, PredictError, PredictOptions, Prediction};
use crate::scenario::Scenario;
use setting::Setting;

/// Every gap is walked slot by slot, which would take seconds with wider windows.
const WIDEST_CW_MIN: u32 = 255;

pub(super) fn predict(
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<Prediction, PredictError> {
    let model = Model::Refined;
    if scenario
        .links
        .iter()
        .any(|link| link.cw_min > WIDEST_CW_MIN)
    {
        return Err(not_covered(
            model,
            format!("a cw_min above {WIDEST_CW_MIN}"),
        ));
    }
    let setting = Setting::new(scenario)?;
    let tally = lockstep::round(&setting, options.gamma)
        .or_else(|| fixed_point::solve(&setting, options.gamma))
        .ok_or(PredictError::NoConvergence { model })?;
    let mut prediction = Prediction {
        model,
        links: figures::per_device(&setting, &tally),
        warnings: Vec::new(),
    };
    prediction.warnings = warnings::warnings(&setting, options, &prediction);
    Ok(prediction)
}
