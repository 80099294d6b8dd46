//! Flows side by side: a line for each point, for sweeps and for policy against policy.

use super::wording::{self, UNIT};
use crate::render::{Cell, Column, Table};
use crate::results::{FlowClass, Grid, Row};

pub(super) fn table(grid: &Grid) -> Table {
    let keys = grid.varying_keys();
    let flows = grid.flows();
    let mut lines = Lines::new(grid, &keys, flows.iter().map(|&flow| flow_column(flow)));
    for site in &grid.sites {
        for row in &site.rows {
            let keys = keys.iter().map(|key| Cell::from(site.point.value(key)));
            lines.push(keys, row, flows.iter().map(|&flow| row.cell(flow)));
        }
    }
    lines.finish(grid, grid)
}

fn flow_column(flow: FlowClass) -> Column {
    Column::new(flow.stations()).subtitled(flow.way())
}

/// A table with a line for each row, and only those bookkeeping columns that say something.
pub(super) struct Lines {
    pub table: Table,
    with_source: bool,
    with_runs: bool,
    with_violations: bool,
}

impl Lines {
    pub fn new(grid: &Grid, keys: &[&str], figures: impl Iterator<Item = Column>) -> Lines {
        let with_source = grid.sources().len() > 1;
        let with_runs = wording::run_counts(grid).is_some_and(|(fewest, most)| fewest != most);
        let with_violations = grid.rows().any(|row| row.violations.is_some());
        let mut columns: Vec<Column> = keys.iter().map(|key| wording::key_column(key)).collect();
        columns.extend(with_source.then(|| Column::new("Source")));
        columns.extend(figures);
        columns.extend(with_runs.then(|| Column::new("Runs")));
        columns.extend(with_violations.then(|| Column::new("Rule").subtitled("violations")));
        Lines {
            table: Table::new(columns),
            with_source,
            with_runs,
            with_violations,
        }
    }

    pub fn push(
        &mut self,
        keys: impl Iterator<Item = Cell>,
        row: &Row,
        figures: impl Iterator<Item = Cell>,
    ) {
        let mut line: Vec<Cell> = keys.collect();
        line.extend(self.with_source.then(|| row.source.title().into()));
        line.extend(figures);
        line.extend(self.with_runs.then(|| row.runs.into()));
        line.extend(self.with_violations.then(|| row.violations.into()));
        self.table.push(line);
    }

    /// Adds the caption: the setting of `subjects`, and how `all` were obtained.
    pub fn finish(mut self, subjects: &Grid, all: &Grid) -> Table {
        if let Some(setting) = wording::setting(subjects) {
            self.table.caption(setting);
        }
        let mut origin: Vec<String> = match all.sources()[..] {
            [source] => vec![source.title().to_owned()],
            _ => Vec::new(),
        };
        origin.extend(wording::effort(all));
        let origin = origin.join(", ");
        self.table
            .caption(format!("Throughput in {UNIT}. {origin}."));
        if let Some(note) = wording::single_run_note(all) {
            self.table.note(note);
        }
        self.table
    }
}
