//! The cells into which the lag between the links is sorted.
//!
//! The lag is the time from the leader's next first boundary to the other link's, in slots. Cells are
//! narrow where it matters: near 0, where the next idle gaps overlap, and where the other link's gap
//! lies at the leader's start. Edges are for a first window of 16, and grow with the window.

use super::sender::Sender;
use super::setting::Setting;

/// A link whose first boundary passed this long before the leader's start is in the first cell.
const LONG_IDLE: f64 = -24.0;

struct Edges {
    /// On either side of a lag of 0.
    overlap: &'static [f64],
    /// Around the lag at which the other link's first boundary is at the leader's start.
    start: &'static [f64],
    /// Below the lag at which the other link has only just started.
    follow: &'static [f64],
}

const AFTER_DATA: Edges = Edges {
    overlap: &[5.0, 12.0, 24.0, 56.0, 130.0],
    start: &[-12.0, -5.0, 0.0, 7.0, 20.0, 50.0, 130.0],
    follow: &[],
};

const AFTER_BEACON: Edges = Edges {
    overlap: &[8.0, 24.0],
    start: &[0.0],
    follow: &[16.0, 50.0, 130.0],
};

const COARSE_AFTER_DATA: Edges = Edges {
    overlap: &[14.0],
    start: &[0.0, 14.0],
    follow: &[],
};

const COARSE_AFTER_BEACON: Edges = Edges {
    overlap: &[],
    start: &[],
    follow: &[],
};

#[derive(Clone, Copy)]
pub(super) enum Resolution {
    Coarse,
    Fine,
}

/// The grid of each leader, for data and for a beacon.
pub(super) struct Grids([[Grid; 2]; 2]);

impl Grids {
    pub fn new(setting: &Setting, resolution: Resolution) -> Grids {
        let (after_data, after_beacon) = match resolution {
            Resolution::Coarse => (COARSE_AFTER_DATA, COARSE_AFTER_BEACON),
            Resolution::Fine => (AFTER_DATA, AFTER_BEACON),
        };
        Grids([0, 1].map(|leader| {
            [
                Grid::new(setting, leader, Sender::Free, &after_data),
                Grid::new(setting, leader, Sender::Beacon, &after_beacon),
            ]
        }))
    }

    pub fn of(&self, leader: usize, sender: Sender) -> &Grid {
        &self.0[leader][usize::from(sender == Sender::Beacon)]
    }
}

pub(super) struct Grid {
    edges: Vec<f64>,
}

impl Grid {
    fn new(setting: &Setting, leader: usize, sender: Sender, plan: &Edges) -> Grid {
        let span = setting.span(sender, leader, false).round();
        let scale = (setting.links[1 - leader].windows[0] as f64 / 16.0).max(1.0);
        let scaled = |edges: &'static [f64]| edges.iter().map(move |edge| edge * scale);

        // The other link's busy spell began no later than the leader's, which bounds the lag.
        let bound = |sender: Sender| (setting.span(sender, 1 - leader, false) - span).round();
        let after_data = bound(Sender::Free);
        let after_collision = after_data + setting.links[leader].free.response.round();
        let long_idle = LONG_IDLE * scale - span;

        let halfway = -span / 2.0;
        let near_start = scaled(plan.start).map(|edge| edge - span);
        let near_overlap = scaled(plan.overlap).flat_map(|edge| [edge, -edge - 1.0]);
        let near_follow = scaled(plan.follow).map(|edge| after_data - edge);
        let mut edges: Vec<f64> = (near_start.filter(|&edge| edge < halfway))
            .chain(near_overlap.filter(|&edge| edge >= halfway))
            .chain(near_follow.filter(|&edge| edge > 32.0 * scale))
            .filter(|&edge| edge < after_data - 2.0)
            .chain([long_idle - 1.0, long_idle, after_data])
            .chain((sender != Sender::Beacon).then_some(after_collision))
            .map(|edge| edge + 0.5)
            .collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        Grid { edges }
    }

    pub fn cells(&self) -> usize {
        self.edges.len() - 1
    }

    /// The middle and the width of `cell`.
    pub fn extent(&self, cell: u8) -> (f64, f64) {
        let (low, high) = (
            self.edges[usize::from(cell)],
            self.edges[usize::from(cell) + 1],
        );
        ((low + high) / 2.0, high - low)
    }

    /// Spreads `mass` evenly over `width` around `lag`, and gives each cell's part to `add`. The
    /// outer cells take whatever lies beyond them.
    pub fn spread(&self, lag: f64, width: f64, mass: f64, mut add: impl FnMut(usize, f64)) {
        let inner = &self.edges[1..self.cells()];
        let (mut low, high) = (lag - width / 2.0, lag + width / 2.0);
        let mut cell = inner.partition_point(|&edge| edge <= low);
        let density = mass / width;
        while let Some(&edge) = inner.get(cell).filter(|&&edge| edge < high) {
            add(cell, density * (edge - low));
            low = edge;
            cell += 1;
        }
        add(cell, density * (high - low));
    }
}
