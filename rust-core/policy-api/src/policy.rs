//! The traits that a policy implements.

use crate::{
    ApAction, ApView, Category, Controls, Decision, Destination, HoldAction, Link, Metrics,
    Outcome, Params, Rng, StationAction, StationView,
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

    /// The activity of `view.link` has changed, and [`Policy::controls`] watches the links. Counters
    /// and data are those of best effort.
    fn activity_changed(&mut self, _view: &StationView) {}

    /// The timer of [`Policy::controls`] has expired.
    fn timer_expired(&mut self, _now_ns: u64) {}

    /// The run is over. [`Policy::metrics`] is asked once more.
    fn run_ended(&mut self, _now_ns: u64) {}

    /// Which of several destinations the AP is asked about first, as an index into `waiting`. They
    /// come oldest packet first, and `view` is about that one.
    fn choose_destination(
        &mut self,
        _view: &ApView,
        _waiting: &[Destination],
        _rng: &mut Rng,
    ) -> usize {
        0
    }

    /// Whether data of `category` may go on `link`: at the AP to the station whose ID is
    /// `destination`, and at a station, where that is 0, to the AP. Where it may not, the policy is
    /// not asked, and sees no data.
    fn may_use(&self, _link: Link, _category: Category, _destination: u32) -> bool {
        true
    }

    /// What is to be in force from now on. It is asked at the start, and after every other call.
    fn controls(&self) -> Controls {
        Controls::default()
    }

    /// Tells values for the trace and the rows. It is asked every 10 ms of the measured window.
    fn metrics(&self, _metrics: &mut Metrics) {}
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

    /// Keeps what the instance that it replaces has learnt, when an agent changes the parameters
    /// during a run. It does not cross the ABI.
    #[doc(hidden)]
    fn take_over(&mut self, _earlier: Self) {}
}
