//! The `nstr` command: scenarios in, runs and traces through, tables and figures out.
//!
//! Each folder uses only those below it in the order of `docs/architecture.md`.

pub mod analysis;
pub mod commands;
pub mod error;
pub mod input;
mod keys;
mod released;
mod render;
mod results;
pub mod runs;
mod toolchain;
pub mod trace;

pub use released::{policy_tools, report};
