//! Tables, figures and reports.

mod canvas;
mod document;
mod escape;
mod estimate;
mod figure;
mod layout;
mod reproduce;
mod rows;
mod store;
mod sweep_report;
mod table;
mod timeline;

use std::io::{ErrorKind, Write};

use anyhow::Context;

pub use estimate::Estimate;
pub use reproduce::{ReproduceArgs, reproduce};
pub use rows::{FlowClass, Point, Row, Source, other_policy_keys, str_baseline};
pub use sweep_report::{check_destination, save_report};
pub use table::{Cell, Column, Format, Table};
pub use timeline::{TimelineArgs, timeline};

/// The tables of `rows` for `format`. People get the rows of one point side by side, with errors.
pub fn tables(rows: &[Row], format: Format) -> Vec<Table> {
    match format.is_data() {
        true => vec![rows::data_table(rows)],
        false => layout::tables(rows),
    }
}

/// Those tables in `format`.
pub fn render(rows: &[Row], format: Format) -> String {
    Table::render_all(&tables(rows, format), format)
}

/// Writes `text` to standard output. A reader that has seen enough and left is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    let mut output = std::io::stdout().lock();
    match output.write_all(text.as_bytes()).and(output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}
