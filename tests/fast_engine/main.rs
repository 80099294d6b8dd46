//! The fast engine through the real command, and against real ns-3.

mod agreement;
mod figures;
mod networks;
mod pooled;
mod runs;
#[path = "../support/mod.rs"]
mod support;
