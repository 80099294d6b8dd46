//! The tables that show an analysis.

mod ascii;
mod audit;
mod breakdown;
mod key_columns;
mod measures;
mod partial_means;

pub(crate) use ascii::ascii_table;
pub(crate) use audit::{audit_table, findings_table};
pub use breakdown::breakdown_tables;
pub(crate) use breakdown::{Detail, breakdown};

use super::{Format, render};
use crate::results::Labelled;

/// The rows that the sweep printed. People also get a summary of the audit.
pub(crate) fn overview(points: &[Labelled], format: Format) -> String {
    let rows = render(
        &points.iter().map(Labelled::row).collect::<Vec<_>>(),
        format,
    );
    match format.is_data() {
        true => rows,
        false => rows + "\n" + &audit::summary(points, format),
    }
}
