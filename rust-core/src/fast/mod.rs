//! An event-driven MAC simulator that runs the same policies as ns-3, under the same rules.
//!
//! ```
//! use nstr_core::{fast, scenario::Scenario};
//!
//! let throughput = fast::throughput(&Scenario::default(), 1)?;
//! assert!(throughput.sld_ul_mbps > throughput.mld_ul_mbps);
//! # Ok::<(), fast::FastError>(())
//! ```

mod engine;
mod error;
mod rules;
mod run;
mod setup;
mod state;
mod support;
#[cfg(test)]
mod tests;
mod totals;

pub use error::FastError;
#[doc(hidden)]
pub use run::Run;
pub use support::{check_network, check_supported};
pub use totals::{Throughput, Totals};

use crate::network::Network;
use crate::scenario::Scenario;
use crate::trace::{TraceSink, Window};

/// Runs `scenario`, reports its measured window to `sink`, and returns that window.
///
/// The same scenario and seed always give the same records.
pub fn simulate(
    scenario: &Scenario,
    seed: u64,
    sink: &mut dyn TraceSink,
) -> Result<Window, FastError> {
    simulate_network(&check_network(&scenario.clone().into())?, seed, sink)
}

/// The same for a network from [`check_network`]. The window follows its warm-up at once.
#[doc(hidden)]
pub fn simulate_network(
    network: &Network,
    seed: u64,
    sink: &mut dyn TraceSink,
) -> Result<Window, FastError> {
    Run::start(network, None, seed, sink)?.finish()
}

/// Runs `scenario` without a trace.
pub fn throughput(scenario: &Scenario, seed: u64) -> Result<Throughput, FastError> {
    let mut totals = Totals::default();
    simulate(scenario, seed, &mut totals)?;
    Ok(totals.throughput(scenario))
}
