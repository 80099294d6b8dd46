//! Turns cells into the strings that people read, whatever the markup around them.

use super::{Cell, Table, digits};
use crate::analysis::pooled::{Doubts, FEWEST_BEYOND, MATERIAL_RISE};
use crate::render::escape::printable;
use crate::results::WIDE_INTERVAL;

/// What stands for a missing value.
const DASH: &str = "–";

/// One cell, ready to be escaped and printed.
#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    /// The words or the figure.
    pub value: String,
    /// Whether `value` is a figure of ours.
    pub is_figure: bool,
    /// Half the width of its interval.
    pub interval: Option<String>,
    /// Whether it is marked as noisy.
    pub noisy: bool,
    pub doubts: Doubts,
}

impl Entry {
    fn of(cell: &Cell) -> Entry {
        let words = |value: String| Entry {
            value,
            ..Entry::default()
        };
        let figure = |value| Entry {
            is_figure: true,
            ..words(value)
        };
        match *cell {
            Cell::Missing => words(DASH.to_owned()),
            Cell::Text(ref text) => words(printable(text)),
            Cell::Flag(flag) => words(if flag { "yes" } else { "no" }.to_owned()),
            Cell::Integer(integer) => figure(integer.to_string()),
            Cell::Number(number) if !number.is_finite() => words(DASH.to_owned()),
            Cell::Number(number) => figure(digits::number(number)),
            Cell::Exact(number) => figure(number.to_string()),
            Cell::Estimate(estimate) | Cell::Pooled { estimate, .. } => {
                let is_difference = matches!(
                    cell,
                    Cell::Pooled {
                        is_difference: true,
                        ..
                    }
                );
                let (mut mean, interval) = digits::estimate(estimate);
                if is_difference && mean.parse::<f64>().is_ok_and(|shown| shown > 0.0) {
                    mean.insert(0, '+');
                }
                Entry {
                    interval,
                    // That two policies do not differ is a result, not noise.
                    noisy: estimate.is_wide() && !is_difference,
                    doubts: cell.doubts(),
                    ..figure(mean)
                }
            }
            Cell::Difference { percent, noisy } => Entry {
                noisy,
                ..figure(digits::difference(percent))
            },
        }
    }

    /// What follows the whole part of a figure: `.25`, `.1e-6`, `%` or nothing.
    pub fn fraction(&self) -> &str {
        let start = self.value.find(['.', '%']).filter(|_| self.is_figure);
        start.map_or("", |start| &self.value[start..])
    }

    /// The interval and the mark in plain text, each after a space.
    pub fn tail(&self) -> String {
        let interval = self.interval.as_ref();
        let interval = interval.map_or(String::new(), |half| format!(" ± {half}"));
        match self.marks() {
            marks if marks.is_empty() => interval,
            marks => format!("{interval} {marks}"),
        }
    }

    /// The signs that the notes explain.
    pub fn marks(&self) -> String {
        let Doubts {
            too_few,
            undelivered,
        } = self.doubts;
        let marks = [(self.noisy, '*'), (too_few, '†'), (undelivered, '‡')];
        (marks
            .into_iter()
            .filter_map(|(applies, mark)| applies.then_some(mark)))
        .collect()
    }
}

/// One column, ready to be escaped and printed.
pub(super) struct SetColumn {
    pub title: String,
    pub subtitle: String,
    pub entries: Vec<Entry>,
    /// Whether it is aligned on the decimal point rather than to the left.
    pub numeric: bool,
}

impl SetColumn {
    /// Whether any entry has an interval or a mark.
    pub fn has_tails(&self) -> bool {
        self.entries.iter().any(|entry| !entry.tail().is_empty())
    }

    /// For each entry, the characters to leave room for after it so that decimal points line up
    /// in a proportional font. Figures with an exponent are left flush right.
    pub fn paddings(&self) -> Vec<String> {
        let places = |entry: &Entry| entry.fraction().trim_end_matches('%').len();
        let plain = |entry: &&Entry| entry.is_figure && !entry.value.contains('e');
        let most = self.entries.iter().filter(plain).map(places).max();
        let padding = |entry| match most.filter(|_| plain(&entry)) {
            Some(most) => (places(entry)..most)
                .map(|place| if place == 0 { '.' } else { '0' })
                .collect(),
            None => String::new(),
        };
        self.entries.iter().map(padding).collect()
    }
}

/// A table, ready to be escaped and printed.
pub(super) struct Typeset {
    pub caption: Vec<String>,
    pub columns: Vec<SetColumn>,
    sections: Vec<(usize, String)>,
    pub notes: Vec<String>,
}

impl Typeset {
    pub fn of(table: &Table) -> Typeset {
        let columns = table.columns.iter().enumerate().map(|(index, column)| {
            let entry = |cell: &Cell| match column.in_percent {
                true => Entry::of(&cell.in_percent()),
                false => Entry::of(cell),
            };
            let entries: Vec<Entry> = table.cells_of(index).map(entry).collect();
            SetColumn {
                title: printable(&column.title),
                subtitle: printable(&column.subtitle),
                numeric: entries
                    .iter()
                    .all(|entry| entry.is_figure || [DASH, ""].contains(&&*entry.value)),
                entries,
            }
        });
        let columns: Vec<SetColumn> = columns.collect();
        let entries = || columns.iter().flat_map(|column| &column.entries);
        let mut key = Vec::new();
        if entries().any(|entry| entry.interval.is_some()) {
            key.push("± gives the 95% confidence interval.".to_owned());
        }
        if entries().any(|entry| entry.noisy) {
            let share = 100.0 * WIDE_INTERVAL;
            key.push(format!("* marks noise: an interval wider than ±{share}%."));
        }
        if entries().any(|entry| entry.doubts.too_few) {
            key.push(format!(
                "† marks too few samples: under {FEWEST_BEYOND} packets or frames lie beyond the \
                 percentile, or the runs differ too much to bound it."
            ));
        }
        if entries().any(|entry| entry.doubts.undelivered) {
            let share = 100.0 * MATERIAL_RISE;
            key.push(format!(
                "‡ marks a percentile that undelivered packets would raise by over {share}%."
            ));
        }
        if entries().any(|entry| entry.interval.as_deref() == Some("0")) {
            key.push(
                "± 0 means only that the runs agreed, as they can when events are rare.".to_owned(),
            );
        }
        let key = (!key.is_empty()).then(|| key.join(" "));
        let notes = table.notes.iter().map(|note| printable(note));
        Typeset {
            caption: table.caption.iter().map(|line| printable(line)).collect(),
            notes: key.into_iter().chain(notes).collect(),
            sections: Vec::from_iter(
                table
                    .sections
                    .iter()
                    .map(|(line, it)| (*line, printable(it))),
            ),
            columns,
        }
    }

    /// The heading of the section that starts with `line`.
    pub fn heading_at(&self, line: usize) -> Option<&str> {
        let found = self
            .sections
            .binary_search_by_key(&line, |section| section.0);
        found.ok().map(|index| &*self.sections[index].1)
    }

    /// The heading of the section that `line` is in.
    pub fn heading_over(&self, line: usize) -> Option<&str> {
        let found = self.sections.iter().rfind(|section| section.0 <= line);
        found.map(|section| &*section.1)
    }

    pub fn headings(&self) -> impl Iterator<Item = &str> {
        self.sections.iter().map(|section| &*section.1)
    }

    /// Whether the headings have a second line.
    pub fn has_subtitles(&self) -> bool {
        self.columns
            .iter()
            .any(|column| !column.subtitle.is_empty())
    }
}
