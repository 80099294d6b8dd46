//! What one run reported. `watched-run.cc` writes it.

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Outcome {
    pub devices: Vec<Device>,
    pub sinks: Vec<Sink>,
}

#[derive(Deserialize)]
pub struct Device {
    pub name: String,
    /// Whether it is an NSTR station in the runs that have any.
    pub nstr_station: bool,
    /// At the end of the run.
    associated: bool,
    disassociations: u32,
    longest_beacon_gap_s: f64,
    pub beacons: u32,
}

impl Device {
    pub fn stayed_associated(&self) -> bool {
        self.associated && self.disassociations == 0
    }

    /// Whether it never got halfway to the ten missed beacons after which ns-3 gives an AP up.
    pub fn kept_hearing_its_ap(&self) -> bool {
        self.stayed_associated() && self.longest_beacon_gap_s < 5.0 * 0.1024
    }
}

/// One receiver of one flow.
#[derive(Deserialize)]
pub struct Sink {
    pub flow: usize,
    pub device: usize,
    pub broadcast: bool,
    pub packets: u32,
    /// The longest silence, as a share of the one that would have been a stall.
    worst_silence: f64,
    pub stall: Option<Stall>,
}

impl Sink {
    /// A flow that came near a stall in the stock run could have reached one by chance.
    pub fn kept_delivering(&self) -> bool {
        self.worst_silence < 0.5
    }
}

/// The network at the moment when a silence became a stall.
#[derive(Deserialize)]
pub struct Stall {
    pub from_s: f64,
    /// The share of the silence for which other stations' data filled the busiest channel.
    pub others_airtime: f64,
    /// What the devices on the flow's path have warned of.
    pub warnings: Vec<String>,
    /// The states of those devices from which ns-3 does not recover, with or without nstr.
    pub stock_causes: Vec<String>,
}
