//! Built-in policies, outside libraries, and the guard that both engines call them through.

mod built_in;
mod error;
mod guard;
mod instance;
mod library;
mod loaded;
mod possible;
mod spec;

pub use built_in::built_ins;
pub use error::PolicyError;
pub use guard::GuardedPolicy;
pub use loaded::{LoadedPolicy, PolicyInfo, load};
pub use nstr_policy::ParamInfo;
pub use spec::{DEFAULT_POLICY, is_built_in, parse_spec};

#[cfg(test)]
mod tests;
