//! For each rule of the audit that a policy can break, a way to break it. Otherwise it conforms.

use nstr_policy::{
    Activity, ApAction, ApView, Decision, Definition, Params, Policy, Rng, StationAction,
    StationView,
};

/// That of best effort at 5 and 6 GHz.
const AIFS_NS: u64 = 43_000;

#[derive(Clone, Copy, PartialEq)]
enum Cheat {
    /// Sends alone, like `async`.
    Never,
    /// Starts while its other link is already sending.
    LateStart,
    /// As the AP, sends beside its other link's PPDU without ending with it.
    RaggedEnd,
    /// Sends over what is arriving on its other link, be it data or a beacon.
    TalkOver,
    /// Takes the other link along after its AIFS, whatever its counter.
    FreeRide,
    /// Takes the other link along the instant that it falls idle, with a counter that looks right.
    Pounce,
}

impl Definition for Cheat {
    const NAME: &'static str = "cheat";
    const SUMMARY: &'static str = "Breaks one rule on purpose.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(params: &mut Params) -> Self {
        let ways = [
            ("never", Cheat::Never),
            ("late-start", Cheat::LateStart),
            ("ragged-end", Cheat::RaggedEnd),
            ("talk-over", Cheat::TalkOver),
            ("free-ride", Cheat::FreeRide),
            ("pounce", Cheat::Pounce),
        ];
        params.choice("way", Cheat::Never, &ways, "How to cheat")
    }
}

impl Policy for Cheat {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        let other = &view.other;
        match (*self, other.activity) {
            (Cheat::LateStart, Activity::Sending) | (Cheat::TalkOver, Activity::Incoming) => {
                StationAction::SendAlone.into()
            }
            (Cheat::FreeRide, Activity::Idle) if other.idle_ns >= AIFS_NS => {
                StationAction::SendBoth.into()
            }
            (Cheat::Pounce, Activity::Idle) if other.counter == 0 => StationAction::SendBoth.into(),
            (Cheat::Pounce, _) => {
                Decision::from(StationAction::HoldFor { duration_ns: 2_000 }).set_other_window(0)
            }
            _ if view.may_send() => StationAction::SendAlone.into(),
            _ => StationAction::Redraw.into(),
        }
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        match (*self, view.eager_action()) {
            (Cheat::RaggedEnd, ApAction::SendAligned) => ApAction::Send.into(),
            (_, action) => action.into(),
        }
    }
}

nstr_policy::export_policy!(Cheat);
