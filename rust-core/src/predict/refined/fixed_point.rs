//! Solves the chain again and again, each time with the averages that the last solution gave.

use super::chain::Chain;
use super::contenders::Contenders;
use super::counters::Survival;
use super::estimates::{Estimates, Relaxation};
use super::figures::{per_device, throughputs};
use super::grid::{Grids, Resolution};
use super::queue::{Batches, Queue};
use super::races::Race;
use super::setting::Setting;
use super::stage_update;
use super::stages::Stages;
use super::stagger::Stagger;
use super::state::Head;
use super::step::Rules;
use super::tally::Tally;

const MOST_ITERATIONS: u32 = 200;

/// The iteration ends when no throughput changes by more than this share, or this many Mbit/s.
const RELATIVE_CHANGE: f64 = 5e-3;
const ABSOLUTE_CHANGE_MBPS: f64 = 2e-2;

/// Everything that the chain depends on besides the scenario.
struct Averages {
    estimates: Estimates,
    stages: Stages,
    /// The law of the AP's counter on each link after a synchronous start.
    ap_passed_over: [Option<Survival>; 2],
}

struct Solver<'a> {
    setting: &'a Setting<'a>,
    gamma: Option<f64>,
    stagger: Stagger,
    grids: Grids,
    chain: Chain,
}

/// The chain's mean step at the fixed point, or `None` if the iteration does not settle.
///
/// The averages hardly depend on the grid, so they are found on a coarse one, and the fine one is
/// solved once.
pub(super) fn solve(setting: &Setting, gamma: Option<f64>) -> Option<Tally> {
    let estimates = Estimates::guess(setting);
    let mut averages = Averages {
        stages: Stages::guess(setting, estimates.sync_outcomes),
        estimates,
        ap_passed_over: [None, None],
    };
    let mut relaxation = Relaxation::default();
    let mut solver = Solver::new(setting, gamma, Resolution::Coarse);
    let mut last: Vec<f64> = Vec::new();
    for _ in 0..MOST_ITERATIONS {
        let (tally, races, contenders) = solver.solve(&averages);
        relaxation.step(
            &mut averages.estimates,
            Estimates::measured(setting, &tally),
        );
        let outcomes = averages.estimates.sync_outcomes;
        averages.stages = stage_update::next(&averages.stages, setting, &races, outcomes);
        averages.ap_passed_over =
            [0, 1].map(|link| contenders[link].ap_passed_over(setting, link, &races));

        let next = throughputs(&per_device(setting, &tally));
        let agrees = |(last, next): (&f64, &f64)| {
            (last - next).abs() <= RELATIVE_CHANGE * next + ABSOLUTE_CHANGE_MBPS
        };
        if !last.is_empty() && last.iter().zip(&next).all(agrees) {
            return Some(
                Solver::new(setting, gamma, Resolution::Fine)
                    .solve(&averages)
                    .0,
            );
        }
        last = next;
    }
    None
}

impl<'a> Solver<'a> {
    fn new(setting: &'a Setting<'a>, gamma: Option<f64>, resolution: Resolution) -> Solver<'a> {
        let serves_nstr = setting.scenario.mld > 0 && gamma != Some(0.0);
        Solver {
            setting,
            gamma,
            stagger: Stagger::new(setting),
            grids: Grids::new(setting, resolution),
            chain: Chain::new(if serves_nstr { Head::Nstr } else { Head::Free }),
        }
    }

    fn solve(&mut self, averages: &Averages) -> (Tally, Vec<Race>, [Contenders; 2]) {
        let (setting, estimates) = (self.setting, &averages.estimates);
        let contenders = [0, 1].map(|link| {
            Contenders::new(
                &setting.links[link],
                &estimates.links[link],
                averages.ap_passed_over[link].clone(),
            )
        });
        let aligned_mpdus = estimates.aligned_fill * f64::from(setting.scenario.ampdu);
        let batches = Batches::new(setting, estimates.str_on_first, aligned_mpdus);
        let batches = self
            .gamma
            .map_or(batches, |gamma| batches.with_gamma(gamma));
        let rules = Rules {
            setting,
            grids: &self.grids,
            contenders: &contenders,
            stages: &averages.stages,
            queue: Queue::new(batches, estimates.links.map(|link| link.overtaken)),
            stagger_apart: self.stagger.at_random,
            stagger_after_pair: self.stagger.after_pair(estimates.pair_goes_on),
        };
        let (tally, races) = self.chain.solve(&rules);
        (tally, races, contenders)
    }
}
