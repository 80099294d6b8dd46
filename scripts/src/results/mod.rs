//! Rows, intervals, baselines and errors, with no formatting.

pub(crate) mod breakdown;
mod caveats;
mod comparison;
mod estimate;
mod flow;
mod grid;
mod labels;
mod point;
mod pooled;
mod predicted;
pub(crate) mod published;
mod reproduction;
mod row;
mod simulated;
mod source;
mod subject;
mod verdict;

pub use breakdown::Breakdown;
pub(crate) use caveats::caveat_warnings;
pub(crate) use comparison::{Standing, choose_versus, standings};
pub use estimate::Estimate;
pub(crate) use estimate::WIDE_INTERVAL;
pub use flow::FlowClass;
pub(crate) use grid::{Grid, Site};
pub(crate) use labels::{Labelled, label};
pub use point::{Point, other_policy_keys};
pub(crate) use pooled::pooled_delays;
pub(crate) use predicted::{CHANCES, chance_key};
pub(crate) use reproduction::rows_beside_published;
pub use row::Row;
pub(crate) use simulated::DEVICE_CLASSES;
pub use source::Source;
pub(crate) use subject::Subject;
pub(crate) use verdict::{STATED_WITHIN, Verdict};
