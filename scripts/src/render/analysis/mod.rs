//! The tables that show an analysis.

mod ascii;
mod audit;
mod breakdown;
mod key_columns;
mod measures;
mod partial_means;

pub(crate) use ascii::ascii_table;
pub(crate) use audit::{audit_summary, audit_table, findings_table};
pub use breakdown::breakdown_tables;
pub(crate) use breakdown::{Detail, breakdown};
