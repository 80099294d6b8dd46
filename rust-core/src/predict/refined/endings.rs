//! Collects the ways in which one step ends.

use super::grid::Grids;
use super::sender::{Sender, Start};
use super::setting::Setting;
use super::state::{PHASES, Phase};

const STARTS: usize = Start::ALL.len();

/// Who sends on a link in a synchronous start, in the order of [`Endings::synchronous`].
const WITH_NSTR: [Start; 3] = [
    Start::of(Sender::Nstr, false),
    Start::of(Sender::NstrClash, true),
    Start::of(Sender::ApClash, true),
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Ending {
    pub leader: usize,
    /// What starts on each link.
    pub starts: [Option<Start>; 2],
    /// The link whose start, if any, is an aligned PPDU.
    pub aligned: Option<usize>,
    pub phase: Phase,
    pub chance: f64,
}

/// The chances of each ending so far.
pub(super) struct Endings<'a> {
    setting: &'a Setting<'a>,
    grids: &'a Grids,
    /// One link starts alone: by link, start and cell.
    alone: [[[f64; PHASES]; STARTS]; 2],
    happened: [[bool; STARTS]; 2],
    /// Such starts that are not yet sorted into cells: their chance, and that times their lag.
    unsorted: [[(f64, f64); STARTS]; 2],
    /// An aligned PPDU starts: by link, for a success and a collision.
    pub aligned: [[f64; 2]; 2],
    /// Both links start in one slot: by their starts.
    pub together: [[f64; STARTS]; STARTS],
    /// NSTR stations start: by what happens on each link.
    pub synchronous: [[f64; 3]; 3],
}

impl<'a> Endings<'a> {
    pub fn new(setting: &'a Setting<'a>, grids: &'a Grids) -> Endings<'a> {
        Endings {
            setting,
            grids,
            alone: [[[0.0; PHASES]; STARTS]; 2],
            happened: Default::default(),
            unsorted: Default::default(),
            aligned: Default::default(),
            together: Default::default(),
            synchronous: Default::default(),
        }
    }

    /// `start` comes on `link` alone, `ahead` slots before the other link's first boundary.
    pub fn add_alone(&mut self, link: usize, start: Start, ahead: f64, chance: f64) {
        let (sum, moment) = &mut self.unsorted[link][start.index()];
        *sum += chance;
        *moment += chance * ahead;
    }

    /// Sorts the starts added since the last call into cells, as if spread over `width` slots.
    pub fn sort(&mut self, width: f64) {
        for link in 0..2 {
            for (index, start) in Start::ALL.into_iter().enumerate() {
                let (chance, moment) = std::mem::take(&mut self.unsorted[link][index]);
                if chance > 0.0 {
                    let lag = moment / chance - self.setting.spans[link][index];
                    self.happened[link][index] = true;
                    let cells = &mut self.alone[link][index];
                    let grid = self.grids.of(link, start.sender);
                    grid.spread(lag, width, chance, |cell, part| cells[cell] += part);
                }
            }
        }
    }

    pub fn for_each(&self, mut visit: impl FnMut(Ending)) {
        let mut end = |leader, starts, aligned, phase, chance: f64| {
            if chance > 0.0 {
                visit(Ending {
                    leader,
                    starts,
                    aligned,
                    phase,
                    chance,
                });
            }
        };
        for link in 0..2 {
            let only = |start: Start| [0, 1].map(|on| (on == link).then_some(start));
            for (start, cells) in Start::ALL.into_iter().zip(&self.alone[link]) {
                if !self.happened[link][start.index()] {
                    continue;
                }
                let count = self.grids.of(link, start.sender).cells();
                for (cell, &chance) in (0..).zip(&cells[..count]) {
                    end(link, only(start), None, Phase::Cell(cell), chance);
                }
            }
            for (collided, chance) in [false, true].into_iter().zip(self.aligned[link]) {
                end(
                    0,
                    only(Start::of(Sender::ApToNstr, collided)),
                    Some(link),
                    Phase::Locked,
                    chance,
                );
            }
        }
        for (first, row) in Start::ALL.into_iter().zip(&self.together) {
            for (second, &chance) in Start::ALL
                .into_iter()
                .zip(row)
                .filter(|(_, chance)| **chance > 0.0)
            {
                let starts = [Some(first), Some(second)];
                let lag =
                    self.setting.spans[1][second.index()] - self.setting.spans[0][first.index()];
                for (leader, lag) in [(0, lag), (1, -lag)] {
                    if first.sender == Sender::ApToNstr && second.sender == Sender::ApToNstr {
                        end(0, starts, Some(1 - leader), Phase::Locked, chance / 2.0);
                    } else {
                        self.grids.of(leader, Sender::Free).spread(
                            lag,
                            1.0,
                            chance / 2.0,
                            |cell, part| {
                                end(leader, starts, None, Phase::Cell(cell as u8), part);
                            },
                        );
                    }
                }
            }
        }
        for (first, row) in WITH_NSTR.into_iter().zip(self.synchronous) {
            for (second, chance) in WITH_NSTR.into_iter().zip(row) {
                end(0, [Some(first), Some(second)], None, Phase::Locked, chance);
            }
        }
    }
}
