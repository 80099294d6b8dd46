//! What becomes of a synchronous start when others start in the same slot.
//!
//! It begins on a boundary of the link whose counter expired last, and collides with whoever starts
//! there. The other link's boundary is a little earlier or later. A PPDU is sensed after 4 µs, but a
//! legacy station takes an EHT PPDU for mere energy, and stops for it at once.

use crate::predict::refined::boundary::Boundary;
use crate::predict::refined::counters::Hazards;
use crate::predict::refined::setting::Setting;
use crate::predict::refined::spell::Spell;
use crate::predict::refined::timeline::Timeline;

/// The NSTR stations in one opening.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'a> {
    pub(super) hazards: &'a Hazards,
    /// The chance that the links' boundaries lie so far apart that the later senses the earlier.
    pub(super) stagger: f64,
    /// The chance that they coincide exactly.
    pub(super) in_step: f64,
}

/// The synchronous starts of one slot.
#[derive(Default)]
pub(crate) struct SyncStart {
    /// The chance that no NSTR station is ready, if the slot is reached.
    pub none: f64,
    /// The chance of such a start, and the same by [`SyncStart::SPELLS`] on each link.
    pub chance: f64,
    pub spells: [[f64; 3]; 3],
    /// The chance that the others' starts are not left to themselves.
    pub displaces: f64,
    /// The stations that start: with a collision on neither link, link 0, link 1 and both.
    pub outcomes: [f64; 4],
    /// The starts that collide only on the link whose counter expired last.
    pub deciding_lost: f64,
    /// The free stations that collide with them on each link.
    pub free_attempts: [f64; 2],
}

impl SyncStart {
    /// What it may be on one link.
    pub const SPELLS: [Spell; 3] = [Spell::NSTR, Spell::NSTR_CLASH, Spell::AP_CLASH];
}

impl Pairs<'_> {
    /// The starts at `slot`, which is reached with the chance `alive`.
    pub fn start(
        &self,
        setting: &Setting,
        timeline: &Timeline,
        slot: i32,
        boundaries: &[Boundary; 2],
        alive: f64,
    ) -> SyncStart {
        let both_idle = timeline.both_idle();
        let hazard = self.hazards.at((slot - both_idle) as usize);
        let mut start = SyncStart {
            none: hazard.none,
            ..SyncStart::default()
        };
        if hazard.none >= 1.0 {
            return start;
        }
        // Half of the ties are between different links. If their boundaries take turns, the earlier
        // start silences the later one.
        let (turns, meet) = (self.stagger / 2.0, 1.0 - self.stagger);
        let parted = turns * hazard.several();
        let (one, several) = (hazard.one + parted, hazard.several() - parted);
        start.displaces = alive * (1.0 - hazard.none) * (1.0 - turns / 2.0);

        // Each counter is about as likely to have expired at any of its link's boundaries so far.
        let passed = timeline
            .first
            .map(|first| f64::from((slot - first.max(both_idle)).max(0)));
        for (deciding, other) in [(0, 1), (1, 0)] {
            let weight = alive * (passed[other] + 0.5) / (passed[0] + passed[1] + 1.0);
            // If both expire in this slot, the later link decides.
            let other_is_later = 0.5 * passed[other] / (passed[other] + 0.5);
            let stopped = setting.links[other].legacy_share * other_is_later;
            let free_meets = meet - (meet - self.in_step).max(0.0) * stopped;

            let spells = |boundary: &Boundary, free_meets: f64, ap_meets: f64, yields: f64| {
                let ap = ap_meets * boundary.ap;
                let stations = free_meets * (1.0 - boundary.free.none) * (1.0 - ap);
                [
                    1.0 - yields * (1.0 - boundary.none()) - stations - ap,
                    stations,
                    ap,
                ]
            };
            let mut links = [
                spells(&boundaries[deciding], 1.0, 1.0, 0.0),
                spells(&boundaries[other], free_meets, meet, turns),
            ];
            start.deciding_lost += weight * one * (links[0][1] + links[0][2]) * links[1][0];
            links.rotate_left(deciding);
            let crowded = links.map(|[clear, stations, ap]| [0.0, clear + stations, ap]);
            for first in 0..3 {
                for second in 0..3 {
                    start.spells[first][second] += weight
                        * (one * links[0][first] * links[1][second]
                            + several * crowded[0][first] * crowded[1][second]);
                }
            }
            let displaced = weight * (1.0 - hazard.none) * (1.0 - turns / 2.0);
            start.free_attempts[deciding] += displaced * boundaries[deciding].free.attempts;
            start.free_attempts[other] += displaced * free_meets * boundaries[other].free.attempts;
        }

        let spells = start.spells;
        start.chance = spells.as_flattened().iter().sum();
        let [clear, first_lost, second_lost] = [
            spells[0][0],
            spells[1][0] + spells[2][0],
            spells[0][1] + spells[0][2],
        ];
        let further_senders = alive * (hazard.attempts - 1.0 + hazard.none - parted).max(0.0);
        let both_lost = (start.chance - clear - first_lost - second_lost).max(0.0);
        start.outcomes = [clear, first_lost, second_lost, both_lost + further_senders];
        start
    }
}
