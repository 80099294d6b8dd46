//! The traits that a policy implements.

use crate::{
    ApAction, ApView, Decision, HoldAction, Outcome, Params, Rng, StationAction, StationView,
};

/// The channel-access decisions of one device. Each device has its own instance: a station's is
/// never asked [`Policy::ap_access`], and the AP's is never asked the station's questions.
pub trait Policy {
    /// A station's counter reached zero with data to send, or a `HoldFor` ran out.
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Decision<StationAction>;

    /// The AP may send a data frame: its counter reached zero, or its TXOP goes on.
    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        view.cautious_action().into()
    }

    /// Either link turned busy while `view.link` was holding.
    fn hold_interrupted(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<HoldAction> {
        HoldAction::Redraw.into()
    }

    /// A data exchange that this device began has ended.
    fn exchange_ended(&mut self, _outcome: &Outcome) {}
}

/// What makes a [`Policy`] selectable: its description, and a way to make one from parameters.
pub trait Definition: Policy + Sized + 'static {
    /// Its name in lists and messages.
    const NAME: &'static str;
    /// Its behaviour, in a sentence.
    const SUMMARY: &'static str;
    /// Whether it claims to keep to the NSTR rules. `nstr policy check` tests the claim.
    const KEEPS_TO_STANDARD: bool;

    /// Fresh state for one device. Reading a parameter is what declares it, so read every one,
    /// whatever the values of the others.
    fn new(params: &mut Params) -> Self;
}
