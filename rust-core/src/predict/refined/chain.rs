//! Builds the chain from the states that can be reached, and averages over its stationary law.

use std::ops::Range;

use super::opening::History;
use super::races::Race;
use super::sender::Sender;
use super::state::{Head, Phase, State};
use super::step::{Nstr, Rules, Step};
use super::tally::Tally;
use super::timeline::Timeline;
use crate::predict::markov::SparseChain;

const UNKNOWN: u32 = u32::MAX;

/// Less likely endings of a step are counted, but the chain does not follow them.
const UNLIKELY: f64 = 2e-4;

/// The states found so far and their law, which each iteration starts from.
pub(super) struct Chain {
    states: Vec<State>,
    indices: Vec<u32>,
    law: Vec<f64>,
    matrix: SparseChain,
}

/// What a step from one state counted.
struct Row {
    tally: Tally,
    race: usize,
    reached: Range<usize>,
}

impl Chain {
    pub fn new(head: Head) -> Chain {
        let mut chain = Chain {
            states: Vec::new(),
            indices: vec![UNKNOWN; State::CODES],
            law: Vec::new(),
            matrix: SparseChain::default(),
        };
        chain.index(State {
            leader: 0,
            senders: [Sender::Nstr; 2],
            heads: [head; 2],
            phase: Phase::Locked,
        });
        chain
    }

    fn index(&mut self, state: State) -> u32 {
        let index = &mut self.indices[state.code()];
        if *index == UNKNOWN {
            *index = self.states.len() as u32;
            self.states.push(state);
        }
        *index
    }

    /// The mean step, and the races of the NSTR stations.
    pub fn solve(&mut self, rules: &Rules) -> (Tally, Vec<Race>) {
        let setting = rules.setting;
        let mut races: Vec<Race> = Vec::new();
        let mut rows = Vec::with_capacity(self.states.len());
        let mut reached = Vec::new();
        self.matrix.clear();
        while let Some(&state) = self.states.get(rows.len()) {
            let timeline = Timeline::new(setting, rules.grids, &state);
            let opening = timeline.opening(&state);
            let known = races.iter().position(|race| race.opening == opening);
            let race = known.unwrap_or_else(|| {
                races.push(Race::new(setting, rules.stages, opening));
                races.len() - 1
            });
            let stagger = match opening.history {
                History::Apart => rules.stagger_apart,
                history if history.collided().is_some() => 0.0,
                History::Locked(_) => rules.stagger_after_pair,
            };
            let from = reached.len();
            let mut step = Step::new(rules, state, timeline);
            step.run(
                Nstr {
                    hazards: &races[race].hazards,
                    stagger,
                },
                &mut reached,
            );
            let tally = self.add_row(rules, &state, &step);
            rows.push(Row {
                tally,
                race,
                reached: from..reached.len(),
            });
        }
        self.matrix.settle(&mut self.law);

        let mut mean = Tally::default();
        for (row, &mass) in rows.into_iter().zip(&self.law) {
            mean.add(&row.tally, mass);
            for (sum, chance) in races[row.race]
                .reached
                .iter_mut()
                .zip(&reached[row.reached])
            {
                *sum += mass * chance;
            }
        }
        if setting.symmetric {
            mean = mean.averaged_over_links();
        }
        (mean, races)
    }

    fn add_row(&mut self, rules: &Rules, state: &State, step: &Step) -> Tally {
        let setting = rules.setting;
        let mut tally = step.tally;
        step.endings.for_each(|ending| {
            ending.count(setting, state, &mut tally);
            if ending.chance > UNLIKELY {
                ending.successors(setting, rules.grids, &rules.queue, state, |next, chance| {
                    let next = self.index(if setting.symmetric {
                        next.led_by_first()
                    } else {
                        next
                    });
                    self.matrix.add(next, chance);
                });
            }
        });
        self.matrix.end_row(state.family());
        tally
    }
}
