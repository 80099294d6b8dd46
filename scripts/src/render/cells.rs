//! A row's figures as the cells of a table.

use std::fmt;

use super::Cell;
use super::layout::wording::{STATION_UNIT, UNIT};
use crate::analysis::pooled::Quantity;
use crate::results::{Estimate, FlowClass, Grid, Row, Source, Subject};

/// What a throughput is divided by.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    PerLink,
    PerStation,
}

impl Unit {
    /// That of the offered load, if there is one.
    pub fn of(grid: &Grid) -> Unit {
        let is_known = grid.rows().all(|row| !row.deliveries.is_empty());
        match is_known && grid.rows().any(Row::has_load) {
            true => Unit::PerStation,
            false => Unit::PerLink,
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Unit::PerLink => UNIT,
            Unit::PerStation => STATION_UNIT,
        })
    }
}

impl Row {
    pub(super) fn cell(&self, flow: FlowClass, unit: Unit) -> Cell {
        let figure = match unit {
            Unit::PerLink => self.per_link(flow),
            Unit::PerStation => self.figure(&Subject::Class(flow), Quantity::Throughput),
        };
        match (figure.map(Estimate::from_measured), self.source) {
            (Some(printed), Source::PublishedSimulation | Source::PublishedAnalysis) => {
                Cell::Exact(printed.mean)
            }
            (estimate, _) => estimate.into(),
        }
    }

    /// How far its `figure` lies above that of the simulation `reference`, where that has a meaning.
    pub(super) fn error(
        &self,
        reference: Option<&Row>,
        figure: impl Fn(&Row) -> Option<Estimate>,
    ) -> Cell {
        let error = figure(self)
            .zip(reference.and_then(&figure))
            .and_then(|(own, simulated)| {
                Some(Cell::Difference {
                    percent: simulated.error_pct(own.mean)?,
                    noisy: own.is_wide() || simulated.is_wide(),
                })
            });
        error.unwrap_or(Cell::Missing)
    }
}
