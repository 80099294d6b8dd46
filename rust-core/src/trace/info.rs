//! What a run was: its devices, its measured window and what made it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::streams::StreamInfo;
use super::{Device, Ppdu};
use crate::network::{Network, NetworkSpec};
use crate::scenario::{NstrLimits, Scenario};

/// The measured part of a run, in simulated time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Window {
    /// The end of warm-up.
    pub start_ns: u64,
    /// The end of the run.
    pub end_ns: u64,
}

impl Window {
    /// Its length.
    pub fn duration_ns(self) -> u64 {
        self.end_ns.saturating_sub(self.start_ns)
    }

    /// Its length in seconds.
    pub fn duration_s(self) -> f64 {
        self.duration_ns() as f64 / 1e9
    }

    /// Whether `ppdu` is on the air at some time in it, and so belongs in the trace.
    pub fn overlaps(self, ppdu: &Ppdu) -> bool {
        ppdu.end_ns > self.start_ns && ppdu.start_ns < self.end_ns
    }
}

/// The simulator that made a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Engine {
    /// ns-3.
    Ns3,
    /// The fast engine.
    Fast,
}

impl Engine {
    /// `ns3` or `fast`.
    pub fn name(self) -> &'static str {
        match self {
            Engine::Ns3 => "ns3",
            Engine::Fast => "fast",
        }
    }
}

/// The versions of what made a run.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Versions {
    /// Of nstr.
    pub nstr: String,
    /// Of ns-3, if it ran.
    pub ns3: Option<String>,
    /// Of each policy, by its name in the scenario.
    pub policies: BTreeMap<String, String>,
}

/// One link of one device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DeviceLink {
    /// The link, as the network numbers them; in a user's own program, as the device's AP does.
    pub id: u8,
    /// Links with the same number share the air. It tells the channels of several APs apart.
    pub channel: u32,
    /// Slot time.
    pub slot_ns: u64,
}

impl DeviceLink {
    /// Link `id` of the only AP, with the 9 µs slot of OFDM.
    pub fn of_only_ap(id: u8) -> DeviceLink {
        DeviceLink {
            id,
            channel: id.into(),
            slot_ns: 9_000,
        }
    }
}

/// The two links on which a station cannot send and receive at once.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct NstrPair {
    /// Their ids.
    pub links: [u8; 2],
    /// The limits that the station is held to.
    pub limits: NstrLimits,
}

/// One device of a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeviceInfo {
    /// Its name in the trace, which also gives its class.
    pub name: Device,
    /// Its links.
    pub links: Vec<DeviceLink>,
    /// Its NSTR pair, if it is an NSTR station.
    pub nstr: Option<NstrPair>,
}

/// What `run.json` says about a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RunInfo {
    /// The simulator.
    pub engine: Engine,
    /// The seed, or ns-3's run number in a user's own scenario.
    pub seed: u64,
    /// The measured window.
    pub window: Window,
    /// What made it.
    pub versions: Versions,
    /// The scenario, unless it was a wider network or a user's own C++ program.
    pub scenario: Option<Scenario>,
    /// The network, if it was more than a cell.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub network: Option<NetworkSpec>,
    /// The streams of such a network, as its tables number them.
    #[doc(hidden)]
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub streams: Vec<StreamInfo>,
    /// Every device, silent ones included.
    pub devices: Vec<DeviceInfo>,
    /// What the simulation had to say about itself, such as why a queue stood still.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<String>,
}

impl RunInfo {
    /// A run of a user's own scenario.
    pub fn new(engine: Engine, seed: u64, window: Window, devices: Vec<DeviceInfo>) -> RunInfo {
        RunInfo {
            engine,
            seed,
            window,
            versions: Versions {
                nstr: env!("CARGO_PKG_VERSION").to_owned(),
                ..Versions::default()
            },
            scenario: None,
            network: None,
            streams: Vec::new(),
            devices,
            warnings: Vec::new(),
        }
    }

    /// A run of `scenario`, with the devices that it calls for.
    pub fn for_scenario(engine: Engine, scenario: &Scenario, seed: u64, window: Window) -> RunInfo {
        RunInfo::for_network(engine, &scenario.clone().into(), seed, window)
    }

    /// A run of `spec`, with the devices and streams that it calls for.
    #[doc(hidden)]
    pub fn for_network(engine: Engine, spec: &NetworkSpec, seed: u64, window: Window) -> RunInfo {
        let network = spec.lower_unchecked().ok();
        let devices = network.as_ref().map_or(Vec::new(), Network::devices);
        let wider = network.filter(|network| !network.is_cell);
        RunInfo {
            scenario: spec.as_cell().cloned(),
            network: spec.as_cell().is_none().then(|| spec.clone()),
            streams: wider.as_ref().map_or(Vec::new(), StreamInfo::all_of),
            ..RunInfo::new(engine, seed, window, devices)
        }
    }

    /// What was simulated, cell or not, unless it was a user's own program.
    #[doc(hidden)]
    pub fn spec(&self) -> Option<NetworkSpec> {
        let of_cell = || self.scenario.clone().map(NetworkSpec::from);
        self.network.clone().or_else(of_cell)
    }
}
