//! One device's policy, whether compiled in or in a library, with failures as values.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use nstr_policy::abi::panic_text;
use nstr_policy::{
    ApAction, ApView, Category, Controls, Decision, Definition, Destination, HoldAction, Link,
    Metrics, Outcome, Rng, StationAction, StationView,
};

/// Why a call gave no usable answer.
#[derive(Clone, Debug)]
pub(super) enum Fault {
    Panic(String),
    /// Python's traceback.
    Exception(String),
    /// Refused parameters, or an action that cannot be done.
    Invalid(String),
}

impl Fault {
    /// Why a policy could not be made.
    pub fn while_being_made(self) -> String {
        match self {
            Fault::Panic(message) => format!("it panicked while being made: {message}"),
            Fault::Exception(traceback) => {
                format!("it raised an exception while being made:\n{traceback}")
            }
            Fault::Invalid(reason) => reason,
        }
    }
}

pub(super) type Answer<A> = Result<Decision<A>, Fault>;

/// Declares `Policy` again for calls that can fail, with the two ways of having one in this program.
macro_rules! fallible {
    ($(fn $method:ident($($argument:ident: $kind:ty),*) -> $answer:ty;)*) => {
        /// [`nstr_policy::Policy`], for calls that can fail.
        pub(super) trait Instance: Any {
            $(fn $method(&mut self, $($argument: $kind),*) -> Result<$answer, Fault>;)*

            /// See [`Definition::take_over`].
            fn take_over(&mut self, _earlier: Box<dyn Any>) -> Result<(), Fault> {
                Ok(())
            }
        }

        impl<P: Definition> Instance for Native<P> {
            $(fn $method(&mut self, $($argument: $kind),*) -> Result<$answer, Fault> {
                catch(|| self.0.$method($($argument),*))
            })*

            fn take_over(&mut self, earlier: Box<dyn Any>) -> Result<(), Fault> {
                let earlier = earlier.downcast::<Self>();
                earlier.map_or(Ok(()), |earlier| catch(|| self.0.take_over(earlier.0)))
            }
        }

        /// Stands in for an instance that could not be made, and reports why when it is first asked.
        impl Instance for Fault {
            $(fn $method(&mut self, $(_: $kind),*) -> Result<$answer, Fault> {
                Err(self.clone())
            })*
        }
    };
}

fallible! {
    fn station_access(view: &StationView, rng: &mut Rng) -> Decision<StationAction>;
    fn ap_access(view: &ApView, rng: &mut Rng) -> Decision<ApAction>;
    fn hold_interrupted(view: &StationView, rng: &mut Rng) -> Decision<HoldAction>;
    fn exchange_ended(outcome: &Outcome) -> ();
    fn activity_changed(view: &StationView) -> ();
    fn timer_expired(now_ns: u64) -> ();
    fn run_ended(now_ns: u64) -> ();
    fn choose_destination(view: &ApView, waiting: &[Destination], rng: &mut Rng) -> usize;
    fn may_use(link: Link, category: Category, destination: u32) -> bool;
    fn controls() -> Controls;
    fn metrics(metrics: &mut Metrics) -> ();
}

/// A policy that is compiled into this program.
pub(super) struct Native<P>(pub P);

pub(super) fn catch<T>(call: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(call))
        .map_err(|payload| Fault::Panic(panic_text(&*payload).to_owned()))
}
