//! The ns-3 scenario and its trace, through the real command.

mod captures;
mod features;
mod fidelity;
mod run;
#[path = "../support/mod.rs"]
mod support;
