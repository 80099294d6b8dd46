//! The rows as JSON and CSV give them: by class, or by group.
//!
//! Every figure `KEY` that has an interval gets a column `KEY_ci95` for it.

use std::collections::{BTreeSet, HashMap};

use super::layout::wording::{self, BASELINE};
use super::table::INTERVAL;
use super::{Cell, Column, Table};
use crate::analysis::pooled::{GroupFlow, Quantity};
use crate::results::{
    DEVICE_CLASSES, Estimate, FlowClass, Grid, Row, Standing, Subject, standings,
};

/// One line for each row.
pub(in crate::render) fn data_table(rows: &[Row]) -> Table {
    Columns::by_class(rows, false).usual()
}

/// One line for each row, group, flow and direction.
pub(in crate::render) fn group_table(rows: &[Row]) -> Table {
    Columns::by_group(rows).usual()
}

/// Every column that rows can have, of which a program is usually given only some.
pub(super) struct Columns {
    pub all: Table,
    usual: Vec<String>,
}

/// When a column is among the usual ones.
#[derive(Clone, Copy, PartialEq)]
enum Given {
    Always,
    IfFilled,
}

use Given::{Always, IfFilled};

/// What one line is made from.
struct Line<'a> {
    standing: Standing<'a>,
    /// The simulation that its errors are relative to.
    reference: Option<&'a Row>,
    /// In the rows by group.
    flow: Option<&'a GroupFlow>,
}

struct Builder<'a> {
    grid: Grid<'a>,
    lines: Vec<Line<'a>>,
    columns: Vec<(Column, Vec<Cell>)>,
    given: Vec<Given>,
}

impl Columns {
    fn usual(&self) -> Table {
        self.all.pick(&self.usual, true)
    }

    /// `for_people`, a baseline's STR stations also fill the columns of the NSTR ones that they were.
    pub fn by_class(rows: &[Row], for_people: bool) -> Columns {
        let mut table = Builder::new(rows, |_| vec![None]);
        let standings = table.lines.iter().map(|line| &line.standing);
        let hosts = standings.filter_map(|it| Some((it.baseline?, it.row)));
        let hosts = hosts.map(|(baseline, host)| (std::ptr::from_ref(baseline), host));
        let hosts: HashMap<_, _> = hosts.filter(|_| for_people).collect();
        let class_in = |line: &Line, flow| match hosts.get(&std::ptr::from_ref(line.row())) {
            Some(host) => Subject::Class(flow).in_baseline(host.point.network.as_ref()?),
            None => Some(Subject::Class(flow)),
        };
        let title = |flow| Subject::Class(flow).title(!hosts.is_empty());
        table.add_point(|key| key, &hosts);
        table.add(Column::new("runs").titled("Runs"), Always, |it| {
            it.row().runs.into()
        });
        table.add_violations();
        let heading = |flow: FlowClass, suffix: &str, subtitle: &str| {
            let column = Column::new(format!("{}_{suffix}", flow.key()));
            column.titled(title(flow)).subtitled(subtitle)
        };
        for &flow in FlowClass::ALL {
            let column = heading(flow, "mbps", "(Mbit/s per link)").estimated();
            table.add(column, Always, |line| {
                let own = class_in(line, flow).and_then(|it| it.class());
                own.and_then(|own| line.row().throughput_mbps(own)).into()
            });
        }
        for &flow in FlowClass::ALL {
            table.add(heading(flow, "error_pct", "error"), Always, |it| {
                it.row().error(it.reference, |row| row.shown(flow))
            });
        }
        table.add_details();
        for &flow in FlowClass::ALL {
            let column = heading(flow, "needed_duration_s", "needs (s)");
            table.add_needed_duration(column, |row| row.shown(flow));
        }
        table.add_metrics();
        table.add_baseline();
        for is_comparison in [false, true] {
            if is_comparison {
                table.add_versus();
            }
            for &flow in FlowClass::ALL {
                let subject = |line: &Line| class_in(line, flow);
                for quantity in Quantity::ALL {
                    let (suffix, given) = match quantity {
                        Quantity::DelayMean | Quantity::DelayP99 => (quantity.key(), Always),
                        Quantity::Loss => ("loss", Always),
                        _ => (quantity.key(), IfFilled),
                    };
                    let (name, unit) = quantity.heading();
                    let key = format!("{}_{suffix}", flow.key());
                    let titles = [title(flow), format!("{name} {unit}")];
                    match is_comparison {
                        false => table.add_figure(&key, titles, quantity, given, subject),
                        true => table.add_comparison(&key, titles, quantity, subject),
                    }
                }
            }
        }
        let mut columns = table.finish();
        // As released: all the throughputs, and then all their intervals.
        let first = columns.usual.iter().position(|name| name == "sld_ul_mbps");
        let throughputs = &mut columns.usual[first.unwrap_or(0)..][..2 * FlowClass::ALL.len()];
        throughputs.sort_by_key(|name| name.ends_with(INTERVAL));
        columns
    }

