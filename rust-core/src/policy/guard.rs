//! The one door through which the engines call a policy.

use std::fmt;

use nstr_policy::{
    ApAction, ApView, Category, Controls, Decision, Destination, HoldAction, Link, Metrics,
    Outcome, Rng, StationAction, StationView,
};

use super::error::PolicyError;
use super::instance::{Fault, Instance};
use super::possible;

/// With no least step, a policy's timer could keep simulated time from advancing.
const SHORTEST_TIMER_NS: u64 = 1_000;

/// One device's policy with its random stream. It never panics, and every decision that it
/// returns can be carried out. After an error the run must stop.
pub struct GuardedPolicy {
    name: String,
    instance: Box<dyn Instance>,
    rng: Rng,
    sees_traffic: bool,
    /// The timer as the policy last gave it, and when that expires.
    timer: (Option<u64>, Option<u64>),
}

impl GuardedPolicy {
    pub(super) fn new(
        name: &str,
        instance: Box<dyn Instance>,
        sees_traffic: bool,
        seed: u64,
    ) -> GuardedPolicy {
        GuardedPolicy {
            name: name.to_owned(),
            instance,
            rng: Rng::new(seed),
            sees_traffic,
            timer: (None, None),
        }
    }

    /// See [`nstr_policy::Policy::station_access`].
    #[inline(always)]
    pub fn station_access(
        &mut self,
        view: &StationView,
    ) -> Result<Decision<StationAction>, PolicyError> {
        if !self.sees_traffic {
            return self.ask_station(view);
        }
        let mut view = *view;
        let [on_own, on_other] = self.may_use_links(view.now_ns, view.link, view.category, 0)?;
        if !on_own {
            return Ok(StationAction::Redraw.into());
        }
        view.other.has_data &= on_other;
        let mut decision = self.ask_station(&view)?;
        if decision.action == StationAction::SendBoth && !on_other {
            decision.action = StationAction::SendAlone;
        }
        Ok(decision)
    }

    #[inline(always)]
    fn ask_station(&mut self, view: &StationView) -> Result<Decision<StationAction>, PolicyError> {
        let answer = self.instance.station_access(view, &mut self.rng);
        self.vet(view.now_ns, answer, |decision| {
            possible::station_action(decision.action, view)?;
            possible::adjustments(decision, &view.own, &view.other)
        })
    }

    /// See [`nstr_policy::Policy::ap_access`].
    #[inline(always)]
    pub fn ap_access(&mut self, view: &ApView) -> Result<Decision<ApAction>, PolicyError> {
        if self.sees_traffic
            && !self.may_use_links(view.now_ns, view.link, view.category, view.destination.id)?[0]
        {
            return Ok(ApAction::Skip.into());
        }
        let answer = self.instance.ap_access(view, &mut self.rng);
        self.vet(view.now_ns, answer, |decision| {
            possible::ap_action(decision, view)?;
            possible::adjustments(decision, &view.own, &view.other)
        })
    }

    /// Whether the data may go on `link`, and on the other.
    fn may_use_links(
        &mut self,
        now_ns: u64,
        link: Link,
        category: Category,
        destination: u32,
    ) -> Result<[bool; 2], PolicyError> {
        let mut ask = |link| self.instance.may_use(link, category, destination);
        let answer = ask(link).and_then(|own| Ok([own, ask(link.other())?]));
        self.vet(now_ns, answer, |_| Ok(()))
    }

    /// See [`nstr_policy::Policy::hold_interrupted`].
    #[inline(always)]
    pub fn hold_interrupted(
        &mut self,
        view: &StationView,
    ) -> Result<Decision<HoldAction>, PolicyError> {
        let answer = self.instance.hold_interrupted(view, &mut self.rng);
        self.vet(view.now_ns, answer, |decision| {
            possible::adjustments(decision, &view.own, &view.other)
        })
    }

    /// See [`nstr_policy::Policy::exchange_ended`].
    pub fn exchange_ended(&mut self, outcome: &Outcome) -> Result<(), PolicyError> {
        let answer = self.instance.exchange_ended(outcome);
        answer.map_err(|fault| self.error(outcome.now_ns, fault))
    }

