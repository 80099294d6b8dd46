//! Turns lists and ranges into the points of a sweep.

use std::collections::HashSet;

use anyhow::Result;
use nstr_core::network::NetworkSpec;
use nstr_core::scenario::{Phy, Scenario};
use serde_json::Value;

use super::draft::{self, Misfit, misfit};
use super::policies::Policies;
use super::settings::Settings;
use super::{MAX_POINTS, traces, unused};
use crate::error::bad_input;
use crate::keys::value::{SATURATED, typed};

/// One point of a sweep.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SweepPoint {
    /// It is valid, and its policies can be loaded.
    pub network: NetworkSpec,
    /// The predictors' share of AP frames for MLDs, if the user set it.
    pub gamma: Option<f64>,
}

impl SweepPoint {
    /// `points` without repeats, as arise when a parameter varies that only some policies have.
    pub fn distinct(mut points: Vec<SweepPoint>) -> Vec<SweepPoint> {
        let mut seen = HashSet::new();
        points.retain(|point| seen.insert(format!("{point:?}")));
        points
    }
}

/// Settings, by their position, whose values advance in step.
type Axis = Vec<usize>;

impl Settings {
    /// Every point, with the keys that are not set taken from `base`.
    pub(crate) fn points(&self, base: &Scenario) -> Result<Vec<SweepPoint>> {
        // Every point is checked first, because resolving a policy may build a crate.
        let mut points = self.points_as_typed(base)?;
        let mut policies = Policies::default();
        for point in &mut points {
            traces::pin_traces(&mut point.network, self)?;
            policies.prepare(&mut point.network, self)?;
        }
        policies.check_every_parameter_is_used(self)?;
        unused::set_aside(&mut points, self);
        Ok(points)
    }

    pub(super) fn points_as_typed(&self, base: &Scenario) -> Result<Vec<SweepPoint>> {
        self.check_load_is_used()?;
        let axes = self.axes()?;
        let length = |axis: &Axis| self.list[axis[0]].values.len();
        let count = axes.iter().map(|axis| length(axis) as f64).product::<f64>();
        if count > MAX_POINTS as f64 {
            return Err(bad_input(format!(
                "the sweep has {count} points, but the limit is {MAX_POINTS}"
            )));
        }
        let emlsr_counts = self.values("emlsr_mld");
        let kinds = self
            .list
            .iter()
            .filter(|it| it.address.key.name.ends_with(".kind"));
        let has_emlsr = emlsr_counts.iter().any(|count| *count != 0)
            || kinds
                .flat_map(|setting| &setting.values)
                .any(|kind| kind == "emlsr");
        let has_triggers = self.values("ofdma").iter().any(|value| value != "off")
            || (self.values("assisted_recovery").iter()).any(|value| *value == true);
        // For all points, so that they can be compared.
        let phy = match has_emlsr || has_triggers {
            true => Phy::Spectrum,
            false => base.phy,
        };
        let base = Scenario {
            phy,
            ..base.clone()
        };
        let point = |mut number: usize| {
            let mut choices = vec![0; self.list.len()];
            for axis in axes.iter().rev() {
                axis.iter()
                    .for_each(|&at| choices[at] = number % length(axis));
                number /= length(axis);
            }
            self.point(&base, &choices)
        };
        (0..count as usize).map(point).collect()
    }

    /// A flag may saturate a file's load, but the two in one place contradict each other.
    fn check_load_is_used(&self) -> Result<()> {
        if let (Some(load), Some(traffic)) = (self.find("load"), self.find("traffic"))
            && load.place.is_flag() == traffic.place.is_flag()
            && traffic.values == [SATURATED]
            && load.values.iter().any(Value::is_number)
        {
            return Err(traffic
                .place
                .fault("saturated traffic has no load; leave one of the two out"));
        }
        Ok(())
    }

    /// ` (at mld = 0, sld = 2)`, or nothing if there is only one point.
    fn place_in_sweep(&self, choices: &[usize]) -> String {
        let varied = (self.list.iter().zip(choices))
            .filter(|(setting, _)| setting.address.key.is_swept() && setting.values.len() > 1);
        let phrases: Vec<String> = varied
            .map(|(setting, &choice)| {
                format!("{} = {}", setting.address, typed(&setting.values[choice]))
            })
            .collect();
        match phrases.is_empty() {
            true => String::new(),
            false => format!(" (at {})", phrases.join(", ")),
        }
    }

    fn point(&self, base: &Scenario, choices: &[usize]) -> Result<SweepPoint> {
        let fault = |misfit: Misfit| {
            self.fault(&misfit.key, misfit.message + &self.place_in_sweep(choices))
        };
        let mut gamma = None;
        let chosen = self.list.iter().zip(choices);
        let chosen: Vec<_> = chosen
            .map(|(it, &choice)| (it, &it.values[choice]))
            .collect();
        for &(setting, value) in &chosen {
            if setting.address.key.name == "gamma" {
                gamma = value.as_f64().filter(|gamma| (0.0..=1.0).contains(gamma));
                let refusal = || format!("gamma is {value}, but must be from 0 to 1");
                gamma.ok_or_else(|| setting.place.fault(refusal()))?;
            }
        }
        let network = draft::network(base, &chosen).map_err(fault)?;
        (network.lower()).map_err(|error| fault(misfit(error.key, error.problem)))?;
        Ok(SweepPoint { network, gamma })
    }

    /// The directions in which the sweep varies, slowest first.
    fn axes(&self) -> Result<Vec<Axis>> {
        let varies = |at: &usize| {
            let setting = &self.list[*at];
            setting.address.key.is_swept() && setting.values.len() > 1
        };
        let mut alone: Vec<usize> = (0..self.list.len()).filter(varies).collect();
        let mut axes: Vec<Axis> = Vec::new();
        for together in &self.together {
            let mut axis = Axis::new();
            for address in &together.addresses {
                let at = self
                    .list
                    .iter()
                    .position(|setting| setting.address == *address);
                let overridden = || self.list.iter().any(|other| other.address.covers(address));
                if !address.key.is_swept() || at.is_none() && !overridden() {
                    return Err(together
                        .place
                        .fault(format!("`{address}` has no values to vary")));
                }
                // A key with one value, as after a flag has narrowed a file, just stays fixed.
                if let Some(at) = at.filter(varies) {
                    let free = alone.iter().position(|&other| other == at);
                    let twice = || together.place.fault(format!("`{address}` is named twice"));
                    axis.push(alone.remove(free.ok_or_else(twice)?));
                }
            }
            let lengths = axis.iter().map(|&at| &self.list[at]);
            let lengths: Vec<_> = lengths
                .map(|one| (&one.address, one.values.len()))
                .collect();
            if let Some(pair) = lengths.windows(2).find(|pair| pair[0].1 != pair[1].1) {
                let ((first, many), (second, others)) = (pair[0], pair[1]);
                return Err(together.place.fault(format!(
                    "keys that vary together need as many values each, \
                     but {first} has {many} and {second} has {others}"
                )));
            }
            axes.extend(Some(axis).filter(|axis| !axis.is_empty()));
        }
        axes.extend(alone.into_iter().map(|at| vec![at]));
        axes.sort_by_key(|axis| axis.iter().map(|&at| self.list[at].address.rank()).min());
        Ok(axes)
    }
}
