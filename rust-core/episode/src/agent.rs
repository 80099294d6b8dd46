//! The policy that puts a station's questions to an agent, by stopping the engine's coroutine.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ptr;

use corosensei::Yielder;
use nstr_core::policy::LoadedPolicy;
use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};

/// Why a run has stopped.
#[allow(
    clippy::large_enum_variant,
    reason = "a box would cost an allocation in every step"
)]
pub enum Stop {
    Question(StationView),
    /// An interval has ended at this time.
    Interval(u64),
}

/// How it is to go on.
pub enum Order {
    /// With nothing changed.
    GoOn,
    Answer(Decision<StationAction>),
    Retune(LoadedPolicy),
    Quit,
}

pub type Pauser = Yielder<Order, Stop>;

thread_local! {
    /// How a new agent gets at its coroutine, since it is made from parameters alone.
    static PAUSER: Cell<*const Pauser> = const { Cell::new(ptr::null()) };
}

pub struct Agent(*const Pauser);

impl Agent {
    /// The policy of the coroutine that `pauser` stops.
    ///
    /// # Safety
    ///
    /// Its instances are made before the coroutine next stops, and are used only inside it.
    pub unsafe fn policy(pauser: &Pauser) -> LoadedPolicy {
        PAUSER.set(pauser);
        LoadedPolicy::of::<Agent>(&BTreeMap::new()).expect("it has no parameters to refuse")
    }
}

impl Definition for Agent {
    const NAME: &'static str = "agent";
    const SUMMARY: &'static str = "Does what the environment is told.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(_: &mut Params) -> Self {
        Agent(PAUSER.get())
    }
}

impl Policy for Agent {
    fn station_access(&mut self, view: &StationView, _: &mut Rng) -> Decision<StationAction> {
        // SAFETY: the promise made to `Agent::policy`.
        match unsafe { &*self.0 }.suspend(Stop::Question(*view)) {
            Order::Answer(decision) => decision,
            // Unlike a panic, this prints nothing. The guard turns it into the run's end.
            Order::Quit => std::panic::resume_unwind(Box::new("the episode was abandoned")),
            _ => StationAction::Redraw.into(),
        }
    }
}
