//! The cells into which the lag between the links is sorted.
//!
//! The lag is the time from the leader's next first boundary to the other link's, in slots. Cells are
//! narrow where it matters: near 0, where the next idle gaps overlap, and where the other link's gap
//! lies at the leader's start. Lags here are for gaps as long as a first window of 16 leaves.

use super::setting::Setting;
use super::spell::Spell;

/// A link whose first boundary passed this long before the leader's start is in the first cell.
const LONG_IDLE: f64 = -24.0;

/// The mean gap that one contender leaves with a first window of 16.
const MEAN_BACKOFF: f64 = 7.5;

/// Within this distance of a lag of 0, a step changes too fast with the lag to stand for a whole cell.
const STEEP: f64 = 16.0;

struct Plan {
    /// Edges on either side of a lag of 0.
    near: &'static [f64],
    /// Further out, and as far from the lag at which the links' gaps overlapped a cycle earlier.
    far: &'static [f64],
    /// Around the lag at which the other link's first boundary is at the leader's start.
    start: &'static [f64],
    /// Below the lag at which the other link has only just started.
    follow: &'static [f64],
    /// The widest part of a steep cell that one step stands for.
    part: f64,
    /// Up to what distance two gaps count as close.
    close: f64,
}

const COARSE_AFTER_BEACON: Plan = Plan {
    near: &[],
    far: &[],
    start: &[],
    follow: &[],
    part: 6.0,
    close: 0.0,
};

const AFTER_BEACON: Plan = Plan {
    near: &[8.0],
    start: &[-5.0, 0.0],
    follow: &[16.0, 50.0],
    ..COARSE_AFTER_BEACON
};

const COARSE: Plan = Plan {
    far: &[9.0],
    start: &[0.0],
    ..COARSE_AFTER_BEACON
};

const MEDIUM: Plan = Plan {
    near: &[3.0],
    far: &[9.0, 21.0],
    start: &[-6.0, 0.0],
    close: 12.0,
    ..COARSE
};

const FINE: Plan = Plan {
    far: &[6.0, 12.0, 21.0, 50.0, 130.0],
    start: &[-12.0, -6.0, -3.0, 0.0],
    part: 3.0,
    ..MEDIUM
};

#[derive(Clone, Copy)]
pub(super) enum Resolution {
    Coarse,
    Medium,
    Fine,
}

/// The grid of each leader and start.
pub(super) struct Grids([[Grid; Spell::STARTS.len()]; 2]);

impl Grids {
    /// `cycles` are the mean times between two data PPDUs on each link.
    pub fn new(setting: &Setting, resolution: Resolution, cycles: [f64; 2]) -> Grids {
        let plan = |start| match (resolution, start == Spell::BEACON) {
            (Resolution::Coarse, true) => COARSE_AFTER_BEACON,
            (_, true) => AFTER_BEACON,
            (Resolution::Coarse, _) => COARSE,
            (Resolution::Medium, _) => MEDIUM,
            (Resolution::Fine, _) => FINE,
        };
        Grids([0, 1].map(|leader| {
            Spell::STARTS
                .map(|start| Grid::new(setting, leader, start, &plan(start), cycles[leader]))
        }))
    }

    /// A spell whose outcome is forgotten has the grid of a success.
    #[inline]
    pub fn of(&self, leader: usize, spell: Spell) -> &Grid {
        &self.0[leader][2 * spell.sender as usize + usize::from(spell.collided())]
    }
}

pub(super) struct Grid {
    edges: Vec<f64>,
    /// For each edge across which small moves are slowed, the distance between the middles of its
    /// two cells; 0 for the others.
    reaches: Vec<f64>,
    cycle: f64,
    /// The lag at which the other link's first boundary is at the leader's start.
    at_start: f64,
    steep: f64,
    part: f64,
    close: f64,
}

/// The lags of one cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub middle: f64,
    pub width: f64,
}

