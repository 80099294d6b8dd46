//! SVG figures of a sweep: a panel for each flow, and a series for each source or policy.

mod arrange;
mod draw;
mod panel;
mod style;
mod x_axis;
mod y_axis;

pub(super) use arrange::figures;

use crate::results::Estimate;
use style::Style;

/// What a figure shows, before anything is placed on the page.
#[derive(Clone, Debug)]
pub(super) struct Figure {
    /// What is common to all of it.
    pub caption: String,
    x_label: String,
    /// If there are any, a value of x is an index into these.
    categories: Vec<String>,
    legend: Vec<(String, Style)>,
    panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
struct Panel {
    title: String,
    /// The values of each entry of the legend, in order of x.
    series: Vec<Vec<(f64, Estimate)>>,
}

impl Figure {
    fn values(&self) -> impl Iterator<Item = &(f64, Estimate)> {
        let series = self.panels.iter().flat_map(|panel| &panel.series);
        series.flatten()
    }
}
