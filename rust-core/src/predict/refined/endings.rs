//! Collects the ways in which one step ends.

use super::grid::{Cell, Grids};
use super::setting::Setting;
use super::spell::{Sender, Spell};
use super::state::{PHASES, Phase};
use super::tally::Tally;
use super::wait::SyncStart;

const STARTS: usize = Spell::STARTS.len();

#[derive(Clone, Copy, Debug)]
pub(super) struct Ending {
    pub leader: usize,
    /// What starts on each link.
    pub starts: [Option<Spell>; 2],
    /// The link whose start is an aligned PPDU that succeeds, if there is one.
    pub aligned: Option<usize>,
}

/// The chances of each ending so far, and what has been counted on the way.
pub(super) struct Endings<'a> {
    setting: &'a Setting<'a>,
    grids: &'a Grids,
    pub tally: Tally,
    /// One link starts alone: by link, start and cell.
    alone: [[[f64; PHASES]; STARTS]; 2],
    /// Such starts that are not yet sorted into cells: their chance, and that times their lag.
    unsorted: [[(f64, f64); STARTS]; 2],
    /// A bit for each start that has happened since the last sorting, and before it.
    pending: [u32; 2],
    sorted: [u32; 2],
    /// An aligned PPDU starts and succeeds, by link.
    aligned: [f64; 2],
    /// Both links start in one slot: by their starts.
    together: [[f64; STARTS]; STARTS],
    /// NSTR stations start on both links: by [`SyncStart::SPELLS`] on each.
    synchronous: [[f64; 3]; 3],
    /// Whether there are any of those two kinds.
    on_both: bool,
    /// Kept for its memory.
    phases: Vec<(Phase, f64)>,
}

