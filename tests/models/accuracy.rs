//! Compares a prediction with runs of a simulation.

use nstr::report::Estimate;
use nstr_core::predict::{Prediction, StationClass};
use nstr_core::scenario::Scenario;

use crate::reference::{FIGURES, FLOWS, Figures, target};

pub fn predicted(prediction: &Prediction) -> Figures<f64> {
    let classes = [StationClass::Sld, StationClass::Mld, StationClass::Str];
    std::array::from_fn(|figure| match figure.checked_sub(FLOWS) {
        None if figure % 2 == 0 => prediction.uplink_mbps(classes[figure / 2]),
        None => prediction.downlink_mbps(classes[figure / 2]),
        Some(device) => match classes.get(device) {
            Some(&class) => prediction.access_delay_ms(class),
            None => prediction.ap_access_delay_ms(),
        },
    })
}

/// One figure of a prediction against the simulated one. All three are shares of that.
#[derive(Clone, Copy, Debug)]
pub struct Error {
    /// Its place in [`FIGURES`].
    pub figure: usize,
    pub error: f64,
    pub ci95: f64,
    /// The most that a throughput should be off.
    pub target: f64,
}

impl Error {
    pub fn is_flow(&self) -> bool {
        self.figure < FLOWS
    }

    pub fn is_on_target(&self) -> bool {
        self.error.abs() <= self.target
    }

    /// Whether it is off target wherever in its interval the simulation's figure truly lies.
    pub fn is_clear_miss(&self) -> bool {
        self.error.abs() > self.target + self.ci95
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (error, ci95) = (100.0 * self.error, 100.0 * self.ci95);
        write!(
            formatter,
            "{} {error:+.1} ± {ci95:.1}%",
            FIGURES[self.figure]
        )
    }
}

/// Of each figure that both have.
pub fn errors(
    scenario: &Scenario,
    prediction: &Prediction,
    simulated: &Figures<Estimate>,
) -> Vec<Error> {
    let pairs = predicted(prediction).into_iter().zip(*simulated);
    let error = |(figure, (predicted, simulated)): (usize, (Option<f64>, Option<Estimate>))| {
        let Estimate { mean, ci95, .. } = simulated?;
        Some(Error {
            figure,
            error: predicted? / mean - 1.0,
            ci95: ci95? / mean,
            target: target(scenario, mean),
        })
    };
    pairs.enumerate().filter_map(error).collect()
}
