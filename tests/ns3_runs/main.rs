//! The ns-3 scenario and its trace, through the real command.

mod captures;
mod channel;
mod features;
mod fidelity;
mod networks;
mod run;
mod stock;
mod streams;
#[path = "../support/mod.rs"]
mod support;
