//! The stationary laws of the three backoff chains, in closed form.

use super::windows::Windows;

/// A legacy station's attempt probability: Bianchi's B(p).
pub(super) fn sld_attempt(windows: Windows, collision: f64) -> f64 {
    1.0 / windows.mean(collision, |window| (window + 1.0) / 2.0)
}

/// The AP's chain, with one copy of the stages per case.
#[derive(Clone, Copy, Debug)]
pub(super) struct ApChain {
    pub windows: Windows,
    pub gamma: f64,
    /// pA in each case.
    pub collision: [f64; 2],
    /// The chance that somebody else occupies the other link (X_AP).
    pub other_link_busy: f64,
}

impl ApChain {
    /// The chance per slot of sending a frame of each case (a).
    pub fn attempts(&self) -> [f64; 2] {
        let refusals = self.other_link_busy / (1.0 - self.other_link_busy);
        let steps_per_attempt = [
            1.0 / sld_attempt(self.windows, self.collision[0]),
            self.windows.mean(self.collision[1], |window| {
                (window + 1.0) / 2.0 + refusals * (window / 2.0 + window / (window - 1.0))
            }),
        ];
        let attempts_per_frame = [
            (1.0 - self.gamma) / (1.0 - self.collision[0]),
            self.gamma / (1.0 - self.collision[1]),
        ];
        let steps_per_frame = attempts_per_frame[0] * steps_per_attempt[0]
            + attempts_per_frame[1] * steps_per_attempt[1];
        attempts_per_frame.map(|attempts| attempts / steps_per_frame)
    }
}

/// An NSTR station's chain on one link, in one case.
#[derive(Clone, Copy, Debug)]
pub(super) struct MldChain {
    pub windows: Windows,
    /// pM.
    pub collision: f64,
    /// X_MLD.
    pub other_link_busy: f64,
    /// The chance that the other link's counter is at zero already (t).
    pub other_at_zero: f64,
    /// The chance that a hold ends in a transmission (Y).
    pub hold_succeeds: f64,
}

/// The stationary law of an [`MldChain`].
#[derive(Clone, Copy, Debug)]
pub(super) struct MldLaw {
    /// The mass of the sending states (τ).
    pub attempt: f64,
    /// The mass of the holding states.
    pub holding: f64,
    /// Refusals and failed holds per transmission (z).
    redraws: f64,
    windows: Windows,
    collision: f64,
}

impl MldChain {
    pub fn law(&self) -> MldLaw {
        let (busy, t, y) = (self.other_link_busy, self.other_at_zero, self.hold_succeeds);
        // t and y can be tiny, and 1 − (1 − t)(1 − y) would lose their digits.
        let holds = (1.0 - t) / (t + y - t * y);
        let after_failed_holds = holds * (1.0 - y) / (1.0 - busy);
        let refusals = busy / (1.0 - busy);
        let redraws = refusals + after_failed_holds;
        let steps_per_attempt = self.windows.mean(self.collision, |window| {
            let refused = redraws / (window - 1.0) + refusals + busy * after_failed_holds;
            (window + 1.0) / 2.0 + redraws * window / 2.0 + refused + holds
        });
        MldLaw {
            attempt: 1.0 / steps_per_attempt,
            holding: holds / steps_per_attempt,
            redraws,
            windows: self.windows,
            collision: self.collision,
        }
    }
}

impl MldLaw {
    /// The chance that the counter is at some j ≥ 1 and then j slots pass, each with chance `idle`.
    pub fn counts_down(&self, idle: f64) -> f64 {
        self.windows
            .stages(self.collision)
            .zip(self.windows.tapered_sums(idle))
            .map(|(stage, tapered)| {
                let draws = 1.0 + self.redraws * stage.window / (stage.window - 1.0);
                self.attempt * stage.share * draws * tapered
            })
            .sum()
    }
}
