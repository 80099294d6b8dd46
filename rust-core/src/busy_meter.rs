//! The busy share that a policy sees of a link, the same in both engines.

/// Time after which what went before has lost all but 1/e of its weight.
const MEMORY_NS: f64 = 100e6;

/// Of the recent time in which a radio could listen, the share in which it sensed something.
#[derive(Clone, Debug, Default)]
pub struct BusyMeter {
    /// Everything up to here is in the sums.
    counted_ns: u64,
    busy_until_ns: u64,
    blind_until_ns: u64,
    /// Fading sums.
    busy_ns: f64,
    listened_ns: f64,
}

impl BusyMeter {
    /// The radio senses something from `now_ns` until at least `until_ns`.
    pub fn senses(&mut self, now_ns: u64, until_ns: u64) {
        self.count_until(now_ns);
        self.busy_until_ns = self.busy_until_ns.max(until_ns);
    }

    /// The radio is sending or deaf from `now_ns` until `until_ns`.
    pub fn is_blind(&mut self, now_ns: u64, until_ns: u64) {
        self.count_until(now_ns);
        self.blind_until_ns = self.blind_until_ns.max(until_ns);
    }

    /// Gives no weight to the time before `now_ns`.
    pub fn forget(&mut self, now_ns: u64) {
        self.count_until(now_ns);
        (self.busy_ns, self.listened_ns) = (0.0, 0.0);
    }

    /// The share at `now_ns`, in millionths.
    pub fn busy_ppm(&self, now_ns: u64) -> u32 {
        let mut meter = self.clone();
        meter.count_until(now_ns);
        (1e6 * meter.busy_ns / meter.listened_ns.max(1.0)).round() as u32
    }

    fn count_until(&mut self, now_ns: u64) {
        let from_ns = self.counted_ns.max(self.blind_until_ns).min(now_ns);
        let idle_from_ns = self.busy_until_ns.clamp(from_ns, now_ns);
        let spells = [
            (from_ns - self.counted_ns, 0.0, 0.0),
            (idle_from_ns - from_ns, MEMORY_NS, MEMORY_NS),
            (now_ns - idle_from_ns, MEMORY_NS, 0.0),
        ];
        // Each sum moves towards what it would be if the spell lasted for ever.
        for (spell_ns, listened_ns, busy_ns) in spells.into_iter().filter(|spell| spell.0 > 0) {
            let faded = -(-(spell_ns as f64) / MEMORY_NS).exp_m1();
            self.listened_ns += faded * (listened_ns - self.listened_ns);
            self.busy_ns += faded * (busy_ns - self.busy_ns);
        }
        self.counted_ns = now_ns;
    }
}

#[cfg(test)]
mod tests {
    use super::BusyMeter;

    #[test]
    fn time_spent_blind_counts_neither_way_and_old_news_fades() {
        let mut meter = BusyMeter::default();
        // In each 4 ms it is blind for 2, and senses something in a quarter of the rest.
        for start_ns in (0..250).map(|round| round * 4_000_000) {
            meter.is_blind(start_ns, start_ns + 2_000_000);
            meter.senses(start_ns + 1_000_000, start_ns + 2_500_000);
        }
        assert!(meter.busy_ppm(1_000_000_000).abs_diff(250_000) < 3_000);
        // 100 ms of silence leave 1/e of the sums 12.5 and 50, and add 63.2 to the second.
        assert!(meter.busy_ppm(1_100_000_000).abs_diff(56_400) < 1_000);
    }
}
