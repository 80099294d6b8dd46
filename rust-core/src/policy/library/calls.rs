//! The host's side of the C ABI.

use std::ffi::c_void;
use std::ptr;

use nstr_policy::abi::{
    Decide, Exports, RawControls, RawDecision, RawDestination, RawLink, RawMetric, RawOutcome,
    RawParam, RawSetting, RawView, Record, STATUS_OK, STATUS_REJECTED, Text, VERSION, WireAction,
};
use nstr_policy::{
    ApAction, ApView, Category, Controls, Destination, HoldAction, Link, LinkView, Metrics,
    Outcome, ParamInfo, Rng, StationAction, StationView, view,
};

use crate::policy::factory::{Factory, PolicyInfo};
use crate::policy::instance::{Answer, Fault, Instance};
use crate::policy::watchdog::Watched;

/// A library's functions, with those that it must have known to be there.
#[derive(Clone, Copy)]
struct Functions {
    last_fault: unsafe extern "C" fn() -> Text,
    create: unsafe extern "C" fn(*const RawSetting, u64, *mut *mut c_void) -> u32,
    destroy: unsafe extern "C" fn(*mut c_void),
    station_access: Decide,
    /// The whole table, for those that may be missing.
    optional: Exports,
}

// SAFETY: the table's pointers are to code and to constants of a library that is never unloaded.
unsafe impl Send for Functions {}
// SAFETY: likewise.
unsafe impl Sync for Functions {}

/// An instance that lives in a library.
struct Foreign {
    functions: Functions,
    state: *mut c_void,
    watched: Watched,
}

/// Checks a library's table and reads its description.
///
/// # Safety
///
/// `table` is null or keeps to the ABI, and its code is never unloaded.
pub(in crate::policy) unsafe fn factory(
    table: *const Exports,
    version: String,
) -> Result<Factory, String> {
    if table.is_null() {
        return Err("its entry point returned nothing".to_owned());
    }
    // SAFETY: every version's table starts with its size and its version.
    let exports = unsafe { Exports::read(table) };
    if exports.version != VERSION {
        return Err(format!(
            "it was built for version {} of the policy ABI, and this nstr has version {VERSION}; \
             build it against the `nstr-policy` folder that this nstr's `policy new` writes",
            exports.version
        ));
    }
    let functions = Functions::of(&exports).ok_or("its table lacks a required function")?;
    let mut params: Vec<ParamInfo> = Vec::new();
    if let Some(list_params) = exports.list_params {
        // SAFETY: the context is what `collect_param` takes it for.
        let status = unsafe { list_params(collect_param, (&raw mut params).cast()) };
        functions.check(status).map_err(Fault::while_being_made)?;
    }
    // SAFETY: both texts are constants of the library.
    let (name, summary) = unsafe { (exports.name.copy(), exports.summary.copy()) };
    Ok(Factory {
        info: PolicyInfo {
            name,
            summary,
            keeps_to_standard: exports.keeps_to_standard != 0,
            params,
        },
        version,
        sees_traffic: exports.controls.is_some(),
        create: Box::new(move |settings| Ok(Box::new(Foreign::new(functions, settings)?))),
    })
}

unsafe extern "C" fn collect_param(params: *mut c_void, param: *const RawParam) {
    // SAFETY: `factory` passed the vector, and the record lives during this call.
    unsafe {
        let raw = RawParam::read(param);
        (*params.cast::<Vec<ParamInfo>>()).push(view!(ParamInfo {
            name: raw.name.copy(),
            help: raw.help.copy(),
            default: raw.default.copy(),
            accepts: raw.accepts.copy(),
        }));
    }
}

impl Functions {
    fn of(exports: &Exports) -> Option<Functions> {
        Some(Functions {
            last_fault: exports.last_fault?,
            create: exports.create?,
            destroy: exports.destroy?,
            station_access: exports.station_access?,
            optional: *exports,
        })
    }

