//! Chooses and renames a table's lines by the values that label them.

use std::collections::HashSet;

use super::{Cell, Table};

/// These stand among the labels, but only repeat them or tell how the runs went.
const NOT_LABELS: [&str; 3] = ["runs", "violations", "baseline"];

/// A label as a user would type it.
fn typed(cell: &Cell) -> String {
    match cell {
        Cell::Text(text) => text.clone(),
        Cell::Flag(flag) => flag.to_string(),
        Cell::Integer(integer) => integer.to_string(),
        Cell::Number(number) | Cell::Exact(number) => number.to_string(),
        _ => String::new(),
    }
}

impl Table {
    fn labels_of(&self, key: &str) -> Vec<String> {
        let index = self.keys().position(|own| own == key);
        Vec::from_iter(
            index
                .into_iter()
                .flat_map(|it| self.cells_of(it))
                .map(typed),
        )
    }

    /// The different values of the column `key`, in order of appearance.
    pub(in crate::render) fn values_of(&self, key: &str) -> Vec<String> {
        let (mut values, mut seen) = (self.labels_of(key), HashSet::new());
        values.retain(|value| !value.is_empty() && seen.insert(value.clone()));
        values
    }

    /// Keeps the lines that have one of `values` in the column `key`, in the order of those.
    pub(in crate::render) fn keep_lines(&mut self, key: &str, values: &[String]) {
        let labels = self.labels_of(key).into_iter();
        let places = labels.map(|label| values.iter().position(|it| *it == label));
        let lines = places.zip(self.lines.drain(..));
        let mut lines = Vec::from_iter(lines.filter(|(place, _)| place.is_some()));
        lines.sort_by_key(|(place, _)| *place);
        self.lines = lines.into_iter().map(|(_, line)| line).collect();
        self.group_starts.clear();
        self.sections.clear();
    }

    /// Every cell of words.
    pub(in crate::render) fn names_mut(&mut self) -> Vec<&mut String> {
        let cells = self.lines.iter_mut().flatten();
        Vec::from_iter(cells.filter_map(|cell| match cell {
            Cell::Text(text) => Some(text),
            _ => None,
        }))
    }

    /// The labels without which some lines look alike in the columns `shown`.
    pub(in crate::render) fn labels_missing_from(&self, shown: &[String]) -> Vec<&str> {
        let leading = self.columns.iter().take_while(|it| !it.is_estimated);
        let labels = leading
            .map(|it| &*it.key)
            .filter(|key| !NOT_LABELS.contains(key));
        let (mut telling, others): (Vec<&str>, Vec<&str>) =
            labels.partition(|key| shown.iter().any(|it| it == key));
        let count_kinds = |keys: &[&str]| {
            let columns = Vec::from_iter(keys.iter().map(|key| self.labels_of(key)));
            let kind = |line: usize| Vec::from_iter(columns.iter().map(|labels| &labels[line]));
            HashSet::<_>::from_iter((0..self.lines.len()).map(kind)).len()
        };
        let already = telling.len();
        for key in others {
            if count_kinds(&[&telling[..], &[key]].concat()) > count_kinds(&telling) {
                telling.push(key);
            }
        }
        telling.split_off(already)
    }
}