    pub fn by_group(rows: &[Row]) -> Columns {
        let mut table = Builder::new(rows, |row| {
            let flows = row
                .deliveries
                .iter()
                .filter_map(|(subject, _)| match subject {
                    Subject::Group(flow) => Some(Some(flow)),
                    Subject::Class(_) => None,
                });
            flows.collect()
        });
        table.add_point(
            |key| {
                if key == "direction" {
                    "scenario_direction"
                } else {
                    key
                }
            },
            &HashMap::new(),
        );
        table.add_baseline();
        table.add(Column::new("runs").titled("Runs"), Always, |it| {
            it.row().runs.into()
        });
        type Name = fn(&GroupFlow) -> &str;
        let names: [(_, _, Name); 3] = [
            ("group", "Group", |it| &it.group),
            ("flow", "Flow", |it| &it.flow),
            ("direction", "Direction", |it| it.direction()),
        ];
        for (key, title, name) in names {
            table.add(Column::new(key).titled(title), Always, |it| {
                it.flow.map(name).into()
            });
        }
        let titles = |quantity: Quantity| <[&str; 2]>::from(quantity.heading()).map(str::to_owned);
        let mut quantities = Quantity::ALL;
        quantities.sort_by_key(|it| !matches!(it, Quantity::Offered | Quantity::Throughput));
        for quantity in quantities {
            table.add_figure(
                quantity.key(),
                titles(quantity),
                quantity,
                Always,
                Line::subject,
            );
        }
        table.add_violations();
        let column = Column::new("throughput_error_pct").titled("Error");
        table.add(column, IfFilled, |it| it.throughput_error_pct().into());
        table.add_versus();
        for quantity in quantities {
            table.add_comparison(quantity.key(), titles(quantity), quantity, Line::subject);
        }
        table.finish()
    }
}

impl Line<'_> {
    fn row(&self) -> &Row {
        self.standing.row
    }

    fn subject(&self) -> Option<Subject> {
        self.flow.cloned().map(Subject::Group)
    }

    fn throughput_error_pct(&self) -> Option<f64> {
        let (subject, quantity) = (self.subject()?, Quantity::Throughput);
        let simulated = Estimate::from_measured(self.reference?.figure(&subject, quantity)?);
        simulated.error_pct(self.row().figure(&subject, quantity)?.value)
    }
}

impl<'a> Builder<'a> {
    fn new(rows: &'a [Row], flows: impl Fn(&'a Row) -> Vec<Option<&'a GroupFlow>>) -> Builder<'a> {
        let grid = Grid::of(rows);
        let mut references = HashMap::new();
        for site in &grid.sites {
            for &row in &site.rows {
                references.insert(std::ptr::from_ref(row), site.reference(row.source));
            }
        }
        let mut lines = Vec::new();
        for standing in standings(&Vec::from_iter(rows)) {
            lines.extend(flows(standing.row).into_iter().map(|flow| Line {
                reference: references[&std::ptr::from_ref(standing.row)],
                standing: standing.clone(),
                flow,
            }));
        }
        Builder {
            grid,
            lines,
            columns: Vec::new(),
            given: Vec::new(),
        }
    }

