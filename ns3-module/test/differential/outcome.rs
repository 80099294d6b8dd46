//! What one run reported. `watched-run.cc` writes it.

use serde::Deserialize;

#[derive(Deserialize)]
pub struct Outcome {
    pub devices: Vec<Device>,
    pub sinks: Vec<Sink>,
    /// For each sink, whether it got a packet after its stall, at the latest once the other flows stopped.
    pub resumes: Vec<bool>,
}

/// What may fail, by its index in an outcome.
#[derive(Clone, Copy)]
pub enum Subject {
    Device(usize),
    Sink(usize),
}

impl Outcome {
    /// Whether the device lost its association, or the sink's flow stalled.
    pub fn fails_at(&self, subject: Subject) -> bool {
        match subject {
            Subject::Device(index) => !self.devices[index].stayed_associated(),
            Subject::Sink(index) => self.sinks[index].stall.is_some(),
        }
    }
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
    /// Whether no packet got as far as the sender's MAC, while a queue that they or ARP need was full.
    pub kept_from_mac: bool,
    /// Whether the sender, or a receiver that must answer it, has warned that its policy starves a queue.
    pub told_of_starvation: bool,
    /// The share of the silence for which devices other than that one had data on any link.
    pub others_airtime: f64,
    /// The same for data in higher access categories than the flow's, whoever sent it.
    pub higher_airtime: f64,
    /// What the devices on the flow's path have warned of.
    pub warnings: Vec<String>,
    /// The states of those devices from which ns-3 does not recover, with or without nstr.
    pub stock_causes: Vec<String>,
}
