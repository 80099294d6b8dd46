//! `pifs-compensated`: a link pays for each free ride with a longer backoff.

use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};

/// Without the cap, a link that rides more often than it wins would owe ever more slots.
pub struct PifsCompensated {
    cap_slots: u32,
}

impl Definition for PifsCompensated {
    const NAME: &'static str = "pifs-compensated";
    const SUMMARY: &'static str =
        "As pifs, but a link that rides free has a fresh draw added to its counter, up to a cap.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(params: &mut Params) -> Self {
        let help = "Compensation takes a counter no higher than this many slots";
        PifsCompensated {
            cap_slots: params.integer("cap", 1023, 0..=100_000, help),
        }
    }
}

impl Policy for PifsCompensated {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Decision<StationAction> {
        let decision = Decision::from(view.pifs_action());
        if decision.action != StationAction::SendBoth || view.other.counter == 0 {
            return decision;
        }
        let room = self.cap_slots.saturating_sub(view.other.counter);
        decision.add_other_slots(rng.draw(view.other.window).min(room))
    }
}
