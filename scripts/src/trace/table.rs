//! Reads one CSV table of a run, and checks it against the totals in `run.json`.
//!
//! No cell of a trace spans lines or holds a quote, so a line is split in place. That keeps line
//! numbers exact and memory constant even when a quote is never closed.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use nstr_core::text::{shown, split_cells, unquoted, whole_number};
use nstr_core::trace::format::{RUN_FILE, Table, add_to_checksum};
use nstr_core::trace::{Device, TableTotals};

use super::text::Lines;

/// Our lines have about a hundred.
const LONGEST_LINE_BYTES: usize = 1 << 16;

const MOST_TITLE_LINES: usize = 20;
const DELIMITERS: [u8; 4] = *b",;\t|";

/// A column is named by its position in [`Table::columns`], wherever it stands in the file.
pub(super) struct TableReader {
    lines: Lines,
    table: Table,
    delimiter: u8,
    /// Where each of our columns stands in the file.
    positions: Vec<Option<usize>>,
    header_cells: usize,
    cells: Vec<Range<usize>>,
    written: Option<TableTotals>,
    rows: u64,
    checksum: u32,
}

impl TableReader {
    /// Opens the file, whose header must have the first `required` columns of `table`.
    pub(super) fn open(
        path: &Path,
        table: Table,
        required: usize,
        written: Option<TableTotals>,
    ) -> Result<TableReader> {
        let mut reader = TableReader {
            lines: Lines::open(path, LONGEST_LINE_BYTES)?,
            table,
            delimiter: b',',
            positions: vec![None; table.columns.len()],
            header_cells: 0,
            cells: Vec::new(),
            written,
            rows: 0,
            checksum: 0,
        };
        reader.read_header()?;
        let missing: Vec<&str> = (0..required)
            .filter(|&column| !reader.has(column))
            .map(|column| table.columns[column])
            .collect();
        match missing.is_empty() {
            true => Ok(reader),
            false => Err(reader.lacking(&missing)),
        }
    }

    fn read_header(&mut self) -> Result<()> {
        // What stands above the header could be rows, unless their number is known.
        let most_title_lines = self.written.map_or(0, |_| MOST_TITLE_LINES);
        let mut foreign = None;
        let mut title_lines = 0;
        while title_lines <= most_title_lines && self.lines.advance()? {
            let line = self.lines.current();
            let count = |delimiter: &u8| memchr::memchr_iter(*delimiter, line).count();
            self.delimiter = DELIMITERS.into_iter().max_by_key(count).unwrap_or(b',');
            // Excel takes a first line such as `sep=;` as a hint.
            let is_hint = line.len() == 5 && line[..4].eq_ignore_ascii_case(b"sep=");
            if is_hint || !self.split() {
                continue;
            }
            if self.find_columns()? {
                return Ok(());
            }
            title_lines += 1;
            foreign = foreign.or_else(|| Some(self.lacking(self.table.columns)));
        }
        Err(foreign.unwrap_or_else(|| self.error("the file is empty")))
    }

    /// Takes the line as the header; false if it has fewer than two of our columns.
    fn find_columns(&mut self) -> Result<bool> {
        self.positions.fill(None);
        self.header_cells = self.cells.len();
        for position in 0..self.cells.len() {
            let name = String::from_utf8_lossy(self.cell_at(position)).replace(' ', "_");
            let is_it = |column: &&str| name.eq_ignore_ascii_case(column);
            if let Some(column) = self.table.columns.iter().position(is_it)
                && self.positions[column].replace(position).is_some()
            {
                return Err(self.error(format_args!("the header has {name} twice")));
            }
        }
        Ok(self.positions.iter().flatten().count() >= 2)
    }

    fn lacking(&self, columns: &[&str]) -> anyhow::Error {
        let (file, columns) = (self.table.file, columns.join(", "));
        self.error(format_args!(
            "not a whole {file} of nstr: the header lacks {columns}"
        ))
    }

    /// Finds the line's cells; false if all are empty, as a spreadsheet's blank rows are.
    fn split(&mut self) -> bool {
        split_cells(self.lines.current(), self.delimiter, &mut self.cells);
        (0..self.cells.len()).any(|position| !self.cell_at(position).is_empty())
    }

    /// Moves to the next row; false at the end of the file, once the table has proved whole.
    pub(super) fn advance(&mut self) -> Result<bool> {
        while self.lines.advance()? {
            if !self.split() {
                continue;
            }
            let (found, expected) = (self.cells.len(), self.header_cells);
            if (expected..found).any(|position| !self.cell_at(position).is_empty()) {
                return Err(self.error(format_args!(
                    "the line has {found} cells, but the header has {expected}"
                )));
            }
            self.rows += 1;
            return Ok(true);
        }
        self.check_whole()?;
        Ok(false)
    }

