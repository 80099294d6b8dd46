//! Analytical predictors of saturated cells: throughput, and from the refined model access delay.

mod domain;
mod markov;
mod paper;
mod prediction;
mod refined;
mod roots;

pub use prediction::{ClassPrediction, Contention, LinkPrediction, Prediction, StationClass};

use std::fmt;

use crate::scenario::Scenario;

/// An analytical model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The model of Jung et al. (arXiv:2509.01201), with its misprints repaired.
    Paper,
    /// Our model of the rules as the simulators follow them.
    Refined,
}

impl Model {
    /// Every model.
    pub const ALL: &[Model] = &[Model::Paper, Model::Refined];

    /// What users type: `paper` or `refined`.
    pub fn name(self) -> &'static str {
        match self {
            Model::Paper => "paper",
            Model::Refined => "refined",
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// A named set of assumptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// The timing and γ that fit the paper's published analysis. The PPDU length limit is not applied.
    PaperAnalysis,
}

impl Preset {
    /// The scenario that stands in for the defaults; a file and flags may then change it.
    pub fn scenario(self) -> Scenario {
        let mut scenario = Scenario {
            ampdu: 160,
            ..Scenario::default()
        };
        for link in &mut scenario.links {
            link.gi_ns = 3200;
        }
        scenario
    }
}

/// What a prediction depends on besides the scenario. Start from `default()`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PredictOptions {
    /// The share of the AP's frames that are for NSTR stations (γ). By default it is the preset's,
    /// or else `mld / (mld + 2·sld)`.
    pub gamma: Option<f64>,
    /// Frame overheads and γ other than those of the simulated scenario.
    pub preset: Option<Preset>,
}

impl PredictOptions {
    /// These options with `gamma`.
    pub fn with_gamma(self, gamma: Option<f64>) -> PredictOptions {
        PredictOptions { gamma, ..self }
    }

    /// These options with `preset`.
    pub fn with_preset(self, preset: Option<Preset>) -> PredictOptions {
        PredictOptions { preset, ..self }
    }
}

/// Why there is no prediction.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PredictError {
    /// The scenario may be simulated, but the model does not describe it.
    #[error("the {model} model does not cover {what}")]
    NotCovered {
        /// Which model.
        model: Model,
        /// The part of the scenario that it lacks.
        what: String,
    },
    /// A setting is impossible.
    #[error("{0}")]
    Invalid(String),
    /// The solver found no fixed point.
    #[error("the {model} model did not converge for this scenario")]
    NoConvergence {
        /// Which model.
        model: Model,
    },
}

/// Solves `model` for `scenario`.
pub fn predict(
    model: Model,
    scenario: &Scenario,
    options: &PredictOptions,
) -> Result<Prediction, PredictError> {
    domain::check(model, scenario, options)?;
    match model {
        Model::Paper => paper::predict(scenario, options),
        Model::Refined => refined::predict(scenario, options),
    }
}
