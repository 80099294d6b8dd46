//! What the fast engine refuses, and why a run can fail.

use crate::policy::PolicyError;
use crate::scenario::{AccessCategory, Phy, Scenario, ScenarioError};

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
            FastError::Invalid(_) | FastError::Unsupported { .. } => true,
            FastError::Policy(error) => error.is_bad_input(),
            FastError::Loop { .. } => false,
        }
    }
}

/// Fails with the first setting that is impossible, or that only ns-3 models.
pub fn check_supported(scenario: &Scenario) -> Result<(), FastError> {
    let gaps = [
        (scenario.emlsr_mld > 0, "emlsr_mld", "EMLSR stations"),
        (
            scenario.txop_limit_us > 0,
            "txop_limit",
            "a TXOP limit above zero",
        ),
        (
            scenario
                .access_categories
                .iter()
                .any(|&category| category != AccessCategory::Be),
            "access_category",
            "access categories other than best effort",
        ),
        (
            scenario.block_ack_request,
            "block_ack_request",
            "BlockAckReq frames",
        ),
        (scenario.phy != Phy::Yans, "phy", "the Spectrum PHY"),
        (
            !scenario.has_ideal_channel(),
            "radius",
            "path loss, which matters beyond a radius of 5 m",
        ),
    ];
    scenario.validate()?;
    match gaps.into_iter().find(|&(applies, ..)| applies) {
        Some((_, setting, what)) => Err(FastError::Unsupported { setting, what }),
        None => Ok(()),
    }
}