    fn add(&mut self, column: Column, given: Given, cell: impl Fn(&Line<'a>) -> Cell) {
        self.columns
            .push((column, self.lines.iter().map(cell).collect()));
        self.given.push(given);
    }

    /// The source and the keys, each under the name that `rename` gives it.
    /// A baseline that is among `hosts` counts its stations as the row that it is for.
    fn add_point(&mut self, rename: fn(&str) -> &str, hosts: &HashMap<*const Row, &Row>) {
        let column = Column::new("source").titled("Source");
        self.add(column, Always, |it| it.row().source.key().into());
        for key in Vec::from_iter(self.grid.keys().into_iter().map(str::to_owned)) {
            self.add(wording::key_column(rename(&key)), Always, |it| {
                match (&*key, hosts.get(&std::ptr::from_ref(it.row()))) {
                    ("policy", _) if it.standing.is_baseline => BASELINE.into(),
                    ("mld" | "str_mld", Some(host)) => host.point.value(&key).into(),
                    _ => it.row().point.value(&key).into(),
                }
            });
        }
    }

    fn add_baseline(&mut self) {
        let column = Column::new("baseline").titled("Baseline");
        self.add(column, Always, |it| it.standing.is_baseline.into());
    }

    fn add_violations(&mut self) {
        let column = Column::new("violations")
            .titled("Rule")
            .subtitled("violations");
        self.add(column, Always, |it| it.row().violations.into());
    }

    fn add_versus(&mut self) {
        self.add(Column::new("versus").titled("Versus"), IfFilled, |line| {
            line.standing.versus.as_ref().map(|it| &*it.name).into()
        });
    }

    /// What only models give, and the access delays, which they may give too.
    fn add_details(&mut self) {
        let access_keys = DEVICE_CLASSES.map(|class| format!("{class}_access_delay_ms"));
        let mut known = Vec::from_iter(self.grid.keys().into_iter().map(str::to_owned));
        for (name, _) in Vec::from_iter(self.grid.rows().flat_map(|row| &row.details)) {
            if !known.contains(name) {
                known.push(name.clone());
                self.add(Column::new(name), Always, |it| it.row().detail(name).into());
            }
        }
        for (class, key) in DEVICE_CLASSES.into_iter().zip(access_keys) {
            let column = Column::new(&key).titled(format!("{class} access"));
            self.add(
                column.subtitled("delay (ms)").estimated(),
                IfFilled,
                |line| {
                    let mut delays = line.row().access_delays_ms.iter();
                    match delays.find(|(own, _)| *own == class) {
                        Some((_, delay_ms)) => Cell::of(Some(delay_ms)),
                        None => Cell::Missing,
                    }
                },
            );
            let delay_ms = |row: &Row| row.access_delay_ms(class);
            let column = |suffix, subtitle| {
                let column = Column::new(format!("{class}_access_delay_{suffix}"));
                column.titled(format!("{class} access")).subtitled(subtitle)
            };
            self.add(column("error_pct", "error"), IfFilled, |it| {
                it.row().error(it.reference, delay_ms)
            });
            self.add_needed_duration(column("needed_duration_s", "needs (s)"), delay_ms);
        }
    }

    /// Filled where noise may account for much of the error of `figure`.
    fn add_needed_duration(&mut self, column: Column, figure: impl Fn(&Row) -> Option<Estimate>) {
        self.add(column, IfFilled, |line| {
            let seconds = |simulation| {
                line.row()
                    .verdict(simulation, &figure)?
                    .needed_duration_s(simulation)
            };
            line.reference.and_then(seconds).into()
        });
    }

    /// What the policies told.
    fn add_metrics(&mut self) {
        let names = self
            .grid
            .rows()
            .flat_map(|row| &row.metrics)
            .map(|it| &it.0);
        for name in BTreeSet::from_iter(names) {
            let column = Column::new(format!("metric_{name}")).titled(name);
            self.add(column.estimated(), Always, |line| {
                let told = line.row().metrics.iter().find(|it| it.0 == *name);
                Cell::of(told.map(|it| &it.1))
            });
        }
    }

    fn add_figure(
        &mut self,
        key: &str,
        [title, subtitle]: [String; 2],
        quantity: Quantity,
        given: Given,
        subject: impl Fn(&Line<'a>) -> Option<Subject>,
    ) {
        let column = quantity.column(key).titled(title).subtitled(subtitle);
        self.add(column, given, |line| {
            Cell::of(subject(line).and_then(|it| line.row().figure(&it, quantity)))
        });
    }

    /// `KEY_diff` and, for a throughput, `KEY_ratio`. Every policy is offered the same.
    fn add_comparison(
        &mut self,
        key: &str,
        [title, subtitle]: [String; 2],
        quantity: Quantity,
        subject: impl Fn(&Line<'a>) -> Option<Subject>,
    ) {
        if quantity == Quantity::Offered {
            return;
        }
        let column = quantity.column(format!("{key}_diff")).titled(&title);
        self.add(
            column.subtitled(format!("{subtitle} change")),
            IfFilled,
            |line| Cell::difference(subject(line).and_then(|it| line.standing.pair(&it, quantity))),
        );
        if quantity == Quantity::Throughput {
            let column = quantity.column(format!("{key}_ratio")).titled(title);
            self.add(column.subtitled("ratio"), IfFilled, |line| {
                let pair = subject(line).and_then(|it| line.standing.pair(&it, quantity));
                Cell::of(pair.and_then(|[own, other]| own.over(other)).as_ref())
            });
        }
    }

    fn finish(self) -> Columns {
        let mut all = Table::of_columns(self.columns);
        let keys = all.keys().zip(self.given);
        let keys = keys.filter(|&(key, given)| given == Always || all.is_filled(key));
        let usual = keys.flat_map(|(key, _)| all.flat_names_of(key)).collect();
        let subjects = self.grid.filtered(|site, _| !site.point.is_baseline());
        let caption = [wording::setting(&subjects), wording::origin(&self.grid)];
        caption.into_iter().flatten().for_each(|it| all.caption(it));
        Columns { all, usual }
    }
}
