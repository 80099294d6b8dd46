//! Where the links' next idle gaps lie, in slots after the start that a state describes.

use super::grid::Grids;
use super::opening::{History, Opening};
use super::setting::Setting;
use super::state::{Phase, State};

#[derive(Clone, Copy, Debug)]
pub(super) struct Timeline {
    /// Each link's next first boundary.
    pub exact_first: [f64; 2],
    /// The same in whole slots: boundaries less than half a slot apart count as one instant.
    pub first: [i32; 2],
    /// From when the other link's counters see it idle.
    pub idle: [i32; 2],
    /// The width of the cell that the lag was taken from.
    pub blur: f64,
}

impl Timeline {
    pub fn new(setting: &Setting, grids: &Grids, state: &State) -> Timeline {
        let (leader, sender) = (state.leader, state.senders[state.leader]);
        let (exact_first, blur) = match state.phase {
            // Nobody can start before the PPDUs end, so time may as well count from there.
            Phase::Locked => {
                let tails = [0, 1].map(|link| setting.tail(state.senders[link], link));
                let shift = tails[0].ceil() - tails[0];
                (tails.map(|tail| tail + shift), 1.0)
            }
            Phase::Cell(cell) => {
                let (lag, blur) = grids.of(leader, sender).extent(cell);
                let mut first = [setting.span(sender, leader, false).round(); 2];
                first[1 - leader] += lag;
                (first, blur)
            }
        };
        let first = exact_first.map(|slots| (slots + 0.5).floor() as i32);
        Timeline {
            exact_first,
            first,
            idle: [0, 1].map(|link| first[link] - setting.links[link].idle_lead),
            blur,
        }
    }

    pub fn both_idle(&self) -> i32 {
        self.idle[0].max(self.idle[1])
    }

    /// The boundaries of `link` that have passed at `slot`; negative before the first.
    pub fn age(&self, link: usize, slot: i32) -> i32 {
        slot - self.first[link]
    }

    /// The exact time of the boundary of `link` at `slot`.
    pub fn exact(&self, link: usize, slot: i32) -> f64 {
        self.exact_first[link] + f64::from(self.age(link, slot))
    }

    /// The spell in which both links will be idle, if nobody starts before it.
    pub fn opening(&self, state: &State) -> Opening {
        let leads = self.first.map(|first| first - self.both_idle());
        match state.phase {
            Phase::Cell(_) => Opening {
                history: History::Apart,
                leads: leads.map(|lead| lead.max(0)),
            },
            Phase::Locked => Opening {
                history: History::Locked(state.senders),
                leads,
            },
        }
    }
}
