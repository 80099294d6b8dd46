//! `nstr predict`, `simulate` and `compare`: a sweep in, rows out.

mod predictions;
mod results;

use std::path::Path;

use anyhow::Result;
use clap::{ArgMatches, ValueEnum};
use nstr_core::network::{NetworkSpec, StationKind};
use nstr_core::predict::{Model, Preset};
use nstr_core::scenario::Scenario;

use self::results::Results;
use super::output::print;
use crate::error::{bad_input, warn};
use crate::input::{Settings, SweepPoint};
use crate::render::{self, Format, Table};
use crate::results::{Breakdown, Row};
use crate::runs::{RunOptions, SweepResults, check_runnable, run_networks};

/// What is done with each point.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Study {
    Predict,
    Simulate,
    Compare,
}

pub(super) fn run(study: Study, matches: &ArgMatches) -> Result<()> {
    let settings = Settings::from_matches(matches)?;
    let format = settings.value("format");
    let format = Format::from_str(format.as_str().unwrap_or_default(), true).map_err(bad_input)?;
    let breakdown = Breakdown::of(settings.is_on("per_link"), settings.is_on("per_device"));
    if study == Study::Predict && settings.is_flagged("per_device") {
        let reason = "a model treats the devices of a kind alike; use --per-link, or simulate";
        return Err(settings.fault("per_device", reason));
    }
    let mut engines = RunOptions::for_each_engine(&settings)?;
    engines.retain(|_| study != Study::Predict);
    let points = points(study, &settings)?;
    let networks: Vec<NetworkSpec> = points.iter().map(|point| point.network.clone()).collect();
    engines
        .iter()
        .try_for_each(|options| check_runnable(&networks, options))?;
    let out = settings.value("out");
    let out = out.as_str().map(Path::new);
    out.map(render::check_destination).transpose()?;

    let answers = match (study, predictions::preset(&settings)) {
        (Study::Simulate, _) => Vec::new(),
        (Study::Compare, _) => predictions::solve(&settings, Model::ALL, &points),
        (Study::Predict, Some(_)) => predictions::solve(&settings, &[Model::Paper], &points),
        (Study::Predict, None) => predictions::solve(&settings, &[Model::Refined], &points),
    };
    if study == Study::Predict && answers.iter().flatten().all(Result::is_err) {
        return predictions::check_complete(&answers);
    }
    let sweeps = engines
        .iter()
        .map(|options| run_networks(&networks, options));
    let sweeps = sweeps.collect::<Result<Vec<_>>>()?;

    let results = Results {
        points: &points,
        answers: &answers,
        sweeps: &sweeps,
    };
    let rows = results.rows();
    let mut notes = predictions::notes(&answers);
    let detail = results.detail(breakdown, format);
    if !rows.is_empty() {
        print(&text(&rows, detail.tables, format))?;
    }
    notes.extend(detail.warnings);
    notes.iter().for_each(warn);
    if let Some(out) = out.filter(|_| !rows.is_empty()) {
        for sweep in &sweeps {
            notes.extend(sweep.notes.iter().cloned());
            notes.extend(sweep.check_complete().err().map(|error| error.to_string()));
        }
        render::save_report_of_runs(
            out,
            &rows,
            &results.simulated(),
            results.detail(breakdown, Format::Table).tables,
            &notes,
        )?;
    }
    match study {
        Study::Predict => predictions::check_complete(&answers),
        _ => sweeps.iter().try_for_each(SweepResults::check_complete),
    }
}

/// `rows` and the `detail` asked for. CSV and JSON hold one table, so there it replaces them.
fn text(rows: &[Row], mut detail: Vec<Table>, format: Format) -> String {
    if detail.is_empty() || !format.is_data() {
        detail.splice(..0, render::tables(rows, format));
    }
    Table::render_all(&detail, format)
}

/// The points that the user asked for, followed by their baselines.
fn points(study: Study, settings: &Settings) -> Result<Vec<SweepPoint>> {
    let preset = predictions::preset(settings);
    if preset.is_some() && study != Study::Predict {
        let reason = "a preset is for `nstr predict` only, since no simulator has its timing";
        return Err(settings.fault("preset", reason));
    }
    let mut points = settings.points(&preset.map_or_else(Scenario::default, Preset::scenario))?;
    // A file may hold them for the other commands.
    if let Some(key) = ["model", "gamma"]
        .into_iter()
        .find(|key| settings.is_flagged(key))
        && study == Study::Simulate
    {
        return Err(settings.fault(
            key,
            "this is for `nstr predict` and `nstr compare`, not for a simulation",
        ));
    }
    if settings.is_on("baseline") {
        let with_nstr = points
            .iter()
            .filter(|point| point.network.count(StationKind::Nstr) > 0);
        let baselines: Vec<_> = with_nstr
            .map(|point| SweepPoint {
                network: point.network.str_baseline(),
                gamma: None,
            })
            .collect();
        points.extend(baselines);
    }
    if study == Study::Simulate {
        points.iter_mut().for_each(|point| point.gamma = None);
    }
    Ok(SweepPoint::distinct(points))
}
