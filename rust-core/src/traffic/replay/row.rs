//! One line of a table, as cells.

use crate::text::{fixed_point, split_cells, unquoted};

/// As a delimiter, it stands for any run of spaces.
pub(super) const SPACES: u8 = b' ';
pub(super) const MARKS: [char; 2] = ['.', ','];

pub(super) struct Row {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Row {
    pub(super) fn new(line: u64, text: &[u8], delimiter: u8) -> Row {
        let mut ranges = Vec::new();
        split_cells(text, delimiter, &mut ranges);
        let cells = (ranges.into_iter().map(|range| unquoted(&text[range])))
            .filter(|cell| delimiter != SPACES || !cell.is_empty())
            .map(|cell| String::from_utf8_lossy(cell).trim().to_owned());
        Row {
            line,
            cells: cells.collect(),
        }
    }

    /// Empty if the line ends before it.
    pub(super) fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", String::as_str)
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    /// Whether it is a comment, or a spreadsheet's empty row.
    pub(super) fn is_remark(&self) -> bool {
        // A spreadsheet's errors, such as `#DIV/0!`, start as a comment does.
        let is_error = |cell: &str| {
            !cell.contains(' ') && (cell.ends_with(['!', '?']) || matches!(cell, "#N/A" | "#NV"))
        };
        (self.filled().next()).is_none_or(|cell| cell.starts_with('#') && !is_error(cell))
    }

    /// The positions of its numbers.
    pub(super) fn numbers(&self) -> impl Iterator<Item = usize> {
        let is_number = |cell| MARKS.iter().any(|&it| fixed_point(cell, it, 0).is_some());
        (0..self.cells.len()).filter(move |&position| is_number(self.cell(position)))
    }

    /// Whether it could give a size and a time.
    pub(super) fn is_data(&self) -> bool {
        !self.is_remark() && self.numbers().count() >= 2
    }
}
