//! The EDCA backoff counter and contention window of one access category on one link.

use nstr_policy::Adjustment;

use crate::airtime::{Edca, RETRY_LIMIT, SLOT_NS};

/// The slot boundaries of an idle spell.
#[derive(Clone, Copy, Debug)]
pub struct Slots {
    /// The first boundary: AIFS after the medium was last busy.
    pub first_ns: u64,
}

impl Slots {
    /// The first boundary later than `now_ns`.
    #[inline]
    pub fn after(self, now_ns: u64) -> u64 {
        self.first_ns + (now_ns + SLOT_NS).saturating_sub(self.first_ns) / SLOT_NS * SLOT_NS
    }
}

/// At each slot boundary EDCA either takes one off the counter or, if that is zero, sends. The
/// counter is brought up to date only when the medium turns busy.
#[derive(Clone, Debug)]
pub struct Backoff {
    counter: u32,
    /// Boundaries before this time are already counted, or do not count.
    from_ns: u64,
    /// Slots that a policy has added to the next counter.
    pub added: u32,
    failures: u32,
    pub window: u32,
    pub edca: Edca,
}

impl Backoff {
    pub fn new(edca: Edca) -> Backoff {
        Backoff {
            counter: 0,
            from_ns: 0,
            added: 0,
            failures: 0,
            window: edca.cw_min,
            edca,
        }
    }

    /// When it may send if the medium stays idle.
    #[inline]
    pub fn expiry_ns(&self, slots: Slots) -> u64 {
        self.from_ns.max(slots.first_ns) + u64::from(self.counter) * SLOT_NS
    }

    /// The counter once every boundary up to and including `now_ns` is counted.
    #[inline]
    pub fn counter_at(&self, now_ns: u64, slots: Slots) -> u32 {
        // Without a branch, which would be a toss of a coin for each contender and PPDU.
        let idle_ns = (now_ns + SLOT_NS).saturating_sub(self.from_ns.max(slots.first_ns));
        u64::from(self.counter).saturating_sub(idle_ns / SLOT_NS) as u32
    }

    /// The medium turns busy.
    #[inline]
    pub fn freeze(&mut self, now_ns: u64, slots: Slots) {
        self.counter = self.counter_at(now_ns, slots);
    }

    /// Counts on from the next boundary with `counter` and the slots that a policy has added.
    #[inline]
    pub fn restart(&mut self, counter: u32, now_ns: u64, slots: Slots) {
        self.counter = counter.saturating_add(std::mem::take(&mut self.added));
        self.from_ns = slots.after(now_ns);
    }

    /// What kept the link busy has ended sooner than was known when the counter was set.
    #[inline]
    pub fn wait_no_longer(&mut self, now_ns: u64) {
        self.from_ns = self.from_ns.min(now_ns);
    }

    /// Takes a policy's changes. The slots wait for the next counter.
    pub fn adjust(&mut self, adjustment: Adjustment) {
        if let Some(window) = adjustment.min_window {
            (self.edca.cw_min, self.window) = (window, window);
        }
        self.window = adjustment.window.unwrap_or(self.window);
        self.added = self.added.saturating_add(adjustment.add_slots);
    }

    /// Resets or doubles the window.
    #[inline]
    pub fn exchange_ended(&mut self, success: bool) {
        let reset = success | (self.failures == RETRY_LIMIT);
        self.failures = (self.failures + 1) * u32::from(!reset);
        self.window = self.edca.window_after(self.failures).max(self.edca.cw_min);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EDCA: Edca = Edca {
        aifsn: 3,
        cw_min: 15,
        cw_max: 1023,
    };
    const SLOTS: Slots = Slots { first_ns: 43_000 };

    #[test]
    fn the_boundary_that_ends_aifs_counts() {
        let mut backoff = Backoff::new(EDCA);
        backoff.restart(5, 0, SLOTS);
        assert_eq!(backoff.expiry_ns(SLOTS), 43_000 + 5 * 9_000);
        let counters = [42_999, 43_000, 51_999, 52_000].map(|ns| backoff.counter_at(ns, SLOTS));
        assert_eq!(counters, [5, 4, 4, 3]);
    }

    #[test]
    fn a_counter_drawn_on_a_boundary_starts_at_the_next() {
        let mut backoff = Backoff::new(EDCA);
        backoff.restart(2, 52_000, SLOTS);
        assert_eq!(backoff.expiry_ns(SLOTS), 52_000 + 3 * 9_000);
    }

    #[test]
    fn the_window_doubles_up_to_its_cap_and_resets_past_the_retry_limit() {
        let mut backoff = Backoff::new(EDCA);
        let windows = [false; 9].map(|success| {
            backoff.exchange_ended(success);
            backoff.window
        });
        assert_eq!(windows, [31, 63, 127, 255, 511, 1023, 1023, 15, 31]);
        backoff.exchange_ended(true);
        assert_eq!(backoff.window, 15);
    }
}