impl Grid {
    fn new(setting: &Setting, leader: usize, start: Spell, plan: &Plan, cycle: f64) -> Grid {
        let (own, other) = (&setting.links[leader], &setting.links[1 - leader]);
        let span = own.whole_span(start);
        let (slack, widest) = (
            cycle - own.span(Spell::FREE),
            other.windows[0] as f64 / 16.0,
        );
        // Cells grow with the gaps, which are shorter than the window makes them if many contend.
        let gaps = match other.free_senders {
            0 => widest,
            _ => widest.min(slack / MEAN_BACKOFF),
        };
        let scale = gaps.max(1.0);
        let scaled = |edges: &'static [f64]| edges.iter().map(move |edge| edge * scale + 0.5);

        // The other link's busy spell began no later than the leader's, which bounds the lag.
        let highest = other.whole_span(Spell::FREE) - span + 0.5;
        let long_idle = LONG_IDLE * widest.max(1.0) - span + 0.5;

        // A mean cycle of the other link takes each far cell to its twin.
        let far = || scaled(plan.far).filter(|&edge| 2.4 * edge < cycle);
        let twinned = || far().filter(|&edge| edge > slack + 2.0);
        let lowest_far = twinned().next().map_or(-span / 2.0, |edge| edge - cycle);

        let mut edges = Vec::from_iter(scaled(plan.start).map(|edge| edge - span));
        edges.retain(|&edge| edge < lowest_far - 1.0);
        if other.lone_senders > 0 && other.free_senders == 0 {
            // Whether the other link's PPDU is over at the start decides who is deaf to whom.
            edges.push(other.tail(Spell::NSTR) - span);
        }
        edges.extend(
            twinned()
                .map(|edge| edge - cycle)
                .chain(far().map(|edge| -edge)),
        );
        edges.extend(
            scaled(plan.near)
                .map(|edge| -edge)
                .filter(|&edge| edge > lowest_far),
        );
        edges.extend(scaled(plan.near).chain(scaled(plan.far)));
        let follow = scaled(plan.follow).map(|edge| highest - edge);
        edges.extend(follow.filter(|&edge| edge > 2.0 * STEEP * scale));
        edges.retain(|&edge| edge < highest - 2.0);
        edges.extend([long_idle - 1.0, long_idle, highest]);
        edges.sort_by(f64::total_cmp);
        edges.dedup();

        // On unlike links the lag drifts, and without free stations it jumps.
        let wanders = setting.symmetric && own.free_senders > 0;
        let nearest = twinned().next().filter(|_| wanders);
        let is_far =
            |edge: f64| nearest.is_some_and(|nearest| nearest - cycle < edge && edge < -nearest);
        let reach = |three: &[f64]| f64::from(is_far(three[1])) * (three[2] - three[0]) / 2.0;
        Grid {
            reaches: [0.0]
                .into_iter()
                .chain(edges.windows(3).map(reach))
                .collect(),
            edges,
            cycle,
            at_start: -span,
            steep: STEEP * scale,
            part: plan.part * scale,
            close: plan.close * scale,
        }
    }

    pub fn cells(&self) -> usize {
        self.edges.len() - 1
    }

    #[inline]
    pub fn cell(&self, cell: usize) -> Cell {
        let (low, high) = (self.edges[cell], self.edges[cell + 1]);
        Cell {
            middle: (low + high) / 2.0,
            width: high - low,
        }
    }

    /// The equal parts of `cell` that are followed one by one.
    pub fn parts(&self, cell: usize) -> impl ExactSizeIterator<Item = Cell> + use<> {
        let Cell { middle, width } = self.cell(cell);
        let is_steep = middle.abs() - width / 2.0 < self.steep && width < 2.0 * self.steep;
        let count = if is_steep {
            (width / self.part).ceil() as u32
        } else {
            1
        };
        let part = width / f64::from(count);
        (0..count).map(move |index| Cell {
            middle: middle + (f64::from(index) + 0.5) * part - width / 2.0,
            width: part,
        })
    }

    pub fn cell_of(&self, lag: f64) -> usize {
        self.edges[1..self.cells()].partition_point(|&edge| edge <= lag)
    }

    /// Whether the links' gaps lie close together in `cell`: the last ones, and the next.
    #[inline]
    pub fn is_close(&self, cell: usize) -> bool {
        let middle = self.cell(cell).middle;
        middle.abs().min((middle - self.at_start).abs()) < self.close
    }

    /// Where `lag` will be when the other link leads, if that takes a mean cycle.
    pub fn turned(&self, lag: f64) -> f64 {
        -self.cycle - lag
    }

    /// Spreads `mass` evenly over `lags`, and gives each cell's part to `add`. The outer cells take
    /// whatever lies beyond them.
    ///
    /// A lag forgets its place in its cell at every step, so it would wander from cell to cell far
    /// faster than the real one. When it has `moved` by *d* from where a mean cycle would put it,
    /// only the share *d*/*h* of what crosses an edge between cells *h* apart is let through. That
    /// gives the move the variance *d*² that it should have. A part may then be negative, beside
    /// the larger ones that shorter moves leave in the same cell.
    pub fn spread(&self, lags: Cell, moved: f64, mass: f64, mut add: impl FnMut(usize, f64)) {
        let low = lags.middle - lags.width / 2.0;
        let per_slot = 1.0 / lags.width;
        let mut cell = self.cell_of(low.min(low - moved));
        let mut given = 0.0;
        let high = low.max(low - moved) + lags.width;
        while cell + 1 < self.cells() && self.edges[cell + 1] < high {
            let (edge, reach) = (self.edges[cell + 1], self.reaches[cell + 1]);
            let mut below = ((edge - low) * per_slot).clamp(0.0, 1.0);
            if moved.abs() < reach {
                let unmoved = ((edge - low + moved) * per_slot).clamp(0.0, 1.0);
                below = unmoved + (below - unmoved) * moved.abs() / reach;
            }
            add(cell, mass * (below - given));
            given = below;
            cell += 1;
        }
        add(cell, mass * (1.0 - given));
    }
}
