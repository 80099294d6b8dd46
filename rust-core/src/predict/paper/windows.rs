//! The backoff stages that every chain shares.

/// Stages 0 to `last_stage`, whose windows double from `first`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Windows {
    /// W_0, at least 2.
    pub first: u32,
    /// m.
    pub last_stage: u32,
}

/// One backoff stage at a given collision probability.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    /// W_i.
    pub window: f64,
    /// The share of all transmissions that are made from it (q_i).
    pub share: f64,
}

impl Windows {
    /// The stages from `cw_min` to `cw_max`, if doubling leads from one to the other.
    pub fn between(cw_min: u32, cw_max: u32) -> Option<Windows> {
        let (first, last) = (cw_min.checked_add(1)?, cw_max.checked_add(1)?);
        let doubles = first >= 2 && last % first == 0 && (last / first).is_power_of_two();
        doubles.then(|| Windows {
            first,
            last_stage: (last / first).ilog2(),
        })
    }

    pub fn stages(self, collision: f64) -> impl Iterator<Item = Stage> {
        let (mut window, mut reached) = (f64::from(self.first), 1.0);
        (0..=self.last_stage).map(move |index| {
            let leaves = if index < self.last_stage {
                1.0 - collision
            } else {
                1.0
            };
            let stage = Stage {
                window,
                share: reached * leaves,
            };
            window *= 2.0;
            reached *= collision;
            stage
        })
    }

    /// The mean of `figure(W_i)` over all transmissions.
    pub fn mean(self, collision: f64, figure: impl Fn(f64) -> f64) -> f64 {
        self.stages(collision)
            .map(|stage| stage.share * figure(stage.window))
            .sum()
    }

    /// Σ_j (1 − j/W_i) x^j over j = 1 … W_i − 1, for each stage in turn.
    pub fn tapered_sums(self, x: f64) -> impl Iterator<Item = f64> {
        let mut run = PowerRun::of(x, self.first);
        (0..=self.last_stage).map(move |_| {
            let sum = run.tapered / run.terms;
            run = run.then(run);
            sum
        })
    }
}

/// Sums over x, x², … xⁿ. Joining runs adds only positive terms, so unlike the closed form it keeps
/// its digits when x is near 1.
#[derive(Clone, Copy)]
struct PowerRun {
    terms: f64,
    last_power: f64,
    /// Σ x^j.
    plain: f64,
    /// Σ (n − j) x^j.
    tapered: f64,
}

impl PowerRun {
    fn of(x: f64, terms: u32) -> PowerRun {
        let one = PowerRun {
            terms: 1.0,
            last_power: x,
            plain: x,
            tapered: 0.0,
        };
        (0..terms.ilog2()).rev().fold(one, |run, bit| {
            let doubled = run.then(run);
            if (terms >> bit) & 1 == 1 {
                doubled.then(one)
            } else {
                doubled
            }
        })
    }

    fn then(self, next: PowerRun) -> PowerRun {
        PowerRun {
            terms: self.terms + next.terms,
            last_power: self.last_power * next.last_power,
            plain: self.plain + self.last_power * next.plain,
            tapered: self.tapered + next.terms * self.plain + self.last_power * next.tapered,
        }
    }
}
