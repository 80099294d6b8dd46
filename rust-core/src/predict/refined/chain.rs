//! Builds the chain from the states that can be reached, and averages over its stationary law.

use super::counters::Hazards;
use super::nstr::{Race, Stages};
use super::queue::Queue;
use super::state::{Head, Phase, Sender, State};
use super::step::{Ending, Rules, Step, Timeline};
use super::tally::Tally;
use crate::predict::markov::SparseChain;

const UNKNOWN: u32 = u32::MAX;

/// The states found so far and their law, which each iteration starts from.
pub(super) struct Chain {
    pub states: Vec<State>,
    indices: Vec<u32>,
    pub law: Vec<f64>,
}

impl Chain {
    pub fn new(rules: &Rules, queue: &Queue) -> Chain {
        let mut chain = Chain {
            states: Vec::new(),
            indices: vec![UNKNOWN; State::CODES],
            law: Vec::new(),
        };
        let _ = rules;
        let heads = [0, 1].map(|link| {
            if queue.after_free(link)[0].1 > 0.0 {
                Head::Nstr
            } else {
                Head::Free
            }
        });
        chain.index(State {
            leader: 0,
            senders: [Sender::Nstr; 2],
            heads,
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
    pub fn solve(&mut self, rules: &Rules, queue: &Queue, stages: &Stages) -> (Tally, Vec<Race>) {
        let setting = rules.setting;
        let contended = setting
            .links
            .iter()
            .any(|link| link.free_senders > 0 || link.ap_sends);
        let widest =
            |stage: usize| setting.links[0].windows[stage].max(setting.links[1].windows[stage]);
        let length = 16 + if contended { 4 * widest(0) } else { widest(4) };
        let mut races: Vec<Race> = Vec::new();
        let mut matrix = SparseChain::default();
        let mut steps = Vec::new();
        let mut reached = Vec::new();
        while let Some(&state) = self.states.get(steps.len()) {
            let timeline = Timeline::new(rules, &state);
            let opening = timeline.opening(&state);
            let race = races
                .iter()
                .position(|race| race.opening == opening)
                .unwrap_or_else(|| {
                    races.push(stages.race(setting, opening, length));
                    races.len() - 1
                });
            let hazards: &Hazards = &races[race].hazards;
            let from = reached.len();
            let mut step = Step::new(rules, state, timeline);
            step.run(hazards, &mut reached);
            let tally = step.finish(|ending| {
                successors(rules, queue, &state, &ending, |next, chance| {
                    matrix.add(self.index(next), chance);
                });
            });
            let total = matrix.end_row(state.family());
            steps.push((tally, race, from..reached.len(), total));
        }
        matrix.settle(&mut self.law, State::FAMILIES);

        let mut mean = Tally::default();
        for ((tally, race, slots, total), mass) in steps.into_iter().zip(&self.law) {
            mean.add(&tally, mass / total);
            for (sum, chance) in races[race].reached.iter_mut().zip(&reached[slots]) {
                *sum += mass * chance;
            }
        }
        (mean, races)
    }
}

/// The states that follow `ending`, which differ in the AP's next frames.
fn successors(
    rules: &Rules,
    queue: &Queue,
    state: &State,
    ending: &Ending,
    mut add: impl FnMut(State, f64),
) {
    let mut next = State {
        leader: ending.leader,
        phase: ending.phase,
        ..*state
    };
    let mut served_free = [false; 2];
    let mut visited = None;
    for (link, start) in ending.starts.into_iter().enumerate() {
        let Some(start) = start else { continue };
        next.senders[link] = match start.sender {
            Sender::ApToNstr if start.collided && ending.phase == Phase::Locked => Sender::ApClash,
            sender => sender,
        };
        served_free[link] = start.sender == Sender::Ap && !start.collided;
        if start.sender == Sender::ApToNstr && !start.collided && ending.aligned != Some(link) {
            visited = Some(link);
        }
    }
    for link in 0..2 {
        let links = &rules.setting.links;
        let may_return = match ending.starts[link].map(|start| start.sender) {
            None | Some(Sender::Beacon) => true,
            Some(Sender::Free) => {
                links[link].free.ppdu
                    < links[1 - link].multi_link.ppdu - rules.setting.shortest_aligned(link)
            }
            _ => false,
        };
        if next.heads[link] == Head::NstrThenFree
            && !(may_return && ending.starts[1 - link].is_none())
        {
            next.heads[link] = Head::Free;
        }
    }
    let unchanged = |link: usize| [(next.heads[link], 1.0), (Head::Free, 0.0)];
    let [first, second] = [0, 1].map(|link| {
        if served_free[link] {
            queue.after_free(link)
        } else {
            unchanged(link)
        }
    });
    for (first, first_chance) in first.into_iter().filter(|(_, chance)| *chance > 0.0) {
        for (second, second_chance) in second.into_iter().filter(|(_, chance)| *chance > 0.0) {
            let chance = ending.chance * first_chance * second_chance;
            let Some(link) = visited else {
                add(
                    State {
                        heads: [first, second],
                        ..next
                    },
                    chance,
                );
                continue;
            };
            for (heads, share) in queue.after_visit(link, [first, second]) {
                if share > 1e-12 {
                    add(State { heads, ..next }, chance * share);
                }
            }
        }
    }
}
