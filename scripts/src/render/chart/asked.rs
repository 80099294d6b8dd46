//! The one figure that a user asks for.

use std::collections::BTreeSet;

use anyhow::Result;

use super::choice::{chosen, key_called};
use super::columns::Sheet;
use super::drawn_row::{DrawnRow, drawn_rows, policy_names};
use super::plan::{Plan, is_numeric};
use super::sample::{self, FLOW_KEYS, LINK, Part, Sample, is_within_point, split};
use super::words::Setting;
use super::{Budget, Content, Mark, Request, Unit, airtime, delay, map, sweep};
use crate::error::bad_input;
use crate::keys::nearest::{is_comparison, or_nearest};
use crate::render::figure::{Figure, MOST_LOOKS};
use crate::render::naming::rename;
use crate::render::violations_warning;
use crate::results::{Labelled, Row, choose_versus, standings};

const MOST_PANELS: usize = 16;
const MOST_NAMES: usize = 32;
const MOST_BARS: usize = 50;

/// The figure, and what its reader must be warned of.
pub(crate) fn chart(
    points: &[Labelled],
    content: &Content,
    request: &Request,
) -> Result<(Figure, Vec<String>)> {
    let mut rows: Vec<Row> = points.iter().map(Labelled::row).collect();
    if let Some(name) = &request.versus {
        let typed = policy_names(&rows).into_iter().find(|(_, own)| own == name);
        choose_versus(&mut rows, typed.as_ref().map_or(name, |(path, _)| path))
            .map_err(|error| bad_input(format!("--versus: {error}")))?;
    }
    let asked = Asked {
        points,
        rows: &rows,
        drawn: drawn_rows(&rows),
        request,
    };
    let mut warnings = Vec::new();
    let mut figure = match content {
        Content::Columns { x, y } => asked.columns(x.as_deref(), y, &mut warnings)?,
        Content::Delay { unit, is_tail } => asked.delay(*unit, *is_tail, &mut warnings)?,
        Content::Airtime(budget) => asked.airtime(*budget, &mut warnings)?,
        Content::Map => asked.map()?,
    };
    if figure.has_arrows() {
        warnings.push("some values lie beyond the y axis, and are drawn as arrows".to_owned());
    }
    for (lower, upper) in figure.hidden_lines() {
        warnings.push(format!(
            "`{lower}` is hidden under `{upper}`, which has the same values"
        ));
    }
    let compares =
        matches!(content, Content::Columns { y, .. } if y.iter().any(|it| is_comparison(it)));
    let mut versus = versus_name(&rows).filter(|_| compares);
    let names = figure.names_mut().into_iter().chain(&mut versus).collect();
    rename(names, &request.renamings, &policy_names(&rows))?;
    if let Some(name) = versus {
        figure.conclude_with(&format!("Compared with {name}, by paired seeds."));
    }
    Ok((figure, warnings))
}

/// What figures call the policy that the others are compared with.
fn versus_name(rows: &[Row]) -> Option<String> {
    let typed = standings(&Vec::from_iter(rows))
        .into_iter()
        .find_map(|it| it.versus)?
        .name;
    Some(policy_names(rows).remove(&typed).unwrap_or(typed))
}

struct Asked<'a> {
    points: &'a [Labelled<'a>],
    rows: &'a [Row],
    drawn: Vec<DrawnRow<'a>>,
    request: &'a Request,
}

