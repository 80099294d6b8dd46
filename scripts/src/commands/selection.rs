//! Which tables of its results a command prints.

use anyhow::Result;

use crate::error::bad_input;
use crate::keys::nearest::normalized;
use crate::render::analysis::{self, Detail};
use crate::render::{Table, View, violations_warning};
use crate::results::{Breakdown, Labelled, Row, caveat_warnings, choose_versus};

/// What the user asked to see.
#[derive(Clone, Debug)]
pub(super) struct Selection {
    pub view: View,
    /// The policy that the others are compared with.
    pub versus: Option<String>,
    pub breakdown: Option<Breakdown>,
}

impl Selection {
    /// Whether just one table can be printed, so that a breakdown replaces the rows.
    pub fn is_one_table(&self) -> bool {
        self.view.format.is_data() || !self.view.columns.is_empty()
    }

    /// The same without the columns of policies' metrics, whose names only a run tells.
    pub fn before_runs(&self) -> Selection {
        let mut known = self.clone();
        known
            .view
            .columns
            .retain(|name| !name.starts_with("metric_"));
        known
    }

    /// Gives `rows` the keys that were chosen as columns, and the policy to compare with.
    pub fn prepare(&self, rows: &mut [Row]) -> Result<()> {
        (rows.iter_mut()).for_each(|row| row.point.add_settings(&self.view.columns));
        let chosen = self.versus.as_ref().map(|name| choose_versus(rows, name));
        (chosen.unwrap_or(Ok(()))).map_err(|error| bad_input(format!("--versus: {error}")))
    }

    /// The tables of prepared `rows`. Those for programs have no marks, so they get warnings.
    pub fn of_rows(&self, rows: &[Row]) -> Result<Detail> {
        let tables = self.view.of_rows(rows)?;
        let mut warnings = match self.view.format.is_data() {
            true => caveat_warnings(rows, self.view.is_by_group(rows)),
            false => Vec::new(),
        };
        if self.hides_violations() {
            warnings.extend(violations_warning(rows));
        }
        Ok(self.cautioned(tables, warnings))
    }

    fn cautioned(&self, tables: Vec<Table>, mut warnings: Vec<String>) -> Detail {
        for table in &tables {
            warnings.extend_from_slice(table.warnings(self.view.format));
        }
        Detail { tables, warnings }
    }

    fn hides_violations(&self) -> bool {
        let columns = &self.view.columns;
        !columns.is_empty() && !columns.iter().any(|it| normalized(it) == "violations")
    }

    /// The breakdown of `points`, if one was asked for.
    pub fn detail(&self, mut points: Vec<Labelled>) -> Result<Detail> {
        let Some(by) = self.breakdown else {
            return Ok(Detail::default());
        };
        (points.iter_mut()).for_each(|one| one.point.add_settings(&self.view.columns));
        let mut warnings = Vec::new();
        let tables: Vec<Table> = self.view.of_tables(|format| {
            let detail = analysis::breakdown(&points, by, format);
            warnings = detail.warnings;
            detail.tables
        })?;
        if self.hides_violations() {
            let made = points.iter().filter(|point| !point.runs.is_empty());
            warnings.extend(violations_warning(&Vec::from_iter(made.map(Labelled::row))));
        }
        Ok(self.cautioned(tables, warnings))
    }
}
