//! Which values an axis of a given length is labelled at.

use super::{Axis, Ticks};
use crate::render::canvas::{round_step, tick_label};

pub(super) type Tick = (f64, String);

/// The densest ticks whose labels keep apart, if each takes `extent_pt` along the axis.
pub(super) fn ticks(axis: &Axis, length_pt: f64, extent_pt: impl Fn(&str) -> f64) -> Vec<Tick> {
    let mut candidates: Vec<Vec<Tick>> = Vec::new();
    let mut least_step = 0.0;
    match &axis.ticks {
        Ticks::Names(names) => return (0..).map(f64::from).zip(names.clone()).collect(),
        Ticks::Swept(values) => {
            let mut swept: Vec<Tick> = values.iter().map(|&x| (x, plain(x))).collect();
            swept.retain(|(value, _)| axis.contains(*value));
            // Measured values, such as an offered load, make poor labels.
            let are_short = swept.iter().all(|(_, label)| label.len() <= 6);
            candidates.extend(
                (are_short && swept.len() > usize::from(values.len() > 1)).then_some(swept),
            );
            if values.iter().all(|value| value.fract() == 0.0) && axis.max - axis.min >= 1.0 {
                least_step = 1.0;
            }
        }
        Ticks::Round => {}
    }
    if axis.is_log {
        candidates.extend(powers(axis));
    }
    let steps = [8.0, 5.0, 3.0, 2.0].map(|parts| round_step(axis.max - axis.min, parts));
    candidates.extend(steps.map(|step| multiples(axis, step.max(least_step))));
    let keeps_apart = |ticks: &&Vec<Tick>| {
        ticks.windows(2).all(|pair| {
            let gap_pt = length_pt * (axis.share(pair[1].0) - axis.share(pair[0].0));
            gap_pt >= (extent_pt(&pair[0].1) + extent_pt(&pair[1].1)) / 2.0 + 4.0
        })
    };
    let chosen = candidates.iter().find(keeps_apart).or(candidates.last());
    chosen.cloned().unwrap_or_default()
}

fn multiples(axis: &Axis, step: f64) -> Vec<Tick> {
    let (first, last) = (
        (axis.min / step - 1e-9).ceil(),
        (axis.max / step + 1e-9).floor(),
    );
    let values = (first as i64..=last as i64).map(|index| index as f64 * step);
    let tick = |value| match (1e-4..1e5).contains(&step) {
        true => (value, tick_label(value, step).replace('-', "−")),
        false => (value, plain(value)),
    };
    values.map(tick).collect()
}

/// Sets of at least two ticks for a logarithmic axis, from dense to sparse.
fn powers(axis: &Axis) -> Vec<Vec<Tick>> {
    let (lowest, highest) = (
        axis.min.log10().floor() as i32,
        axis.max.log10().ceil() as i32,
    );
    let set = |factors: &[f64], stride: usize| {
        let exponents = (lowest..=highest).rev().step_by(stride);
        let mut values: Vec<f64> = exponents
            .flat_map(|exponent| {
                factors
                    .iter()
                    .map(move |factor| factor * 10f64.powi(exponent))
            })
            .filter(|&value| axis.contains(value))
            .collect();
        values.sort_by(f64::total_cmp);
        Vec::from_iter(values.into_iter().map(|value| (value, plain(value))))
    };
    let dense = (highest - lowest <= 2).then(|| set(&[1.0, 2.0, 5.0], 1));
    let sparse = [1, 2, 3, 5, 10, 50].map(|stride| set(&[1.0], stride));
    let sets = dense.into_iter().chain(sparse);
    sets.filter(|ticks| ticks.len() > 1).collect()
}

/// Without a raised exponent, which would be smaller than other text.
fn plain(value: f64) -> String {
    let value: f64 = format!("{value:.9e}").parse().unwrap_or(value);
    let text = match value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
        true => value.to_string(),
        false => format!("{value:e}"),
    };
    text.replace('-', "−")
}
