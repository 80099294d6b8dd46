//! The host's side of the C ABI.

use std::ffi::c_void;
use std::ptr;

use nstr_policy::abi::{
    Decide, Exports, RawDecision, RawOutcome, RawParam, RawSetting, RawView, Record, STATUS_OK,
    STATUS_REJECTED, Text, VERSION, WireAction,
};
use nstr_policy::{
    ApAction, ApView, HoldAction, Outcome, ParamInfo, Rng, StationAction, StationView, view,
};

use crate::policy::factory::{Factory, PolicyInfo};
use crate::policy::instance::{Answer, Fault, Instance};

/// A library's functions, with those that it must have known to be there.
#[derive(Clone, Copy)]
struct Functions {
    last_fault: unsafe extern "C" fn() -> Text,
    create: unsafe extern "C" fn(*const RawSetting, u64, *mut *mut c_void) -> u32,
    destroy: unsafe extern "C" fn(*mut c_void),
    station_access: Decide,
    ap_access: Option<Decide>,
    hold_interrupted: Option<Decide>,
    exchange_ended: Option<unsafe extern "C" fn(*mut c_void, *const RawOutcome) -> u32>,
}

/// An instance that lives in a library.
struct Foreign {
    functions: Functions,
    state: *mut c_void,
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
        if let Err(Fault::Panic(message) | Fault::Invalid(message)) = functions.check(status) {
            return Err(format!("it panicked while being made: {message}"));
        }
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
            ap_access: exports.ap_access,
            hold_interrupted: exports.hold_interrupted,
            exchange_ended: exports.exchange_ended,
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
        // SAFETY: the array and its texts outlive the call.
        functions
            .check(unsafe { (functions.create)(raw.as_ptr(), raw.len() as u64, &mut state) })?;
        Ok(Foreign { functions, state })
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
        self.functions
            .check(unsafe { decide(self.state, view, rng, &mut raw) })?;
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
        let links = [(&view.own).into(), (&view.other).into()];
        self.decide(decide, &RawView::of_station(view, &links), rng)
    }
}

impl Instance for Foreign {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Answer<StationAction> {
        self.ask_station(self.functions.station_access, view, rng)
    }

    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Answer<ApAction> {
        let Some(decide) = self.functions.ap_access else {
            return Ok(view.cautious_action().into());
        };
        let links = [(&view.own).into(), (&view.other).into()];
        self.decide(decide, &RawView::of_ap(view, &links), rng)
    }

    fn hold_interrupted(&mut self, view: &StationView, rng: &mut Rng) -> Answer<HoldAction> {
        match self.functions.hold_interrupted {
            Some(decide) => self.ask_station(decide, view, rng),
            None => Ok(HoldAction::Redraw.into()),
        }
    }

    fn exchange_ended(&mut self, outcome: &Outcome) -> Result<(), Fault> {
        let Some(tell) = self.functions.exchange_ended else {
            return Ok(());
        };
        // SAFETY: the state is this library's, and the record outlives the call.
        self.functions
            .check(unsafe { tell(self.state, &RawOutcome::from(outcome)) })
    }
}

impl Drop for Foreign {
    fn drop(&mut self) {
        // SAFETY: the state is this library's, and is not used again.
        unsafe { (self.functions.destroy)(self.state) }
    }
}
