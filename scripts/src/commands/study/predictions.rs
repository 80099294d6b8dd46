//! Solves the chosen models for each point of a sweep.

use anyhow::Result;
use nstr_core::network::{ChannelKind, NetworkSpec, RateControl};
use nstr_core::predict::{Model, PredictError, PredictOptions, Prediction, Preset, predict};

use crate::error::bad_input;
use crate::input::{Settings, SweepPoint};
use crate::keys::points::{listed, point_names};

/// The models' answers for one point.
pub(super) type Answers = Vec<Result<Prediction, PredictError>>;

/// The preset that `settings` names.
pub(super) fn preset(settings: &Settings) -> Option<Preset> {
    settings.is_set("preset").then_some(Preset::PaperAnalysis)
}

/// The answer for each of `points` from each model that `settings` names, or else from `defaults`.
pub(super) fn solve(
    settings: &Settings,
    defaults: &[Model],
    points: &[SweepPoint],
) -> Vec<Answers> {
    let names = settings.values("model");
    let is_chosen = |model: &Model| match names.is_empty() {
        true => defaults.contains(model),
        false => names.iter().any(|name| name == model.name()),
    };
    let options = PredictOptions::default().with_preset(preset(settings));
    let answers = |point: &SweepPoint| {
        let options = options.with_gamma(point.gamma);
        let models = Model::ALL.iter().copied().filter(is_chosen);
        models
            .map(|model| match beyond_a_cell(&point.network) {
                Some(what) => Err(PredictError::NotCovered {
                    model,
                    what: what.to_owned(),
                }),
                None => predict(model, &point.network.cell, &options),
            })
            .collect()
    };
    points.iter().map(answers).collect()
}

/// What makes `network` more than the one cell that the models describe.
fn beyond_a_cell(network: &NetworkSpec) -> Option<&'static str> {
    let gaps = [
        (network.bss.len() > 1, "several BSSs, only one cell"),
        (network.link_count != 2, "a number of links other than two"),
        (
            network.channel != ChannelKind::Ideal,
            "path loss, only the ideal channel",
        ),
        (network.rate_control != RateControl::Fixed, "rate control"),
        (
            !network.stations.is_empty(),
            "named groups, only the stations of mld, str_mld and sld",
        ),
        (!network.bss.is_empty(), "a BSS with settings of its own"),
    ];
    gaps.into_iter()
        .find_map(|(applies, what)| applies.then_some(what))
}

/// Each warning, and each reason for a missing prediction, once. One that is not about all of
/// `networks` names its points.
pub(super) fn notes(answers: &[Answers], networks: &[NetworkSpec]) -> Vec<String> {
    let is_quiet =
        |answer: &Result<Prediction, _>| answer.as_ref().is_ok_and(|it| it.warnings.is_empty());
    if answers.iter().flatten().all(is_quiet) {
        return Vec::new();
    }
    let mut notes: Vec<(String, Vec<String>)> = Vec::new();
    let mut everywhere = point_names(&Vec::from_iter(networks));
    for (answers, name) in answers.iter().zip(&everywhere) {
        let own = answers.iter().flat_map(|answer| match answer {
            Ok(prediction) => prediction.warnings.clone(),
            Err(reason) => vec![format!("no prediction: {reason}")],
        });
        for note in own {
            match notes.iter_mut().find(|(known, _)| *known == note) {
                Some((_, names)) => names.push(name.clone()),
                None => notes.push((note, vec![name.clone()])),
            }
        }
    }
    everywhere.dedup();
    let placed = notes.into_iter().map(|(note, mut names)| {
        names.dedup();
        match names == everywhere {
            true => note,
            false => format!("{note} (at {})", listed(&names)),
        }
    });
    placed.collect()
}

/// The first reason for a missing prediction, as the command's error.
pub(super) fn check_complete(answers: &[Answers]) -> Result<()> {
    match answers
        .iter()
        .flatten()
        .find_map(|answer| answer.as_ref().err())
    {
        None => Ok(()),
        Some(error @ PredictError::NoConvergence { .. }) => Err(error.clone().into()),
        Some(error @ PredictError::NotCovered { .. }) => {
            Err(bad_input(format!("{error}; `nstr simulate` does")))
        }
        Some(error) => Err(bad_input(error)),
    }
}
