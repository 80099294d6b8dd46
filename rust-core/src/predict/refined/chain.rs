//! Builds the chain from the states that can be reached, and averages over its stationary law.

use super::contenders::Contenders;
use super::endings::Endings;
use super::grid::Grids;
use super::queue::Queue;
use super::setting::Setting;
use super::spell::Spell;
use super::state::{Head, Phase, State};
use super::step::Step;
use super::tally::Tally;
use super::timeline::Timeline;
use super::wait::Races;
use crate::predict::markov::SparseChain;

/// Less likely endings of a step are counted, but the chain does not follow them.
const UNLIKELY: f64 = 2e-5;

/// The step from a less likely state is not followed again when the averages have changed.
const RARE: f64 = 1e-4;

/// What every step of one iteration shares.
pub(super) struct Rules<'a> {
    pub setting: &'a Setting<'a>,
    pub grids: &'a Grids,
    pub contenders: &'a [Contenders<'a>; 2],
    pub queue: &'a Queue,
}

/// The states found so far and their law, which each iteration starts from.
pub(super) struct Chain {
    states: Vec<State>,
    /// By code, the state's place in `states` plus one; 0 if it has not been found.
    places: Vec<u16>,
    law: Vec<f64>,
    /// What the step from each state counts.
    tallies: Vec<Tally>,
    matrix: SparseChain,
}

impl Chain {
    pub fn new(setting: &Setting) -> Chain {
        let mut chain = Chain {
            states: Vec::new(),
            places: vec![0; State::CODES],
            law: Vec::new(),
            tallies: Vec::new(),
            matrix: SparseChain::default(),
        };
        chain.index(State {
            leader: 0,
            spells: [Spell::NSTR; 2],
            heads: setting.links.each_ref().map(|link| match link.serves_nstr {
                true => Head::Nstr,
                false => Head::Free,
            }),
            phase: Phase::Locked,
        });
        chain
    }

    pub fn states(&self) -> usize {
        self.states.len()
    }

    #[inline]
    fn index(&mut self, state: State) -> u32 {
        let place = &mut self.places[state.code()];
        if *place == 0 {
            self.states.push(state);
            *place = self.states.len() as u16;
        }
        u32::from(*place - 1)
    }

    /// The mean step. Under `wait`, `races` learn how long their openings last.
    pub fn solve(&mut self, rules: &Rules, mut races: Option<&mut Races>) -> Tally {
        let setting = rules.setting;
        let mut endings = Endings::new(setting, rules.grids);
        let (mut reached, mut runs, mut samples) = (Vec::new(), Vec::new(), Vec::new());
        let last = self.matrix.take_rows();
        for row in 0.. {
            let Some(&state) = self.states.get(row) else {
                break;
            };
            if self.law.get(row).is_some_and(|&mass| mass < RARE) {
                last.row(row)
                    .iter()
                    .for_each(|&(to, chance)| self.matrix.add(to, chance));
                self.matrix.end_row(state.family());
                continue;
            }
            Timeline::samples(setting, rules.grids, &state, &mut samples);
            let chance = 1.0 / samples.len() as f64;
            for timeline in &samples {
                let race = races.as_mut().map(|races| races.find(&state, timeline));
                let pairs = races
                    .as_ref()
                    .zip(race)
                    .map(|(races, race)| races.pairs(race));
                let from = reached.len();
                let step = Step::new(setting, rules.contenders, &state, timeline, &mut endings);
                step.run(chance, pairs, &mut reached);
                runs.extend(race.map(|race| (row, race, from..reached.len())));
            }
            self.add_row(rules, &state, &mut endings);
            let tally = std::mem::take(&mut endings.tally);
            match self.tallies.get_mut(row) {
                Some(last) => *last = tally,
                None => self.tallies.push(tally),
            }
        }
        self.matrix.settle(&mut self.law);

        if let Some(races) = races {
            for (row, race, slots) in runs {
                races.add_reached(race, &reached[slots], self.law[row]);
            }
        }
        let mut mean = Tally::default();
        for (tally, &mass) in self.tallies.iter().zip(&self.law) {
            mean.add(tally, mass);
        }
        match setting.symmetric {
            true => mean.averaged_over_links(),
            false => mean,
        }
    }

    fn add_row(&mut self, rules: &Rules, state: &State, endings: &mut Endings) {
        let setting = rules.setting;
        endings.drain(|ending, phases, tally| {
            let Some(&(any_phase, _)) = phases.first() else {
                return;
            };
            let chance = phases.iter().map(|(_, chance)| chance).sum();
            ending.count(setting, state, any_phase, chance, tally);
            if chance <= UNLIKELY {
                return;
            }
            let heads = ending.heads(setting, rules.queue, state);
            for &(phase, chance) in phases.iter().filter(|(_, part)| *part > UNLIKELY) {
                let (spells, phase) = ending.spells(setting, rules.grids, state, phase);
                for &(heads, part) in heads.iter().filter(|(_, part)| *part > 0.0) {
                    let next = State {
                        leader: ending.leader,
                        spells,
                        heads,
                        phase,
                    };
                    let next = match setting.symmetric {
                        true => self.index(next.led_by_first()),
                        false => self.index(next),
                    };
                    self.matrix.add(next, chance * part);
                }
            }
        });
        self.matrix.end_row(state.family());
    }
}
