//! The cells into which the lag between the links is sorted.
//!
//! The lag is the time from the leader's next first boundary to the other link's, in slots. Cells are
//! narrow where it matters: near 0, where the next idle gaps overlap, and where the other link's gap
//! lies at the leader's start.

use super::setting::Setting;
use super::state::Sender;

/// Cell edges on either side of a lag of 0, for a first window of 16.
const AROUND_OVERLAP: [f64; 8] = [1.5, 4.5, 7.5, 12.5, 19.5, 32.5, 63.5, 130.5];

/// Cell edges around the leader's start. A link that has been idle for longer is in the first cell.
const AROUND_START: [f64; 12] = [
    -31.5, -30.5, -17.5, -10.5, -5.5, -2.5, 0.5, 5.5, 12.5, 25.5, 60.5, 130.5,
];

pub(super) struct Grid {
    edges: Vec<f64>,
}

impl Grid {
    /// The grid for a data PPDU or a beacon that starts on `leader`.
    pub fn new(setting: &Setting, leader: usize, beacon: bool) -> Grid {
        let sender = if beacon { Sender::Beacon } else { Sender::Free };
        let span = sender.span(setting, leader, false).round();
        let other = &setting.links[1 - leader];
        let scale = (other.windows[0] as f64 / 16.0).max(1.0);
        let scaled = |edge: f64| (edge * scale).floor() + 0.5;

        let halfway = -span / 2.0;
        let mut edges: Vec<f64> = AROUND_START
            .iter()
            .map(|&edge| scaled(edge) - span)
            .collect();
        edges.retain(|&edge| edge < halfway);
        let around_overlap = AROUND_OVERLAP
            .iter()
            .flat_map(|&edge| [scaled(edge), -scaled(edge)]);
        edges.extend(around_overlap.filter(|&edge| edge >= halfway));

        // The other link's busy spell began no later than the leader's, which bounds the lag.
        let bound = |sender: Sender| (sender.span(setting, 1 - leader, false) - span).round() + 0.5;
        let after_data = bound(Sender::Free);
        let after_collision = after_data + setting.links[leader].free.response.round();
        let last = after_collision.max(bound(Sender::Beacon));
        edges.retain(|&edge| edge < last);
        edges.extend([after_data, after_collision, last]);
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

    /// Adds `mass`, spread evenly over `width` around `lag`, to `cells`. The outer cells take
    /// whatever lies beyond them.
    pub fn spread(&self, cells: &mut [f64], lag: f64, width: f64, mass: f64) {
        let inner = &self.edges[1..self.cells()];
        let (mut low, high) = (lag - width / 2.0, lag + width / 2.0);
        let mut cell = inner.partition_point(|&edge| edge <= low);
        let density = mass / width;
        while let Some(&edge) = inner.get(cell).filter(|&&edge| edge < high) {
            cells[cell] += density * (edge - low);
            low = edge;
            cell += 1;
        }
        cells[cell] += density * (high - low);
    }
}
