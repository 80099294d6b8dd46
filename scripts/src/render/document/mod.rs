//! A whole report: sections of text, tables and figures, and the files that they become.

mod html;
mod provenance;

use super::figure::{Figure, Page, Width};
use super::{Format, Table, data_table, escape, group_table};
use crate::results::Row;

/// The files that every report writes, besides its figures.
pub(super) const FILE_NAMES: [&str; 7] = [
    "rows.csv",
    "rows.json",
    "tables.md",
    "tables.tex",
    "report.html",
    "groups.csv",
    "groups.json",
];

/// What stands under one heading.
#[derive(Default)]
pub(super) struct Section {
    pub heading: String,
    pub paragraphs: Vec<String>,
    /// Each with the name of its file.
    pub figures: Vec<(String, Figure)>,
    pub tables: Vec<Table>,
    /// Those of its figures, which the page folds away.
    pub numbers: Option<Table>,
    /// Whether it is all about its figures, and so is left out where those are.
    pub is_only_for_page: bool,
}

impl Section {
    pub fn of_figures(heading: &str) -> Section {
        Section {
            is_only_for_page: true,
            ..Section::headed(heading)
        }
    }

    pub fn headed(heading: &str) -> Section {
        Section {
            heading: heading.to_owned(),
            ..Section::default()
        }
    }
}

/// A figure as its file has it: several panels go across the page.
fn picture(figure: &Figure) -> String {
    match figure.panels.len() {
        1 => figure.to_svg(&Page::default()),
        _ => figure.to_svg(&Page::of_width(Width::Page)),
    }
}

/// Sections, and the rows that they were made from.
pub(super) struct Document<'a> {
    pub title: &'a str,
    pub rows: &'a [Row],
    pub sections: Vec<Section>,
}

impl Document<'_> {
    /// The text and the tables in `format`; for JSON and CSV, the rows.
    pub fn render(&self, format: Format) -> String {
        if format.is_data() {
            return data_table(self.rows).render(format);
        }
        let mut blocks = Vec::new();
        for section in self.sections.iter().filter(|it| !it.is_only_for_page) {
            let heading = &section.heading;
            blocks.push(match format {
                Format::Markdown => format!("## {}\n", escape::markdown(heading)),
                Format::Latex => format!("% {}\n", escape::printable(heading)),
                _ => format!("{heading}\n{}\n", "═".repeat(heading.chars().count())),
            });
            blocks.extend(section.paragraphs.iter().map(|paragraph| match format {
                Format::Markdown => escape::markdown(paragraph) + "\n",
                Format::Latex => format!("% {}\n", escape::printable(paragraph)),
                _ => escape::terminal_paragraph(paragraph),
            }));
            blocks.extend(section.tables.iter().map(|table| table.render(format)));
        }
        blocks.join("\n")
    }

    /// The name and the contents of each file.
    pub fn files(&self) -> Vec<(String, String)> {
        let formats = [Format::Csv, Format::Json, Format::Markdown, Format::Latex];
        let contents = formats.map(|format| self.render(format));
        let groups = group_table(self.rows);
        let groups = [Format::Csv, Format::Json].map(|format| groups.render(format));
        let contents = contents.into_iter().chain([html::page(self)]).chain(groups);
        let texts = FILE_NAMES.map(str::to_owned).into_iter().zip(contents);
        let figures = self.sections.iter().flat_map(|section| &section.figures);
        let pictures = figures.map(|(name, figure)| (name.clone(), picture(figure)));
        texts.chain(pictures).collect()
    }
}
