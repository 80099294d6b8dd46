//! The report that any sweep leaves in its output folder.

use std::path::Path;

use anyhow::Result;

use super::document::{self, Document, Section};
use super::{Table, figure, layout, store};
use crate::results::Row;

/// A sweep over many keys could otherwise fill the folder with figures that nobody will read.
const MOST_FIGURES: usize = 48;
const FIRST_FIGURE: &str = "throughput.svg";

/// Fails if [`save_report`] would have to replace a file in `folder` that is not ours.
pub fn check_destination(folder: &Path) -> Result<()> {
    store::check(
        folder,
        document::FILE_NAMES.into_iter().chain([FIRST_FIGURE]),
    )
}

/// Writes `rows` into `folder` as data, tables, figures and an HTML report
/// that also show `detail` and `notes`.
pub fn save_report(
    folder: &Path,
    rows: &[Row],
    detail: Vec<Table>,
    notes: &[String],
) -> Result<()> {
    let figures = figure::figures(rows);
    let mut paragraphs = notes.to_vec();
    if figures.len() > MOST_FIGURES {
        paragraphs.push(format!(
            "This sweep needs {} figures, of which the first {MOST_FIGURES} are drawn. The tables are complete.",
            figures.len()
        ));
    }
    let names = (1..=MOST_FIGURES).map(|number| match number {
        1 => FIRST_FIGURE.to_owned(),
        _ => format!("throughput-{number}.svg"),
    });
    let section = Section {
        heading: "Throughput".to_owned(),
        paragraphs,
        figures: names.zip(figures).collect(),
        tables: layout::tables(rows),
    };
    let detail = (!detail.is_empty()).then(|| Section {
        heading: "In detail".to_owned(),
        tables: detail,
        ..Section::default()
    });
    let document = Document {
        title: "nstr report",
        rows,
        sections: [section].into_iter().chain(detail).collect(),
    };
    store::save(folder, &document.files())
}
