//! The figures that between them show a whole sweep, with nobody to say how.

use super::columns::Sheet;
use super::drawn_row::{DrawnRow, drawn_rows};
use super::plan::{Plan, is_numeric};
use super::sample::{self, FLOW_KEYS, Sample, split};
use super::sweep::{self, Reading};
use super::words::{self, Setting};
use super::{Budget, Request, Unit, airtime, airtime_words, delay, map};
use crate::render::Table;
use crate::render::figure::Figure;
use crate::results::{FlowClass, Labelled, Row};

/// A sweep over many keys could otherwise fill the folder with figures that nobody will read.
const MOST_THROUGHPUT_FIGURES: usize = 48;
const MOST_OTHER_FIGURES: usize = 12;
const MOST_PANELS: usize = 12;
/// So many fit along x on a phone.
const MOST_NAMES: usize = 14;
const MOST_BARS: usize = 24;
const MOST_MAPS: usize = 6;

/// The first of the figures of one kind.
#[derive(Default)]
pub(in crate::render) struct Figures {
    pub drawn: Vec<Figure>,
    pub needed: usize,
}

/// The rows of a sweep and, if they are simulated, the runs of each.
pub(in crate::render) struct Overview<'a> {
    drawn: Vec<DrawnRow<'a>>,
    setting: Setting<'a>,
    points: &'a [Labelled<'a>],
}

impl<'a> Overview<'a> {
    pub fn of(rows: &'a [Row], points: &'a [Labelled<'a>]) -> Overview<'a> {
        Overview {
            drawn: drawn_rows(rows),
            setting: Setting::of(rows),
            points,
        }
    }

    /// By class, or by flow where the network names its groups.
    pub fn throughput(&self) -> Figures {
        if self.drawn.iter().any(|it| it.row.point.has_named_groups()) {
            let columns = ["throughput_mbps".to_owned()];
            let samples = Sheet::of_groups(self.setting.rows).readings(&self.drawn, &columns, None);
            return self.sweeps(&samples, MOST_THROUGHPUT_FIGURES);
        }
        let mut samples = Vec::new();
        for &flow in FlowClass::ALL {
            for shown in &self.drawn {
                let estimate = shown.class_for(flow).and_then(|own| shown.row.shown(own));
                samples.extend(estimate.map(|estimate| {
                    let quantity = words::quantity("mbps", false);
                    shown.sample_of_class(
                        flow,
                        Reading {
                            estimate,
                            span: None,
                            quantity,
                            x: None,
                            caveat: None,
                        },
                    )
                }));
            }
        }
        self.sweeps(&samples, MOST_THROUGHPUT_FIGURES)
    }

    /// Each of these columns of the flows that offer a load, unless it is zero throughout.
    pub fn under_load<const N: usize>(&self, columns: [&str; N]) -> [Figures; N] {
        let sheet = Sheet::of_groups(self.setting.rows).only_with("offered_mbps");
        columns.map(|column| {
            let samples = sheet.readings(&self.drawn, &[column.to_owned()], None);
            match samples
                .iter()
                .any(|sample| sample.value.estimate.mean > 0.0)
            {
                true => self.sweeps(&samples, MOST_OTHER_FIGURES),
                false => Figures::default(),
            }
        })
    }

    /// Each with a panel for each flow, unless those stand along x.
    fn sweeps(&self, samples: &[Sample<Reading>], most: usize) -> Figures {
        let (samples, mut plan) = (Vec::from_iter(samples), Plan::default());
        plan.choose_x(&samples);
        let flow_keys = FLOW_KEYS.map(str::to_owned);
        if plan.x != flow_keys {
            plan.panels.extend(flow_keys);
        }
        plan.figures = plan.complete(&samples, true);
        self.each_figure(&samples, &plan, most, |part| {
            sweep::figure(part, &plan, &Request::default())
        })
    }

    fn each_figure<T>(
        &self,
        samples: &[&Sample<T>],
        plan: &Plan,
        most: usize,
        draw: impl Fn(&[&Sample<T>]) -> Figure,
    ) -> Figures {
        let mut parts = Vec::new();
        let has_names = plan.x.first().is_some_and(|key| !is_numeric(samples, key));
        for part in split(samples, &plan.figures) {
            for panels in split(&part, &plan.panels).chunks(MOST_PANELS) {
                let panels = panels.concat();
                match split(&panels, &plan.x) {
                    names if has_names && names.len() > MOST_NAMES => {
                        parts.extend(names.chunks(MOST_NAMES).map(<[_]>::concat))
                    }
                    _ => parts.push(panels),
                }
            }
        }
        let figure =
            |part: &Vec<_>| draw(part).introduced_by(self.setting.sentences(part, &plan.figures));
        Figures {
            drawn: parts.iter().take(most).map(figure).collect(),
            needed: parts.len(),
        }
    }

    /// The tail of the delays of the flows that offer a load.
    pub fn delay_tails(&self, unit: Unit) -> Figures {
        let all = delay::samples(&self.drawn, self.points, unit);
        let samples = Vec::from_iter(all.iter().filter(|it| it.value.has_load));
        let mut plan = Plan {
            panels: FLOW_KEYS.map(str::to_owned).into(),
            ..Plan::default()
        };
        plan.figures = plan.complete(&samples, true);
        // Curves of several policies at several loads would be a thicket.
        if plan
            .series
            .first()
            .is_some_and(|key| sample::is_policy_key(key))
        {
            let others = plan.series.extract_if(1.., |key| key != sample::SOURCE);
            plan.figures.extend(others);
        }
        let draw = |part: &[&Sample<_>]| delay::figure(part, &plan, &Request::default(), true);
        self.each_figure(&samples, &plan, MOST_OTHER_FIGURES, draw)
    }

    /// The figures, their numbers, and what sets the policies apart in words.
    pub fn airtime(&self, budget: Budget) -> (Figures, Table, Vec<String>) {
        let all = airtime::samples(&self.drawn, self.points, budget);
        let samples = Vec::from_iter(&all);
        let mut plan = Plan {
            panels: vec![sample::LINK.to_owned()],
            ..Plan::default()
        };
        let left = plan.complete(&samples, true);
        plan.series.extend(left);
        let table = airtime::table(&samples, &plan.series, budget);
        let differences = match budget {
            Budget::Links => airtime_words::differences(&samples, &plan.series, self.points),
            Budget::NstrStations => Vec::from_iter(airtime_words::turns_passed(
                &samples,
                &plan.series,
                self.points,
            )),
        };
        while plan.series.len() > 1 && split(&samples, &plan.series).len() > MOST_BARS {
            plan.figures.extend(plan.series.pop());
        }
        let draw = |part: &[&Sample<_>]| airtime::figure(part, &plan, &Request::default(), budget);
        (
            self.each_figure(&samples, &plan, MOST_OTHER_FIGURES, draw),
            table,
            differences,
        )
    }

    /// The first few different maps, in one figure.
    pub fn map(&self) -> Figures {
        let all = map::samples(&self.drawn, self.points);
        let mut distinct = map::distinct(&Vec::from_iter(&all), MOST_MAPS + 1);
        let note =
            (distinct.len() > MOST_MAPS).then(|| format!("Only the first {MOST_MAPS} networks."));
        distinct.truncate(MOST_MAPS);
        let figure = (!distinct.is_empty()).then(|| map::figure(&distinct, &Request::default()));
        Figures {
            needed: figure.iter().len(),
            drawn: Vec::from_iter(figure.map(|it| it.introduced_by(note.unwrap_or_default()))),
        }
    }
}