/// The places of the bits that are set.
fn bits(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

impl<'a> Endings<'a> {
    pub fn new(setting: &'a Setting<'a>, grids: &'a Grids) -> Endings<'a> {
        Endings {
            setting,
            grids,
            tally: Tally::default(),
            alone: [[[0.0; PHASES]; STARTS]; 2],
            unsorted: Default::default(),
            pending: [0; 2],
            sorted: [0; 2],
            aligned: [0.0; 2],
            together: Default::default(),
            synchronous: Default::default(),
            on_both: false,
            phases: Vec::new(),
        }
    }

    /// `start` comes on `link` alone, `ahead` slots before the other link's first boundary.
    pub fn add_alone(&mut self, link: usize, start: Spell, ahead: f64, chance: f64) {
        let (sum, moment) = &mut self.unsorted[link][start.index()];
        *sum += chance;
        *moment += chance * ahead;
        self.pending[link] |= 1 << start.index();
    }

    /// An aligned PPDU of so many `slots` starts on `link`, and succeeds.
    pub fn add_aligned(&mut self, link: usize, slots: f64, chance: f64) {
        self.aligned[link] += chance;
        self.count_aligned(link, slots, chance);
    }

    fn count_aligned(&mut self, link: usize, slots: f64, chance: f64) {
        let (on, tally) = (&self.setting.links[link], &mut self.tally.links[link]);
        tally.aligned_mpdus += chance * on.aligned_mpdus(slots);
        tally.aligned_slots += chance * slots;
        tally.clock += chance * (slots - on.multi_link.ppdu);
    }

    /// Both links start in a slot that is reached with `chance`, but for `twice` of the NSTR
    /// stations' starts.
    pub fn add_together(&mut self, starts: &[[(Spell, f64); 5]; 2], chance: f64, twice: f64) {
        for (first, first_part) in starts[0].iter().filter(|(_, part)| *part > 0.0) {
            let row = &mut self.together[first.index()];
            for (second, second_part) in starts[1] {
                row[second.index()] += chance * first_part * second_part;
            }
        }
        self.on_both = true;
        self.together[Spell::NSTR.index()][Spell::NSTR.index()] -= twice;
    }

    pub fn add_synchronous(&mut self, start: &SyncStart) {
        self.on_both = true;
        let sums = self.synchronous.as_flattened_mut().iter_mut();
        for (sum, chance) in sums.zip(start.spells.as_flattened()) {
            *sum += chance;
        }
        self.tally.sync_spells += start.chance;
        self.tally.deciding_lost += start.deciding_lost;
        for (sum, starts) in self.tally.sync_starts.iter_mut().zip(start.outcomes) {
            *sum += starts;
        }
        for (link, tally) in self.tally.links.iter_mut().enumerate() {
            tally.free_attempts += start.free_attempts[link];
            tally.nstr_attempts += start.outcomes.iter().sum::<f64>();
        }
    }

    /// Sorts the starts added since the last call into cells, as if spread over `width` slots. A
    /// mean cycle would give the starts of each link the lag in `turned`.
    pub fn sort(&mut self, width: f64, turned: [Option<f64>; 2]) {
        for link in 0..2 {
            let pending = std::mem::take(&mut self.pending[link]);
            self.sorted[link] |= pending;
            for index in bits(pending) {
                let (chance, moment) = std::mem::take(&mut self.unsorted[link][index]);
                if chance <= 0.0 {
                    continue;
                }
                let start = Spell::STARTS[index];
                let grid = self.grids.of(link, start);
                let lag = moment / chance - self.setting.links[link].span(start);
                // The first cell forgets for how long the other link has been idle.
                let forgotten = chance * (grid.cell(0).middle - lag).max(0.0);
                self.tally.links[1 - link].clock += forgotten;
                self.tally.links[1 - link].boundaries += forgotten;
                let moved = turned[link].map_or(0.0, |turned| lag - turned);
                let cells = &mut self.alone[link][index];
                grid.spread(Cell { middle: lag, width }, moved, chance, |cell, part| {
                    cells[cell] += part
                });
            }
        }
    }

    /// Gives `visit` each ending with the chances of its phases, and leaves none behind.
    pub fn drain(&mut self, mut visit: impl FnMut(&Ending, &[(Phase, f64)], &mut Tally)) {
        let mut phases = std::mem::take(&mut self.phases);
        for link in 0..2 {
            let only = |start, aligned: bool| Ending {
                leader: if aligned { 0 } else { link },
                starts: [0, 1].map(|on| (on == link).then_some(start)),
                aligned: aligned.then_some(link),
            };
            for index in bits(std::mem::take(&mut self.sorted[link])) {
                let start = Spell::STARTS[index];
                let cells = &mut self.alone[link][index][..self.grids.of(link, start).cells()];
                let chances = (0..)
                    .map(Phase::Cell)
                    .zip(cells.iter_mut().map(std::mem::take));
                phases.clear();
                phases.extend(chances.filter(|(_, chance)| *chance > 0.0));
                visit(&only(start, false), &phases, &mut self.tally);
            }
            let chance = std::mem::take(&mut self.aligned[link]);
            if chance > 0.0 {
                let ending = only(Spell::VISIT, true);
                visit(&ending, &[(Phase::Locked, chance)], &mut self.tally);
            }
        }
        if std::mem::take(&mut self.on_both) {
            for (starts, chance) in pairs(Spell::STARTS, &std::mem::take(&mut self.together)) {
                for leader in 0..2 {
                    self.drain_together(leader, starts, chance / 2.0, &mut phases, &mut visit);
                }
            }
            for (starts, chance) in pairs(SyncStart::SPELLS, &std::mem::take(&mut self.synchronous))
            {
                let ending = Ending {
                    leader: 0,
                    starts: starts.map(Some),
                    aligned: None,
                };
                visit(&ending, &[(Phase::Locked, chance)], &mut self.tally);
            }
        }
        self.phases = phases;
    }

    /// The links start in one slot, `leader` a moment after the other.
    fn drain_together(
        &mut self,
        leader: usize,
        starts: [Spell; 2],
        mut chance: f64,
        phases: &mut Vec<(Phase, f64)>,
        visit: &mut impl FnMut(&Ending, &[(Phase, f64)], &mut Tally),
    ) {
        let (links, other) = (&self.setting.links, 1 - leader);
        if starts[leader] == Spell::VISIT && starts[other].sender == Sender::Visit {
            self.count_aligned(leader, links[other].multi_link.ppdu, chance);
            let ending = Ending {
                leader: 0,
                starts: starts.map(Some),
                aligned: Some(leader),
            };
            return visit(&ending, &[(Phase::Locked, chance)], &mut self.tally);
        }
        let mut end = |starts: [Spell; 2], chance: f64| {
            let lag = links[other].span(starts[other]) - links[leader].span(starts[leader]);
            phases.clear();
            let add = |cell: usize, part| phases.push((Phase::Cell(cell as u8), part));
            self.grids.of(leader, starts[leader]).spread(
                Cell {
                    middle: lag,
                    width: 1.0,
                },
                0.0,
                chance,
                add,
            );
            let ending = Ending {
                leader,
                starts: starts.map(Some),
                aligned: None,
            };
            visit(&ending, phases, &mut self.tally);
        };
        // A station that starts as the AP begins to send to it cannot hear that.
        if let Some(link) = starts.iter().position(|&start| start == Spell::VISIT)
            && starts[1 - link] == Spell::NSTR
        {
            let (mut lost, missed) = (starts, chance / f64::from(links[link].lone_senders));
            lost[link] = Spell::VISIT_CLASH;
            end(lost, missed);
            chance -= missed;
        }
        end(starts, chance);
    }
}

/// The chances that are not zero in a table of `starts` on link 0 by those on link 1.
fn pairs<const N: usize>(
    starts: [Spell; N],
    table: &[[f64; N]; N],
) -> impl Iterator<Item = ([Spell; 2], f64)> {
    let chances = table.as_flattened().iter().copied();
    let possible = chances.enumerate().filter(|(_, chance)| *chance > 0.0);
    possible.map(move |(place, chance)| ([starts[place / N], starts[place % N]], chance))
}
