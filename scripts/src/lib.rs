//! The `nstr` command: scenarios in, runs and traces through, tables and figures out.

pub mod analysis;
pub mod commands;
pub mod error;
pub mod input;
pub mod policy_tools;
pub mod report;
pub mod runs;
pub mod trace;
