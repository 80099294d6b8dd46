//! A network as a user describes it. `docs/networks.md` says what fills each gap.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Fading, Position, RateControl, Rules, StationKind, Wall};
use crate::scenario::{AccessCategory, Band, Direction, LinkConfig, PolicySpec, Scenario};

/// A cell, and all that a cell cannot say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct NetworkSpec {
    /// The first two links, the settings that all share, and the unnamed stations of the first BSS.
    pub cell: Scenario,
    /// How many links there are.
    pub link_count: usize,
    /// The third, if there are three.
    pub third_link: LinkConfig,
    /// How a signal weakens.
    pub channel: ChannelKind,
    /// The exponent of the log-distance channel.
    pub path_loss_exponent: f64,
    /// Extra loss between devices of different BSSs.
    pub bss_loss_db: f64,
    /// Extra loss where a path crosses one of these.
    pub walls: Vec<Wall>,
    /// How a signal varies.
    pub fading: Fading,
    /// Every device's transmit power, if not the channel's usual one.
    pub tx_power_dbm: Option<f64>,
    /// How data rates are chosen.
    pub rate_control: RateControl,
    /// What APs and NSTR stations do besides contending.
    pub rules: Rules,
    /// The deadline of each flow that has none of its own.
    pub deadline_ms: Option<f64>,
    /// With none, there is one at the origin, on all links.
    pub bss: Vec<BssSpec>,
    /// The named groups.
    pub stations: Vec<GroupSpec>,
}

/// How a signal weakens, in the user's words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ChannelKind {
    /// Everybody hears everybody equally well.
    #[default]
    Ideal,
    /// With the logarithm of the distance.
    LogDistance,
}

/// One BSS.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BssSpec {
    /// What stations call it.
    pub name: String,
    /// Where the AP stands.
    pub position: Option<Position>,
    /// Indices into the links.
    pub links: Option<Vec<u8>>,
    /// What the AP runs.
    pub policy: Option<PolicySpec>,
    /// The AP's transmit power.
    pub tx_power_dbm: Option<f64>,
}

/// Stations that are alike.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct GroupSpec {
    /// What rows call it.
    pub name: String,
    /// What they can do.
    pub kind: StationKind,
    /// How many.
    pub count: Option<u32>,
    /// The name of their BSS.
    pub bss: Option<String>,
    /// Where they all stand.
    pub position: Option<Position>,
    /// Or how far from their AP, each in a random direction.
    pub distance_m: Option<f64>,
    /// Or within what distance of it.
    pub radius_m: Option<f64>,
    /// Indices into the links.
    pub links: Option<Vec<u8>>,
    /// The NSTR pair.
    pub pair: Option<Vec<u8>>,
    /// What NSTR stations run.
    pub policy: Option<PolicySpec>,
    /// The MCS of data to and from them.
    pub mcs: Option<u32>,
    /// Their spatial streams.
    pub streams: Option<u32>,
    /// Their transmit power.
    pub tx_power_dbm: Option<f64>,
    /// What each sends and receives. With none, they have the cell's traffic.
    pub flows: Vec<FlowSpec>,
}

/// One flow of each station of a group.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct FlowSpec {
    /// What rows call it.
    pub name: String,
    /// Which way it goes.
    pub direction: Option<Direction>,
    /// When it offers packets.
    pub traffic: Option<TrafficKind>,
    /// Mean offered payload per station and direction.
    pub load_mbps: Option<f64>,
    /// Payload bytes per packet.
    pub payload_bytes: Option<u32>,
    /// Its access category.
    pub access_category: Option<AccessCategory>,
    /// A frame, or else a packet, that takes longer is late.
    pub deadline_ms: Option<f64>,
    /// Frames per second of XR video.
    pub fps: Option<f64>,
    /// The mean spell of on-off traffic.
    pub on_ms: Option<f64>,
    /// Its mean pause.
    pub off_ms: Option<f64>,
    /// The trace to replay.
    pub file: Option<PathBuf>,
    /// Of that file, so that a changed one never passes for the same network.
    pub file_sha256: Option<String>,
}

/// The kinds of [`Pattern`](super::Pattern), in the user's words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs)]
pub enum TrafficKind {
    Saturated,
    Constant,
    Poisson,
    OnOff,
    XrVideo,
    Trace,
    Tcp,
}

impl TrafficKind {
    /// Whether it offers the load that its flow gives.
    pub fn has_load(self) -> bool {
        use TrafficKind::{Constant, OnOff, Poisson, XrVideo};
        matches!(self, Constant | Poisson | OnOff | XrVideo)
    }
}

