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
mod opening;
mod queue;
mod races;
mod sender;
mod setting;
mod stage_update;
mod stages;
mod stagger;
mod state;
mod step;
mod successors;
mod sync_start;
mod tally;
mod timeline;
mod warnings;

use super::domain::refuse_first;
use super::{Model, PredictError, PredictOptions, Prediction};
use crate::scenario::Scenario;
use setting::Setting;

/// Every gap is walked slot by slot, which would take seconds with wider windows.
const WIDEST_CW_MIN: u32 = 255;
/// With less, a collision mostly repeats itself, whereas the model takes attempts as independent.
const NARROWEST_CW_MAX: u32 = 7;

pub(super) fn predict(
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<Prediction, PredictError> {
    let model = Model::Refined;
    for link in &scenario.links {
        let gaps = [
            (
                link.cw_min > WIDEST_CW_MIN,
                &*format!("a cw_min above {WIDEST_CW_MIN}"),
            ),
            (
                link.cw_max < NARROWEST_CW_MAX,
                &format!("a cw_max below {NARROWEST_CW_MAX}"),
            ),
        ];
        refuse_first(model, &gaps)?;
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
