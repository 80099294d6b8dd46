//! The figures that between them show a whole sweep, with nobody to say how.

use super::airtime::{self, Budget};
use super::columns::Sheet;
use super::drawn_row::drawn_rows;
use super::plan::Plan;
use super::sample::{self, FLOW_KEYS, Sample, is_within_point, split};
use super::sweep::{self, Reading};
use super::{Request, Unit, delay, map, words};
use crate::render::Table;
use crate::render::figure::Figure;
use crate::results::{FlowClass, Labelled, Row};

/// A figure of airtime has at most this many bars, if other keys can be set apart.
const MOST_BARS: usize = 24;
const MOST_MAPS: usize = 6;

pub(in crate::render) fn throughput(rows: &[Row]) -> Vec<Figure> {
    let (drawn, mut samples) = (drawn_rows(rows), Vec::new());
    for &flow in FlowClass::ALL {
        for shown in &drawn {
            let estimate = shown.class_for(flow).and_then(|own| shown.row.shown(own));
            samples.extend(estimate.map(|estimate| {
                let quantity = words::quantity("mbps", false);
                shown.sample_of_class(
                    flow,
                    Reading {
                        estimate,
                        quantity,
                        x: None,
                    },
                )
            }));
        }
    }
    sweeps(rows, &samples)
}

/// Each with a panel for each flow. One point has nothing to sweep, so its flows stand along x.
fn sweeps(rows: &[Row], samples: &[Sample<Reading>]) -> Vec<Figure> {
    let (samples, mut plan) = (Vec::from_iter(samples), Plan::default());
    plan.choose_x(&samples);
    let flow_keys = FLOW_KEYS.map(str::to_owned);
    match plan.x.is_empty() {
        true => plan.x.extend(flow_keys),
        false => plan.panels.extend(flow_keys),
    }
    plan.figures = plan.complete(&samples, true);
    each_figure(rows, &samples, &plan, |part| {
        sweep::figure(part, &plan, &Request::default())
    })
}

fn each_figure<T>(
    rows: &[Row],
    samples: &[&Sample<T>],
    plan: &Plan,
    draw: impl Fn(&[&Sample<T>]) -> Figure,
) -> Vec<Figure> {
    let parts = split(samples, &plan.figures).into_iter();
    parts
        .map(|part| draw(&part).introduced_by(words::setting(rows, &part, &plan.figures)))
        .collect()
}

/// What only runs can tell. `rows` are those of `points`.
pub(in crate::render) struct Runs<'a> {
    pub points: &'a [Labelled<'a>],
    pub rows: &'a [Row],
}

impl Runs<'_> {
    /// A column of the flows that offer a load, unless it is zero throughout.
    pub fn under_load(&self, column: &str) -> Vec<Figure> {
        let drawn = drawn_rows(self.rows);
        let columns = Vec::from_iter(
            FlowClass::ALL
                .iter()
                .map(|flow| format!("{}_{column}", flow.key())),
        );
        let samples = Sheet::of_rows(self.rows).readings(&drawn, &columns, None);
        match samples
            .iter()
            .any(|sample| sample.value.estimate.mean > 0.0)
        {
            true => sweeps(self.rows, &samples),
            false => Vec::new(),
        }
    }

    /// The tail of the delays of the flows that offer a load.
    pub fn delay_tails(&self, unit: Unit) -> Vec<Figure> {
        let all = delay::samples(&drawn_rows(self.rows), self.points, unit);
        let samples = Vec::from_iter(all.iter().filter(|it| it.value.has_load));
        let mut plan = Plan {
            series: sample::varying_keys(&samples),
            panels: FLOW_KEYS.map(str::to_owned).into(),
            ..Plan::default()
        };
        plan.series.retain(|key| sample::is_policy_key(key));
        let adds_series = plan.series.is_empty();
        plan.figures = plan.complete(&samples, adds_series);
        each_figure(self.rows, &samples, &plan, |part| {
            delay::figure(part, &plan, &Request::default(), true)
        })
    }

    pub fn airtime(&self, budget: Budget) -> (Vec<Figure>, Option<Table>) {
        let all = airtime::samples(&drawn_rows(self.rows), self.points, budget);
        let samples = Vec::from_iter(&all);
        let mut plan = Plan {
            panels: vec![sample::LINK.to_owned()],
            ..Plan::default()
        };
        let left = plan.complete(&samples, true);
        plan.series.extend(left);
        let table = (!all.is_empty()).then(|| airtime::table(&samples, &plan.series, budget));
        while plan.series.len() > 1 && split(&samples, &plan.series).len() > MOST_BARS {
            plan.figures.extend(plan.series.pop());
        }
        let draw = |part: &[&Sample<_>]| airtime::figure(part, &plan, &Request::default(), budget);
        (each_figure(self.rows, &samples, &plan, draw), table)
    }

    /// The first few different maps.
    pub fn map(&self) -> Option<Figure> {
        let all = map::samples(&drawn_rows(self.rows), self.points);
        let distinct = map::distinct(&Vec::from_iter(&all));
        let mut keys = sample::varying_keys(&distinct);
        keys.retain(|key| !is_within_point(key));
        let titled = distinct
            .iter()
            .map(|&it| (words::describe(&[it], &keys), &it.value));
        let shown = Vec::from_iter(titled.take(MOST_MAPS));
        let figure = (!shown.is_empty()).then(|| map::figure(&shown, &Request::default()))?;
        Some(match distinct.len() > shown.len() {
            true => figure.introduced_by(format!(
                "The first {MOST_MAPS} of {} networks.",
                distinct.len()
            )),
            false => figure,
        })
    }
}
