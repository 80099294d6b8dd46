//! Medium synchronisation recovery (IEEE 802.11be, 35.3.16.8), shared by both engines.

use crate::scenario::NstrLimits;

/// The MediumSyncDelay timer of one link of an NSTR station.
#[derive(Clone, Debug)]
pub struct MediumSync {
    limits: NstrLimits,
    timer_end_ns: u64,
    attempts: u32,
    renews: bool,
}

impl MediumSync {
    /// A link that is in sync.
    pub fn new(limits: &NstrLimits) -> MediumSync {
        MediumSync {
            limits: *limits,
            timer_end_ns: 0,
            attempts: 0,
            renews: false,
        }
    }

    /// The same, where a restart of the timer renews the attempts if `renews`.
    pub(crate) fn renewing(self, renews: bool) -> MediumSync {
        MediumSync { renews, ..self }
    }

    /// The other link's PPDU, begun at `start_ns`, ends now. `own_end_ns` is when this link's
    /// latest PPDU ended or will end. Returns whether the timer starts, or starts again.
    pub fn other_link_sent(&mut self, now_ns: u64, start_ns: u64, own_end_ns: u64) -> bool {
        let limits = &self.limits;
        let ended_together = own_end_ns + limits.end_tolerance_ns >= now_ns;
        let deaf_ns = now_ns.saturating_sub(start_ns.max(own_end_ns));
        let recovers = limits.interference && limits.sync_delay_ns > 0;
        if !recovers || ended_together || deaf_ns <= limits.sync_threshold_ns {
            return false;
        }
        if self.renews || !self.is_lost(now_ns) {
            self.attempts = 0;
        }
        self.timer_end_ns = now_ns + self.limits.sync_delay_ns;
        true
    }

    /// The link decoded a frame. Returns whether that stops the timer.
    pub fn frame_decoded(&mut self, now_ns: u64) -> bool {
        let was_lost = self.is_lost(now_ns);
        self.timer_end_ns = self.timer_end_ns.min(now_ns);
        was_lost
    }

    /// The link opens a TXOP.
    pub fn attempt(&mut self, now_ns: u64) {
        if self.is_lost(now_ns) {
            self.attempts += 1;
        }
    }

    /// Whether the timer runs.
    pub fn is_lost(&self, now_ns: u64) -> bool {
        now_ns < self.timer_end_ns
    }

    /// Whether an attempt must start with RTS.
    pub fn needs_rts(&self, now_ns: u64) -> bool {
        self.limits.sync_rts && self.is_lost(now_ns)
    }

    /// Whether the attempts allowed under the timer are used up.
    pub fn is_barred(&self, now_ns: u64) -> bool {
        let allowed = self.limits.sync_attempts;
        allowed > 0 && self.attempts >= allowed && self.is_lost(now_ns)
    }

    /// When the timer runs out, or last stopped.
    pub fn timer_end_ns(&self) -> u64 {
        self.timer_end_ns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const US: u64 = 1_000;

    fn link() -> MediumSync {
        MediumSync::new(&NstrLimits::default())
    }

    #[test]
    fn only_a_spell_over_the_threshold_starts_the_timer() {
        assert!(!link().other_link_sent(1072 * US, 1000 * US, 0));
        let mut sync = link();
        assert!(sync.other_link_sent(1073 * US, 1000 * US, 0));
        assert!(sync.needs_rts((1073 + 5483) * US));
        assert!(!sync.is_lost((1073 + 5484) * US));
    }

    #[test]
    fn time_spent_sending_is_not_deafness() {
        assert!(!link().other_link_sent(3000 * US, 1000 * US, 3008 * US));
        assert!(!link().other_link_sent(3000 * US, 1000 * US, 2950 * US));
        assert!(link().other_link_sent(3000 * US, 1000 * US, 2900 * US));
    }

    #[test]
    fn a_restart_renews_the_attempts_if_it_is_to() {
        let mut sync = link().renewing(true);
        sync.other_link_sent(2000 * US, 1000 * US, 0);
        sync.attempt(2100 * US);
        assert!(sync.is_barred(2200 * US));
        sync.other_link_sent(4000 * US, 3000 * US, 0);
        assert!(!sync.is_barred(4100 * US) && sync.needs_rts(4100 * US));
    }

    #[test]
    fn otherwise_a_restart_does_not_renew_the_attempts() {
        let mut sync = link();
        sync.other_link_sent(2000 * US, 1000 * US, 0);
        assert!(!sync.is_barred(2100 * US));
        sync.attempt(2100 * US);
        assert!(sync.other_link_sent(4000 * US, 3000 * US, 0));
        assert!(sync.is_barred(4100 * US));

        assert!(sync.frame_decoded(4200 * US));
        assert!(!sync.is_barred(4200 * US));
        sync.other_link_sent(6000 * US, 5000 * US, 0);
        assert!(!sync.is_barred(6100 * US));
    }

    #[test]
    fn nothing_is_lost_without_interference() {
        let limits = NstrLimits {
            interference: false,
            ..NstrLimits::default()
        };
        assert!(!MediumSync::new(&limits).other_link_sent(3000 * US, 1000 * US, 0));
    }
}