impl Asked<'_> {
    fn columns(&self, x: Option<&str>, y: &[String], warnings: &mut Vec<String>) -> Result<Figure> {
        let sheet = self.sheet(x, y)?;
        warnings.extend_from_slice(&sheet.warnings);
        let plain: Vec<Sample<()>> = self.drawn.iter().map(|it| it.sample(())).collect();
        let point_keys = sample::keys(&Vec::from_iter(&plain));
        let x_column = x.filter(|x| sheet.columns(&point_keys).iter().any(|it| it == x));
        let mut all = sheet.readings(&self.drawn, y, x_column);
        if let Some(x) = x.filter(|_| x_column.is_none() && !all.is_empty()) {
            all = sample::spread_along(&key_called(x, "--x", &all)?, all);
        }
        let samples = self.chosen(&all, &format!("a value of {}", y.join(" or ")))?;
        let mut plan = self.plan(&all)?;
        match x.filter(|_| x_column.is_none()) {
            Some(x) => plan.x.push(key_called(x, "--x", &all)?),
            None => plan.choose_x(&samples),
        }
        self.complete(&mut plan, &samples, MOST_LOOKS)?;
        let has_numbers =
            x_column.is_some() || plan.x.first().is_some_and(|key| is_numeric(&samples, key));
        let (axis, has_bars) = (&self.request.x_axis, self.request.mark == Some(Mark::Bars));
        if !has_numbers || has_bars {
            check_count(
                split(&samples, &plan.x).len(),
                MOST_NAMES,
                "names along x",
                &plan.x,
            )?;
        }
        if x_column.is_some() && has_bars {
            return Err(bad_input("--mark bars needs a key as --x, not a column"));
        }
        if (!has_numbers || has_bars) && (axis.min.or(axis.max).is_some() || axis.scale.is_some()) {
            return Err(bad_input(
                "this x axis holds names, so it has no limits or scale; choose among them with --where",
            ));
        }
        warnings.extend(sweep::caveats(&samples, &plan));
        let figure = sweep::figure(&samples, &plan, self.request);
        Ok(self.described(figure, &samples, &plan, warnings))
    }

    /// The first table that has all `columns`, and every key of its lines that the user names.
    fn sheet(&self, x: Option<&str>, columns: &[String]) -> Result<Sheet> {
        let request = self.request;
        let named = request
            .filters
            .iter()
            .map(|filter| &filter.0)
            .chain(&request.series)
            .chain(&request.panels);
        let named: Vec<&str> = named.map(String::as_str).chain(x).collect();
        let names_flow = named.iter().any(|key| FLOW_KEYS[..2].contains(key));
        let mut sheets = vec![
            Sheet::of_rows(self.rows),
            Sheet::of_groups(self.rows),
            Sheet::of_breakdown(self.points, named.contains(&LINK)),
        ];
        sheets.sort_by_key(|sheet| names_flow && sheet.line_keys != FLOW_KEYS);
        sheets.sort_by_key(|sheet| named.contains(&LINK) && sheet.line_keys != [LINK]);
        // Where a column runs along x, its table is wanted.
        let x_column = x.filter(|x| sheets.iter().any(|sheet| sheet.has(x)));
        sheets.sort_by_key(|sheet| x_column.is_some_and(|x| !sheet.has(x)));
        if let Some(unknown) = columns
            .iter()
            .find(|it| !sheets.iter().any(|sheet| sheet.has(it)))
        {
            let known = sheets.iter().flat_map(|sheet| sheet.columns(&[]));
            return Err(bad_input(format!(
                "--y: there is no column `{unknown}`{}",
                or_nearest(unknown, known)
            )));
        }
        let mut sheets = sheets.into_iter();
        sheets
            .find(|sheet| columns.iter().all(|it| sheet.has(it)))
            .ok_or_else(|| {
                bad_input(format!(
                    "--y: {} are not columns of one table; draw them as separate figures",
                    columns.join(" and ")
                ))
            })
    }

    fn delay(&self, unit: Unit, is_tail: bool, warnings: &mut Vec<String>) -> Result<Figure> {
        let all = delay::samples(&self.drawn, self.points, unit);
        let mut samples = self.chosen(
            &all,
            match unit {
                Unit::Packets => "delays",
                Unit::Frames => "a flow of frames, such as xr-video",
            },
        )?;
        let names_flow = self
            .request
            .filters
            .iter()
            .any(|(key, _)| FLOW_KEYS[..2].contains(&key.as_str()));
        if !names_flow && samples.iter().any(|it| it.value.has_load) {
            let flows = split(&samples, &FLOW_KEYS).into_iter();
            samples = flows
                .filter(|flow| flow.iter().any(|it| it.value.has_load))
                .flatten()
                .collect();
        }
        if samples.iter().all(|it| it.value.delivered.packets() == 0) {
            return Err(bad_input(
                "nothing was delivered, so there are no delays to draw",
            ));
        }
        if samples.iter().any(|it| !it.value.has_load) {
            warnings.push(
                "the delay of a saturated flow mostly measures the depth of its queue".to_owned(),
            );
        }
        let mut plan = self.plan(&all)?;
        self.complete(&mut plan, &samples, MOST_LOOKS)?;
        warnings.extend(delay::missing_note(&samples, &plan));
        Ok(self.described(
            delay::figure(&samples, &plan, self.request, is_tail),
            &samples,
            &plan,
            warnings,
        ))
    }

    fn airtime(&self, budget: Budget, warnings: &mut Vec<String>) -> Result<Figure> {
        let all = airtime::samples(&self.drawn, self.points, budget);
        let samples = self.chosen(&all, "NSTR stations")?;
        let mut plan = self.plan(&all)?;
        if plan.series.is_empty() {
            let left = plan.complete(&samples, true);
            plan.series.extend(left);
        }
        self.complete(&mut plan, &samples, MOST_BARS)?;
        Ok(self.described(
            airtime::figure(&samples, &plan, self.request, budget),
            &samples,
            &plan,
            warnings,
        ))
    }

    fn map(&self) -> Result<Figure> {
        let all = map::samples(&self.drawn, self.points);
        let samples = self.chosen(&all, "a known network")?;
        let maps = map::distinct(&samples, usize::MAX);
        check_count(
            maps.len(),
            MOST_PANELS,
            "maps",
            &sample::varying_keys(&maps),
        )?;
        Ok(map::figure(&maps, self.request))
    }

    fn chosen<'s, T>(&self, all: &'s [Sample<T>], what: &str) -> Result<Part<'s, T>> {
        chosen(&self.request.filters, self.rows, all, what)
    }

    fn plan<T>(&self, all: &[Sample<T>]) -> Result<Plan> {
        let keys = |typed: &[String], flag| {
            typed
                .iter()
                .map(|it| key_called(it, flag, all))
                .collect::<Result<_>>()
        };
        Ok(Plan {
            series: keys(&self.request.series, "--series")?,
            panels: keys(&self.request.panels, "--panel")?,
            ..Plan::default()
        })
    }

    /// What is not a series gets panels.
    fn complete<T>(
        &self,
        plan: &mut Plan,
        samples: &[&Sample<T>],
        most_series: usize,
    ) -> Result<()> {
        let placed = [&plan.x[..], &plan.series, &plan.panels].concat();
        if let Some(twice) = placed
            .iter()
            .find(|key| placed.iter().filter(|it| it == key).count() > 1)
        {
            return Err(bad_input(format!(
                "`{twice}` can be only one of --x, --series and --panel"
            )));
        }
        let left = plan.complete(samples, self.request.series.is_empty());
        plan.panels.extend(left);
        check_count(
            split(samples, &plan.series).len(),
            most_series,
            "series",
            &plan.series,
        )?;
        check_count(
            split(samples, &plan.panels).len(),
            MOST_PANELS,
            "panels",
            &plan.panels,
        )
    }

    fn described<T>(
        &self,
        mut figure: Figure,
        samples: &[&Sample<T>],
        plan: &Plan,
        warnings: &mut Vec<String>,
    ) -> Figure {
        let rows = BTreeSet::from_iter(samples.iter().map(|it| it.row));
        if let Some(found) = violations_warning(rows.into_iter().map(|row| &self.rows[row])) {
            figure.conclude_with(&format!("Note that {found}."));
            warnings.push(found);
        }
        let (varying, all) = (
            sample::varying_keys(samples),
            self.drawn.iter().map(|it| it.sample(())),
        );
        let mut fixed = sample::varying_keys(&Vec::from_iter(&Vec::from_iter(all)));
        fixed.extend(
            sample::keys(samples)
                .into_iter()
                .filter(|key| is_within_point(key)),
        );
        fixed.retain(|key| {
            !varying.contains(key)
                && !plan.panels.contains(key)
                && !plan.x.contains(key)
                && key != sample::SOURCE
        });
        figure.introduced_by(Setting::of(self.rows).sentences(samples, &fixed))
    }
}

fn check_count(count: usize, most: usize, what: &str, keys: &[String]) -> Result<()> {
    match count <= most {
        true => Ok(()),
        false => Err(bad_input(format!(
            "the values of {} make {count} {what}, and a figure holds {most}; choose some with --where KEY=VALUE,VALUE",
            keys.join(" and ")
        ))),
    }
}
