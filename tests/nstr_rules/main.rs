//! The NSTR rules in whole ns-3 runs. `ns3-module/test` scripts them one at a time.

mod alignment;
mod cheats;
mod multi_user;
mod random_scenarios;
mod runs;
#[path = "../support/mod.rs"]
mod support;
mod unruly_policies;
