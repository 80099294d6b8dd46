//! Scaffolds, builds and finds policies.

mod compile;
mod resolve;
mod scaffold;

pub(crate) use resolve::resolve_and_load;
pub use resolve::{parameters, resolve};
pub(crate) use scaffold::scaffold;
