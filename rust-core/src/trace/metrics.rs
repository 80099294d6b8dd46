//! The values that policies tell of themselves: `metrics.csv`.

use super::format::Table;

/// The simulated time between two samples. The first is at the window's start, the last at its end.
pub const PERIOD_NS: u64 = 10_000_000;

/// One line per device, value and sample. A run whose policies tell nothing does not have it.
pub const METRICS: Table = Table {
    file: "metrics.csv",
    columns: &["time_ns", "device", "name", "kind", "value"],
};

/// The words of the column `kind`, by whether the value is a running total.
pub const KINDS: [&str; 2] = ["level", "total"];
