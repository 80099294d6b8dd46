//! Picks a table's columns by name, among them those of its intervals and caveats.

use super::{Cell, Column, Table};

/// Ends the name of the column that holds half the width of another's 95% interval.
pub(in crate::render) const INTERVAL: &str = "_ci95";
/// Ends the name of the column that says why another's figure should not be quoted as it stands.
const CAVEAT: &str = "_caveat";

/// What a name asks for of a column.
#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Value,
    Interval,
    Caveat,
}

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
        let parts = [(INTERVAL, Aspect::Interval), (CAVEAT, Aspect::Caveat)];
        let whole = position(name).map(|index| (index, Aspect::Value));
        whole.or_else(|| parts.into_iter().find_map(part))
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

    /// The names that a program is given for the column `key`: its own, its interval's, and its
    /// caveat's if there is any.
    pub(in crate::render) fn flat_names_of(&self, key: &str) -> Vec<String> {
        let [interval, caveat] = [INTERVAL, CAVEAT].map(|suffix| format!("{key}{suffix}"));
        let interval = self.has_column(&interval).then_some(interval);
        let caveat = self.is_filled(&caveat).then_some(caveat);
        [Some(key.to_owned()), interval, caveat]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Each column as a program is given it, with every interval and caveat in one of its own.
    pub(super) fn flat_columns(&self) -> Vec<(String, Vec<Cell>)> {
        let mut columns = Vec::new();
        for (index, column) in self.columns.iter().enumerate() {
            let cells = |aspect| Vec::from_iter(self.cells_of(index).map(|it| flat(it, aspect)));
            columns.push((column.key.clone(), cells(Aspect::Value)));
            if self.has_intervals(index) {
                columns.push((column.key.clone() + INTERVAL, cells(Aspect::Interval)));
                let caveats = cells(Aspect::Caveat);
                let is_needed = caveats.iter().any(|cell| *cell != Cell::Missing);
                columns.extend(is_needed.then(|| (column.key.clone() + CAVEAT, caveats)));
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
            !for_programs && aspect != Aspect::Value && found.iter().any(|it| it.1 == value)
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
        }
    }
}

fn flat(cell: &Cell, aspect: Aspect) -> Cell {
    let doubts = cell.doubts();
    match (aspect, cell.estimate()) {
        (Aspect::Value, Some(estimate)) => estimate.mean.into(),
        (Aspect::Value, None) => cell.clone(),
        (Aspect::Interval, estimate) => estimate.and_then(|it| it.ci95).into(),
        (Aspect::Caveat, _) => match (doubts.too_few, doubts.undelivered) {
            (false, false) => Cell::Missing,
            (true, false) => "too-few".into(),
            (false, true) => "undelivered".into(),
            (true, true) => "too-few+undelivered".into(),
        },
    }
}
