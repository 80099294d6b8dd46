//! Views and answers, between Rust and the classes of `nstr.policy`.

use std::sync::OnceLock;

use nstr_policy::{
    Activity, Adjustment, ApAction, ApView, Category, Controls, Decision, Destination, Heard,
    HoldAction, Link, LinkView, Metrics, Outcome, Queue, StationAction, StationView, view,
};

use super::convert::{FromPython, ToPython};
use super::object::{Kept, Object, Python, cached};

/// The named tuple `$name`, which is checked once to have these fields in this order.
macro_rules! class {
    ($py:expr, $name:ident { $($field:ident)* }) => {{
        static CLASS: OnceLock<Kept> = OnceLock::new();
        let (name, fields) = (stringify!($name), stringify!($($field)*));
        cached(&CLASS, || Ok($py.host(c"record_class", [&name, &fields])?.keep()))?
    }};
}

/// The members of the enum `$name`, in order.
macro_rules! members {
    ($py:expr, $name:ident) => {{
        static MEMBERS: OnceLock<Vec<Kept>> = OnceLock::new();
        cached(&MEMBERS, || {
            let members = $py.host(c"members", [&stringify!($name)])?.items()?;
            Ok(members.into_iter().map(Object::keep).collect())
        })?
    }};
}

macro_rules! records {
    ($($name:ident { $($field:ident)* })*) => {$(
        impl ToPython for $name {
            fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
                let class = class!(py, $name { $($field)* });
                let mut tuple = py.tuple(Some(class), [$(stringify!($field)),*].len())?;
                $(tuple.push(&self.$field)?;)*
                Ok(tuple.finish())
            }
        }

        impl FromPython for $name {
            fn from_python(object: &Object) -> Result<$name, String> {
                if !object.is_instance(class!(object.py, $name { $($field)* })) {
                    return Err(object.is_not(stringify!($name)));
                }
                let [$($field),*] = object.unpack()?;
                Ok(view!($name { $($field: field(&$field, stringify!($field))?),* }))
            }
        }
    )*};
}

records! {
    Queue { packets bytes oldest_age_ns }
    Heard { own_bss uplink }
    LinkView {
        activity undecodable idle_ns remaining_ns counter window min_window holding has_data
        sync_lost barred slot_ns pifs_ns noise rate_bps airtime_ns busy_ppm heard suspended
        secondary
    }
    StationView { now_ns link own other device category queues third follows_up }
    Destination { id nstr on_other_link queue }
    ApView { now_ns link own other destination skipped device category queues third }
    Outcome {
        now_ns link success paired category destination delivered lost airtime_ns delay_ns
        ap_busy_on_other_link
    }
    Adjustment { add_slots window min_window }
    Controls { suspended timer_ns watches_links }
}

/// An enum whose variants without fields are the members of a Python enum.
trait Members: Copy + 'static {
    const NAME: &'static str;
    const ALL: &'static [Self];

    fn members(py: Python) -> Result<&'static [Kept], String>;

    #[inline]
    fn find(object: &Object) -> Result<Option<Self>, String> {
        let mut pairs = Self::members(object.py)?.iter().zip(Self::ALL);
        Ok(pairs.find_map(|(member, value)| object.is(member).then_some(*value)))
    }
}

macro_rules! enums {
    ($($name:ident { $($variant:ident)* })*) => {$(
        impl Members for $name {
            const NAME: &'static str = stringify!($name);
            const ALL: &'static [$name] = &[$($name::$variant),*];

            #[inline]
            fn members(py: Python) -> Result<&'static [Kept], String> {
                Ok(members!(py, $name))
            }
        }
    )*};
}

enums! {
    Link { First Second }
    Category { BestEffort Background Video Voice }
    Activity { Idle Unidentified Overheard Incoming Sending Awaiting Deaf }
    StationAction { Hold SendAlone SendBoth Redraw }
    HoldAction { Redraw KeepCounter }
    ApAction { Send SendAligned Redraw Skip }
}

fn member<E: Members>(object: &Object) -> Result<E, String> {
    E::find(object)?.ok_or_else(|| object.is_not(E::NAME))
}

macro_rules! plain_enums {
    ($($name:ident)*) => {$(
        impl ToPython for $name {
            #[inline]
            fn to_python<'py>(&self, py: Python<'py>) -> Result<Object<'py>, String> {
                $name::members(py)?.get(*self as usize).to_python(py)
            }
        }

        impl FromPython for $name {
            fn from_python(object: &Object) -> Result<$name, String> {
                member(object)
            }
        }
    )*};
}

plain_enums!(Link Category Activity HoldAction ApAction);

impl FromPython for StationAction {
    fn from_python(object: &Object) -> Result<StationAction, String> {
        if !object.is_instance(class!(object.py, HoldFor { duration_ns })) {
            return member(object);
        }
        let [duration_ns] = object.unpack()?;
        let duration_ns = field(&duration_ns, "duration_ns")?;
        Ok(StationAction::HoldFor { duration_ns })
    }
}

#[allow(private_bounds)]
impl<A: Members + FromPython> FromPython for Decision<A> {
    #[inline]
    fn from_python(object: &Object) -> Result<Decision<A>, String> {
        if let Some(action) = A::find(object)? {
            return Ok(action.into());
        }
        let class = class!(object.py, Decision { action own other max_ppdu_ns rts follow_up });
        if !object.is_instance(class) {
            return Ok(object.extract::<A>()?.into());
        }
        let [action, own, other, max_ppdu_ns, rts, follow_up] = object.unpack()?;
        Ok(view!(Decision<A> {
            own: field(&own, "own")?,
            other: field(&other, "other")?,
            max_ppdu_ns: field(&max_ppdu_ns, "max_ppdu_ns")?,
            rts: field(&rts, "rts")?,
            follow_up: field(&follow_up, "follow_up")?,
            ..action.extract::<A>()?.into()
        }))
    }
}

impl FromPython for Metrics {
    fn from_python(object: &Object) -> Result<Metrics, String> {
        let mut metrics = Metrics::default();
        for metric in object.items()? {
            let [name, value, is_total] = metric.unpack()?;
            let name: String = name.extract()?;
            match is_total.extract()? {
                true => metrics.total(&name, field(&value, &name)?),
                false => metrics.level(&name, field(&value, &name)?),
            }
        }
        Ok(metrics)
    }
}

pub(super) fn field<T: FromPython>(object: &Object, name: &str) -> Result<T, String> {
    (object.extract()).map_err(|reason| format!("`{name}`: {reason}"))
}
