//! Sums up the values that policies tell.

use std::collections::BTreeMap;

use nstr_core::trace::{Device, Window};
use nstr_policy::Metrics;

/// One device's samples of one value.
#[derive(Default)]
struct Samples {
    is_total: bool,
    at_start: f64,
    last: f64,
    sum: f64,
    count: u32,
}

/// The samples so far, by name and device.
#[derive(Default)]
pub(super) struct MetricTallies(BTreeMap<String, BTreeMap<Device, Samples>>);

impl MetricTallies {
    pub fn add(&mut self, window: Window, time_ns: u64, device: Device, metrics: &Metrics) {
        for metric in metrics.values() {
            let samples = self
                .0
                .entry(metric.name.clone())
                .or_default()
                .entry(device)
                .or_default();
            // A total that is first told later has grown from nothing.
            if time_ns <= window.start_ns {
                samples.at_start = metric.value;
            }
            (samples.is_total, samples.last) = (metric.is_total, metric.value);
            samples.sum += metric.value;
            samples.count += 1;
        }
    }

    /// For each name, the mean over the devices that told it: of a level's mean, or a total's growth.
    pub fn finish(self) -> Vec<(String, f64)> {
        let figure = |samples: &Samples| match samples.is_total {
            true => samples.last - samples.at_start,
            false => samples.sum / f64::from(samples.count),
        };
        let means = self.0.into_iter().map(|(name, devices)| {
            (
                name,
                devices.values().map(figure).sum::<f64>() / devices.len() as f64,
            )
        });
        means.collect()
    }
}
