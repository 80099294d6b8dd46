//! Built-in policies, outside libraries, and the guard that both engines call them through.

mod built_in;
mod error;
mod factory;
mod guard;
mod instance;
mod library;
mod loaded;
mod lookup;
mod possible;
#[doc(hidden)]
pub mod python;
mod spec;
mod suggestion;
mod watchdog;

pub use built_in::{DEFAULT_POLICY, built_ins};
pub use error::PolicyError;
pub use factory::PolicyInfo;
pub use guard::GuardedPolicy;
pub use loaded::LoadedPolicy;
pub use lookup::load;
pub use nstr_policy::ParamInfo;
#[doc(hidden)]
pub use possible::is_possible;
pub use spec::{is_built_in, parse_spec};

#[cfg(test)]
mod tests;
