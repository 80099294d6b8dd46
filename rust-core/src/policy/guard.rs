//! The one door through which the engines call a policy.

use std::fmt;

use nstr_policy::{
    ApAction, ApView, Decision, HoldAction, Outcome, Rng, StationAction, StationView,
};

use super::error::PolicyError;
use super::instance::{Fault, Instance};
use super::possible;

/// One device's policy with its random stream. It never panics, and every decision that it
/// returns can be carried out. After an error the run must stop.
pub struct GuardedPolicy {
    name: String,
    instance: Box<dyn Instance>,
    rng: Rng,
}

impl GuardedPolicy {
    pub(super) fn new(name: &str, instance: Box<dyn Instance>, seed: u64) -> GuardedPolicy {
        GuardedPolicy {
            name: name.to_owned(),
            instance,
            rng: Rng::new(seed),
        }
    }

    /// See [`nstr_policy::Policy::station_access`].
    #[inline(always)]
    pub fn station_access(
        &mut self,
        view: &StationView,
    ) -> Result<Decision<StationAction>, PolicyError> {
        let answer = self.instance.station_access(view, &mut self.rng);
        self.vet(view.now_ns, answer, |decision| {
            possible::station_action(decision.action, view)?;
            possible::adjustments(decision, &view.own, &view.other)
        })
    }

    /// See [`nstr_policy::Policy::ap_access`].
    #[inline(always)]
    pub fn ap_access(&mut self, view: &ApView) -> Result<Decision<ApAction>, PolicyError> {
        let answer = self.instance.ap_access(view, &mut self.rng);
        self.vet(view.now_ns, answer, |decision| {
            possible::ap_action(decision.action, view)?;
            possible::adjustments(decision, &view.own, &view.other)
        })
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
