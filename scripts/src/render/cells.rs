//! A row's figures as the cells of a table.

use super::Cell;
use crate::results::{Estimate, FlowClass, Row, Source};

impl Row {
    pub(super) fn cell(&self, flow: FlowClass) -> Cell {
        match (self.shown(flow), self.source) {
            (Some(printed), Source::PublishedSimulation | Source::PublishedAnalysis) => {
                Cell::Exact(printed.mean)
            }
            (estimate, _) => estimate.into(),
        }
    }

    pub(super) fn error(&self, reference: Option<&Row>, flow: FlowClass) -> Cell {
        let is_wide = |row: &Row| row.shown(flow).is_some_and(Estimate::is_wide);
        let error = reference.and_then(|reference| {
            Some(Cell::Difference {
                percent: self.error_pct(reference, flow)?,
                noisy: is_wide(self) || is_wide(reference),
            })
        });
        error.unwrap_or(Cell::Missing)
    }
}