    #[inline]
    fn check(&self, status: u32) -> Result<(), Fault> {
        // SAFETY: the text is valid until this thread's next call.
        let message = || unsafe { (self.last_fault)().copy() };
        match status {
            STATUS_OK => Ok(()),
            STATUS_REJECTED => Err(Fault::Invalid(message())),
            _ => Err(Fault::Panic(message())),
        }
    }
}

impl Foreign {
    fn new(functions: Functions, settings: &[(&str, &str)]) -> Result<Foreign, Fault> {
        let raw: Vec<_> = settings
            .iter()
            .map(|(key, value)| RawSetting {
                key: Text::new(key),
                value: Text::new(value),
            })
            .collect();
        let mut state = ptr::null_mut();
        // SAFETY: the text is a constant of the library.
        let watched = Watched::new(unsafe { functions.optional.name.copy() });
        // SAFETY: the array and its texts outlive the call.
        let create = || unsafe { (functions.create)(raw.as_ptr(), raw.len() as u64, &mut state) };
        functions.check(watched.during(0, create))?;
        Ok(Foreign {
            functions,
            state,
            watched,
        })
    }

    /// Calls a function of the library with this instance's state. The time is for messages, and 0
    /// leaves it as it was.
    #[inline]
    fn call(&self, now_ns: u64, function: impl FnOnce(*mut c_void) -> u32) -> Result<(), Fault> {
        self.functions
            .check(self.watched.during(now_ns, || function(self.state)))
    }

    #[inline]
    fn decide<A: WireAction>(
        &mut self,
        decide: Decide,
        view: &RawView,
        rng: &mut Rng,
    ) -> Answer<A> {
        let mut raw = RawDecision::empty();
        // SAFETY: the state is this library's, and the records outlive the call.
        self.call(view.now_ns, |state| unsafe {
            decide(state, view, rng, &mut raw)
        })?;
        raw.decode().ok_or_else(|| {
            Fault::Invalid(format!(
                "this nstr knows no action with code {}; the library may need a newer one",
                raw.action
            ))
        })
    }

    #[inline]
    fn ask_station<A: WireAction>(
        &mut self,
        decide: Decide,
        view: &StationView,
        rng: &mut Rng,
    ) -> Answer<A> {
        let links = RawLinks::of(&view.own, &view.other, &view.third);
        self.decide(decide, &links.station(view), rng)
    }
}

/// The records that a view points to.
struct RawLinks {
    pair: [RawLink; 2],
    third: Option<RawLink>,
}

impl RawLinks {
    #[inline]
    fn of(own: &LinkView, other: &LinkView, third: &Option<LinkView>) -> RawLinks {
        RawLinks {
            pair: [own.into(), other.into()],
            third: third.as_ref().map(Into::into),
        }
    }

    #[inline]
    fn station(&self, view: &StationView) -> RawView {
        RawView::of_station(view, &self.pair).with_third(self.third.as_ref())
    }

    #[inline]
    fn ap(&self, view: &ApView) -> RawView {
        RawView::of_ap(view, &self.pair).with_third(self.third.as_ref())
    }
}

unsafe extern "C" fn collect_metric(metrics: *mut c_void, metric: *const RawMetric) {
    // SAFETY: `Foreign::metrics` passed the collection, and the record lives during this call.
    unsafe {
        let (metrics, raw) = (&mut *metrics.cast::<Metrics>(), RawMetric::read(metric));
        let tell = if raw.is_total == 0 {
            Metrics::level
        } else {
            Metrics::total
        };
        tell(metrics, &raw.name.copy(), raw.value);
    }
}

impl Instance for Foreign {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Answer<StationAction> {
        self.ask_station(self.functions.station_access, view, rng)
    }

    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Answer<ApAction> {
        let Some(decide) = self.functions.optional.ap_access else {
            return Ok(view.cautious_action().into());
        };
        let links = RawLinks::of(&view.own, &view.other, &view.third);
        self.decide(decide, &links.ap(view), rng)
    }

