//! Scenario files and flags, and the sweep that they describe.

mod draft;
mod file;
mod flags;
mod names;
mod policies;
#[cfg(test)]
mod properties;
mod run_options;
mod series;
mod settings;
mod sweep;
mod traces;
mod unused;

pub use crate::released::input::*;
pub(crate) use flags::{with_all_flags, with_flag_normalized};
pub(crate) use settings::Settings;
pub(crate) use sweep::SweepPoint;

/// The most points in one sweep.
const MAX_POINTS: usize = 10_000;
