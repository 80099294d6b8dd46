//! Our model of saturated `wait`, `async` and `single-link`: a Markov chain over the lag between the
//! two links, who sent last on each and the head of the AP's queue. `docs/refined-model.md` explains it.
//!
//! Times are in slots. A *free* station is a legacy or STR one: nothing on the other link holds it
//! back. The chain's states are in `state`, the policies' rules in `gates` and `wait`, one step in
//! `step`, and `fixed_point` solves it.

mod ap_stages;
mod batches;
mod block_ack;
mod boundary;
mod chain;
mod contenders;
mod counters;
mod endings;
mod estimates;
mod figures;
mod fixed_point;
mod gates;
mod grid;
mod lockstep;
mod queue;
mod scheme;
mod setting;
mod spell;
mod state;
mod step;
mod successors;
mod tally;
mod timeline;
mod uplink;
mod wait;
mod warnings;

use super::domain::{not_covered, refuse_first};
use super::{Model, PredictError, PredictOptions, Prediction};
use crate::scenario::Scenario;
use scheme::Scheme;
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
    let scheme = Scheme::of(scenario).map_err(|what| not_covered(model, what))?;
    let is_deaf = scheme == Scheme::Wait || scenario.nstr.interference;
    refuse_first(
        model,
        &[(
            !is_deaf,
            "`async` or `single-link` without in-device interference",
        )],
    )?;
    let setting = Setting::new(scenario, scheme, options.gamma)?;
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