    /// Whether it may use more than counters and busy states. If not, an engine leaves queues, rates
    /// and the like out of its views and outcomes, and calls none of the methods below.
    #[doc(hidden)]
    #[inline]
    pub fn sees_traffic(&self) -> bool {
        self.sees_traffic
    }

    /// What is to be in force from `now_ns`. An engine asks at the start, and once it has carried out
    /// the answer to any other call. The timer, if there is one, lies in the future or is due now.
    #[doc(hidden)]
    pub fn controls(&mut self, now_ns: u64) -> Result<Controls, PolicyError> {
        let answer = self.instance.controls();
        let controls = self.vet(now_ns, answer, |_| Ok(()))?;
        if controls.timer_ns != self.timer.0 {
            let ahead = controls.timer_ns.filter(|&time_ns| time_ns > now_ns);
            self.timer = (
                controls.timer_ns,
                ahead.map(|time_ns| time_ns.max(now_ns + SHORTEST_TIMER_NS)),
            );
        }
        Ok(controls.timer_at(self.timer.1))
    }

    /// See [`nstr_policy::Policy::timer_expired`].
    #[doc(hidden)]
    pub fn timer_expired(&mut self, now_ns: u64) -> Result<(), PolicyError> {
        self.timer.1 = None;
        let answer = self.instance.timer_expired(now_ns);
        self.vet(now_ns, answer, |()| Ok(()))
    }

    /// See [`nstr_policy::Policy::activity_changed`].
    #[doc(hidden)]
    pub fn activity_changed(&mut self, view: &StationView) -> Result<(), PolicyError> {
        let answer = self.instance.activity_changed(view);
        self.vet(view.now_ns, answer, |()| Ok(()))
    }

    /// See [`nstr_policy::Policy::choose_destination`]. An engine asks only if several are waiting.
    #[doc(hidden)]
    pub fn choose_destination(
        &mut self,
        view: &ApView,
        waiting: &[Destination],
    ) -> Result<usize, PolicyError> {
        let answer = self
            .instance
            .choose_destination(view, waiting, &mut self.rng);
        self.vet(view.now_ns, answer, |&index| {
            possible::choice(index, waiting.len())
        })
    }

    /// See [`nstr_policy::Policy::metrics`].
    #[doc(hidden)]
    pub fn metrics(&mut self, now_ns: u64) -> Result<Metrics, PolicyError> {
        let mut metrics = Metrics::default();
        let answer = self.instance.metrics(&mut metrics);
        self.vet(now_ns, answer.map(|()| metrics), possible::metrics)
    }

    /// See [`nstr_policy::Policy::run_ended`].
    #[doc(hidden)]
    pub fn run_ended(&mut self, now_ns: u64) -> Result<(), PolicyError> {
        let answer = self.instance.run_ended(now_ns);
        self.vet(now_ns, answer, |()| Ok(()))
    }

    /// Goes on as `fresh`, which is the same policy with other parameters, on the same stream.
    #[doc(hidden)]
    pub fn retune(&mut self, fresh: GuardedPolicy, now_ns: u64) -> Result<(), PolicyError> {
        let earlier = std::mem::replace(&mut self.instance, fresh.instance);
        let answer = self.instance.take_over(earlier);
        self.vet(now_ns, answer, |()| Ok(()))
    }

    // Inlined, like its callers, because each copy of a freshly written decision stalls the CPU.
    #[inline(always)]
    fn vet<T>(
        &self,
        time_ns: u64,
        answer: Result<T, Fault>,
        check: impl FnOnce(&T) -> Result<(), String>,
    ) -> Result<T, PolicyError> {
        let decision = answer.map_err(|fault| self.error(time_ns, fault))?;
        check(&decision).map_err(|reason| self.error(time_ns, Fault::Invalid(reason)))?;
        Ok(decision)
    }

    #[cold]
    fn error(&self, time_ns: u64, fault: Fault) -> PolicyError {
        let policy = self.name.clone();
        match fault {
            Fault::Panic(message) => PolicyError::Panic {
                policy,
                time_ns,
                message,
            },
            Fault::Exception(traceback) => PolicyError::Exception {
                policy,
                time_ns,
                traceback,
            },
            Fault::Invalid(reason) => PolicyError::Impossible {
                policy,
                time_ns,
                reason,
            },
        }
    }
}

impl fmt::Debug for GuardedPolicy {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "GuardedPolicy({})", self.name)
    }
}
