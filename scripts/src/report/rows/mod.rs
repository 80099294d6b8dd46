//! Results: one row for each scenario point and source.

mod columns;
mod flow;
mod grid;
mod point;
mod predicted;
mod row;
mod simulated;
mod source;

pub(super) use columns::data_table;
pub use flow::FlowClass;
pub(super) use grid::{Grid, Site};
pub use point::{Point, other_policy_keys, str_baseline};
pub(super) use predicted::{CHANCES, chance_key};
pub use row::Row;
pub use source::Source;
