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

/// `rows` in `format`. Rows of one point are set side by side, with their errors.
pub fn render(rows: &[Row], format: Format) -> String {
    if format.is_data() {
        return rows::data_table(rows).render(format);
    }
    let tables = layout::tables(rows);
    let texts: Vec<String> = tables.iter().map(|table| table.render(format)).collect();
    texts.join("\n")
}

/// Writes `text` to standard output. A reader that has seen enough and left is no error.
pub fn print(text: &str) -> anyhow::Result<()> {
    let mut output = std::io::stdout().lock();
    match output.write_all(text.as_bytes()).and(output.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to standard output"),
    }
}
