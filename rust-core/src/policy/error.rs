//! Why a policy could not be loaded or could not go on.

use std::path::PathBuf;

/// A fault of a policy, or of the way it was chosen.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolicyError {
    /// The name is neither a built-in's nor a file's.
    #[error("unknown policy `{name}`; {hint}")]
    Unknown {
        /// The name as given.
        name: String,
        /// The nearest name, and the choices.
        hint: String,
    },
    /// The file cannot serve as a policy.
    #[error("cannot load the policy `{}`: {reason}", path.display())]
    Library {
        /// The path as given.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// The policy refused its parameters, or could not be made.
    #[error("policy `{policy}`: {reason}")]
    Setup {
        /// The policy's name.
        policy: String,
        /// What is wrong.
        reason: String,
    },
    /// The policy panicked during a run.
    #[error("policy `{policy}` panicked at {} s of simulated time: {message}", seconds(*time_ns))]
    Panic {
        /// The policy's name.
        policy: String,
        /// Simulated time.
        time_ns: u64,
        /// The panic's message.
        message: String,
    },
    /// The policy asked for something that no device can do.
    #[error("policy `{policy}` chose an impossible action at {} s of simulated time: {reason}", seconds(*time_ns))]
    Impossible {
        /// The policy's name.
        policy: String,
        /// Simulated time.
        time_ns: u64,
        /// The action, and why it cannot be done.
        reason: String,
    },
    /// A policy in Python raised an exception during a run.
    #[error("policy `{policy}` raised an exception at {} s of simulated time:\n{traceback}", seconds(*time_ns))]
    Exception {
        /// The policy's name.
        policy: String,
        /// Simulated time.
        time_ns: u64,
        /// As Python prints it.
        traceback: String,
    },
}

impl PolicyError {
    /// Whether the choice of policy or parameters is at fault, rather than its conduct in a run.
    pub fn is_bad_input(&self) -> bool {
        !matches!(
            self,
            PolicyError::Panic { .. }
                | PolicyError::Impossible { .. }
                | PolicyError::Exception { .. }
        )
    }
}

fn seconds(time_ns: u64) -> String {
    format!("{}.{:09}", time_ns / 1_000_000_000, time_ns % 1_000_000_000)
}
