//! A run that its caller can stop and take part in.

use super::engine::Engine;
use super::error::FastError;
use super::{setup, support};
use crate::network::Network;
use crate::policy::{GuardedPolicy, LoadedPolicy};
use crate::trace::{TraceSink, Window};

/// A run under way. Its policies are numbered as in [`Network::policies`].
pub struct Run<'a>(Engine<'a>);

impl<'a> Run<'a> {
    /// A run at time 0, in which `stand_in` replaces the policy of that number.
    pub fn start(
        network: &'a Network,
        stand_in: Option<(usize, LoadedPolicy)>,
        seed: u64,
        sink: &'a mut dyn TraceSink,
    ) -> Result<Run<'a>, FastError> {
        support::check_lowered(network)?;
        let mut policies = setup::load_policies(network)?;
        if let Some((number, policy)) = stand_in {
            policies[number] = policy;
        }
        let mut engine = Engine::new(network, &policies, seed, sink)?;
        engine.switch_on();
        Ok(Run(engine))
    }

    /// Goes on to `time_ns`, which lies between now and the end of the window.
    pub fn advance(&mut self, time_ns: u64) -> Result<(), FastError> {
        self.0.run_until(time_ns).map_err(|failure| *failure.0)
    }

    /// One device's policy.
    pub fn policy(&mut self, number: usize) -> &mut GuardedPolicy {
        &mut self.0.policies[number]
    }

    /// Goes on to the end of the window.
    pub fn finish(self) -> Result<Window, FastError> {
        self.0.run()
    }
}
