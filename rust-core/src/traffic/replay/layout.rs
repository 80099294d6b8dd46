//! Finds from a table's first lines how it is written. What could be read in two ways is refused.

use super::columns::{ADVICE, Clock, Columns, SECOND_PLACES};
use super::row::{MARKS, Row, SPACES};
use crate::text::{fixed_point, shown};

/// Of two that fit equally well, the earlier is taken: a comma may be a decimal mark.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', SPACES];
/// Random gaps rise so often without a fall once in 360,000 tables.
const LEAST_RISES_OF_TIMES: usize = 8;

/// A line's number, and what is wrong there.
pub(super) type Fault = (u64, String);

pub(super) struct Layout {
    pub delimiter: u8,
    pub columns: Columns,
    /// The line of the first row.
    pub first_line: u64,
    /// The decimal mark, if the numbers show it.
    mark: Option<char>,
}

impl Layout {
    /// That of a table that begins with `lines`, each with its number.
    pub(super) fn of(lines: &[(u64, Vec<u8>)]) -> Result<Layout, Fault> {
        let split = |by| lines.iter().map(move |(at, text)| Row::new(*at, text, by));
        let fit = |&delimiter: &u8| split(delimiter).filter(Row::is_data).count();
        let delimiter = DELIMITERS.into_iter().rev().max_by_key(fit).unwrap_or(b',');
        let rows: Vec<Row> = split(delimiter).collect();
        let Some(start) = rows.iter().position(Row::is_data) else {
            let reason =
                "the trace is empty: no row has two plain numbers, for a size and a time or gap";
            let first = rows.iter().find(|row| !row.is_remark());
            return Err((first.map_or(1, |row| row.line), reason.to_owned()));
        };
        let (above, below) = rows.split_at(start);
        let data: Vec<&Row> = below.iter().filter(|row| row.is_data()).collect();
        let header = (above.iter().rev())
            .find_map(|row| Some((row.line, Columns::named(&names(row, delimiter))?)));
        let (first_line, columns) = match header {
            Some((line, named)) => (line + 1, named.map_err(|reason| (line, reason))?),
            None => {
                let has_number = |row: &&Row| row.numbers().next().is_some();
                let mut plain = above.iter().filter(|row| !row.is_remark());
                if let Some(row) =
                    (plain.clone()).rfind(|row| row.filled().count() > 1 && !has_number(row))
                {
                    return Err((
                        row.line,
                        format!("the header names no size, time or gap; {ADVICE}"),
                    ));
                }
                let refuse = |cause| {
                    (
                        data[0].line,
                        format!("there is no header, and {cause}; {ADVICE}"),
                    )
                };
                let first = plain.find(has_number).unwrap_or(data[0]);
                (first.line, unnamed_columns(&data).map_err(refuse)?)
            }
        };
        let mark = decimal_mark(&data, [columns.size, columns.timing]);
        Ok(Layout {
            delimiter,
            columns,
            first_line,
            mark,
        })
    }

    /// The number in `cell`, in units of its `places`-th decimal.
    pub(super) fn number(&self, cell: &str, places: i32) -> Result<i128, String> {
        let refuse = |reason| Err(format!("`{}` {reason}", shown(cell.as_bytes())));
        match MARKS.map(|mark| fixed_point(cell, mark, places)) {
            [Some(point), Some(comma)] if point != comma => {
                match self.mark.or_else(|| self.usual_mark(cell)) {
                    Some('.') => Ok(point),
                    Some(_) => Ok(comma),
                    None => refuse(
                        "is ambiguous; save the file without thousands separators, or with a fourth decimal",
                    ),
                }
            }
            [Some(number), _] | [_, Some(number)] => Ok(number),
            [None, None] => refuse("is not a number"),
        }
    }

    /// The mark in `cell`, if it is the decimal mark that goes with the delimiter.
    fn usual_mark(&self, cell: &str) -> Option<char> {
        let counts_thousands = self.columns.places.is_some_and(|places| places <= 3);
        let usual = match self.delimiter {
            b',' => '.',
            b';' => ',',
            _ if counts_thousands => return None,
            _ => '.',
        };
        cell.contains(usual).then_some(usual)
    }
}

/// The names in `row`, if it were the header. A comment may have them after a label, in one cell.
fn names(row: &Row, delimiter: u8) -> Vec<String> {
    let unlabelled = |cell: &String| match cell.strip_prefix('#') {
        Some(comment) => comment
            .rsplit(':')
            .next()
            .unwrap_or(comment)
            .trim()
            .to_owned(),
        None => cell.clone(),
    };
    let is_words = row.is_remark() && delimiter == SPACES;
    let whole = row.filled().cloned().collect::<Vec<_>>().join(" ");
    if row.filled().count() > 1 && !is_words {
        return row.cells.iter().map(unlabelled).collect();
    }
    let list = unlabelled(&whole);
    let names: Vec<String> = match list.contains([',', ';', '\t']) {
        true => list
            .split([',', ';', '\t'])
            .map(|name| name.trim().to_owned())
            .collect(),
        false => list.split_whitespace().map(str::to_owned).collect(),
    };
    // A sentence may speak of time or size without being a header.
    let is_list = names.len() == 2 && !whole.contains(char::is_numeric);
    match Columns::named(&names) {
        Some(Err(_)) if !is_list => Vec::new(),
        _ => names,
    }
}

/// The one mark with which all the numbers in those columns can be read.
fn decimal_mark(data: &[&Row], positions: [usize; 2]) -> Option<char> {
    let read_with = |mark| {
        let cells = data.iter().flat_map(|row| positions.map(|at| row.cell(at)));
        cells.filter_map(|cell| fixed_point(cell, mark, 0)).count()
    };
    let [point, comma] = MARKS.map(read_with);
    (point != comma).then_some(if point > comma { '.' } else { ',' })
}

/// Whole sizes beside seconds that rise from 0, as times do, or that wander, as gaps do.
fn unnamed_columns(data: &[&Row]) -> Result<Columns, &'static str> {
    let [one, other] = data[0].numbers().collect::<Vec<_>>()[..] else {
        return Err("more than two columns have numbers");
    };
    let mark = decimal_mark(data, [one, other]).unwrap_or('.');
    let values =
        |at| (data.iter()).filter_map(move |row| fixed_point(row.cell(at), mark, SECOND_PLACES));
    let is_whole = |at| values(at).all(|value| value % 10_i128.pow(SECOND_PLACES as u32) == 0);
    let (size, timing) = match (is_whole(one), is_whole(other)) {
        (true, false) => (one, other),
        (false, true) => (other, one),
        _ => return Err("either column could be the size"),
    };
    let steps = || values(timing).zip(values(timing).skip(1));
    let rises = steps().filter(|(earlier, later)| later > earlier).count();
    let falls = steps().filter(|(earlier, later)| later < earlier).count();
    let clock = match falls {
        0 if rises >= LEAST_RISES_OF_TIMES && values(timing).next() == Some(0) => Clock::Time,
        _ if 3 * falls >= rises => Clock::GapToNext,
        _ => return Err("the seconds could be times or gaps"),
    };
    let width = other + 1;
    Ok(Columns {
        size,
        timing,
        clock,
        places: None,
        width,
    })
}
