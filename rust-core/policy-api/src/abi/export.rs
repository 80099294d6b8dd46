//! The library's side: C functions around a [`Definition`].
//!
//! Each function trusts the host to pass live records, and an instance that `create` made for the
//! same `P` and that no other thread is using.

use std::ffi::c_void;

use super::fault::{contain, last_fault, record, watch_panics};
use super::views::{category, link, narrow};
use super::{
    Exports, RawControls, RawDecision, RawDestination, RawMetric, RawOutcome, RawParam, RawSetting,
    RawView, Record, STATUS_OK, STATUS_REJECTED, Text, VERSION, VisitMetric, VisitParam,
};
use crate::{Definition, Destination, Metrics, Rng, configure, declared_params};

/// Makes a `cdylib` crate a policy library. Give it the type that implements
/// [`Definition`](crate::Definition), once in the crate.
#[macro_export]
macro_rules! export_policy {
    ($policy:ty) => {
        /// The entry point through which nstr loads this policy.
        #[unsafe(no_mangle)]
        pub extern "C" fn nstr_policy_exports() -> *const $crate::abi::Exports {
            const { &$crate::abi::Exports::of::<$policy>() }
        }
    };
}

macro_rules! decide {
    ($method:ident, $view:ident) => {
        unsafe extern "C" fn $method<P: Definition>(
            instance: *mut c_void,
            view: *const RawView,
            rng: *mut Rng,
            decision: *mut RawDecision,
        ) -> u32 {
            // SAFETY: the host's contract.
            contain(|| unsafe {
                let view = RawView::read(view).$view();
                let answer = (*instance.cast::<P>()).$method(&view, &mut *rng);
                RawDecision::encode(answer).write(decision);
                STATUS_OK
            })
        }
    };
}

decide!(station_access, station);
decide!(hold_interrupted, station);
decide!(ap_access, ap);

impl Exports {
    /// The table of a library that holds `P`.
    pub const fn of<P: Definition>() -> Exports {
        Exports {
            size: Exports::SIZE,
            version: VERSION,
            name: Text::new(P::NAME),
            summary: Text::new(P::SUMMARY),
            keeps_to_standard: P::KEEPS_TO_STANDARD as u64,
            last_fault: Some(last_fault),
            list_params: Some(list_params::<P>),
            create: Some(create::<P>),
            destroy: Some(destroy::<P>),
            station_access: Some(station_access::<P>),
            ap_access: Some(ap_access::<P>),
            hold_interrupted: Some(hold_interrupted::<P>),
            exchange_ended: Some(exchange_ended::<P>),
            controls: Some(controls::<P>),
            activity_changed: Some(activity_changed::<P>),
            timer_expired: Some(timer_expired::<P>),
            run_ended: Some(run_ended::<P>),
            choose_destination: Some(choose_destination::<P>),
            may_use: Some(may_use::<P>),
            metrics: Some(metrics::<P>),
        }
    }
}

unsafe extern "C" fn list_params<P: Definition>(visit: VisitParam, context: *mut c_void) -> u32 {
    watch_panics();
    contain(|| {
        for param in declared_params::<P>() {
            let raw = RawParam {
                size: RawParam::SIZE,
                name: Text::new(&param.name),
                help: Text::new(&param.help),
                default: Text::new(&param.default),
                accepts: Text::new(&param.accepts),
            };
            // SAFETY: the host gets its own context back, and `param` outlives the call.
            unsafe { visit(context, &raw) };
        }
        STATUS_OK
    })
}

unsafe extern "C" fn create<P: Definition>(
    settings: *const RawSetting,
    count: u64,
    instance: *mut *mut c_void,
) -> u32 {
    watch_panics();
    contain(|| {
        let owned: Vec<(String, String)> = (0..count as usize)
            // SAFETY: the host's contract.
            .map(|index| unsafe {
                let setting = *settings.add(index);
                (setting.key.copy(), setting.value.copy())
            })
            .collect();
        let pairs: Vec<_> = owned
            .iter()
            .map(|(key, value)| (&**key, &**value))
            .collect();
        match configure::<P>(&pairs) {
            Ok(policy) => {
                // SAFETY: the host's contract.
                unsafe { instance.write(Box::into_raw(Box::new(policy)).cast()) };
                STATUS_OK
            }
            Err(reason) => {
                record(reason);
                STATUS_REJECTED
            }
        }
    })
}

unsafe extern "C" fn destroy<P: Definition>(instance: *mut c_void) {
    contain(|| {
        // SAFETY: the host's contract.
        drop(unsafe { Box::from_raw(instance.cast::<P>()) });
        STATUS_OK
    });
}

/// Defines a C function that runs its body with `$policy` as the instance.
macro_rules! calls {
    ($($name:ident($policy:ident $(, $argument:ident: $kind:ty)*) $body:block)*) => {$(
        unsafe extern "C" fn $name<P: Definition>(instance: *mut c_void $(, $argument: $kind)*) -> u32 {
            // SAFETY: the host's contract.
            contain(|| unsafe {
                let $policy = &mut *instance.cast::<P>();
                $body;
                STATUS_OK
            })
        }
    )*};
}

calls! {
    exchange_ended(policy, outcome: *const RawOutcome) {
        policy.exchange_ended(&RawOutcome::read(outcome).into())
    }
    controls(policy, answer: *mut RawControls) {
        RawControls::from(policy.controls()).write(answer)
    }
    activity_changed(policy, view: *const RawView) {
        policy.activity_changed(&RawView::read(view).station())
    }
    timer_expired(policy, now_ns: u64) {
        policy.timer_expired(now_ns)
    }
    run_ended(policy, now_ns: u64) {
        policy.run_ended(now_ns)
    }
    choose_destination(
        policy, view: *const RawView, waiting: *const *const RawDestination, count: u64,
        rng: *mut Rng, answer: *mut u64
    ) {
        let read = |index| RawDestination::read(*waiting.add(index)).into();
        let waiting: Vec<Destination> = (0..count as usize).map(read).collect();
        *answer = policy.choose_destination(&RawView::read(view).ap(), &waiting, &mut *rng) as u64
    }
    may_use(policy, on_link: u64, of_category: u64, destination: u64, answer: *mut u64) {
        *answer = policy.may_use(link(on_link), category(of_category), narrow(destination)).into()
    }
    metrics(policy, visit: VisitMetric, context: *mut c_void) {
        let mut metrics = Metrics::default();
        policy.metrics(&mut metrics);
        for metric in metrics.values() {
            let raw = RawMetric {
                size: RawMetric::SIZE,
                name: Text::new(&metric.name),
                value: metric.value,
                is_total: metric.is_total.into(),
            };
            visit(context, &raw);
        }
    }
}
