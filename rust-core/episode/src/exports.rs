//! The functions that Python calls through `ctypes`, with the interpreter's lock held.
//!
//! Each trusts its caller to pass live objects, an [`Environment`] that is in no other call, and
//! arrays of the right length. A negative status is a failure, which `nstr_fault` explains.

use std::cell::RefCell;
use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::slice;

use nstr_core::policy::python::{FromPython, Python, ToPython};
use nstr_policy::StationView;
use nstr_policy::abi::panic_text;

use crate::actions::Actions;
use crate::agent::Order;
use crate::episode::Episode;
use crate::features;
use crate::plan::Plan;
use crate::tally::Step;

/// A `PyObject *`.
type Object = *mut c_void;

/// The bits of a step's status.
const OVER: c_int = 1;
const MASKED: c_int = 2;
const FAILED: c_int = -1;

thread_local! {
    static FAULT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Python's arrays, which each step fills in.
#[repr(C)]
pub struct Outputs {
    observation: *mut [f32; features::NAMES.len()],
    /// One for each action.
    mask: *mut bool,
    step: *mut Step,
}

impl Outputs {
    /// # Safety
    ///
    /// The arrays are alive.
    unsafe fn show(&self, view: &StationView, actions: &Actions) {
        // SAFETY: the caller's promise.
        let mask = unsafe {
            *self.observation = features::of(view);
            slice::from_raw_parts_mut(self.mask, actions.all.len())
        };
        (mask.iter_mut().zip(actions.mask(view))).for_each(|(place, is_open)| *place = is_open);
    }
}

pub struct Environment {
    plan: Rc<Plan>,
    actions: Actions,
    outputs: Outputs,
    episode: Option<Episode>,
}

impl Environment {
    /// `order` is none for an action that is not open.
    fn step(&mut self, order: Option<Order>) -> Result<c_int, String> {
        let episode = self.episode.as_mut().ok_or("call `reset` first")?;
        let masked = if order.is_none() { MASKED } else { 0 };
        let step = episode.step(order.unwrap_or(Order::GoOn))?;
        // SAFETY: the arrays live as long as the environment.
        unsafe {
            *self.outputs.step = step;
            self.outputs.show(&episode.view, &self.actions);
        }
        Ok(masked | if episode.is_over() { OVER } else { 0 })
    }
}

fn status(call: impl FnOnce() -> Result<c_int, String>) -> c_int {
    let outcome = catch_unwind(AssertUnwindSafe(call));
    let outcome = outcome.unwrap_or_else(|panic| Err(panic_text(&*panic).to_owned()));
    outcome.unwrap_or_else(|fault| {
        FAULT.set(fault);
        FAILED
    })
}

/// # Safety
///
/// `object` is alive.
unsafe fn read<T: FromPython>(object: Object) -> Result<T, String> {
    // SAFETY: the caller's promise.
    Python::with(|py| unsafe { py.share(object) }.extract())
}

/// A new reference, or null, of which `ctypes` makes an exception.
fn give(value: &(impl ToPython + ?Sized)) -> Object {
    let object = Python::with(|py| value.to_python(py).map(|object| object.into_raw()));
    object.unwrap_or(std::ptr::null_mut())
}

#[unsafe(no_mangle)]
extern "C" fn nstr_fault() -> Object {
    FAULT.with_borrow(|fault| give(fault.as_str()))
}

#[unsafe(no_mangle)]
extern "C" fn nstr_feature_names() -> Object {
    give(features::NAMES)
}

/// What an environment would show of `view`.
#[unsafe(no_mangle)]
unsafe extern "C" fn nstr_observe(
    view: Object,
    actions: Object,
    keep_rules: bool,
    outputs: Outputs,
) -> c_int {
    // SAFETY: the caller's contract.
    status(|| unsafe {
        let all = read(actions)?;
        outputs.show(&read(view)?, &Actions { all, keep_rules });
        Ok(0)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn nstr_open(
    request: Object,
    actions: Object,
    keep_rules: bool,
    outputs: Outputs,
    place: &mut Option<Box<Environment>>,
) -> c_int {
    status(|| {
        // SAFETY: the caller's contract.
        let (request, all) = unsafe { (read::<String>(request)?, read(actions)?) };
        let request = serde_json::from_str(&request).map_err(|error| error.to_string())?;
        *place = Some(Box::new(Environment {
            plan: Rc::new(Plan::new(request)?),
            actions: Actions { all, keep_rules },
            outputs,
            episode: None,
        }));
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn nstr_close(_environment: Box<Environment>) {}

#[unsafe(no_mangle)]
extern "C" fn nstr_reset(environment: &mut Environment, seed: u64) -> c_int {
    status(|| {
        let episode = Episode::begin(Rc::clone(&environment.plan), seed)?;
        // SAFETY: the arrays live as long as the environment.
        unsafe { (environment.outputs).show(&episode.view, &environment.actions) };
        environment.episode = Some(episode);
        Ok(0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn nstr_act(environment: &mut Environment, action: c_int) -> c_int {
    status(|| {
        let view = environment.episode.as_ref().map(|episode| &episode.view);
        let decision = view.and_then(|view| environment.actions.choose(action as usize, view));
        environment.step(decision.map(Order::Answer))
    })
}

/// Runs an interval with `params`, which are pairs of texts. If they are refused, the last stay.
#[unsafe(no_mangle)]
unsafe extern "C" fn nstr_tune(environment: &mut Environment, params: Object) -> c_int {
    status(|| {
        // SAFETY: the caller's contract.
        let order = match unsafe { read(params) }? {
            Some(params) => environment.plan.tuned(params).ok().map(Order::Retune),
            None => Some(Order::GoOn),
        };
        environment.step(order)
    })
}

/// Fails if the policy could never take `setting`, which is a name and a value.
#[unsafe(no_mangle)]
unsafe extern "C" fn nstr_check(environment: &Environment, setting: Object) -> c_int {
    // SAFETY: the caller's contract.
    status(|| {
        environment
            .plan
            .check(unsafe { read(setting) }?)
            .map(|()| 0)
    })
}

#[unsafe(no_mangle)]
extern "C" fn nstr_view(environment: &Environment) -> Object {
    give(&environment.episode.as_ref().map(|episode| episode.view))
}
