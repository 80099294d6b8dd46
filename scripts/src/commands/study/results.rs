//! What a study found, as rows and in detail.

use anyhow::Result;
use nstr_core::predict::Prediction;

use super::Study;
use super::predictions::Answers;
use crate::analysis::RunFigures;
use crate::commands::selection::Selection;
use crate::input::SweepPoint;
use crate::render::analysis::Detail;
use crate::render::{Format, Table};
use crate::results::{Labelled, Point, Row, Source, label};
use crate::runs::SweepResults;

/// The predictions and simulations of a sweep.
pub(super) struct Results<'a> {
    pub points: &'a [SweepPoint],
    /// For each point, unless nothing was predicted.
    pub answers: &'a [Answers],
    /// For each engine. Until they are made, every point has figures without values.
    pub sweeps: Option<&'a [SweepResults]>,
}

impl Results<'_> {
    /// One row for each point and source.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (index, point) in self.labels().into_iter().enumerate() {
            let predicted = self.predictions(index);
            rows.extend(predicted.map(|prediction| Row::predicted(point.clone(), prediction)));
            rows.extend(
                self.simulations(index)
                    .map(|runs| Row::simulated(point.clone(), runs)),
            );
            rows.extend((self.sweeps.is_none()).then(|| Row::new(point, Source::Fast, |_| None)));
        }
        rows
    }

    /// What is printed: `rows` and the detail asked for, or where there is one table, either.
    pub fn shown(&self, rows: &[Row], selection: &Selection, study: Study) -> Result<Detail> {
        let detail = self.detail(selection, study)?;
        if selection.breakdown.is_some() && selection.is_one_table() {
            return Ok(detail);
        }
        let mut shown = selection.of_rows(rows)?;
        shown.tables.extend(detail.tables);
        shown.warnings.extend(detail.warnings);
        Ok(shown)
    }

    /// The tables that were asked for and that a report does not have anyway.
    pub fn beyond_the_usual(
        &self,
        rows: &[Row],
        selection: &Selection,
        study: Study,
    ) -> Result<Vec<Table>> {
        let mut for_people = selection.clone();
        for_people.view.format = Format::Table;
        let is_usual = selection.view.columns.is_empty()
            && (!selection.view.per_group || rows[0].point.has_named_groups());
        Ok(match is_usual {
            true => self.detail(&for_people, study)?.tables,
            false => self.shown(rows, &for_people, study)?.tables,
        })
    }

    /// The figures per link or per device, if they were asked for.
    fn detail(&self, selection: &Selection, study: Study) -> Result<Detail> {
        match (selection.breakdown, study) {
            (None, _) => Ok(Detail::default()),
            (Some(_), Study::Predict) => {
                let mut rows = self.predictions_per_link();
                (rows.iter_mut()).for_each(|row| row.point.add_settings(&selection.view.columns));
                let mut by_class = selection.clone();
                by_class.view.per_group = false;
                by_class.of_rows(&rows)
            }
            (Some(_), _) if self.sweeps.is_none() => {
                let unrun = self.labels().into_iter().map(|point| Labelled {
                    point,
                    name: String::new(),
                    source: Source::Fast,
                    runs: &[],
                });
                selection.detail(unrun.collect())
            }
            (Some(_), _) => selection.detail(self.simulated()),
        }
    }

    /// The runs of each point and engine.
    pub fn simulated(&self) -> Vec<Labelled<'_>> {
        label((0..self.points.len()).flat_map(|at| self.simulations(at)))
    }

    fn predictions_per_link(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (index, point) in self.labels().into_iter().enumerate() {
            for link in 0..2 {
                rows.extend(self.predictions(index).map(|prediction| {
                    // A row is a mean over the links, so give it this one twice.
                    let mut of_link = prediction.clone();
                    of_link.links = [prediction.links[link]; 2];
                    Row::predicted(point.clone(), &of_link).on_link(link)
                }));
            }
        }
        rows
    }

    fn predictions(&self, index: usize) -> impl Iterator<Item = &Prediction> {
        self.answers.get(index).into_iter().flatten().flatten()
    }

    fn simulations(&self, index: usize) -> impl Iterator<Item = &[RunFigures]> {
        let runs = self
            .sweeps
            .into_iter()
            .flatten()
            .map(move |sweep| &sweep.points[index][..]);
        runs.filter(|runs| !runs.is_empty())
    }

    /// Each point with the keys that tell it from the others.
    fn labels(&self) -> Vec<Point> {
        let points = self.points;
        let networks: Vec<_> = points.iter().map(|point| &point.network).collect();
        let gamma_varies = points.iter().any(|point| point.gamma != points[0].gamma);
        let labels = Point::of_each(&networks).into_iter().zip(points);
        let labels = labels.map(|(label, point)| match gamma_varies {
            true => label.with("gamma", point.gamma),
            false => label,
        });
        labels.collect()
    }
}
