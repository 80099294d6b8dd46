//! The figures of one run. `docs/trace-format.md` defines each.

use nstr_core::trace::{Device, Flow, RunInfo};
use serde::Serialize;

use super::{Audit, LinkAirtime, PackedDelays, Stall, StreamFigures};

/// Everything that a run's files tell.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RunFigures {
    /// What the run was.
    pub info: RunInfo,
    /// The throughput of each class, per device per link.
    pub throughput: Throughputs,
    /// All devices on all links.
    pub total: Figures,
    /// All devices, on each link.
    pub links: Vec<LinkFigures>,
    /// The devices of each class together.
    pub classes: Vec<ClassFigures>,
    /// Each device.
    pub devices: Vec<DeviceFigures>,
    /// Each flow that had a packet offered, delivered or dropped.
    pub flows: Vec<FlowFigures>,
    /// Each stream, unless the run was a user's own program.
    pub(crate) streams: Vec<StreamFigures>,
    /// Where the time of each link went.
    pub(crate) airtime: Vec<LinkAirtime>,
    /// What the policies told, by name.
    pub(crate) metrics: Vec<(String, f64)>,
    /// Which rules were broken.
    pub audit: Audit,
    /// Queues that stood still although the air was free.
    pub stalls: Vec<Stall>,
    /// What a user should know before trusting the figures.
    pub warnings: Vec<String>,
}

/// Payload delivered, per device per link; none where there is no such device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Throughputs {
    /// From a legacy station.
    pub sld_ul_mbps: Option<f64>,
    /// To a legacy station.
    pub sld_dl_mbps: Option<f64>,
    /// From an NSTR station.
    pub mld_ul_mbps: Option<f64>,
    /// To an NSTR station.
    pub mld_dl_mbps: Option<f64>,
    /// From an STR station.
    pub str_ul_mbps: Option<f64>,
    /// To an STR station.
    pub str_dl_mbps: Option<f64>,
    /// From an EMLSR station.
    pub emlsr_ul_mbps: Option<f64>,
    /// To an EMLSR station.
    pub emlsr_dl_mbps: Option<f64>,
}

/// What some devices sent on some links. A ratio is none where it would divide by zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// Payload that they delivered.
    pub throughput_mbps: f64,
    /// Payload delivered to them.
    pub received_mbps: f64,
    /// The throughput of each class among them, per device per link.
    pub by_class: Throughputs,
    /// Of the packets that were delivered or dropped, the share dropped. No link has its own.
    pub packet_loss: Option<f64>,
    /// Of the MPDUs in data PPDUs, the share that the receiver did not decode.
    pub mpdu_loss: Option<f64>,
    /// From a packet's offer to its delivery.
    pub delay: Option<Delay>,
    /// The mean wait for a TXOP with data.
    pub access_delay_ms: Option<f64>,
    /// The share of a link's time in which a device was on the air, averaged over links and devices.
    /// For a whole run or link, the share in which anybody was.
    pub airtime_share: f64,
    /// TXOPs opened with a frame that asks for a response.
    pub attempts: u64,
    /// Of those, the share that overlapped another PPDU on the channel and lost an MPDU.
    pub collision_rate: Option<f64>,
    /// Of the time of their data PPDUs, the share that was padding.
    pub padding_overhead: Option<f64>,
    /// Jain's index of the stations' throughput per link, both directions together. It takes two.
    pub jain_index: Option<f64>,
    /// Counters held at zero.
    pub holds: u64,
    /// Counters drawn again without a transmission.
    pub redraws: u64,
    /// Destinations that the AP passed over.
    pub skips: u64,
    /// Synchronous starts.
    pub sync_starts: u64,
    /// Starts and restarts of the MediumSyncDelay timer.
    pub sync_losses: u64,
    /// Avoidable findings of the audit.
    pub violations: u64,
}

/// The delay of delivered packets. The mean is exact; the percentiles are within 0.8%.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Delay {
    /// The mean.
    pub mean_ms: f64,
    /// The median.
    pub median_ms: f64,
    /// The 95th percentile.
    pub p95_ms: f64,
    /// The 99th percentile.
    pub p99_ms: f64,
}

/// The part of a run, or of a device, on one link.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkFigures {
    /// The link.
    pub link: u8,
    /// What was sent on it.
    pub figures: Figures,
}

/// The devices of one class.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClassFigures {
    /// `ap`, `mld`, `str`, `emlsr` or `sld`.
    pub class: &'static str,
    /// All of them on all their links.
    pub figures: Figures,
}

/// One device.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DeviceFigures {
    /// Its name.
    pub device: Device,
    /// All its links together.
    pub figures: Figures,
    /// Each of its links.
    pub links: Vec<LinkFigures>,
    /// The longest time in which it neither opened a TXOP nor held, redrew or skipped. A starved
    /// device keeps deciding; one that is stuck does not.
    pub longest_silence_ns: u64,
}

/// One flow.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowFigures {
    /// Which.
    pub flow: Flow,
    /// Packets handed to the sender's MAC in the window.
    pub offered: u64,
    /// Packets received for the first time in the window.
    pub delivered: u64,
    /// Packets given up in the window.
    pub dropped: u64,
    /// The delay of those delivered.
    pub delay: Option<Delay>,
    /// Their histogram on each link.
    pub(crate) delays_by_link: Vec<(u8, PackedDelays)>,
}
