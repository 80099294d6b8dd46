//! Results as tables, figures, timelines and pages.

pub(crate) mod analysis;
mod canvas;
mod cells;
pub(crate) mod chart;
pub(crate) mod check;
mod data_table;
mod document;
mod drawing;
mod escape;
pub(crate) mod figure;
mod font;
mod layout;
pub(crate) mod naming;
mod reproduce;
mod store;
mod sweep_report;
mod table;
pub(crate) mod timeline;
mod titles;
mod view;

use self::data_table::{data_table, group_table};
use crate::results::Row;

pub(crate) use layout::wording::violations_warning;
pub(crate) use reproduce::Reproduction;
pub(crate) use store::save_figure;
pub(crate) use sweep_report::save_report_of_runs;
pub use sweep_report::{check_destination, save_report};
pub use table::{Cell, Column, Format, Table};
pub(crate) use view::View;

/// The tables of `rows` for `format`. People get the rows of one point side by side, with errors.
pub fn tables(rows: &[Row], format: Format) -> Vec<Table> {
    match format.is_data() {
        true => vec![data_table(rows)],
        false => layout::tables(rows),
    }
}

/// Those tables in `format`.
pub fn render(rows: &[Row], format: Format) -> String {
    Table::render_all(&tables(rows, format), format)
}
