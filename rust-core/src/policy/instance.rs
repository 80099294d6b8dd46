//! One device's policy, whether compiled in or in a library, with failures as values.

use std::panic::{AssertUnwindSafe, catch_unwind};

use nstr_policy::abi::panic_text;
use nstr_policy::{
    ApAction, ApView, Decision, HoldAction, Outcome, Policy, Rng, StationAction, StationView,
};

/// Why a call gave no usable answer.
#[derive(Clone, Debug)]
pub(super) enum Fault {
    Panic(String),
    /// Refused parameters, or an action that cannot be done.
    Invalid(String),
}

pub(super) type Answer<A> = Result<Decision<A>, Fault>;

/// [`Policy`], for calls that can fail.
pub(super) trait Instance {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Answer<StationAction>;
    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Answer<ApAction>;
    fn hold_interrupted(&mut self, view: &StationView, rng: &mut Rng) -> Answer<HoldAction>;
    fn exchange_ended(&mut self, outcome: &Outcome) -> Result<(), Fault>;
}

/// A policy that is compiled into this program.
pub(super) struct Native<P>(pub P);

pub(super) fn catch<T>(call: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(call))
        .map_err(|payload| Fault::Panic(panic_text(&*payload).to_owned()))
}

impl<P: Policy> Instance for Native<P> {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Answer<StationAction> {
        catch(|| self.0.station_access(view, rng))
    }

    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Answer<ApAction> {
        catch(|| self.0.ap_access(view, rng))
    }

    fn hold_interrupted(&mut self, view: &StationView, rng: &mut Rng) -> Answer<HoldAction> {
        catch(|| self.0.hold_interrupted(view, rng))
    }

    fn exchange_ended(&mut self, outcome: &Outcome) -> Result<(), Fault> {
        catch(|| self.0.exchange_ended(outcome))
    }
}

/// Stands in for an instance that could not be made, and reports why when it is first asked.
impl Instance for Fault {
    fn station_access(&mut self, _: &StationView, _: &mut Rng) -> Answer<StationAction> {
        Err(self.clone())
    }

    fn ap_access(&mut self, _: &ApView, _: &mut Rng) -> Answer<ApAction> {
        Err(self.clone())
    }

    fn hold_interrupted(&mut self, _: &StationView, _: &mut Rng) -> Answer<HoldAction> {
        Err(self.clone())
    }

    fn exchange_ended(&mut self, _: &Outcome) -> Result<(), Fault> {
        Err(self.clone())
    }
}
