//! Rows, intervals, baselines and errors, with no formatting.

pub(crate) mod breakdown;
mod estimate;
mod flow;
mod grid;
mod labels;
mod point;
#[allow(dead_code)]
mod pooled;
mod predicted;
pub(crate) mod published;
mod reproduction;
mod row;
mod simulated;
mod source;

pub use breakdown::Breakdown;
pub use estimate::Estimate;
pub(crate) use estimate::WIDE_INTERVAL;
pub use flow::FlowClass;
pub(crate) use grid::{Grid, Site};
pub(crate) use labels::{Labelled, label};
pub use point::{Point, other_policy_keys};
#[allow(unused_imports)]
pub(crate) use pooled::pooled_delays;
pub(crate) use predicted::{CHANCES, chance_key};
pub(crate) use reproduction::rows_beside_published;
pub use row::Row;
pub use source::Source;
