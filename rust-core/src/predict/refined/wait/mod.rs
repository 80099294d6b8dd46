//! NSTR stations under `wait`, which start on both links once both their counters have expired
//! within one *opening*: a time in which both links are idle.

mod opening;
mod passed_over;
mod races;
mod stage_update;
mod stages;
mod stagger;
mod ties;

pub(super) use ties::{Pairs, SyncStart};

use super::contenders::Contenders;
use super::counters::Survival;
use super::estimates::Estimates;
use super::setting::Setting;
use super::state::State;
use super::timeline::Timeline;
use opening::{History, Opening};
use races::Race;
use stages::Stages;
use stagger::Stagger;

/// The long-run laws that the races depend on.
pub(super) struct Waiting {
    stages: Stages,
    stagger: Stagger,
    /// The law of the AP's counter on each link after a synchronous start.
    pub ap_passed_over: [Option<Survival>; 2],
}

/// The races that one solution of the chain has met.
pub(super) struct Races<'a> {
    setting: &'a Setting<'a>,
    waiting: &'a Waiting,
    stagger_after_pair: f64,
    races: Vec<Race>,
}

impl Waiting {
    pub fn guess(setting: &Setting, estimates: &Estimates) -> Waiting {
        Waiting {
            stages: Stages::guess(setting, estimates.sync_outcomes),
            stagger: Stagger::new(setting),
            ap_passed_over: [None, None],
        }
    }

    pub fn races<'a>(&'a self, setting: &'a Setting, estimates: &Estimates) -> Races<'a> {
        Races {
            setting,
            waiting: self,
            stagger_after_pair: self.stagger.after_pair(estimates.pair_goes_on),
            races: Vec::new(),
        }
    }
}

impl Races<'_> {
    /// The number of the race that follows `state`, if nobody starts before it.
    pub fn find(&mut self, state: &State, timeline: &Timeline) -> usize {
        let opening = Opening::new(state, timeline);
        let known = self.races.iter().position(|race| race.opening == opening);
        known.unwrap_or_else(|| {
            let race = Race::new(self.setting, &self.waiting.stages, opening);
            self.races.push(race);
            self.races.len() - 1
        })
    }

    pub fn pairs(&self, race: usize) -> Pairs<'_> {
        let Race {
            opening, hazards, ..
        } = &self.races[race];
        let collided = opening.history.collided();
        Pairs {
            hazards,
            stagger: match opening.history {
                History::Apart => self.waiting.stagger.at_random,
                History::Locked(_) if collided.is_some() => 0.0,
                History::Locked(_) => self.stagger_after_pair,
            },
            in_step: collided.map_or(self.waiting.stagger.coinciding, |[first, second]| {
                f64::from(first == second)
            }),
        }
    }

    /// A state of this `mass` lets the opening of `race` last to each slot with these chances.
    pub fn add_reached(&mut self, race: usize, reached: &[f64], mass: f64) {
        for (sum, chance) in self.races[race].reached.iter_mut().zip(reached) {
            *sum += mass * chance;
        }
    }

    /// The laws that follow from these races, and from the `outcomes` of synchronous starts.
    pub fn next(&self, contenders: &[Contenders; 2], outcomes: [f64; 4]) -> Waiting {
        let (setting, last) = (self.setting, self.waiting);
        Waiting {
            stages: stage_update::next(&last.stages, setting, &self.races, outcomes),
            stagger: last.stagger,
            ap_passed_over: [0, 1].map(|link| {
                let (ap, last) = (&contenders[link].ap(0).counters, &last.ap_passed_over[link]);
                passed_over::next(setting, link, &self.races, ap, last.as_ref())
            }),
        }
    }
}
