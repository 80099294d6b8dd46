//! Whether a simulation is precise enough for an error to be stated against it.

use super::{Estimate, Row};

/// An error is stated if noise may have moved it by at most this share, or by half of itself.
pub(crate) const STATED_WITHIN: f64 = 0.05;

/// What can be said of a figure beside a simulation's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// It lies this many percent above.
    Error(f64),
    /// The runs would have to be so many times longer. They cannot tell if they saw nothing.
    Noisy(Option<f64>),
    /// A single run does not show its noise.
    OneRun,
}

impl Verdict {
    fn of(own: Estimate, simulated: Estimate) -> Verdict {
        let Some(ci95) = simulated.ci95 else {
            return Verdict::OneRun;
        };
        if simulated.mean <= 0.0 {
            return Verdict::Noisy(None);
        }
        let (ratio, spread) = (own.mean / simulated.mean, ci95 / simulated.mean);
        let own_spread = own.ci95.unwrap_or(0.0) / simulated.mean;
        // How far the error would move if the simulation's figure were at its interval's low end.
        let doubt = (ratio * spread / (1.0 - spread)).hypot(own_spread);
        if spread < 1.0 && doubt <= STATED_WITHIN.max((ratio - 1.0).abs() / 2.0) {
            return Verdict::Error(100.0 * (ratio - 1.0));
        }
        // An interval shrinks with the root of the time. At this width, agreement could be stated.
        let wanted = STATED_WITHIN / (1.0 + STATED_WITHIN);
        Verdict::Noisy(Some(
            ((spread * ratio.max(1.0)).hypot(own_spread) / wanted).powi(2),
        ))
    }

    /// The duration that each of the runs of `simulation` would need, to two digits.
    pub fn needed_duration_s(self, simulation: &Row) -> Option<f64> {
        let Verdict::Noisy(times_longer) = self else {
            return None;
        };
        let seconds = times_longer? * simulation.point.network.as_ref()?.cell.duration_s;
        format!("{seconds:.1e}").parse().ok()
    }
}

impl Row {
    /// Its `figure` beside that of `simulation`, if both have one and an engine made the latter.
    pub(crate) fn verdict(
        &self,
        simulation: &Row,
        figure: impl Fn(&Row) -> Option<Estimate>,
    ) -> Option<Verdict> {
        let (own, simulated) = (figure(self)?, figure(simulation)?);
        (simulation.source.is_engine()).then(|| Verdict::of(own, simulated))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(predicted: f64, mean: f64, ci95: f64) -> Verdict {
        let ci95 = Some(ci95);
        Verdict::of(Estimate::bare(predicted), Estimate { mean, ci95 })
    }

    #[test]
    fn agreement_is_stated_only_against_a_narrow_interval() {
        assert_eq!(verdict(8.0, 8.0, 0.3), Verdict::Error(0.0));
        assert!(matches!(verdict(8.0, 8.0, 0.5), Verdict::Noisy(Some(_))));
        assert_eq!(
            Verdict::of(Estimate::bare(8.0), Estimate::bare(8.0)),
            Verdict::OneRun
        );
    }

    #[test]
    fn a_gross_error_is_stated_through_the_noise_unless_the_simulation_may_be_zero() {
        assert_eq!(verdict(2.0, 8.0, 2.0), Verdict::Error(-75.0));
        assert!(matches!(verdict(0.0, 8.0, 9.0), Verdict::Noisy(Some(_))));
        assert_eq!(verdict(1.0, 0.0, 0.0), Verdict::Noisy(None));
    }

    #[test]
    fn runs_of_the_length_asked_for_are_just_enough() {
        let Verdict::Noisy(Some(times)) = verdict(8.0, 8.0, 2.0) else {
            panic!("±25% is noise");
        };
        let ci95 = 2.0 / times.sqrt();
        assert_eq!(verdict(8.0, 8.0, 0.999 * ci95), Verdict::Error(0.0));
        assert!(matches!(verdict(8.0, 8.0, 1.001 * ci95), Verdict::Noisy(_)));
    }
}
