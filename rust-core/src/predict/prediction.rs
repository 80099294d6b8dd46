//! What a model predicts.

use super::Model;

/// A kind of station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StationClass {
    /// Legacy single-link stations.
    Sld,
    /// NSTR multi-link stations.
    Mld,
    /// Multi-link stations without the NSTR limit.
    Str,
}

/// How one device fares in contention on one link.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contention {
    /// The chance that it starts a PPDU at a given slot boundary (τ).
    pub attempt_probability: f64,
    /// The chance that such a PPDU collides (p).
    pub collision_probability: f64,
    /// The mean time from the end of one of its TXOPs to the start of its next data on this link.
    /// `None` if it sends nothing here, and from the paper's model.
    pub access_delay_ms: Option<f64>,
    /// How many TXOPs it opens, whether they succeed or not; 0 from the paper's model.
    pub txops_per_s: f64,
}

/// One station of a class, on one link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClassPrediction {
    /// How many such stations the link has; at least one.
    pub stations: u32,
    /// Payload that each sends.
    pub uplink_mbps: f64,
    /// Payload that each receives.
    pub downlink_mbps: f64,
    /// Its contention; zeros without uplink traffic.
    pub contention: Contention,
}

/// One link. A class with no station on it is `None`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkPrediction {
    /// A legacy station.
    pub sld: Option<ClassPrediction>,
    /// An NSTR station.
    pub mld: Option<ClassPrediction>,
    /// An STR station.
    pub str_mld: Option<ClassPrediction>,
    /// The AP's contention; zeros without downlink traffic.
    pub ap: Contention,
}

impl LinkPrediction {
    /// A station of `class`.
    pub fn class(&self, class: StationClass) -> Option<&ClassPrediction> {
        match class {
            StationClass::Sld => self.sld.as_ref(),
            StationClass::Mld => self.mld.as_ref(),
            StationClass::Str => self.str_mld.as_ref(),
        }
    }
}

/// A solved model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// Which model.
    pub model: Model,
    /// Both links.
    pub links: [LinkPrediction; 2],
    /// Sentences for the user, where the model is known to be off in this scenario.
    pub warnings: Vec<String>,
}

impl Prediction {
    /// Uplink throughput per device per link, or `None` if `class` has no station.
    pub fn uplink_mbps(&self, class: StationClass) -> Option<f64> {
        self.mean(class, |station| station.uplink_mbps)
    }

    /// Downlink throughput per device per link, or `None` if `class` has no station.
    pub fn downlink_mbps(&self, class: StationClass) -> Option<f64> {
        self.mean(class, |station| station.downlink_mbps)
    }

    /// The mean access delay over the TXOPs of the stations of `class`, if the model gives one.
    pub fn access_delay_ms(&self, class: StationClass) -> Option<f64> {
        let present = self.links.iter().filter_map(|link| link.class(class));
        pooled_delay_ms(present.map(|on_link| (on_link.stations, on_link.contention)))
    }

    /// The same for the AP.
    pub fn ap_access_delay_ms(&self) -> Option<f64> {
        pooled_delay_ms(self.links.iter().map(|link| (1, link.ap)))
    }

    /// The mean of `figure` over every station of `class` on each of its links.
    pub fn mean(
        &self,
        class: StationClass,
        figure: impl Fn(&ClassPrediction) -> f64,
    ) -> Option<f64> {
        let present = || self.links.iter().filter_map(|link| link.class(class));
        let stations: f64 = present().map(|on_link| f64::from(on_link.stations)).sum();
        let total: f64 = present()
            .map(|on_link| f64::from(on_link.stations) * figure(on_link))
            .sum();
        (stations > 0.0).then(|| total / stations)
    }
}

/// The mean over the TXOPs of groups of so many devices.
fn pooled_delay_ms(groups: impl Iterator<Item = (u32, Contention)>) -> Option<f64> {
    let weighted = groups.filter_map(|(devices, each)| {
        let txops = f64::from(devices) * each.txops_per_s;
        Some((txops * each.access_delay_ms?, txops))
    });
    let (waited_ms, txops) = weighted.reduce(|sum, next| (sum.0 + next.0, sum.1 + next.1))?;
    Some(waited_ms / txops)
}
