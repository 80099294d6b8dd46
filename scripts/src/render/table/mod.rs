//! A table of any figures, and the formats in which it can be printed.

mod cell;
mod choice;
mod data;
pub(super) mod digits;
mod html;
mod latex;
mod latex_fit;
mod lines;
mod markdown;
mod terminal;
mod typeset;

pub use cell::Cell;
pub(super) use choice::{ENDS, INTERVAL};

/// How results are printed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Aligned columns for a terminal
    #[default]
    Table,
    /// An array of flat objects, at full precision
    Json,
    /// The same columns as JSON
    Csv,
    /// A GitHub-style table
    Markdown,
    /// A table that needs only the booktabs package
    Latex,
}

impl Format {
    /// Whether the format is for programs, and so has keys and every digit but no notes.
    pub fn is_data(self) -> bool {
        matches!(self, Format::Json | Format::Csv)
    }
}

/// The name of a column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    key: String,
    title: String,
    subtitle: String,
    /// Whether its figures have intervals, even if none of its cells does.
    is_estimated: bool,
    /// Whether it holds shares, which people are shown in percent.
    in_percent: bool,
}

impl Column {
    /// A column called `key` in every format.
    pub fn new(key: impl Into<String>) -> Column {
        let key = key.into();
        Column {
            title: key.clone(),
            subtitle: String::new(),
            is_estimated: false,
            in_percent: false,
            key,
        }
    }

    /// Gives it another heading in the formats that people read.
    pub fn titled(mut self, title: impl Into<String>) -> Column {
        self.title = title.into();
        self
    }

    /// Gives its heading a second line, such as a unit.
    pub fn subtitled(mut self, subtitle: impl Into<String>) -> Column {
        self.subtitle = subtitle.into();
        self
    }

    pub(super) fn estimated(mut self) -> Column {
        self.is_estimated = true;
        self
    }

    pub(super) fn in_percent(mut self, in_percent: bool) -> Column {
        self.in_percent = in_percent;
        self
    }
}

/// Lines of cells under named columns. Text in it stays text in every format.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    caption: Vec<String>,
    columns: Vec<Column>,
    lines: Vec<Vec<Cell>>,
    /// Indices of the lines that are set apart from the one before.
    group_starts: Vec<usize>,
    /// Headings across the table, each with the index of the line that follows it.
    sections: Vec<(usize, String)>,
    notes: Vec<String>,
    /// Those of the notes without which it may be misread.
    cautions: Vec<String>,
}

impl Table {
    /// An empty table.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Table {
        Table {
            columns: columns.into_iter().collect(),
            ..Table::default()
        }
    }

    /// An empty table whose headings are its keys.
    pub fn with_keys(keys: impl IntoIterator<Item = impl Into<String>>) -> Table {
        Table::new(keys.into_iter().map(Column::new))
    }

    /// A table of columns that are equally long.
    pub(super) fn of_columns(columns: Vec<(Column, Vec<Cell>)>) -> Table {
        let mut table = Table::default();
        for (column, cells) in columns {
            table.lines.resize(cells.len(), Vec::new());
            table.columns.push(column);
            (table.lines.iter_mut().zip(cells)).for_each(|(line, cell)| line.push(cell));
        }
        table
    }

    /// Adds a line, which must have one cell for each column.
    pub fn push(&mut self, cells: Vec<Cell>) {
        assert_eq!(cells.len(), self.columns.len(), "one cell for each column");
        self.lines.push(cells);
    }

    /// Sets the next line apart from those before it.
    pub fn start_group(&mut self) {
        if !self.lines.is_empty() {
            self.group_starts.push(self.lines.len());
        }
    }

    /// Puts a heading above the next line. It is for people only.
    pub(super) fn start_section(&mut self, heading: impl Into<String>) {
        self.start_group();
        self.sections.push((self.lines.len(), heading.into()));
    }

    /// Adds a sentence above the table. JSON and CSV leave it out.
    pub fn caption(&mut self, sentence: impl Into<String>) {
        self.caption.push(sentence.into());
    }

    /// Adds a sentence below the table. JSON and CSV leave it out.
    pub fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    /// Adds a note that a reader of JSON or CSV must be warned of.
    pub(super) fn caution(&mut self, sentence: String) {
        self.note(&sentence);
        self.cautions.push(sentence);
    }

    /// The warnings that stand in for notes which `format` leaves out.
    pub(crate) fn warnings(&self, format: Format) -> &[String] {
        if format.is_data() {
            &self.cautions
        } else {
            &[]
        }
    }

    /// The table in `format`, ending with a line break.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Table => terminal::render(self),
            Format::Json => data::json(self),
            Format::Csv => data::csv(self),
            Format::Markdown => markdown::render(self),
            Format::Latex => latex::render(self),
        }
    }

    /// `tables` in `format`, with an empty line between them.
    pub fn render_all(tables: &[Table], format: Format) -> String {
        let texts: Vec<String> = tables.iter().map(|table| table.render(format)).collect();
        texts.join("\n")
    }

    fn cells_of(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.lines.iter().map(move |line| &line[column])
    }
}
