//! What both engines simulate: links, BSSs, stations and their traffic.
//!
//! A [`NetworkSpec`] is what a user wrote, with its gaps. It lowers to a [`Network`], in which
//! every value is settled. A [`Scenario`](crate::scenario::Scenario) is the spec of one cell.

mod channel;
mod conventions;
mod geometry;
mod lower;
mod offered_share;
mod placement;
mod random;
mod reach;
mod request;
mod rules;
mod spec;
mod structure;
mod validate;

pub use channel::{Channel, Fading, PathLoss, Wall};
pub use geometry::Site;
pub use placement::{Placement, Position};
pub use random::random_network;
pub use request::NetworkRequest;
pub use rules::{DeafLoss, Ofdma, OfdmaAck, Rules};
pub use spec::{BssSpec, ChannelKind, FlowSpec, GroupSpec, NetworkSpec, TrafficKind};

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::scenario::{AccessCategory, LinkConfig, NstrLimits, Phy, PolicySpec};

/// The most links of a network.
pub const MAX_LINKS: usize = 3;

/// A network in which every value is settled, but for what the seed decides.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Network {
    /// One channel each, which all the BSSs on the link share. Their `sld` is 0.
    pub links: Vec<LinkConfig>,
    /// What lies between the devices.
    pub channel: Channel,
    /// At least one. A trace numbers their APs in this order.
    pub bsss: Vec<Bss>,
    /// The cell's own first, and then each named group's.
    pub stations: Vec<Station>,
    /// By station, then by flow, uplink first.
    pub streams: Vec<Stream>,
    /// What all MACs have in common.
    pub mac: Mac,
    /// The limits of every NSTR station.
    pub nstr: NstrLimits,
    /// What they and their APs do besides contending.
    pub rules: Rules,
    /// Measured time after warm-up.
    pub duration_s: f64,
    /// Time under load before that, if not [the usual one](Self::warm_up_ns).
    pub warm_up_s: Option<f64>,
    /// The ns-3 PHY.
    pub phy: Phy,
    /// Whether ns-3 may skip work that does not change what the MAC does.
    pub shortcuts: bool,
    /// Whether a `Scenario` describes it. Each stream then has a MAC queue to itself and packets of
    /// one size, so the trace's flows tell all about it, and an engine reports no stream records.
    pub is_cell: bool,
}

/// The MAC settings of every device.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mac {
    /// The size of a full A-MPDU of the usual payload. This is the limit, so that more small packets fit.
    pub ampdu_bytes: u64,
    /// Block Ack window in MPDUs, shared by the links of an MLD.
    pub block_ack_window: u32,
    /// TXOP limit of every access category; 0 allows one exchange per access.
    pub txop_limit_us: u32,
    /// Whether every data exchange starts with RTS/CTS.
    pub rts: bool,
    /// Whether a missed Block Ack is followed by a BlockAckReq.
    pub block_ack_request: bool,
    /// How data rates are chosen.
    pub rate_control: RateControl,
}

/// How a sender chooses its data rates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RateControl {
    /// Always the MCS and streams of [`Network::link_of`].
    #[default]
    Fixed,
    /// ns-3's `IdealWifiManager`.
    Ideal,
    /// ns-3's `MinstrelHtWifiManager`.
    Minstrel,
    /// ns-3's `ThompsonSamplingWifiManager`.
    Thompson,
}

/// One 802.11be AP, which is an MLD if it has several links.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bss {
    /// The user's name for it.
    pub name: String,
    /// Where the AP stands.
    pub position: Position,
    /// Indices into the network's links, in rising order.
    pub links: Vec<u8>,
    /// What the AP runs.
    pub policy: PolicySpec,
    /// The AP's transmit power.
    pub tx_power_dbm: f64,
}

/// What a station can do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StationKind {
    /// Multi-link, and cannot send on one link of its pair while it listens on the other.
    #[default]
    Nstr,
    /// Multi-link, without that limit.
    Str,
    /// Multi-link, in ns-3's EMLSR mode.
    Emlsr,
    /// 802.11ax, on one link.
    Legacy,
}

