//! Solves the chains of both links together, by damped iteration.

use super::chains::{ApChain, MldChain, MldLaw, sld_attempt};
use super::inputs::LinkInputs;
use super::slot::{PerDevice, Slot};

/// The test is relative, because an MLD's attempt probability can be far below any absolute bound.
const TOLERANCE: f64 = 1e-12;

/// Steps towards the new value, tried in turn. Larger ones oscillate; crowded links need the smaller.
const DAMPINGS: [f64; 3] = [1.0 / 4.0, 1.0 / 16.0, 1.0 / 64.0];

/// The iterations allowed, times the damping.
const PATIENCE: f64 = 1_000.0;

/// The unknowns of one link in one case.
#[derive(Clone, Copy, Debug)]
struct Unknowns {
    attempt: PerDevice,
    hold_succeeds: f64,
}

/// One link at given unknowns.
#[derive(Clone, Copy, Debug)]
pub(super) struct LinkState {
    pub inputs: LinkInputs,
    /// Its slots in each case.
    pub slots: [Slot; 2],
    /// Y in each case.
    pub hold_succeeds: [f64; 2],
}

impl LinkState {
    fn new(inputs: LinkInputs, unknowns: [Unknowns; 2]) -> LinkState {
        LinkState {
            inputs,
            slots: unknowns.map(|case| Slot::new(&inputs, case.attempt)),
            hold_succeeds: unknowns.map(|case| case.hold_succeeds),
        }
    }

    /// The mean of `figure(case)` under the cases' weights.
    pub fn mix(&self, figure: impl Fn(usize) -> f64) -> f64 {
        let weights = self.inputs.case_weights();
        weights[0] * figure(0) + weights[1] * figure(1)
    }

    /// The X_AP that the other link's chain sees.
    pub fn busy_for_ap(&self) -> f64 {
        self.mix(|case| self.slots[case].busy_for_ap)
    }

    /// The X_MLD that the other link's chain sees.
    pub fn busy_for_mld(&self) -> f64 {
        self.mix(|case| self.slots[case].busy_for_mld)
    }

    fn mld_laws(&self, other: &LinkState) -> [MldLaw; 2] {
        [0, 1].map(|case| {
            let chain = MldChain {
                windows: self.inputs.windows,
                collision: self.slots[case].collision.mld,
                other_link_busy: other.busy_for_mld(),
                other_at_zero: other.slots[case].attempt.mld,
                hold_succeeds: self.hold_succeeds[case],
            };
            chain.law()
        })
    }
}

/// Both links at the fixed point, or `None` if the iteration does not settle.
pub(super) fn solve(inputs: &[LinkInputs; 2]) -> Option<[LinkState; 2]> {
    DAMPINGS
        .iter()
        .find_map(|&damping| iterate(inputs, damping))
}

fn iterate(inputs: &[LinkInputs; 2], damping: f64) -> Option<[LinkState; 2]> {
    let mut unknowns = inputs.map(|link| start(&link));
    for _ in 0..(PATIENCE / damping) as u32 {
        let links = [0, 1].map(|link| LinkState::new(inputs[link], unknowns[link]));
        let targets = next_unknowns(&links);
        let mut settled = true;
        let mut approach = |value: &mut f64, target: f64| {
            settled &= (target - *value).abs() <= TOLERANCE * target;
            *value += damping * (target - *value);
        };
        for (case, target) in unknowns
            .as_flattened_mut()
            .iter_mut()
            .zip(targets.as_flattened())
        {
            approach(&mut case.attempt.ap, target.attempt.ap);
            approach(&mut case.attempt.sld, target.attempt.sld);
            approach(&mut case.attempt.mld, target.attempt.mld);
            approach(&mut case.hold_succeeds, target.hold_succeeds);
        }
        if settled {
            return Some(links);
        }
    }
    None
}

/// An unknown whose solution is exactly zero must start there, or the relative test never passes.
fn start(link: &LinkInputs) -> [Unknowns; 2] {
    const GUESS: f64 = 0.01;
    let guess_if = |possible: bool| if possible { GUESS } else { 0.0 };
    link.case_weights().map(|weight| Unknowns {
        attempt: PerDevice {
            ap: guess_if(weight > 0.0),
            sld: guess_if(link.sld > 0),
            mld: GUESS,
        },
        hold_succeeds: GUESS,
    })
}

fn next_unknowns(links: &[LinkState; 2]) -> [[Unknowns; 2]; 2] {
    let laws = [0, 1].map(|link| links[link].mld_laws(&links[1 - link]));
    [0, 1].map(|link| {
        let (this, other) = (&links[link], &links[1 - link]);
        let ap_chain = ApChain {
            windows: this.inputs.windows,
            gamma: this.inputs.gamma,
            collision: this.slots.map(|slot| slot.collision.ap),
            other_link_busy: other.busy_for_ap(),
        };
        let ap_attempts = ap_chain.attempts();
        [0, 1].map(|case| {
            let slot = &this.slots[case];
            let other_counts_down = other.mix(|other_case| {
                laws[1 - link][other_case].counts_down(slot.idle * other.slots[other_case].idle)
            });
            Unknowns {
                attempt: PerDevice {
                    ap: ap_attempts[case],
                    sld: match this.inputs.sld {
                        0 => 0.0,
                        _ => sld_attempt(this.inputs.windows, slot.collision.sld),
                    },
                    mld: laws[link][case].attempt,
                },
                // The published model multiplies by the chance of holding, so we do too.
                hold_succeeds: other_counts_down * laws[link][case].holding,
            }
        })
    })
}
