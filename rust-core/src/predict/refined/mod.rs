//! Our model of `wait`: a Markov chain over the phase between the two links, who sent last on each
//! and the head of the AP's queue. `docs/refined-model.md` derives it. Times are in slots.

mod chain;
mod contenders;
mod counters;
mod estimates;
mod figures;
mod grid;
mod nstr;
mod queue;
mod setting;
mod state;
mod step;
mod tally;

use super::{LinkPrediction, Model, PredictError, PredictOptions, Prediction};
use crate::scenario::Scenario;
use chain::Chain;
use contenders::Contenders;
use estimates::{Estimates, Relaxation};
use grid::Grid;
use nstr::Stages;
use queue::Queue;
use setting::Setting;
use step::Rules;

const MOST_ITERATIONS: u32 = 100;

pub(super) fn predict(
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<Prediction, PredictError> {
    let setting = Setting::new(scenario)?;
    let links = solve(&setting, options.gamma).ok_or(PredictError::NoConvergence {
        model: Model::Refined,
    })?;
    Ok(Prediction {
        model: Model::Refined,
        links,
        warnings: Vec::new(),
    })
}

fn solve(setting: &Setting, gamma: Option<f64>) -> Option<[LinkPrediction; 2]> {
    let grids = [0, 1].map(|leader| [false, true].map(|beacon| Grid::new(setting, leader, beacon)));
    let mut estimates = Estimates::guess(setting);
    let mut relaxation = Relaxation::default();
    let mut stages = Stages::first();
    let mut chain = None;
    let mut last: Option<[LinkPrediction; 2]> = None;
    for _ in 0..MOST_ITERATIONS {
        let rules = Rules {
            setting,
            estimates: &estimates,
            contenders: [0, 1]
                .map(|link| Contenders::new(&setting.links[link], &estimates.links[link])),
            grids: &grids,
        };
        let queue = Queue::new(setting, &estimates, gamma);
        let chain = chain.get_or_insert_with(|| Chain::new(&rules, &queue));
        let (tally, races) = chain.solve(&rules, &queue, &stages);
        let links = [0, 1].map(|link| figures::per_device(setting, &queue, &tally, link));
        if last.is_some_and(|last| agree(&last, &links)) {
            return Some(links);
        }
        last = Some(links);
        relaxation.step(&mut estimates, Estimates::measured(setting, &tally));
        stages = stages.next(setting, &races, estimates.sync_outcomes);
    }
    None
}

fn throughputs(links: &[LinkPrediction; 2]) -> impl Iterator<Item = f64> {
    let classes = links
        .iter()
        .flat_map(|link| [link.sld, link.mld, link.str_mld])
        .flatten();
    classes.flat_map(|class| [class.uplink_mbps, class.downlink_mbps])
}

fn agree(last: &[LinkPrediction; 2], next: &[LinkPrediction; 2]) -> bool {
    throughputs(last)
        .zip(throughputs(next))
        .all(|(last, next)| (last - next).abs() <= 1e-3 * next + 1e-3)
}