/// One station.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// The name of its group. The cell's own are `mld`, `str`, `emlsr` and `sld`.
    pub group: String,
    /// What it can do.
    pub kind: StationKind,
    /// Counts the stations of its kind, through the whole network.
    pub number: u32,
    /// Index into the network's BSSs.
    pub bss: usize,
    /// Where it stands.
    pub placement: Placement,
    /// Indices into the network's links, in rising order; some or all of its BSS's.
    pub links: Vec<u8>,
    /// What only an NSTR station has.
    pub nstr: Option<NstrStation>,
    /// The MCS of data to and from it, if not each link's.
    pub mcs: Option<u32>,
    /// Likewise its spatial streams.
    pub spatial_streams: Option<u32>,
    /// Its transmit power.
    pub tx_power_dbm: f64,
}

/// The pair and the policy of an NSTR station. On a third link it contends as an STR station does.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NstrStation {
    /// Two of its links, in rising order.
    pub pair: [u8; 2],
    /// What it runs.
    pub policy: PolicySpec,
}

/// One flow of one station, in one direction. Several may share a MAC queue.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stream {
    /// The name of its flow. A flow that the user did not name has its access category's.
    pub flow: String,
    /// Index into the network's stations.
    pub station: usize,
    /// Whether the station sends, rather than its AP.
    pub uplink: bool,
    /// Its access category.
    pub category: AccessCategory,
    /// The size of its packets. The last of a frame has what is left.
    pub payload_bytes: u32,
    /// When they are offered.
    pub pattern: Pattern,
    /// A frame, or else a packet, that takes longer is late.
    pub deadline_ns: Option<u64>,
    /// Sets its arrivals apart from other streams'. Neither the station's kind nor other named
    /// groups change it, so that the points of a sweep meet the same packets.
    pub(crate) salt: u64,
}

/// When a stream offers packets.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pattern {
    /// Its queue is always full.
    Saturated,
    /// One packet at even intervals.
    Constant {
        /// Offered payload.
        load_mbps: f64,
    },
    /// One packet at exponential intervals.
    Poisson {
        /// Mean offered payload.
        load_mbps: f64,
    },
    /// At even intervals during exponential spells, with exponential pauses between them.
    OnOff {
        /// Mean offered payload, pauses included.
        load_mbps: f64,
        /// The mean spell.
        on_s: f64,
        /// The mean pause.
        off_s: f64,
    },
    /// Video frames, as 3GPP TR 38.838 models them.
    XrVideo {
        /// Mean offered payload.
        load_mbps: f64,
        /// Frames per second.
        fps: f64,
    },
    /// The frames of a file, over and over.
    Replay {
        /// A table or a packet capture.
        file: PathBuf,
        /// What its SHA-256 must be, if that is known.
        sha256: Option<String>,
    },
    /// A bulk transfer over ns-3's TCP.
    Tcp,
}

impl Pattern {
    /// Whether [`Arrivals`](crate::traffic::Arrivals) says when it offers packets.
    pub fn has_arrivals(&self) -> bool {
        !matches!(self, Pattern::Saturated | Pattern::Tcp)
    }

    /// Whether it offers frames, which are of use only once all their packets have arrived.
    pub fn has_frames(&self) -> bool {
        matches!(self, Pattern::XrVideo { .. } | Pattern::Replay { .. })
    }
}

impl Network {
    /// The settings of `link` for data to and from `station`.
    pub fn link_of(&self, station: &Station, link: u8) -> LinkConfig {
        let config = self.links[usize::from(link)];
        LinkConfig {
            mcs: station.mcs.unwrap_or(config.mcs),
            streams: station.spatial_streams.unwrap_or(config.streams),
            ..config
        }
    }

    /// The policy of each AP, and then of each NSTR station.
    pub fn policies(&self) -> impl Iterator<Item = &PolicySpec> {
        let nstr = self.stations.iter().filter_map(|it| it.nstr.as_ref());
        (self.bsss.iter().map(|bss| &bss.policy)).chain(nstr.map(|nstr| &nstr.policy))
    }

    /// The measured time.
    pub fn duration_ns(&self) -> u64 {
        nanoseconds(self.duration_s)
    }
}

fn nanoseconds(seconds: f64) -> u64 {
    (seconds * 1e9).round() as u64
}
