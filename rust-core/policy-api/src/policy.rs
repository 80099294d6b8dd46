//! The policy trait.

use crate::{ApAction, ApView, Decision, HoldAction, Outcome, Rng, StationAction, StationView};

/// The channel-access decisions of one device. Each device has its own instance: a station's is
/// never asked [`Policy::ap_access`], and the AP's is never asked the station's questions.
pub trait Policy {
    /// A station's counter reached zero with data to send, or a `HoldFor` ran out.
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Decision<StationAction>;

    /// The AP may send a data frame: its counter reached zero, or its TXOP goes on.
    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Decision<ApAction>;

    /// Either link turned busy while `view.link` was holding.
    fn hold_interrupted(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<HoldAction> {
        HoldAction::Redraw.into()
    }

    /// A data exchange that this device began has ended.
    fn exchange_ended(&mut self, _outcome: &Outcome) {}
}
