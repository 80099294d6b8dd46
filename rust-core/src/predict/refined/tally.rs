//! What is counted in a step of the chain.

use super::state::PerBacklogs;

/// The AP's attempts on one link.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ApTally {
    /// Successes to free stations.
    pub frames: f64,
    /// Successes to NSTR stations, aligned PPDUs aside.
    pub visits: f64,
    pub aligned: f64,
    pub collisions: f64,
}

/// Mean counts on one link.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LinkTally {
    /// Slots, idle and busy, up to the next first boundary.
    pub clock: f64,
    pub boundaries: f64,
    pub free_attempts: f64,
    pub free_successes: f64,
    pub nstr_attempts: f64,
    pub nstr_successes: f64,
    /// What those successes fall short of full A-MPDUs, to make way for beacons.
    pub cut_slots: f64,
    /// Collisions without the AP, synchronous starts aside.
    pub station_clashes: f64,
    pub ap: PerBacklogs<ApTally>,
    pub aligned_mpdus: f64,
    pub aligned_slots: f64,
}

/// Mean counts on both links.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub links: [LinkTally; 2],
    /// Synchronous starts that collide on neither link, on link 0 only, on link 1 only and on both.
    pub sync_starts: [f64; 4],
    /// Those that collide only on the link whose counter expired last.
    pub deciding_lost: f64,
    /// The spells that they make, in each of which several stations may start.
    pub sync_spells: f64,
}

impl ApTally {
    pub fn attempts(&self) -> f64 {
        self.frames + self.visits + self.aligned + self.collisions
    }

    fn add(&mut self, step: &ApTally, weight: f64) {
        self.frames += weight * step.frames;
        self.visits += weight * step.visits;
        self.aligned += weight * step.aligned;
        self.collisions += weight * step.collisions;
    }
}

impl LinkTally {
    /// The AP's attempts, whatever the backlogs.
    pub fn whole_ap(&self) -> ApTally {
        let mut sum = ApTally::default();
        self.ap.iter().for_each(|part| sum.add(part, 1.0));
        sum
    }
}

impl Tally {
    pub fn add(&mut self, step: &Tally, weight: f64) {
        for (sum, step) in self.links.iter_mut().zip(&step.links) {
            sum.clock += weight * step.clock;
            sum.boundaries += weight * step.boundaries;
            sum.free_attempts += weight * step.free_attempts;
            sum.free_successes += weight * step.free_successes;
            sum.nstr_attempts += weight * step.nstr_attempts;
            sum.nstr_successes += weight * step.nstr_successes;
            sum.cut_slots += weight * step.cut_slots;
            sum.station_clashes += weight * step.station_clashes;
            sum.aligned_mpdus += weight * step.aligned_mpdus;
            sum.aligned_slots += weight * step.aligned_slots;
            for (sum, step) in sum.ap.iter_mut().zip(&step.ap) {
                sum.add(step, weight);
            }
        }
        self.deciding_lost += weight * step.deciding_lost;
        self.sync_spells += weight * step.sync_spells;
        for (sum, starts) in self.sync_starts.iter_mut().zip(step.sync_starts) {
            *sum += weight * starts;
        }
    }

    /// The mean of this and its mirror image.
    pub fn averaged_over_links(&self) -> Tally {
        let mut mirrored = *self;
        mirrored.links.reverse();
        mirrored
            .links
            .iter_mut()
            .for_each(|link| link.ap.swap(1, 2));
        mirrored.sync_starts.swap(1, 2);
        let mut mean = Tally::default();
        mean.add(self, 0.5);
        mean.add(&mirrored, 0.5);
        mean
    }
}

/// `part / whole`, or 0 if there is no whole.
pub(super) fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
