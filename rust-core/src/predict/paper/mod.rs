//! The model of Jung et al., with one set of chains per link. `docs/models.md` has its equations.
//!
//! Times are in µs, so bits divided by time is Mbit/s. An array of two *cases* holds first the case
//! in which the AP's frame is for a legacy station, then the one in which it is for an MLD.

mod bianchi;
mod chains;
mod fixed_point;
mod inputs;
mod slot;
mod throughput;
mod windows;

#[cfg(test)]
mod matrix_tests;
#[cfg(test)]
mod reference_tests;

use super::domain::{not_covered, refuse_first};
use super::{Model, PredictError, PredictOptions, Prediction};
use crate::scenario::{Direction, PolicySpec, Scenario};
use inputs::LinkInputs;

pub(super) fn predict(
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<Prediction, PredictError> {
    if let Some(policy) = other_policy(scenario) {
        let name = policy.display_name();
        let what = format!("the policy `{name}`, only `wait` with its default parameters");
        return Err(not_covered(Model::Paper, what));
    }
    let gaps = [
        (scenario.str_mld > 0, "STR stations"),
        (
            scenario.mld > 0 && scenario.direction != Direction::Both,
            "NSTR stations with traffic in one direction only",
        ),
    ];
    refuse_first(Model::Paper, &gaps)?;
    let inputs = [
        LinkInputs::new(scenario, &scenario.links[0], options)?,
        LinkInputs::new(scenario, &scenario.links[1], options)?,
    ];
    let links = if scenario.mld == 0 {
        inputs.map(|link| bianchi::predict(&link, scenario.direction))
    } else {
        let solved = fixed_point::solve(&inputs).ok_or(PredictError::NoConvergence {
            model: Model::Paper,
        })?;
        [0, 1].map(|link| throughput::per_device(&solved[link], &solved[1 - link]))
    };
    Ok(Prediction {
        model: Model::Paper,
        links,
        warnings: Vec::new(),
    })
}

/// A policy other than plain `wait` that some device follows. With no NSTR station none is asked.
fn other_policy(scenario: &Scenario) -> Option<&PolicySpec> {
    (0..scenario.mld)
        .flat_map(|station| [scenario.policy_of_station(station), scenario.policy_of_ap()])
        .find(|policy| policy.name != "wait" || !policy.params.is_empty())
}
