//! `nstr predict`, `simulate` and `compare`: a sweep in, rows out.

mod predictions;
mod results;

use std::path::Path;

use anyhow::Result;
use clap::{ArgMatches, ValueEnum};
use nstr_core::fast::{self, FastError};
use nstr_core::network::{NetworkSpec, StationKind};
use nstr_core::predict::{Model, Preset};
use nstr_core::scenario::Scenario;
use nstr_core::trace::Engine;
use serde_json::Value;

use self::results::Results;
use super::output::print;
use super::selection::Selection;
use crate::error::{bad_input, warn};
use crate::input::{Settings, SweepPoint};
use crate::render::{self, Format, Table, View};
use crate::results::Breakdown;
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
    let selection = selection(&settings)?;
    if study == Study::Predict && settings.is_flagged("per_device") {
        let reason = "a model treats the devices of a kind alike; use --per-link, or simulate";
        return Err(settings.fault("per_device", reason));
    }
    let mut engines = RunOptions::for_each_engine(&settings)?;
    engines.retain(|_| study != Study::Predict);
    let points = points(study, &settings)?;
    let networks: Vec<NetworkSpec> = points.iter().map(|point| point.network.clone()).collect();
    if engines.iter().any(|options| options.engine == Engine::Fast) {
        (networks.iter()).try_for_each(|network| check_fast(network, &settings))?;
    }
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
    let mut results = Results {
        points: &points,
        answers: &answers,
        sweeps: None,
    };
    // A misspelt column must not cost the runs.
    if selection.versus.is_some() || !selection.view.columns.is_empty() {
        let mut rows = results.rows();
        let known = selection.before_runs();
        known.prepare(&mut rows)?;
        results.shown(&rows, &known, study)?;
    }
    let sweeps = engines
        .iter()
        .map(|options| run_networks(&networks, options));
    let sweeps = sweeps.collect::<Result<Vec<_>>>()?;
    results.sweeps = Some(&sweeps);

    let mut rows = results.rows();
    // If all runs of the chosen policy have failed, the tables name the one that takes its place.
    selection.prepare(&mut rows).ok();
    let mut notes = predictions::notes(&answers, &networks);
    if !rows.is_empty() {
        let shown = results.shown(&rows, &selection, study)?;
        print(&Table::render_all(&shown.tables, selection.view.format))?;
        notes.extend(shown.warnings);
    }
    notes.iter().for_each(warn);
    if let Some(out) = out.filter(|_| !rows.is_empty()) {
        for sweep in &sweeps {
            notes.extend(sweep.notes.iter().cloned());
            notes.extend(sweep.check_complete().err().map(|error| error.to_string()));
        }
        let extras = results.beyond_the_usual(&rows, &selection, study)?;
        render::save_report_of_runs(out, &rows, &results.simulated(), extras, &notes)?;
    }
    match study {
        Study::Predict => predictions::check_complete(&answers),
        _ => sweeps.iter().try_for_each(SweepResults::check_complete),
    }
}

fn selection(settings: &Settings) -> Result<Selection> {
    let text = |value: Value| value.as_str().map(str::to_owned);
    let format = text(settings.value("format")).unwrap_or_default();
    let selection = Selection {
        view: View {
            format: Format::from_str(&format, true).map_err(bad_input)?,
            per_group: settings.is_on("per_group"),
            columns: Vec::from_iter(settings.values("columns").into_iter().filter_map(text)),
            ..View::default()
        },
        versus: text(settings.value("versus")),
        breakdown: Breakdown::of(settings.is_on("per_link"), settings.is_on("per_device")),
    };
    if selection.view.per_group && selection.breakdown.is_some() && selection.is_one_table() {
        let reason = "JSON, CSV and --columns give one table, so choose between --per-group and \
                      --per-link or --per-device";
        return Err(settings.fault("per_group", reason));
    }
    Ok(selection)
}

/// Refuses what only ns-3 models, at the place where it was set.
fn check_fast(network: &NetworkSpec, settings: &Settings) -> Result<()> {
    let Err(error) = fast::check_network(network) else {
        return Ok(());
    };
    Err(match &error {
        FastError::Unsupported { setting, .. } => settings.fault(setting, &error),
        FastError::UnsupportedEntry { key, .. } => settings.fault(key, &error),
        _ => bad_input(error),
    })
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