    fn hold_interrupted(&mut self, view: &StationView, rng: &mut Rng) -> Answer<HoldAction> {
        match self.functions.optional.hold_interrupted {
            Some(decide) => self.ask_station(decide, view, rng),
            None => Ok(HoldAction::Redraw.into()),
        }
    }

    fn exchange_ended(&mut self, outcome: &Outcome) -> Result<(), Fault> {
        let Some(tell) = self.functions.optional.exchange_ended else {
            return Ok(());
        };
        // SAFETY: the state is this library's, and the record outlives the call.
        self.call(outcome.now_ns, |state| unsafe {
            tell(state, &RawOutcome::from(outcome))
        })
    }

    fn activity_changed(&mut self, view: &StationView) -> Result<(), Fault> {
        let links = RawLinks::of(&view.own, &view.other, &view.third);
        (self.functions.optional.activity_changed).map_or(Ok(()), |tell| {
            // SAFETY: the state is this library's, and the records outlive the call.
            self.call(view.now_ns, |state| unsafe {
                tell(state, &links.station(view))
            })
        })
    }

    fn timer_expired(&mut self, now_ns: u64) -> Result<(), Fault> {
        let tell = self.functions.optional.timer_expired;
        // SAFETY: the state is this library's.
        tell.map_or(Ok(()), |tell| {
            self.call(now_ns, |state| unsafe { tell(state, now_ns) })
        })
    }

    fn run_ended(&mut self, now_ns: u64) -> Result<(), Fault> {
        let tell = self.functions.optional.run_ended;
        // SAFETY: the state is this library's.
        tell.map_or(Ok(()), |tell| {
            self.call(now_ns, |state| unsafe { tell(state, now_ns) })
        })
    }

    fn choose_destination(
        &mut self,
        view: &ApView,
        waiting: &[Destination],
        rng: &mut Rng,
    ) -> Result<usize, Fault> {
        let Some(choose) = self.functions.optional.choose_destination else {
            return Ok(0);
        };
        let links = RawLinks::of(&view.own, &view.other, &view.third);
        let records: Vec<RawDestination> = waiting.iter().map(Into::into).collect();
        let pointers: Vec<_> = records.iter().map(ptr::from_ref).collect();
        let (count, mut index) = (pointers.len() as u64, 0);
        // SAFETY: the state is this library's, and the records outlive the call.
        self.call(view.now_ns, |state| unsafe {
            choose(
                state,
                &links.ap(view),
                pointers.as_ptr(),
                count,
                rng,
                &mut index,
            )
        })?;
        Ok(index as usize)
    }

    fn may_use(&mut self, link: Link, category: Category, destination: u32) -> Result<bool, Fault> {
        let mut answer = 1;
        if let Some(ask) = self.functions.optional.may_use {
            // SAFETY: the state is this library's, and the answer outlives the call.
            self.call(0, |state| unsafe {
                ask(
                    state,
                    link as u64,
                    category as u64,
                    destination.into(),
                    &mut answer,
                )
            })?;
        }
        Ok(answer != 0)
    }

    fn controls(&mut self) -> Result<Controls, Fault> {
        let mut answer = RawControls::empty();
        if let Some(ask) = self.functions.optional.controls {
            // SAFETY: the state is this library's, and the answer outlives the call.
            self.call(0, |state| unsafe { ask(state, &mut answer) })?;
        }
        Ok(answer.into())
    }

    fn metrics(&mut self, metrics: &mut Metrics) -> Result<(), Fault> {
        (self.functions.optional.metrics).map_or(Ok(()), |ask| {
            // SAFETY: the state is this library's, and the context is what the visitor takes it for.
            self.call(0, |state| unsafe {
                ask(state, collect_metric, ptr::from_mut(metrics).cast())
            })
        })
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        // SAFETY: the state is this library's, and is not used again.
        unsafe { (self.functions.destroy)(self.state) }
    }
}
