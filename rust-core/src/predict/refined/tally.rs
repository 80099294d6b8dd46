//! What is counted in a step of the chain.

/// Mean counts on one link.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LinkTally {
    /// Slots, idle and busy, up to the next first boundary.
    pub clock: f64,
    pub boundaries: f64,
    pub free_attempts: f64,
    pub free_successes: f64,
    /// Collisions among free stations alone.
    pub free_clashes: f64,
    pub ap_attempts: f64,
    /// Collisions of the AP with free stations alone.
    pub ap_clashes: f64,
    /// The AP's successes to free stations.
    pub ap_free: f64,
    /// Its successes to NSTR stations, aligned PPDUs aside.
    pub ap_visits: f64,
    pub ap_aligned: f64,
    pub aligned_mpdus: f64,
    /// Visits on the other link that passed frames for this link's free stations.
    pub overtaken: f64,
}

/// Mean counts on both links.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub links: [LinkTally; 2],
    /// Synchronous starts that collide on neither link, on link 0 only, on link 1 only and on both.
    pub sync_starts: [f64; 4],
}

impl Tally {
    pub fn add(&mut self, step: &Tally, weight: f64) {
        for (sum, step) in self.links.iter_mut().zip(&step.links) {
            sum.clock += weight * step.clock;
            sum.boundaries += weight * step.boundaries;
            sum.free_attempts += weight * step.free_attempts;
            sum.free_successes += weight * step.free_successes;
            sum.free_clashes += weight * step.free_clashes;
            sum.ap_attempts += weight * step.ap_attempts;
            sum.ap_clashes += weight * step.ap_clashes;
            sum.ap_free += weight * step.ap_free;
            sum.ap_visits += weight * step.ap_visits;
            sum.ap_aligned += weight * step.ap_aligned;
            sum.aligned_mpdus += weight * step.aligned_mpdus;
            sum.overtaken += weight * step.overtaken;
        }
        for (sum, starts) in self.sync_starts.iter_mut().zip(step.sync_starts) {
            *sum += weight * starts;
        }
    }

    /// The mean of this and its mirror image.
    pub fn averaged_over_links(&self) -> Tally {
        let mut mirrored = *self;
        mirrored.links.reverse();
        mirrored.sync_starts.swap(1, 2);
        let mut mean = Tally::default();
        mean.add(self, 0.5);
        mean.add(&mirrored, 0.5);
        mean
    }
}

impl LinkTally {
    pub fn ap_successes(&self) -> f64 {
        self.ap_free + self.ap_visits + self.ap_aligned
    }
}

/// `part / whole`, or 0 if there is no whole.
pub(super) fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
