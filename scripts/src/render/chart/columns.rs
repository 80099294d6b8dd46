//! The readings of any column of the tables that programs get.

use serde_json::{Map, Value};

use super::drawn_row::DrawnRow;
use super::sample::{COLUMN, FLOW_KEYS, GROUP, LINK, Sample};
use super::sweep::Reading;
use super::words;
use crate::render::data_table::Columns;
use crate::render::table::{ENDS, INTERVAL};
use crate::render::{Format, Table, analysis};
use crate::results::{Breakdown, Estimate, Labelled, Row};

type Line = Map<String, Value>;

/// One of those tables, row by row.
pub(super) struct Sheet {
    /// What tells the lines of one row apart.
    pub line_keys: &'static [&'static str],
    lines: Vec<Vec<Line>>,
    /// What a reader of its figures must know, beyond their marks.
    pub warnings: Vec<String>,
}

fn lines_of(tables: &[Table]) -> Vec<Line> {
    let parse = |table: &Table| serde_json::from_str::<Vec<Line>>(&table.render(Format::Json));
    tables
        .iter()
        .flat_map(|table| parse(table).expect("our own JSON"))
        .collect()
}

/// In the rows a percentile is that of all runs' packets, and a figure must not change its meaning
/// with the table. A breakdown has the mean of the runs' percentiles under those names.
fn with_pooled_delays(mut line: Line) -> Line {
    for percentile in ["median", "p95", "p99"] {
        for ending in ["", INTERVAL, ENDS[0], ENDS[1]] {
            if let Some(pooled) = line.get(&format!("delay_pooled_{percentile}_ms{ending}")) {
                line.insert(format!("delay_{percentile}_ms{ending}"), pooled.clone());
            }
        }
    }
    line
}

impl Sheet {
    pub fn of_rows(rows: &[Row]) -> Sheet {
        let lines = lines_of(&[Columns::by_class(rows, false).all]).into_iter();
        Sheet {
            line_keys: &[],
            lines: lines.map(|line| vec![line]).collect(),
            warnings: Vec::new(),
        }
    }

    /// Those of `--per-group`.
    pub fn of_groups(rows: &[Row]) -> Sheet {
        let mut lines = lines_of(&[Columns::by_group(rows).all]).into_iter();
        let count = |row: &Row| row.deliveries.iter().filter(|it| it.0.is_group()).count();
        Sheet {
            line_keys: &FLOW_KEYS,
            lines: rows
                .iter()
                .map(|row| lines.by_ref().take(count(row)).collect())
                .collect(),
            warnings: Vec::new(),
        }
    }

    /// Without the lines that have no figure in `column`.
    pub fn only_with(mut self, column: &str) -> Sheet {
        for lines in &mut self.lines {
            lines.retain(|line| line.get(column).is_some_and(Value::is_number));
        }
        self
    }

    /// Those of `--total`, or of `--per-link`.
    pub fn of_breakdown(points: &[Labelled], is_per_link: bool) -> Sheet {
        let by = if is_per_link {
            Breakdown::Link
        } else {
            Breakdown::Total
        };
        let mut warnings = Vec::new();
        let of_point = |point| analysis::breakdown(std::slice::from_ref(point), by, Format::Json);
        Sheet {
            line_keys: if is_per_link { &[LINK] } else { &[] },
            lines: points
                .iter()
                .map(|point| {
                    let detail = of_point(point);
                    warnings.extend(detail.warnings);
                    Vec::from_iter(lines_of(&detail.tables).into_iter().map(with_pooled_delays))
                })
                .collect(),
            warnings,
        }
    }

    /// Those that hold figures, rather than keys or intervals.
    pub fn columns(&self, keys: &[String]) -> Vec<String> {
        let mut columns: Vec<String> = Vec::new();
        for (name, value) in self.lines.iter().flatten().flatten() {
            let is_key = keys.contains(name) || self.line_keys.contains(&name.as_str());
            if value.is_number() && !is_key && !name.contains(INTERVAL) && !columns.contains(name) {
                columns.push(name.clone());
            }
        }
        columns
    }

    pub fn has(&self, column: &str) -> bool {
        self.lines
            .iter()
            .flatten()
            .any(|line| line.contains_key(column))
    }

    /// The figures of `columns`, each at the value of `x_column` in its line if there is one.
    pub fn readings(
        &self,
        drawn: &[DrawnRow],
        columns: &[String],
        x_column: Option<&str>,
    ) -> Vec<Sample<Reading>> {
        let is_per_group = self.line_keys == FLOW_KEYS;
        let quantities: Vec<String> = columns
            .iter()
            .map(|it| words::quantity(it, is_per_group))
            .collect();
        let is_one_quantity = quantities.iter().all(|it| *it == quantities[0]);
        let mut samples = Vec::new();
        for (column, quantity) in columns.iter().zip(&quantities) {
            for shown in drawn {
                for line in &self.lines[shown.index] {
                    let Some(estimate) = estimate(shown, line, column) else {
                        continue;
                    };
                    let x = x_column.map(|column| {
                        Some((
                            self::estimate(shown, line, column)?.mean,
                            words::quantity(column, is_per_group),
                        ))
                    });
                    if x == Some(None) {
                        continue;
                    }
                    let [low, high] = ENDS.map(|end| cell(shown, line, column, end)?.as_f64());
                    let reading = Reading {
                        estimate,
                        span: low.zip(high),
                        quantity: quantity.clone(),
                        x: x.flatten(),
                        caveat: cell(shown, line, column, "_caveat")
                            .and_then(Value::as_str)
                            .map(str::to_owned),
                    };
                    let mut sample = match words::class_of(column) {
                        Some((class, _)) => shown.sample_of_class(class, reading),
                        None => shown.sample(reading),
                    };
                    for &key in self.line_keys {
                        sample = sample.with(key, line[key].clone());
                    }
                    if !is_one_quantity {
                        let name = quantity.split(" (").next();
                        sample = sample.with(COLUMN, name);
                    }
                    match line.get(GROUP).and_then(Value::as_str) {
                        Some(group) => samples.extend(
                            shown
                                .groups_for(group)
                                .into_iter()
                                .map(|it| sample.clone().with(GROUP, it)),
                        ),
                        None => samples.push(sample),
                    }
                }
            }
        }
        samples
    }
}

/// What `line` has in the column that stands for `column`, or in its companion with that `ending`.
fn cell<'l>(shown: &DrawnRow, line: &'l Line, column: &str, ending: &str) -> Option<&'l Value> {
    line.get(&match words::class_of(column) {
        Some((class, rest)) => format!("{}_{rest}{ending}", shown.class_for(class)?.key()),
        None => format!("{column}{ending}"),
    })
}

fn estimate(shown: &DrawnRow, line: &Line, column: &str) -> Option<Estimate> {
    Some(Estimate {
        mean: cell(shown, line, column, "")?.as_f64()?,
        ci95: cell(shown, line, column, INTERVAL).and_then(Value::as_f64),
    })
}