impl Default for NetworkSpec {
    fn default() -> NetworkSpec {
        NetworkSpec {
            cell: Scenario::default(),
            link_count: 2,
            third_link: LinkConfig::in_band(Band::Ghz6),
            channel: ChannelKind::Ideal,
            path_loss_exponent: 3.0,
            bss_loss_db: 0.0,
            walls: Vec::new(),
            fading: Fading::None,
            tx_power_dbm: None,
            rate_control: RateControl::Fixed,
            rules: Rules::default(),
            deadline_ms: None,
            bss: Vec::new(),
            stations: Vec::new(),
        }
    }
}

impl From<Scenario> for NetworkSpec {
    fn from(cell: Scenario) -> NetworkSpec {
        NetworkSpec {
            cell,
            ..NetworkSpec::default()
        }
    }
}

impl NetworkSpec {
    /// The cell, if that is all there is.
    pub fn as_cell(&self) -> Option<&Scenario> {
        (*self == NetworkSpec::from(self.cell.clone())).then_some(&self.cell)
    }

    /// Its links, each with the cell's legacy stations. A mobile AP has those on one link only.
    pub fn links(&self) -> Vec<LinkConfig> {
        let all = self.cell.links.into_iter().chain([self.third_link]);
        let mut links: Vec<_> = all.take(self.link_count).collect();
        if self.rules.mobile_ap {
            let primary = self.links_of_bss(0).first().copied();
            let others = (0..).zip(&mut links).filter(|it| Some(it.0) != primary);
            others.for_each(|(_, link)| link.sld = 0);
        }
        links
    }

    /// Each policy that it names, whether or not a device runs it.
    pub fn policies(&self) -> impl Iterator<Item = &PolicySpec> {
        let cell = &self.cell;
        (std::iter::once(&cell.policy).chain(&cell.ap_policy))
            .chain(cell.groups.iter().map(|group| &group.policy))
            .chain(self.bss.iter().flat_map(|bss| &bss.policy))
            .chain(self.stations.iter().flat_map(|group| &group.policy))
    }

    /// The same with its NSTR stations made STR, so that no policy has anything to decide.
    pub fn str_baseline(&self) -> NetworkSpec {
        let (mut baseline, plain) = (self.clone(), Scenario::default());
        baseline.cell = Scenario {
            mld: 0,
            str_mld: self.cell.str_mld + self.cell.mld,
            policy: plain.policy,
            ap_policy: None,
            groups: Vec::new(),
            nstr: plain.nstr,
            ..baseline.cell
        };
        baseline.rules = self.rules.without_nstr();
        let links = (baseline.cell.links.iter_mut()).chain([&mut baseline.third_link]);
        (links.zip(self.links())).for_each(|(link, settled)| link.sld = settled.sld);
        baseline.bss.iter_mut().for_each(|bss| bss.policy = None);
        for group in (baseline.stations.iter_mut()).filter(|it| it.kind == StationKind::Nstr) {
            (group.kind, group.policy, group.pair) = (StationKind::Str, None, None);
        }
        baseline
    }

    /// How many legacy stations each link has, in all BSSs together.
    pub fn legacy_per_link(&self) -> Vec<u32> {
        let groups = self
            .stations
            .iter()
            .filter(|it| it.kind == StationKind::Legacy);
        let links = (0..).zip(self.links()).map(|(index, link)| {
            let on_link = groups
                .clone()
                .filter(|it| self.links_of_group(it) == [index]);
            on_link.fold(link.sld, |sum, group| sum.saturating_add(group.count()))
        });
        links.collect()
    }

    /// How many stations of `kind` it has.
    pub fn count(&self, kind: StationKind) -> u32 {
        let of_cell = match kind {
            StationKind::Nstr => self.cell.mld,
            StationKind::Str => self.cell.str_mld,
            StationKind::Emlsr => self.cell.emlsr_mld,
            StationKind::Legacy => {
                (self.links().iter()).fold(0, |sum: u32, link| sum.saturating_add(link.sld))
            }
        };
        let groups = self.stations.iter().filter(|group| group.kind == kind);
        groups.fold(of_cell, |sum, group| sum.saturating_add(group.count()))
    }
}

impl GroupSpec {
    /// How many stations it has.
    pub fn count(&self) -> u32 {
        self.count.unwrap_or(1)
    }
}

impl FlowSpec {
    /// Leaves out the keys of other kinds of traffic.
    pub fn drop_what_does_not_apply(&mut self) {
        let traffic = self.traffic();
        self.load_mbps.take_if(|_| !traffic.has_load());
        self.file.take_if(|_| traffic != TrafficKind::Trace);
        self.fps.take_if(|_| traffic != TrafficKind::XrVideo);
        if traffic != TrafficKind::OnOff {
            (self.on_ms, self.off_ms) = (None, None);
        }
    }

    /// Its kind of traffic, which the other keys may imply.
    pub fn traffic(&self) -> TrafficKind {
        self.traffic.unwrap_or(match (&self.file, self.load_mbps) {
            (Some(_), _) => TrafficKind::Trace,
            (None, Some(_)) => TrafficKind::Constant,
            (None, None) => TrafficKind::Saturated,
        })
    }
}
