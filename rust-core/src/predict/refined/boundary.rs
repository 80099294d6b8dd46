//! What can happen on one link at one slot boundary, synchronous starts aside.

use super::counters::Hazard;
use super::spell::Spell;

/// What the AP sends if its counter expires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ApFrame {
    ToFree,
    /// A full A-MPDU to an NSTR station.
    Visit,
    /// As much as ends with its visit on the other link.
    Aligned,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Boundary {
    pub free: Hazard,
    /// The NSTR stations that send on this link by itself.
    pub lone: Hazard,
    /// The mean number of those that begin with RTS.
    pub protected: f64,
    /// The chance that the AP starts.
    pub ap: f64,
    pub ap_frame: ApFrame,
}

impl Boundary {
    pub const QUIET: Boundary = Boundary {
        free: Hazard::QUIET,
        lone: Hazard::QUIET,
        protected: 0.0,
        ap: 0.0,
        ap_frame: ApFrame::ToFree,
    };

    pub fn none(&self) -> f64 {
        self.free.none * self.lone.none * (1.0 - self.ap)
    }

    pub fn lone_wins(&self) -> f64 {
        self.lone.one * self.free.none * (1.0 - self.ap)
    }

    #[inline]
    pub fn starts(&self) -> [(Spell, f64); 5] {
        let (ap, ap_clash) = match self.ap_frame {
            ApFrame::ToFree => (Spell::AP, Spell::AP_CLASH),
            _ => (Spell::VISIT, Spell::VISIT_CLASH),
        };
        let (stations, no_ap) = (self.free.with(self.lone), 1.0 - self.ap);
        [
            (Spell::FREE, no_ap * self.free.one * self.lone.none),
            (Spell::CLASH, no_ap * stations.several()),
            (ap, self.ap * stations.none),
            (ap_clash, self.ap * (1.0 - stations.none)),
            (Spell::NSTR, self.lone_wins()),
        ]
    }
}
