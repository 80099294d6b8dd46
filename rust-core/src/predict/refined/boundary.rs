//! What can happen on one link at one slot boundary, NSTR stations aside.

use super::counters::Hazard;
use super::sender::{Sender, Start};

/// What the AP does if its counter expires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ApMove {
    Redraw,
    ToFree,
    /// It sends a full A-MPDU to an NSTR station.
    Visit,
    /// It joins its visit on the other link.
    Align,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Boundary {
    pub free: Hazard,
    /// The chance that the AP starts.
    pub ap: f64,
    pub ap_move: ApMove,
}

impl Boundary {
    pub const QUIET: Boundary = Boundary {
        free: Hazard::QUIET,
        ap: 0.0,
        ap_move: ApMove::Redraw,
    };

    pub fn none(&self) -> f64 {
        self.free.none * (1.0 - self.ap)
    }

    pub fn starts(&self) -> [(Start, f64); 4] {
        let ap = if self.ap_move == ApMove::ToFree {
            Sender::Ap
        } else {
            Sender::ApToNstr
        };
        [
            (
                Start::of(Sender::Free, false),
                self.free.one * (1.0 - self.ap),
            ),
            (
                Start::of(Sender::Free, true),
                self.free.several() * (1.0 - self.ap),
            ),
            (Start::of(ap, false), self.ap * self.free.none),
            (Start::of(ap, true), self.ap * (1.0 - self.free.none)),
        ]
    }
}
