//! The error of both models against the fast engine. Run it with
//! `cargo test --release -p nstr --test models -- --ignored --nocapture`.
//!
//! Simulated runs are kept in the folder that `NSTR_REFERENCE_RUNS` names, if it is set, so that
//! work on a model need not repeat them. Empty it when the engine changes.

use nstr_core::predict::{Model, PredictOptions, predict};

use crate::accuracy::{Error, errors};
use crate::grids::{self, Grid, describe};
use crate::reference::{FIGURES, estimates, kept_runs, runs};

/// How one model does at one point.
struct Judged {
    errors: Vec<Error>,
    warned: bool,
}

impl Judged {
    fn any_flow(&self, holds: impl Fn(&Error) -> bool) -> bool {
        self.errors
            .iter()
            .filter(|error| error.is_flow())
            .any(holds)
    }

    fn misses(&self) -> bool {
        self.any_flow(|error| !error.is_on_target())
    }
}

/// For each of [`Model::ALL`], the points of `grid` that it covers.
fn judge(grid: &Grid) -> Vec<Vec<Judged>> {
    let mut by_model = Vec::from_iter(Model::ALL.iter().map(|_| Vec::new()));
    for scenario in &grid.scenarios {
        let simulated = estimates(&match std::env::var_os("NSTR_REFERENCE_RUNS") {
            Some(folder) => kept_runs(scenario, grid.most_spells, folder.as_ref()),
            None => runs(scenario, grid.most_spells),
        });
        for (&model, points) in Model::ALL.iter().zip(&mut by_model) {
            let prediction = match predict(model, scenario, &PredictOptions::default()) {
                Ok(prediction) => prediction,
                Err(error) if model == Model::Refined => panic!("{error}: {scenario:?}"),
                Err(_) => continue,
            };
            let point = Judged {
                errors: errors(scenario, &prediction, &simulated),
                warned: !prediction.warnings.is_empty(),
            };
            if model == Model::Refined {
                let flows = point.errors.iter().filter(|error| error.is_flow());
                let flows = Vec::from_iter(flows.map(Error::to_string)).join(", ");
                let miss = if point.misses() { "MISS " } else { "" };
                let warned = if point.warned { " (warned)" } else { "" };
                eprintln!("{miss}{}: {flows}{warned}", describe(scenario));
            }
            points.push(point);
        }
    }
    by_model
}

/// The counts of points, and each figure's median and worst error.
fn summary(points: &[Judged]) -> String {
    let count = |holds: &dyn Fn(&Judged) -> bool| points.iter().filter(|it| holds(it)).count();
    let counts = [
        points.len(),
        count(&|it| !it.misses()),
        count(&|it| it.misses() && !it.warned),
        count(&|it| it.warned),
        count(&|it| it.any_flow(|error| error.ci95 > error.target / 2.0)),
    ];
    let spread = |figure: usize| {
        let all = points.iter().flat_map(|point| &point.errors);
        let mut errors = Vec::from_iter(
            all.filter(|it| it.figure == figure)
                .map(|it| 100.0 * it.error),
        );
        errors.sort_by(|one, other| one.abs().total_cmp(&other.abs()));
        match errors.last() {
            Some(worst) => format!("{:.1} / {worst:+.1}", errors[errors.len() / 2].abs()),
            None => "–".to_owned(),
        }
    };
    let cells = counts.iter().map(usize::to_string);
    Vec::from_iter(cells.chain((0..FIGURES.len()).map(spread))).join(" | ")
}

#[test]
#[ignore = "long validation"]
fn the_refined_model_meets_the_fast_engine_or_warns() {
    let counts = "Points | On target | Missed, not warned | Warned | Interval too wide";
    println!("| Grid | Model | {counts} | {} |", FIGURES.join(" | "));
    let mut unwarned = 0;
    for grid in grids::all() {
        for (&model, points) in Model::ALL.iter().zip(judge(&grid)) {
            if !points.is_empty() {
                println!("| {} | {model} | {} |", grid.name, summary(&points));
            }
            let is_silent = |it: &&Judged| !it.warned && it.any_flow(Error::is_clear_miss);
            unwarned +=
                usize::from(model == Model::Refined) * points.iter().filter(is_silent).count();
        }
    }
    assert_eq!(
        unwarned, 0,
        "the refined model is off where it gives no warning"
    );
}
