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
