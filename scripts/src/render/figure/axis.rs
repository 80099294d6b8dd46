//! How far an axis reaches, and whether it is logarithmic.

use super::Datum;
use crate::render::canvas::round_step;

/// Means further apart than this factor call for a logarithmic axis.
const LOG_RATIO: f64 = 50.0;
/// An interval or a model stretches an axis to at most this multiple of the simulated means.
const MOST_STRETCH: f64 = 2.0;

/// How values are spread along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Scale {
    Linear,
    Log,
}

/// What a user has decided about an axis. The data decides the rest.
#[derive(Clone, Debug, Default)]
pub(crate) struct AxisChoice {
    pub label: Option<String>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub scale: Option<Scale>,
}

impl AxisChoice {
    /// Whether the axis is logarithmic, if the data alone would make it so or not.
    fn is_log(&self, by_data: bool) -> bool {
        let is_possible = [self.min, self.max].iter().flatten().all(|&end| end > 0.0);
        (self.scale).map_or(by_data && is_possible, |scale| scale == Scale::Log)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::render) enum Ticks {
    Round,
    /// At these values if there is room, and else at round ones.
    Swept(Vec<f64>),
    /// At 0, 1, 2, …
    Names(Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub(in crate::render) struct Axis {
    pub label: String,
    pub(super) is_log: bool,
    pub(super) min: f64,
    pub(super) max: f64,
    pub(super) ticks: Ticks,
}

fn extremes(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let pairs = values.into_iter().map(|value| (value, value));
    pairs.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

impl Axis {
    /// From `min` to `max`, unless the user has chosen otherwise.
    fn new(label: &str, is_log: bool, (min, max): (f64, f64), choice: &AxisChoice) -> Axis {
        let (mut min, mut max) = (choice.min.unwrap_or(min), choice.max.unwrap_or(max));
        if min >= max {
            match (choice.max, is_log) {
                (None, true) => max = 10.0 * min,
                (None, false) => max = min + min.abs().max(1.0),
                (Some(_), true) => min = max / 10.0,
                (Some(_), false) => min = max - max.abs().max(1.0),
            }
        }
        Axis {
            label: choice.label.clone().unwrap_or_else(|| label.to_owned()),
            is_log,
            min,
            max,
            ticks: Ticks::Round,
        }
    }

    /// Linear between exactly these ends.
    pub fn between(label: &str, ends: (f64, f64), choice: &AxisChoice) -> Axis {
        Axis::new(label, false, ends, choice)
    }

    /// With round ends that take in zero, or on a logarithmic axis `least`, and `most`.
    pub fn covering(
        label: &str,
        (least, most): (f64, f64),
        prefers_log: bool,
        choice: &AxisChoice,
    ) -> Axis {
        if choice.is_log(prefers_log) {
            let least = if least > 0.0 { least } else { most / 1e3 };
            let ends = match least > 0.0 {
                true => [(least.log10() + 1e-9).floor(), (most.log10() - 1e-9).ceil()],
                false => [0.0, 1.0],
            };
            let [min, max] = ends.map(|exponent| 10f64.powi(exponent as i32));
            return Axis::new(label, true, (min, max), choice);
        }
        let (low, high) = (least.min(0.0), most.max(0.0));
        let span = high - choice.min.filter(|&min| min < high).unwrap_or(low);
        let step = round_step(if span > 0.0 { span } else { 1.0 }, 8.0);
        let ends = ((low / step).floor() * step, (high / step).ceil() * step);
        Axis::new(label, false, ends, choice)
    }

    /// Fitted to what was `simulated`. `Modelled` values count only where they lie near that.
    pub fn of_values(
        label: &str,
        simulated: &[Datum],
        modelled: &[Datum],
        choice: &AxisChoice,
    ) -> Axis {
        let leading = if simulated.is_empty() {
            modelled
        } else {
            simulated
        };
        let means = || leading.iter().map(|datum| datum.y);
        let (least, most) = extremes(means()).unwrap_or_default();
        let is_log = choice.is_log(least > 0.0 && most > LOG_RATIO * least);
        let positive = extremes(means().filter(|&mean| mean > 0.0));
        let (least, most) = match is_log {
            true => positive.unwrap_or((1.0, 1.0)),
            false => (least.min(0.0), most.max(0.0)),
        };
        let lowest = least
            * if is_log {
                1.0 / MOST_STRETCH
            } else {
                MOST_STRETCH
            };
        let highest = most * MOST_STRETCH;
        let spans = leading.iter().filter_map(|datum| datum.span);
        let ends = spans.flat_map(|(low, high)| {
            [
                if is_log { low } else { low.max(lowest) },
                high.min(highest),
            ]
        });
        let others = ends.chain(modelled.iter().map(|datum| datum.y));
        let near = others.filter(|value| (lowest..=highest).contains(value));
        let reach = extremes(near.chain([least, most])).unwrap_or_default();
        Axis::covering(label, reach, is_log, choice)
    }

    /// For the values of a swept key, of which there is at least one.
    pub fn of_sweep(label: &str, mut values: Vec<f64>, choice: &AxisChoice) -> Axis {
        values.sort_by(f64::total_cmp);
        values.dedup();
        let (first, last) = (values[0], values[values.len() - 1]);
        // Values that grow by factors would crowd one end of a linear axis.
        let median = values[(values.len() - 1) / 2];
        let grows = values.len() > 2 && first > 0.0 && last > 20.0 * first && 4.0 * median < last;
        let is_log = choice.is_log(grows);
        let ends = if is_log {
            values.retain(|&value| value > 0.0);
            let (first, last) = extremes(values.iter().copied()).unwrap_or((1.0, 1.0));
            let margin = (last / first).powf(0.05).max(1.05);
            (first / margin, last * margin)
        } else {
            let margin = if last > first {
                0.05 * (last - first)
            } else {
                1.0
            };
            (first - margin, last + margin)
        };
        Axis {
            ticks: Ticks::Swept(values),
            ..Axis::new(label, is_log, ends, choice)
        }
    }

    /// Ending at `most` at the latest, unless the user has chosen its ends.
    pub fn capped(mut self, most: f64, choice: &AxisChoice) -> Axis {
        if choice.max.is_none() && self.min < most {
            self.max = self.max.min(most);
        }
        self
    }

    pub fn of_names(label: &str, names: Vec<String>) -> Axis {
        Axis {
            label: label.to_owned(),
            is_log: false,
            min: -0.5,
            max: names.len() as f64 - 0.5,
            ticks: Ticks::Names(names),
        }
    }

    pub(super) fn has_names(&self) -> bool {
        matches!(self.ticks, Ticks::Names(_))
    }

    /// How far along it `value` lies: 0 at `min`, 1 at `max`, and never absurdly far beyond.
    pub(super) fn share(&self, value: f64) -> f64 {
        let share = match self.is_log {
            true => (value.max(0.0) / self.min).ln() / (self.max / self.min).ln(),
            false => (value - self.min) / (self.max - self.min),
        };
        share.clamp(-1e3, 1e3)
    }

    pub(super) fn contains(&self, value: f64) -> bool {
        (-1e-9..=1.0 + 1e-9).contains(&self.share(value))
    }

    /// Whether `value` has a place at all, however far off.
    pub(super) fn admits(&self, value: f64) -> bool {
        value > 0.0 || !self.is_log
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fitted(simulated: &[f64], modelled: &[f64]) -> (bool, f64, f64) {
        let data = |means: &[f64]| Vec::from_iter(means.iter().map(|&y| Datum::at(0.0, y)));
        let choice = AxisChoice::default();
        let axis = Axis::of_values("", &data(simulated), &data(modelled), &choice);
        (axis.is_log, axis.min, axis.max)
    }

    #[test]
    fn a_model_stretches_the_axis_only_while_it_is_near_the_simulation() {
        assert_eq!(fitted(&[171.0, 43.0], &[240.0]), (false, 0.0, 250.0));
        assert_eq!(fitted(&[7.0, 3.0], &[1e-7, 900.0]), (false, 0.0, 7.0));
        assert_eq!(fitted(&[70.0, 0.3], &[1e-7]), (true, 0.1, 100.0));
        assert_eq!(fitted(&[], &[1e-3, 900.0]), (true, 1e-3, 1000.0));
    }

    #[test]
    fn a_zero_or_a_negative_mean_keeps_the_axis_linear() {
        assert_eq!(fitted(&[0.0, 3e-4, 4.0], &[]), (false, 0.0, 4.0));
        assert_eq!(fitted(&[-12.0, 30.0], &[]), (false, -20.0, 30.0));
        assert_eq!(fitted(&[0.0], &[]), (false, 0.0, 1.0));
    }
}
