//! The tables that show an analysis.

mod ascii;
mod audit;
mod breakdown;
mod labels;
mod measures;

pub(super) use ascii::ascii_table;
pub(super) use audit::{audit_table, findings_table};
pub(super) use breakdown::breakdown;
pub use breakdown::{Breakdown, breakdown_tables};
pub(super) use labels::{Labelled, label};

use crate::report::{self, Format};

/// The rows that the sweep printed. People also get a summary of the audit.
pub(super) fn overview(points: &[Labelled], format: Format) -> String {
    let rows = report::render(
        &points.iter().map(Labelled::row).collect::<Vec<_>>(),
        format,
    );
    match format.is_data() {
        true => rows,
        false => rows + "\n" + &audit::summary(points, format),
    }
}
