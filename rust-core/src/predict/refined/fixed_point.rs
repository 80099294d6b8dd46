//! Solves the chain again and again, each time with the averages that the last solution gave.

use super::ap_stages;
use super::batches::Batches;
use super::chain::{Chain, Rules};
use super::contenders::Contenders;
use super::counters::time_in_stages;
use super::estimates::{Estimates, Relaxation};
use super::figures::{per_device, throughputs};
use super::grid::{Grids, Resolution};
use super::queue::Queue;
use super::setting::{PerStage, Setting};
use super::state::PerBacklogs;
use super::tally::Tally;
use super::wait::Waiting;

const MOST_ITERATIONS: usize = 200;

/// The more states the coarse chain has, the less its grid can be refined in the time allowed.
const SMALL_CHAIN: usize = 220;
const LARGE_CHAIN: usize = 420;

/// A refined chain is solved again only while its steps stay below this number in all.
const FINER_STEPS: usize = 700;

/// The iteration ends when no throughput changes by more than this share, or this many Mbit/s. The
/// averages are updated once more after that.
const RELATIVE_CHANGE: f64 = 0.025;
const ABSOLUTE_CHANGE_MBPS: f64 = 1e-5;

/// Everything that the chain depends on besides the scenario.
struct Solver<'a> {
    setting: &'a Setting<'a>,
    gamma: Option<f64>,
    estimates: Estimates,
    relaxation: Relaxation,
    ap_stages: [PerBacklogs<PerStage>; 2],
    waiting: Option<Waiting>,
}

/// The chain's mean step at the fixed point, or `None` if the iteration does not settle.
///
/// The averages hardly depend on the grid, so they are found on a coarse one.
pub(super) fn solve(setting: &Setting, gamma: Option<f64>) -> Option<Tally> {
    let estimates = Estimates::guess(setting);
    let mut solver = Solver {
        setting,
        gamma,
        estimates,
        relaxation: Relaxation::default(),
        ap_stages: [0, 1].map(|link| {
            [time_in_stages(&setting.links[link], estimates.links[link].ap_collision); 4]
        }),
        waiting: (setting.pair_senders > 0).then(|| Waiting::guess(setting, &estimates)),
    };
    let (tally, states) = solver.settle(Resolution::Coarse, usize::MAX)?;
    let resolution = match states {
        ..SMALL_CHAIN => Resolution::Fine,
        SMALL_CHAIN..LARGE_CHAIN => Resolution::Medium,
        _ => return Some(tally),
    };
    Some(solver.settle(resolution, FINER_STEPS)?.0)
}

impl Solver<'_> {
    /// Iterates until the throughputs stand still, or until another solution would take the steps
    /// that have been followed past `most_steps`. Returns the last one and its number of states.
    fn settle(&mut self, resolution: Resolution, most_steps: usize) -> Option<(Tally, usize)> {
        let setting = self.setting;
        let grids = Grids::new(setting, resolution, self.estimates.cycles(setting));
        let mut chain = Chain::new(setting);
        let mut last: Vec<f64> = Vec::new();
        for solved in 1..=MOST_ITERATIONS {
            let tally = self.iterate(&grids, &mut chain);
            let next = throughputs(&per_device(setting, &tally));
            let agrees = |(last, next): (&f64, &f64)| {
                (last - next).abs() <= RELATIVE_CHANGE * next + ABSOLUTE_CHANGE_MBPS
            };
            let has_settled = !last.is_empty() && last.iter().zip(&next).all(agrees);
            if has_settled || (solved + 1) * chain.states() > most_steps {
                return Some((tally, chain.states()));
            }
            last = next;
        }
        None
    }

    /// Solves the chain, and moves the averages towards those of its solution.
    fn iterate(&mut self, grids: &Grids, chain: &mut Chain) -> Tally {
        let (setting, estimates, ap_stages) = (self.setting, self.estimates, self.ap_stages);
        let waiting = self.waiting.as_ref();
        let contenders = [0, 1].map(|link| {
            let passed_over = waiting.and_then(|waiting| waiting.ap_passed_over[link].as_ref());
            let on = &setting.links[link];
            Contenders::new(on, &estimates.links[link], &ap_stages[link], passed_over)
        });
        let aligned_mpdus = estimates.aligned_fill * f64::from(setting.scenario.ampdu);
        let batches = Batches::new(setting, estimates.str_on_first, aligned_mpdus);
        let batches = self
            .gamma
            .map_or(batches, |gamma| batches.with_gamma(gamma));
        let queue = Queue::new(batches.ahead_of_visits(setting), estimates.pace);
        let rules = Rules {
            setting,
            grids,
            contenders: &contenders,
            queue: &queue,
        };
        let mut races = waiting.map(|waiting| waiting.races(setting, &estimates));
        let tally = chain.solve(&rules, races.as_mut());

        let measured = Estimates::measured(setting, &tally);
        self.relaxation.step(&mut self.estimates, measured);
        self.waiting = races.map(|races| races.next(&contenders, self.estimates.sync_outcomes));
        for (link, on) in setting
            .links
            .iter()
            .enumerate()
            .filter(|(_, on)| on.ap_sends)
        {
            self.ap_stages[link] = ap_stages::next(on, link, &tally, &queue, ap_stages[link]);
        }
        tally
    }
}
