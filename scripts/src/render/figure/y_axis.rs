//! The throughput axis: linear from zero, or logarithmic with a place set apart for zero.

use svg::Node;
use svg::node::element::Group;

use crate::render::canvas::{self, Anchor, GRID, INK, SMALL_FONT_PX};
use crate::results::Estimate;

/// Means further apart than this factor call for a logarithmic axis.
const LOG_RATIO: f64 = 50.0;
/// The height of the strip below a logarithmic axis that holds the zeros.
const ZERO_STRIP_PX: f64 = 22.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Scale {
    Linear {
        step: f64,
        steps: u32,
    },
    /// From ten to the `lowest` to ten to the `highest`.
    Log {
        lowest: i32,
        highest: i32,
        has_zero: bool,
    },
}

/// An axis that runs up the page from `bottom` to `top`.
pub(super) struct YAxis {
    scale: Scale,
    top: f64,
    bottom: f64,
}

/// The ends of an error bar. No throughput is negative, so it stops at zero.
pub(super) fn bounds(estimate: Estimate) -> (f64, f64) {
    let half = estimate.ci95.unwrap_or(0.0);
    ((estimate.mean - half).max(0.0), estimate.mean + half)
}

impl YAxis {
    pub fn fitting(values: &[Estimate], top: f64, bottom: f64) -> YAxis {
        let means = || values.iter().map(|value| value.mean).filter(|&m| m > 0.0);
        let smallest = means().fold(f64::INFINITY, f64::min);
        let largest = means().fold(0.0, f64::max);
        let reach = values.iter().map(|&v| bounds(v).1).fold(0.0, f64::max);
        let scale = if largest > LOG_RATIO * smallest || (0.0 < largest && largest < 1e-3) {
            let lows = || values.iter().map(|&value| bounds(value).0);
            let least = lows().filter(|&low| low > 0.0).fold(smallest, f64::min);
            let lowest = least.log10().floor() as i32;
            Scale::Log {
                lowest,
                highest: (reach.log10().ceil() as i32).max(lowest + 1),
                has_zero: lows().any(|low| low == 0.0),
            }
        } else {
            let reach = if reach > 0.0 { reach } else { 1.0 };
            let step = canvas::round_step(reach, 6.0);
            let steps = (reach / step).ceil() as u32;
            Scale::Linear { step, steps }
        };
        YAxis { scale, top, bottom }
    }

    pub fn is_log(&self) -> bool {
        matches!(self.scale, Scale::Log { .. })
    }

    /// Whether a line may pass through `value`: none is drawn across the break above zero.
    pub fn is_continuous_at(&self, value: f64) -> bool {
        value > 0.0 || !self.is_log()
    }

    pub fn place(&self, value: f64) -> f64 {
        match self.scale {
            Scale::Linear { step, steps } => {
                self.bottom + (self.top - self.bottom) * value / (step * f64::from(steps))
            }
            Scale::Log { .. } if value <= 0.0 => self.bottom - ZERO_STRIP_PX / 3.0,
            Scale::Log {
                lowest,
                highest,
                has_zero,
            } => {
                let floor = self.bottom - if has_zero { ZERO_STRIP_PX } else { 0.0 };
                let share = (value.log10() - f64::from(lowest)) / f64::from(highest - lowest);
                floor + (self.top - floor) * share
            }
        }
    }

    /// The axis at `left`, with its labels and with grid lines as far as `right`.
    pub fn draw(&self, left: f64, right: f64) -> Group {
        let mut group = Group::new();
        let mut tick = |value: f64, label: &str, exponent: Option<i32>| {
            let y = self.place(value);
            group.append(canvas::line((left, y), (right, y), GRID).set("stroke-width", 0.7));
            group.append(canvas::line((left - 4.0, y), (left, y), INK));
            let mut end = left - 7.0;
            if let Some(exponent) = exponent {
                let raised = exponent.to_string().replace('-', "−");
                end -= 0.58 * 9.0 * raised.chars().count() as f64;
                let text = canvas::text((end, y - 5.0), Anchor::Start, &raised);
                group.append(text.set("font-size", 9));
            }
            group
                .append(canvas::text((end, y), Anchor::End, label).set("font-size", SMALL_FONT_PX));
        };
        match self.scale {
            Scale::Linear { step, steps } => {
                for value in (0..=steps).map(|index| f64::from(index) * step) {
                    tick(value, &canvas::tick_label(value, step), None);
                }
            }
            Scale::Log {
                lowest,
                highest,
                has_zero,
            } => {
                let stride = ((highest - lowest) as usize).div_ceil(6);
                for exponent in (lowest..=highest).rev().step_by(stride) {
                    let value = 10f64.powi(exponent);
                    match lowest >= -3 {
                        true => tick(value, &canvas::tick_label(value, value), None),
                        false => tick(value, "10", Some(exponent)),
                    }
                }
                if has_zero {
                    tick(0.0, "0", None);
                }
            }
        }
        group.add(self.spine(left))
    }

    fn spine(&self, left: f64) -> Group {
        let piece = |from, to| canvas::line((left, from), (left, to), INK);
        if !matches!(self.scale, Scale::Log { has_zero: true, .. }) {
            return Group::new().add(piece(self.top, self.bottom));
        }
        let upper = self.bottom - ZERO_STRIP_PX + 5.0;
        let lower = upper + 4.0;
        let slash = |y: f64| canvas::line((left - 4.0, y + 1.5), (left + 4.0, y - 1.5), INK);
        Group::new()
            .add(piece(self.top, upper))
            .add(slash(upper))
            .add(slash(lower))
            .add(piece(lower, self.bottom))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axis(means: &[f64]) -> YAxis {
        let values: Vec<Estimate> = means.iter().map(|&mean| Estimate::bare(mean)).collect();
        YAxis::fitting(&values, 0.0, 200.0)
    }

    #[test]
    fn values_of_one_size_get_a_linear_axis_from_zero() {
        let axis = axis(&[171.0, 43.0, 0.0]);
        assert_eq!(
            [0.0, 100.0, 200.0].map(|v| axis.place(v)),
            [200.0, 100.0, 0.0]
        );
    }

    #[test]
    fn zero_lies_below_every_value_of_a_log_axis_and_is_not_joined_to_them() {
        let axis = axis(&[0.0, 3e-11, 0.2]);
        assert!(axis.is_log() && !axis.is_continuous_at(0.0));
        assert!(axis.place(0.0) > axis.place(1e-11) + 10.0);
        assert!(axis.place(0.0) < 200.0 && axis.place(0.2) > 0.0);
    }
}
