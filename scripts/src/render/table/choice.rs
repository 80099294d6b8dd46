//! Picks a table's columns by name, among them those of its intervals and caveats.

use super::{Cell, Column, Table};

/// Ends the name of the column that holds half the width of another's 95% interval.
pub(in crate::render) const INTERVAL: &str = "_ci95";
/// Likewise for the two ends of an interval that is lopsided.
pub(in crate::render) const ENDS: [&str; 2] = ["_ci95_low", "_ci95_high"];
/// Ends the name of the column that says why another's figure should not be quoted as it stands.
const CAVEAT: &str = "_caveat";

/// What a name asks for of a column.
#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Value,
    Interval,
    End(usize),
    Caveat,
}

/// What may follow a figure's column. All but the first are left out where they add nothing.
const COMPANIONS: [(&str, Aspect); 4] = [
    (INTERVAL, Aspect::Interval),
    (ENDS[0], Aspect::End(0)),
    (ENDS[1], Aspect::End(1)),
    (CAVEAT, Aspect::Caveat),
];

impl Table {
    fn has_intervals(&self, index: usize) -> bool {
        let mut cells = self.cells_of(index);
        self.columns[index].is_estimated || cells.any(|cell| cell.estimate().is_some())
    }

    fn find(&self, name: &str) -> Option<(usize, Aspect)> {
        let position = |key: &str| self.columns.iter().position(|column| column.key == key);
        let part = |(suffix, aspect)| {
            let index = position(name.strip_suffix(suffix)?)?;
            self.has_intervals(index).then_some((index, aspect))
        };
        let whole = position(name).map(|index| (index, Aspect::Value));
        whole.or_else(|| COMPANIONS.into_iter().find_map(part))
    }

    /// Whether [`Table::pick`] knows `name`.
    pub(in crate::render) fn has_column(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    /// The name of each column, without those of intervals and caveats.
    pub(in crate::render) fn keys(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| &*column.key)
    }

    /// Whether any line has a value in the column `name`.
    pub(in crate::render) fn is_filled(&self, name: &str) -> bool {
        self.find(name).is_some_and(|(index, aspect)| {
            (self.cells_of(index)).any(|cell| flat(cell, aspect) != Cell::Missing)
        })
    }

    /// Whether the lines differ in the column `name`.
    pub(in crate::render) fn varies(&self, name: &str) -> bool {
        self.find(name).is_some_and(|(index, _)| {
            let first = self.cells_of(index).next();
            self.cells_of(index).any(|cell| Some(cell) != first)
        })
    }

    /// The endings and aspects under which a program is given the column at `index`.
    fn aspects_of(&self, index: usize) -> impl Iterator<Item = (&'static str, Aspect)> {
        let is_given = move |&(_, aspect): &(&str, Aspect)| {
            let is_needed = |cell: &Cell| match aspect {
                Aspect::End(_) => cell.ends().is_some(),
                _ => flat(cell, aspect) != Cell::Missing,
            };
            let mut cells = self.cells_of(index);
            self.has_intervals(index) && (aspect == Aspect::Interval || cells.any(is_needed))
        };
        [("", Aspect::Value)]
            .into_iter()
            .chain(COMPANIONS.into_iter().filter(is_given))
    }

    /// The names that a program is given for the column `key`: its own and its companions'.
    pub(in crate::render) fn flat_names_of(&self, key: &str) -> Vec<String> {
        let aspects = self
            .find(key)
            .into_iter()
            .flat_map(|(index, _)| self.aspects_of(index));
        aspects
            .map(|(ending, _)| format!("{key}{ending}"))
            .collect()
    }

    /// Each column as a program is given it, with every interval and caveat in one of its own.
    pub(super) fn flat_columns(&self) -> Vec<(String, Vec<Cell>)> {
        let mut columns = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            for (ending, aspect) in self.aspects_of(index) {
                let cells = self.cells_of(index).map(|cell| flat(cell, aspect));
                columns.push((column.key.clone() + ending, cells.collect()));
            }
        }
        columns
    }

    /// The same table with just those of `names` that it has, in their order. For programs, an
    /// interval comes only if it is named; people get it beside its figure either way.
    pub(in crate::render) fn pick(&self, names: &[String], for_programs: bool) -> Table {
        let found: Vec<_> = (names.iter().filter_map(|it| Some((it, self.find(it)?)))).collect();
        let is_shown_anyway = |&(index, aspect): &(usize, Aspect)| {
            let value = (index, Aspect::Value);
            !for_programs
                && matches!(aspect, Aspect::Interval | Aspect::Caveat)
                && found.iter().any(|it| it.1 == value)
        };
        let wanted = found.iter().filter(|it| !is_shown_anyway(&it.1));
        let columns = wanted.map(|&(name, (index, aspect))| {
            let (column, cells) = (&self.columns[index], self.cells_of(index));
            let column = match aspect {
                Aspect::Value if !for_programs => {
                    return (column.clone(), cells.cloned().collect());
                }
                Aspect::Value => Column {
                    is_estimated: false,
                    ..column.clone()
                },
                _ => Column::new(name),
            };
            (column, cells.map(|cell| flat(cell, aspect)).collect())
        });
        let Table { columns, lines, .. } = Table::of_columns(columns.collect());
        Table {
            columns,
            lines,
            caption: self.caption.clone(),
            group_starts: self.group_starts.clone(),
            sections: self.sections.clone(),
            notes: self.notes.clone(),
            cautions: self.cautions.clone(),
        }
    }
}

fn flat(cell: &Cell, aspect: Aspect) -> Cell {
    let doubts = cell.doubts();
    match (aspect, cell.estimate()) {
        (Aspect::Value, Some(estimate)) => estimate.mean.into(),
        (Aspect::Value, None) => cell.clone(),
        (Aspect::Interval, estimate) => estimate.and_then(|it| it.ci95).into(),
        (Aspect::End(side), estimate) => {
            let even = estimate.and_then(|it| Some([it.mean - it.ci95?, it.mean + it.ci95?]));
            cell.ends().or(even).map(|ends| ends[side]).into()
        }
        (Aspect::Caveat, _) => match (doubts.too_few, doubts.undelivered) {
            (false, false) => Cell::Missing,
            (true, false) => "too-few".into(),
            (false, true) => "undelivered".into(),
            (true, true) => "too-few+undelivered".into(),
        },
    }
}