    fn check_whole(&self) -> Result<()> {
        let rows = self.rows;
        match self.written {
            Some(written) if rows < written.rows => Err(self.error(format_args!(
                "the file is truncated: it ends after {rows} of the {} rows that {RUN_FILE} counts",
                written.rows
            ))),
            Some(written) if rows > written.rows => Err(self.error(format_args!(
                "the file has {rows} rows, but {RUN_FILE} counts {}; are they of the same run?",
                written.rows
            ))),
            _ if self.lines.last_was_unfinished() && !self.matches_checksum() => {
                Err(self.error("the last line has no line break and seems truncated"))
            }
            _ => Ok(()),
        }
    }

    fn matches_checksum(&self) -> bool {
        self.written
            .is_some_and(|written| written.checksum == self.checksum)
    }

    /// At the end of the file: a warning if its numbers are no longer those that were written.
    pub(super) fn edit_warning(&self) -> Option<String> {
        (self.written.is_some() && !self.matches_checksum()).then(|| {
            let path = self.lines.path().display();
            format!("{path}: its numbers were edited or rounded after the run wrote them")
        })
    }

    pub(super) fn has(&self, column: usize) -> bool {
        self.positions[column].is_some()
    }

    #[inline]
    fn cell_at(&self, position: usize) -> &[u8] {
        unquoted(&self.lines.current()[self.cells[position].clone()])
    }

    #[inline]
    fn cell(&self, column: usize) -> Result<&[u8]> {
        match self.positions[column] {
            Some(position) if position < self.cells.len() => Ok(self.cell_at(position)),
            _ => Err(self.error(format_args!(
                "the line is truncated: it ends before {}",
                self.table.columns[column]
            ))),
        }
    }

    #[inline]
    pub(super) fn number<T: TryFrom<u64>>(&mut self, column: usize) -> Result<T> {
        let number = whole_number(self.cell(column)?);
        let number = number.map_err(|reason| self.bad_cell(column, reason))?;
        self.checksum = add_to_checksum(self.checksum, number);
        T::try_from(number).map_err(|_| self.bad_cell(column, "is too large"))
    }

    #[inline]
    pub(super) fn flag(&mut self, column: usize) -> Result<bool> {
        let flag = match self.cell(column)? {
            b"1" => true,
            b"0" => false,
            word if word.eq_ignore_ascii_case(b"true") => true,
            word if word.eq_ignore_ascii_case(b"false") => false,
            other => match whole_number(other) {
                Ok(number @ 0..=1) => number == 1,
                _ => return Err(self.bad_cell(column, "is neither 0 nor 1")),
            },
        };
        self.checksum = add_to_checksum(self.checksum, flag.into());
        Ok(flag)
    }

    #[inline]
    pub(super) fn device(&mut self, column: usize) -> Result<Device> {
        let device = Device::from_name(self.cell(column)?).ok_or_else(|| {
            self.bad_cell(column, "is not a device such as ap, mld0, str0 or sld0")
        })?;
        self.checksum = add_to_checksum(self.checksum, device.number().unwrap_or(0).into());
        Ok(device)
    }

    pub(super) fn text(&self, column: usize) -> Result<String> {
        Ok(String::from_utf8_lossy(self.cell(column)?).into_owned())
    }

    /// Any number. The checksum leaves it out, since a spreadsheet rounds it.
    pub(super) fn real(&self, column: usize) -> Result<f64> {
        let text = self.text(column)?;
        // With commas between the cells, one inside a cell can only separate thousands.
        let plain = text.replace(',', if self.delimiter == b',' { "" } else { "." });
        let number = plain.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.bad_cell(column, "is not a number"))
    }

    /// Which of `words` the cell holds.
    pub(super) fn choice(&self, column: usize, words: &[&str]) -> Result<usize> {
        let find = |cell: &[u8]| {
            words
                .iter()
                .position(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
        };
        self.name(column, find, words)
    }

    /// The cell as `from_name` reads it, which knows `names`.
    #[inline]
    pub(super) fn name<T>(
        &self,
        column: usize,
        from_name: impl Fn(&[u8]) -> Option<T>,
        names: &[&str],
    ) -> Result<T> {
        from_name(self.cell(column)?)
            .ok_or_else(|| self.bad_cell(column, &format!("is not one of {}", names.join(", "))))
    }

    #[cold]
    fn bad_cell(&self, column: usize, reason: &str) -> anyhow::Error {
        let name = self.table.columns[column];
        let cell = shown(self.cell(column).unwrap_or_default());
        let hint = match self.lines.last_was_unfinished() {
            true => "; the file seems truncated",
            false => "",
        };
        self.error(format_args!("{name} `{cell}` {reason}{hint}"))
    }

    /// A fault at this line.
    pub(super) fn error(&self, reason: impl Display) -> anyhow::Error {
        self.lines.error(reason)
    }
}
