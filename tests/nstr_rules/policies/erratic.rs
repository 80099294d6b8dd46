//! Picks any possible action, and any change to counters and windows, at random.

use nstr_policy::{
    Activity, ApAction, ApView, Decision, Definition, HoldAction, Params, Policy, Rng,
    StationAction, StationView,
};

struct Erratic;

impl Definition for Erratic {
    const NAME: &'static str = "erratic";
    const SUMMARY: &'static str = "Acts at random.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(_params: &mut Params) -> Self {
        Erratic
    }
}

fn adjusted<A>(action: A, rng: &mut Rng) -> Decision<A> {
    let mut decision = Decision::from(action);
    for change in [&mut decision.own, &mut decision.other] {
        match rng.draw(7) {
            0 => change.add_slots = rng.draw(3),
            1 => change.window = Some(rng.draw(31)),
            _ => {}
        }
    }
    decision
}

impl Policy for Erratic {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Decision<StationAction> {
        let action = match rng.draw(5) {
            0 if view.other.is_ready() && !view.other.holding => StationAction::Hold,
            1 => StationAction::HoldFor {
                duration_ns: 1_000 + u64::from(rng.draw(100_000)),
            },
            2 | 3 if view.other.is_idle() => StationAction::SendBoth,
            4 => StationAction::SendAlone,
            _ => StationAction::Redraw,
        };
        adjusted(action, rng)
    }

    fn hold_interrupted(&mut self, _view: &StationView, rng: &mut Rng) -> Decision<HoldAction> {
        let action = [HoldAction::Redraw, HoldAction::KeepCounter][rng.draw(1) as usize];
        adjusted(action, rng)
    }

    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Decision<ApAction> {
        let can_align = view.other.activity == Activity::Sending && view.destination.on_other_link;
        let action = match rng.draw(4) {
            0 => ApAction::Skip,
            1 => ApAction::Redraw,
            2 | 3 if can_align => ApAction::SendAligned,
            _ => ApAction::Send,
        };
        adjusted(action, rng)
    }
}

nstr_policy::export_policy!(Erratic);
