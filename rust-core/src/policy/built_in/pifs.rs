//! `pifs`: the other link joins if it has been idle for PIFS, whatever its counter.

use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};

/// Takes every free ride.
pub struct Pifs;

impl Definition for Pifs {
    const NAME: &'static str = "pifs";
    const SUMMARY: &'static str = "Sends on the link whose counter expires, and on the other too if that has been idle for PIFS, whatever its counter.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(_params: &mut Params) -> Self {
        Pifs
    }
}

impl Policy for Pifs {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        view.pifs_action().into()
    }
}
