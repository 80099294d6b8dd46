//! Reads a table of sizes with times or gaps.

use std::io::Read;
use std::path::Path;

use super::columns::{ADVICE, Clock, SECOND_PLACES};
use super::layout::Layout;
use super::row::Row;
use super::timeline::{Round, Timeline};
use crate::text::{Lines, TextError, decoded, shown};

const LONGEST_LINE_BYTES: usize = 1 << 14;
/// The lines from which the layout is told.
const FIRST_LINES: usize = 1000;
/// With no unit given, seconds that make frames rarer than this may well be milliseconds.
const LONGEST_UNITLESS_GAP_NS: u64 = 100_000_000;
/// A spreadsheet's scientific notation is no longer than `1.23457E+11`.
const LONGEST_ROUNDED_CELL: usize = 11;

pub(super) fn read(
    source: impl Read + 'static,
    path: &Path,
    timeline: Timeline,
) -> Result<Round, TextError> {
    let text = decoded(source).map_err(|error| TextError::unreadable(path, &error))?;
    let mut lines = Lines::new(text, path, LONGEST_LINE_BYTES);
    let mut first = Vec::new();
    while first.len() < FIRST_LINES && lines.advance()? {
        first.push((lines.number(), lines.current().to_vec()));
    }
    let at_line = |(line, reason)| TextError::at_line(path, line, reason);
    let mut table = Table {
        layout: Layout::of(&first).map_err(at_line)?,
        timeline,
        clock_ns: None,
        seam_ns: Some(0),
    };
    for (line, text) in first {
        (table.add(line, &text)).map_err(|reason| at_line((line, reason)))?;
    }
    while lines.advance()? {
        (table.add(lines.number(), lines.current())).map_err(|reason| lines.error(reason))?;
    }
    (table.finish()).map_err(|reason| TextError::in_file(path, reason))
}

struct Table {
    layout: Layout,
    timeline: Timeline,
    /// The time of the row before.
    clock_ns: Option<i128>,
    /// The gap that leads out of the table, or into it; none if the row before left it empty.
    seam_ns: Option<i128>,
}

impl Table {
    fn add(&mut self, line: u64, text: &[u8]) -> Result<(), String> {
        let row = Row::new(line, text, self.layout.delimiter);
        if line < self.layout.first_line || row.is_remark() {
            return Ok(());
        }
        let columns = self.layout.columns;
        if row.cells.len() > columns.width && row.numbers().any(|at| at >= columns.width) {
            return Err(format!(
                "the line has a number beyond the {} columns that were expected; {ADVICE}",
                columns.width
            ));
        }
        let bytes = self.size(row.cell(columns.size))?;
        let clock_ns = self.time_of(row.cell(columns.timing))?;
        self.clock_ns = Some(clock_ns);
        let advice = "sort the rows or, if these are gaps, name the column gap_s";
        self.timeline.add(clock_ns, bytes, advice)
    }

    fn size(&self, cell: &str) -> Result<u128, String> {
        let thousandths =
            (self.layout.number(cell, 3)).map_err(|reason| format!("the size {reason}"))?;
        match u128::try_from(thousandths) {
            Ok(thousandths) if thousandths % 1000 == 0 => Ok(thousandths / 1000),
            _ => Err(format!(
                "the size `{}` is not a whole number of bytes; {ADVICE}",
                shown(cell.as_bytes())
            )),
        }
    }

    /// The time of the row whose time or gap is `cell`.
    fn time_of(&mut self, cell: &str) -> Result<i128, String> {
        match (self.layout.columns.clock, self.clock_ns) {
            (Clock::Time, before_ns) => {
                let time_ns = self.nanoseconds(cell, "time")?;
                let is_rounded = cell.contains(['e', 'E']) && cell.len() <= LONGEST_ROUNDED_CELL;
                if is_rounded && time_ns != 0 && before_ns == Some(time_ns) {
                    return Err(format!(
                        "the time `{cell}` has too few digits to tell it from the one before; save it without an exponent"
                    ));
                }
                Ok(time_ns)
            }
            (Clock::GapToNext, before_ns) => {
                let gap_ns = self.seam_ns.ok_or("the row before has no gap")?;
                self.seam_ns = self.gap_ns(cell)?;
                Ok(before_ns.unwrap_or(0) + gap_ns)
            }
            (Clock::GapFromPrevious, None) => {
                self.seam_ns = self.gap_ns(cell)?;
                Ok(0)
            }
            (Clock::GapFromPrevious, Some(before_ns)) => {
                Ok(before_ns + self.gap_ns(cell)?.ok_or("the row has no gap")?)
            }
        }
    }

    fn gap_ns(&self, cell: &str) -> Result<Option<i128>, String> {
        if cell.is_empty() {
            return Ok(None);
        }
        match self.nanoseconds(cell, "gap")? {
            ..0 => Err(format!("the gap `{}` is negative", shown(cell.as_bytes()))),
            gap_ns => Ok(Some(gap_ns)),
        }
    }

    fn nanoseconds(&self, cell: &str, what: &str) -> Result<i128, String> {
        let places = self.layout.columns.places.unwrap_or(SECOND_PLACES);
        (self.layout.number(cell, places)).map_err(|reason| format!("the {what} {reason}"))
    }

    fn finish(self) -> Result<Round, String> {
        let round = self.timeline.finish(self.seam_ns.unwrap_or(0))?;
        let gap_ns = round.period_ns / round.frames.len() as u64;
        if self.layout.columns.places.is_none() && gap_ns > LONGEST_UNITLESS_GAP_NS {
            let gap_s = gap_ns as f64 / 1e9;
            return Err(format!(
                "no unit of time is given, and in seconds the frames would be {gap_s:.2} s apart; {ADVICE}"
            ));
        }
        Ok(round)
    }
}
