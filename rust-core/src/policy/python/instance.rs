//! One device's policy, as an object in Python.

use std::any::Any;

use nstr_policy::{
    ApAction, ApView, Category, Controls, Destination, HoldAction, Link, Metrics, Outcome, Rng,
    StationAction, StationView,
};

use super::convert::{FromPython, ToPython};
use super::object::{Kept, Object, Python};
use crate::policy::instance::{Answer, Fault, Instance};
use crate::policy::watchdog::Watched;

struct Method {
    name: &'static str,
    /// None if the class leaves it at its default.
    bound: Option<Kept>,
}

macro_rules! methods {
    ($($name:ident)*) => {
        struct Methods {
            $($name: Method,)*
        }

        impl Methods {
            fn of(policy: &Object) -> Result<Methods, String> {
                let find = |name: &'static str| {
                    let bound = policy.py.host(c"method", [policy, &name])?;
                    let bound = (!bound.is_none()).then(|| bound.keep());
                    Ok::<_, String>(Method { name, bound })
                };
                Ok(Methods { $($name: find(stringify!($name))?,)* })
            }
        }
    };
}

methods! {
    station_access ap_access hold_interrupted exchange_ended activity_changed timer_expired
    run_ended choose_destination may_use controls metrics take_over
}

pub(super) struct InPython {
    object: Kept,
    methods: Methods,
    /// The device's random stream, which moves to Python when it is first handed over.
    rng: Option<Kept>,
    watched: Option<Watched>,
}

impl InPython {
    pub fn new(policy: Object, watched: Option<Watched>) -> Result<InPython, String> {
        Ok(InPython {
            methods: Methods::of(&policy)?,
            object: policy.keep(),
            rng: None,
            watched,
        })
    }

    /// What `method` answers, or none if it is the default. The time is for the watchdog.
    #[inline]
    fn call<T: FromPython, const N: usize>(
        &self,
        method: &Method,
        now_ns: u64,
        arguments: [&dyn ToPython; N],
    ) -> Result<Option<T>, Fault> {
        let Some(bound) = &method.bound else {
            return Ok(None);
        };
        let call = || {
            Python::with(|py| {
                let answer = bound.bind(py).call(arguments)?;
                let refuse = |reason| Fault::Invalid(format!("from `{}`, {reason}", method.name));
                answer.extract().map(Some).map_err(refuse)
            })
        };
        match &self.watched {
            Some(watched) => watched.during(now_ns, call),
            None => call(),
        }
    }

    #[inline]
    fn hand_over(&mut self, rng: &Rng) -> Result<(), String> {
        if self.rng.is_none() {
            // SAFETY: the ABI fixes the stream as one `u64` of state.
            let state = unsafe { std::mem::transmute::<Rng, u64>(rng.clone()) };
            self.rng = Some(Python::with(|py| {
                py.host(c"Rng", [&state]).map(Object::keep)
            })?);
        }
        Ok(())
    }

    fn tell(&self, method: &Method, now_ns: u64, news: &dyn ToPython) -> Result<(), Fault> {
        self.call::<(), 1>(method, now_ns, [news]).map(drop)
    }
}

/// Any error of the interpreter's is an exception.
impl From<String> for Fault {
    fn from(traceback: String) -> Fault {
        Fault::Exception(traceback)
    }
}

impl Instance for InPython {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Answer<StationAction> {
        self.hand_over(rng)?;
        let answer = self.call(&self.methods.station_access, view.now_ns, [view, &self.rng])?;
        answer.ok_or_else(|| Fault::Invalid("it has no method `station_access`".to_owned()))
    }

    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Answer<ApAction> {
        self.hand_over(rng)?;
        let answer = self.call(&self.methods.ap_access, view.now_ns, [view, &self.rng])?;
        Ok(answer.unwrap_or_else(|| view.cautious_action().into()))
    }

    fn hold_interrupted(&mut self, view: &StationView, rng: &mut Rng) -> Answer<HoldAction> {
        self.hand_over(rng)?;
        let answer = self.call(
            &self.methods.hold_interrupted,
            view.now_ns,
            [view, &self.rng],
        )?;
        Ok(answer.unwrap_or(HoldAction::Redraw.into()))
    }

    fn exchange_ended(&mut self, outcome: &Outcome) -> Result<(), Fault> {
        self.tell(&self.methods.exchange_ended, outcome.now_ns, outcome)
    }

    fn activity_changed(&mut self, view: &StationView) -> Result<(), Fault> {
        self.tell(&self.methods.activity_changed, view.now_ns, view)
    }

    fn timer_expired(&mut self, now_ns: u64) -> Result<(), Fault> {
        self.tell(&self.methods.timer_expired, now_ns, &now_ns)
    }

    fn run_ended(&mut self, now_ns: u64) -> Result<(), Fault> {
        self.tell(&self.methods.run_ended, now_ns, &now_ns)
    }

    fn choose_destination(
        &mut self,
        view: &ApView,
        waiting: &[Destination],
        rng: &mut Rng,
    ) -> Result<usize, Fault> {
        self.hand_over(rng)?;
        let method = &self.methods.choose_destination;
        let index: Option<u32> = self.call(method, view.now_ns, [view, &waiting, &self.rng])?;
        Ok(index.unwrap_or(0) as usize)
    }

    fn may_use(&mut self, link: Link, category: Category, destination: u32) -> Result<bool, Fault> {
        let answer = self.call(&self.methods.may_use, 0, [&link, &category, &destination])?;
        Ok(answer.unwrap_or(true))
    }

    fn controls(&mut self) -> Result<Controls, Fault> {
        Ok((self.call(&self.methods.controls, 0, [])?).unwrap_or_default())
    }

    fn metrics(&mut self, metrics: &mut Metrics) -> Result<(), Fault> {
        *metrics = (self.call(&self.methods.metrics, 0, [])?).unwrap_or_default();
        Ok(())
    }

    fn take_over(&mut self, earlier: Box<dyn Any>) -> Result<(), Fault> {
        earlier.downcast::<Self>().map_or(Ok(()), |mut earlier| {
            self.rng = earlier.rng.take();
            self.tell(&self.methods.take_over, 0, &earlier.object)
        })
    }
}
