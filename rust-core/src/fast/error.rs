//! Why a run can fail.

use crate::policy::PolicyError;
use crate::scenario::ScenarioError;
use crate::traffic::TrafficError;

/// Why the fast engine did not run a scenario to its end.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FastError {
    /// No engine can run the scenario.
    #[error(transparent)]
    Invalid(#[from] ScenarioError),
    /// The scenario needs ns-3.
    #[error("the fast engine does not model {what}; change `{setting}` or use the ns3 engine")]
    Unsupported {
        /// The key, as a scenario file spells it.
        setting: &'static str,
        /// What it asks for.
        what: &'static str,
    },
    /// One of the network's groups or flows needs ns-3.
    #[doc(hidden)]
    #[error("the fast engine does not model {what}; change `{key}` or use the ns3 engine")]
    UnsupportedEntry {
        /// Such as `stations.laptop.flows.download.traffic`.
        key: String,
        /// What it asks for.
        what: &'static str,
    },
    /// A trace of traffic could not be replayed.
    #[doc(hidden)]
    #[error(transparent)]
    Traffic(#[from] TrafficError),
    /// A policy could not be loaded, panicked or chose an impossible action.
    #[error(transparent)]
    Policy(#[from] PolicyError),
    /// A policy kept simulated time from advancing.
    #[error(
        "policy `{policy}` is in a loop at {:.9} s of simulated time: it keeps answering HoldFor \
         with a tiny fraction of a slot",
        *time_ns as f64 / 1e9
    )]
    Loop {
        /// The policy's name.
        policy: String,
        /// Simulated time.
        time_ns: u64,
    },
}

impl FastError {
    /// Whether the scenario is at fault, rather than a policy's conduct in the run.
    pub fn is_bad_input(&self) -> bool {
        match self {
            FastError::Invalid(_)
            | FastError::Unsupported { .. }
            | FastError::UnsupportedEntry { .. }
            | FastError::Traffic(_) => true,
            FastError::Policy(error) => error.is_bad_input(),
            FastError::Loop { .. } => false,
        }
    }
}
