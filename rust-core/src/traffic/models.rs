//! The random models of traffic.

use rand::Rng;
use rand_distr::{Exp1, StandardNormal};
use rand_pcg::Pcg64;

use super::Offer;

/// 3GPP TR 38.838: the deviation of a frame's size and its cut, as shares of the mean.
const XR_SIZE_DEVIATION: f64 = 0.105;
const XR_SIZE_CUT: f64 = 0.5;
/// Likewise for the jitter of its arrival.
const XR_JITTER_DEVIATION_NS: f64 = 2e6;
const XR_JITTER_CUT_NS: f64 = 4e6;

/// Where in its period a stream starts. With one phase, all would contend in the same instant.
pub(super) fn phase(rng: &mut Pcg64, period: f64) -> f64 {
    period * rng.random::<f64>()
}

#[inline]
pub(super) fn exponential(rng: &mut Pcg64, mean: f64) -> f64 {
    mean * rng.sample::<f64, _>(Exp1)
}

fn cut_gaussian(rng: &mut Pcg64, deviation: f64, cut: f64) -> f64 {
    loop {
        let value = deviation * rng.sample::<f64, _>(StandardNormal);
        if value.abs() <= cut {
            return value;
        }
    }
}

/// A constant stream whose clock stands still during the pauses.
pub(super) struct OnOff {
    interval_ns: f64,
    on_ns: f64,
    off_ns: f64,
    next_ns: f64,
    spell_end_ns: f64,
}

impl OnOff {
    /// It starts in a spell or in a pause, each by its share of the time.
    pub(super) fn new(mean_interval_ns: f64, on_s: f64, off_s: f64, rng: &mut Pcg64) -> OnOff {
        let (on_ns, off_ns, on_share) = (on_s * 1e9, off_s * 1e9, on_s / (on_s + off_s));
        let interval_ns = mean_interval_ns * on_share;
        let is_on = rng.random_bool(on_share);
        OnOff {
            interval_ns,
            on_ns,
            off_ns,
            next_ns: phase(rng, interval_ns),
            spell_end_ns: if is_on { exponential(rng, on_ns) } else { 0.0 },
        }
    }

    pub(super) fn next_ns(&mut self, rng: &mut Pcg64) -> f64 {
        while self.next_ns >= self.spell_end_ns {
            let pause_ns = exponential(rng, self.off_ns);
            self.next_ns += pause_ns;
            self.spell_end_ns += pause_ns + exponential(rng, self.on_ns);
        }
        let due_ns = self.next_ns;
        self.next_ns += self.interval_ns;
        due_ns
    }
}

pub(super) struct XrVideo {
    period_ns: f64,
    mean_bytes: f64,
    /// When the next frame would come without jitter.
    next_ns: f64,
}

impl XrVideo {
    pub(super) fn new(load_mbps: f64, fps: f64, rng: &mut Pcg64) -> XrVideo {
        let period_ns = 1e9 / fps;
        XrVideo {
            period_ns,
            mean_bytes: load_mbps * 1e6 / 8.0 / fps,
            next_ns: XR_JITTER_CUT_NS + phase(rng, period_ns),
        }
    }

    pub(super) fn next_frame(&mut self, rng: &mut Pcg64) -> Offer {
        let time_ns = self.next_ns + cut_gaussian(rng, XR_JITTER_DEVIATION_NS, XR_JITTER_CUT_NS);
        self.next_ns += self.period_ns;
        let bytes = self.mean_bytes * (1.0 + cut_gaussian(rng, XR_SIZE_DEVIATION, XR_SIZE_CUT));
        (time_ns, (bytes.round() as u32).max(1))
    }
}
