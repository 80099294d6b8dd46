//! Where the links' next idle gaps lie, in slots after the start that a state describes.

use super::grid::Grids;
use super::setting::Setting;
use super::spell::Spell;
use super::state::{Phase, State};

#[derive(Clone, Copy)]
pub(super) struct Timeline {
    /// Each link's next first boundary.
    pub exact_first: [f64; 2],
    /// The same in whole slots: boundaries less than half a slot apart count as one instant.
    pub first: [i32; 2],
    /// From when each link is idle.
    pub idle: [f64; 2],
    /// The width of the lags that this stands for.
    pub blur: f64,
    /// The next lag, if the other link's data follows the leader's after a mean cycle.
    pub turned: Option<f64>,
}

impl Timeline {
    /// The timelines that stand for `state`, all equally likely.
    pub fn samples(setting: &Setting, grids: &Grids, state: &State, samples: &mut Vec<Timeline>) {
        let new = |exact_first: [f64; 2], blur, turned| {
            let first = exact_first.map(|slots| (slots + 0.5).floor() as i32);
            Timeline {
                exact_first,
                first,
                idle: [0, 1].map(|link| f64::from(first[link]) - setting.links[link].aifs),
                blur,
                turned,
            }
        };
        samples.clear();
        let Phase::Cell(cell) = state.phase else {
            // Nobody can start before the PPDUs end, so time may as well count from there.
            let tails = [0, 1].map(|link| setting.links[link].tail(state.spells[link]));
            let shift = tails[0].ceil() - tails[0];
            return samples.push(new(tails.map(|tail| tail + shift), 1.0, None));
        };
        let (leader, spell) = (state.leader, state.spells[state.leader]);
        let (grid, span) = (
            grids.of(leader, spell),
            setting.links[leader].whole_span(spell),
        );
        samples.extend(grid.parts(cell.into()).map(|part| {
            let mut first = [span; 2];
            first[1 - leader] += part.middle;
            // Once the other link is in its gap, its start no longer depends on when that began.
            let blur = if first[1 - leader] < 0.5 {
                1.0
            } else {
                part.width
            };
            new(
                first,
                blur,
                (spell != Spell::BEACON).then(|| grid.turned(part.middle)),
            )
        }));
    }

    /// The first slot whose boundaries may find both links idle.
    pub fn both_idle(&self) -> i32 {
        first_open(self.idle[0].max(self.idle[1]))
    }

    /// The boundaries of `link` that have passed at `slot`; negative before the first.
    pub fn age(&self, link: usize, slot: i32) -> i32 {
        slot - self.first[link]
    }

    /// The exact time of the boundary of `link` at `slot`.
    pub fn exact(&self, link: usize, slot: i32) -> f64 {
        self.exact_first[link] + f64::from(self.age(link, slot))
    }
}

/// The chance that a boundary of `slot` comes after `time` on the other link, whose own boundaries
/// may lie up to half a slot to either side.
pub(super) fn passed(time: f64, slot: i32) -> f64 {
    (f64::from(slot) - time + 0.5).clamp(0.0, 1.0)
}

/// The first slot for which that chance is not zero.
pub(super) fn first_open(time: f64) -> i32 {
    (time + 0.5).floor() as i32
}
