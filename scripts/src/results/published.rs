//! The paper's experiments and the figures that it prints.

use nstr_core::scenario::Scenario;
use serde::Deserialize;

use super::{Estimate, FlowClass, Point, Row, Source};

const PUBLISHED: &str = include_str!("../../data/published.csv");

/// The key that names a row's experiment.
pub(crate) const SERIES: &str = "series";

/// Each experiment's name in the data, and its heading.
pub(crate) const EXPERIMENTS: [(&str, &str); 3] = [
    ("equal", "As many NSTR stations as legacy stations per link"),
    ("five_mlds", "Five NSTR stations"),
    ("seven_mlds", "Seven NSTR stations"),
];

/// One line of the data.
#[derive(Debug, Deserialize)]
pub(crate) struct Published {
    series: String,
    mld: u32,
    sld: u32,
    source: Method,
    sld_ul_mbps: Option<f64>,
    mld_ul_mbps: Option<f64>,
    sld_dl_mbps: Option<f64>,
    mld_dl_mbps: Option<f64>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Method {
    Analysis,
    Simulation,
}

/// The lines of the data, one group for each point.
pub(crate) fn points() -> Vec<Vec<Published>> {
    let mut points: Vec<Vec<Published>> = Vec::new();
    for line in csv::Reader::from_reader(PUBLISHED.as_bytes()).deserialize() {
        let line: Published = line.expect("the compiled-in data is well formed");
        match points.last_mut() {
            Some(point) if point[0].place() == line.place() => point.push(line),
            _ => points.push(vec![line]),
        }
    }
    points
}

impl Published {
    fn place(&self) -> (&str, u32, u32) {
        (&self.series, self.mld, self.sld)
    }

    /// `base` with this line's stations.
    pub fn scenario(&self, base: &Scenario) -> Scenario {
        let mut scenario = base.clone();
        scenario.mld = self.mld;
        scenario
            .links
            .iter_mut()
            .for_each(|link| link.sld = self.sld);
        scenario
    }

    pub fn point(&self, base: &Scenario) -> Point {
        Point::of(&self.scenario(base)).with(SERIES, self.series.as_str())
    }

    pub fn row(&self, base: &Scenario) -> Row {
        let source = match self.source {
            Method::Analysis => Source::PublishedAnalysis,
            Method::Simulation => Source::PublishedSimulation,
        };
        let figure = |flow| match flow {
            FlowClass::SldUl => self.sld_ul_mbps,
            FlowClass::SldDl => self.sld_dl_mbps,
            FlowClass::MldUl => self.mld_ul_mbps,
            FlowClass::MldDl => self.mld_dl_mbps,
            _ => None,
        };
        Row::new(self.point(base), source, |flow| {
            figure(flow).map(Estimate::bare)
        })
    }
}
