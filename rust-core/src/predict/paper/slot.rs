//! What happens in one slot of one link, in one case.

use super::inputs::LinkInputs;

/// A figure for the AP, for one legacy station and for one MLD.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PerDevice {
    pub ap: f64,
    pub sld: f64,
    pub mld: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    /// a, s and u.
    pub attempt: PerDevice,
    /// pA, pS and pM.
    pub collision: PerDevice,
    pub idle: f64,
    /// φ.
    pub mean_us: f64,
    /// The share of time that others than the AP occupy (xA).
    pub busy_for_ap: f64,
    /// The share of time that others than one MLD occupy (xM).
    pub busy_for_mld: f64,
}

impl Slot {
    pub fn new(link: &LinkInputs, attempt: PerDevice) -> Slot {
        let (slds, mlds) = (link.sld as i32, link.mld as i32);
        let slds_quiet = |count| (1.0 - attempt.sld).powi(count);
        let mlds_quiet = |count| (1.0 - attempt.mld).powi(count);
        let ap_quiet = 1.0 - attempt.ap;
        let collision = PerDevice {
            ap: 1.0 - slds_quiet(slds) * mlds_quiet(mlds),
            sld: 1.0 - ap_quiet * slds_quiet(slds - 1) * mlds_quiet(mlds),
            mld: 1.0 - ap_quiet * slds_quiet(slds) * mlds_quiet(mlds - 1),
        };
        let idle = ap_quiet * (1.0 - collision.ap);
        let success = attempt.ap * (1.0 - collision.ap)
            + f64::from(slds) * attempt.sld * (1.0 - collision.sld)
            + f64::from(mlds) * attempt.mld * (1.0 - collision.mld);

        let time = &link.durations;
        let busy_us = success * (time.success_us + time.slot_us)
            + (1.0 - idle - success) * (time.collision_us + time.slot_us);
        let mean_us = idle * time.slot_us + busy_us;
        let busy_with_others = |attempt: f64, collision: f64| {
            let own_us = (1.0 - collision) * time.success_us + collision * time.collision_us;
            (busy_us - attempt * own_us) / mean_us
        };
        Slot {
            attempt,
            collision,
            idle,
            mean_us,
            busy_for_ap: busy_with_others(attempt.ap, collision.ap),
            busy_for_mld: busy_with_others(attempt.mld, collision.mld),
        }
    }

    /// Successes of one device of each kind per µs.
    pub fn successes_per_us(&self) -> PerDevice {
        let rate = |attempt: f64, collision: f64| attempt * (1.0 - collision) / self.mean_us;
        PerDevice {
            ap: rate(self.attempt.ap, self.collision.ap),
            sld: rate(self.attempt.sld, self.collision.sld),
            mld: rate(self.attempt.mld, self.collision.mld),
        }
    }
}
