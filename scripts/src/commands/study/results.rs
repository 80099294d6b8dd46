//! What a study found, as rows and in detail.

use nstr_core::predict::Prediction;

use super::predictions::Answers;
use crate::analysis::RunFigures;
use crate::input::SweepPoint;
use crate::render::analysis::{self, Detail};
use crate::render::{self, Format};
use crate::results::{Breakdown, Labelled, Point, Row, label};
use crate::runs::SweepResults;

/// The predictions and simulations of a sweep.
pub(super) struct Results<'a> {
    pub points: &'a [SweepPoint],
    /// For each point, unless nothing was predicted.
    pub answers: &'a [Answers],
    /// For each engine.
    pub sweeps: &'a [SweepResults],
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
        }
        rows
    }

    /// The figures per link or per device, if they were asked for.
    pub fn detail(&self, breakdown: Option<Breakdown>, format: Format) -> Detail {
        match breakdown {
            None => Detail::default(),
            Some(_) if self.sweeps.is_empty() => Detail {
                tables: render::tables(&self.predictions_per_link(), format),
                warnings: Vec::new(),
            },
            Some(breakdown) => analysis::breakdown(&self.simulated(), breakdown, format),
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
                    Row::predicted(point.clone().with("link", link), &of_link)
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
            .iter()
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
