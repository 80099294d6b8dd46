//! The one place where a spec becomes a network.

use sha2::{Digest, Sha256};

use super::{
    Bss, BssSpec, Channel, ChannelKind, FlowSpec, GroupSpec, Mac, Network, NetworkSpec,
    NstrStation, PathLoss, Pattern, Placement, Station, StationKind, Stream, TrafficKind,
    nanoseconds,
};
use crate::airtime::ampdu_bytes;
use crate::scenario::{LinkConfig, PolicySpec, Scenario, ScenarioError, Traffic};

/// Strong enough for any MCS on the ideal channel.
const IDEAL_TX_POWER_DBM: f64 = 30.0;
/// The default of ns-3's `WifiPhy`: 40 mW.
const NS3_TX_POWER_DBM: f64 = 16.0206;

/// The frame rate and the delay budget of video in 3GPP TR 38.838.
const XR_FPS: f64 = 60.0;
const XR_DEADLINE_MS: f64 = 10.0;
const ON_AND_OFF_MS: f64 = 100.0;

/// The name of the BSS of a network that names none.
const ONLY_BSS: &str = "home";

impl TryFrom<&Scenario> for Network {
    type Error = ScenarioError;

    fn try_from(scenario: &Scenario) -> Result<Network, ScenarioError> {
        NetworkSpec::from(scenario.clone()).lower()
    }
}

impl NetworkSpec {
    /// The network that it describes, or the first value or combination that is impossible.
    ///
    /// Policies and traces are checked when they are read, and each engine may refuse more.
    pub fn lower(&self) -> Result<Network, ScenarioError> {
        self.check()?;
        let network = self.lower_unchecked()?;
        // A wide cell has always been left to its run, in which the seed may place all within reach.
        if !network.is_cell {
            self.check_reach(&network)?;
        }
        Ok(network)
    }

    /// The same whatever its values are, as for a run that an earlier release allowed.
    pub fn lower_unchecked(&self) -> Result<Network, ScenarioError> {
        self.check_structure()?;
        let cell = &self.cell;
        let links = self.links().into_iter();
        let mut network = Network {
            links: links.map(|link| LinkConfig { sld: 0, ..link }).collect(),
            channel: self.settled_channel(),
            bsss: self.settled_bsss(),
            stations: Vec::new(),
            streams: Vec::new(),
            mac: Mac {
                ampdu_bytes: ampdu_bytes(cell.ampdu, cell.payload_bytes),
                block_ack_window: cell.block_ack_window,
                txop_limit_us: cell.txop_limit_us,
                rts: cell.rts,
                block_ack_request: cell.block_ack_request,
                rate_control: self.rate_control,
            },
            nstr: cell.nstr,
            rules: self.rules,
            duration_s: cell.duration_s,
            warm_up_s: cell.warm_up_s,
            phy: cell.phy,
            shortcuts: cell.shortcuts,
            is_cell: self.as_cell().is_some(),
        };
        // The baseline moves the cell's stations from one group to another, but keeps their order.
        for (place, group) in self.stations_of_cell().enumerate() {
            self.add_station(&mut network, &group, ("", place as u32));
        }
        for group in &self.stations {
            for member in 0..group.count() {
                self.add_station(&mut network, group, (&group.name, member));
            }
        }
        Ok(network)
    }

    fn settled_channel(&self) -> Channel {
        let is_unnamed = self.bss.is_empty() && self.stations.is_empty();
        Channel {
            path_loss: match self.channel {
                ChannelKind::LogDistance => PathLoss::log_distance(self.path_loss_exponent),
                ChannelKind::Ideal if is_unnamed && !self.cell.has_ideal_channel() => {
                    PathLoss::WIDE_CELL
                }
                ChannelKind::Ideal => PathLoss::IDEAL,
            },
            bss_loss_db: self.bss_loss_db,
            walls: self.walls.clone(),
            fading: self.fading,
        }
    }

    fn tx_power_dbm(&self, own: Option<f64>) -> f64 {
        own.or(self.tx_power_dbm).unwrap_or(match self.channel {
            ChannelKind::Ideal => IDEAL_TX_POWER_DBM,
            ChannelKind::LogDistance => NS3_TX_POWER_DBM,
        })
    }

    fn settled_bsss(&self) -> Vec<Bss> {
        let only = [BssSpec {
            name: ONLY_BSS.to_owned(),
            ..BssSpec::default()
        }];
        let specs = if self.bss.is_empty() {
            &only
        } else {
            &self.bss[..]
        };
        let settled = specs.iter().enumerate().map(|(index, bss)| Bss {
            name: bss.name.clone(),
            position: bss.position.unwrap_or_default(),
            links: self.links_of_bss(index),
            policy: (bss.policy.as_ref().or(self.cell.ap_policy.as_ref()))
                .or_else(|| {
                    self.common_policy(|group| self.bss_of(group) == Some(index), index == 0)
                })
                .unwrap_or(&self.cell.policy)
                .clone(),
            tx_power_dbm: self.tx_power_dbm(bss.tx_power_dbm),
        });
        settled.collect()
    }

    /// The policy that tells this network from others: its named NSTR stations', if they agree.
    pub fn main_policy(&self) -> &PolicySpec {
        (self.common_policy(|_| true, true)).unwrap_or(&self.cell.policy)
    }

    /// The policy of the chosen groups' NSTR stations, if they all have the same one of their own.
    fn common_policy(
        &self,
        is_chosen: impl Fn(&GroupSpec) -> bool,
        with_cell: bool,
    ) -> Option<&PolicySpec> {
        let groups = self.stations.iter().filter(|group| is_chosen(group));
        let mut policies = groups
            .filter(|group| group.kind == StationKind::Nstr && group.count() > 0)
            .map(|group| group.policy.as_ref());
        let first = policies.next()??;
        let has_others = with_cell && self.cell.mld > 0;
        (!has_others && policies.all(|policy| policy == Some(first))).then_some(first)
    }

    /// The index of the BSS of `group`, unless there is none of that name.
    pub(super) fn bss_of(&self, group: &GroupSpec) -> Option<usize> {
        match &group.bss {
            None => Some(0),
            Some(name) => (self.bss.iter()).position(|bss| is_same_name(&bss.name, name)),
        }
    }

    pub(super) fn links_of_bss(&self, index: usize) -> Vec<u8> {
        let own = self.bss.get(index).and_then(|bss| bss.links.as_deref());
        own.map_or_else(|| (0..self.link_count as u8).collect(), sorted)
    }

    pub(super) fn links_of_group(&self, group: &GroupSpec) -> Vec<u8> {
        let mut of_bss = self.links_of_bss(self.bss_of(group).unwrap_or_default());
        if group.kind == StationKind::Legacy {
            of_bss.truncate(1);
        }
        group.links.as_deref().map_or(of_bss, sorted)
    }

    /// Each of the cell's own stations, as a group of one.
    fn stations_of_cell(&self) -> impl Iterator<Item = GroupSpec> {
        let cell = &self.cell;
        let one = |name: &str, kind| GroupSpec {
            name: name.to_owned(),
            kind,
            ..GroupSpec::default()
        };
        let nstr = (0..cell.mld).map(move |index| GroupSpec {
            policy: Some(cell.policy_of_station(index).clone()),
            ..one("mld", StationKind::Nstr)
        });
        let legacy = (0..).zip(self.links()).flat_map(move |(index, link)| {
            (0..link.sld).map(move |_| GroupSpec {
                links: Some(vec![index]),
                ..one("sld", StationKind::Legacy)
            })
        });
        nstr.chain((0..cell.str_mld).map(move |_| one("str", StationKind::Str)))
            .chain((0..cell.emlsr_mld).map(move |_| one("emlsr", StationKind::Emlsr)))
            .chain(legacy)
    }

    /// Adds one station of `group` and its streams. `identity` salts their arrivals.
    fn add_station(&self, network: &mut Network, group: &GroupSpec, identity: (&str, u32)) {
        let links = self.links_of_group(group);
        let earlier = network.stations.iter().rfind(|it| it.kind == group.kind);
        let nstr = (group.kind == StationKind::Nstr).then(|| {
            let among = group.pair.as_deref().map_or_else(|| links.clone(), sorted);
            NstrStation {
                pair: *among.last_chunk().expect("the structure was checked"),
                policy: group.policy.as_ref().unwrap_or(&self.cell.policy).clone(),
            }
        });
        let station = Station {
            group: group.name.clone(),
            kind: group.kind,
            number: earlier.map_or(0, |earlier| earlier.number + 1),
            bss: self.bss_of(group).unwrap_or_default(),
            placement: (group.position.map(Placement::At))
                .or(group.distance_m.map(Placement::Distance))
                .unwrap_or(Placement::Within(
                    group.radius_m.unwrap_or(self.cell.radius_m),
                )),
            links,
            nstr,
            mcs: group.mcs,
            spatial_streams: group.streams,
            tx_power_dbm: self.tx_power_dbm(group.tx_power_dbm),
        };
        let of_cell = group.flows.is_empty().then(|| self.flows_of_cell());
        for flow in of_cell.as_ref().unwrap_or(&group.flows) {
            let direction = flow.direction.unwrap_or(self.cell.direction);
            let uplink = direction.has_uplink().then_some(true);
            for uplink in uplink
                .into_iter()
                .chain(direction.has_downlink().then_some(false))
            {
                let stream = self.stream(flow, network.stations.len(), uplink, identity);
                network.streams.push(stream);
            }
        }
        network.stations.push(station);
    }

    fn flows_of_cell(&self) -> Vec<FlowSpec> {
        let (traffic, load_mbps) = match self.cell.traffic {
            Traffic::Saturated => (TrafficKind::Saturated, None),
            Traffic::Constant { load_mbps } => (TrafficKind::Constant, Some(load_mbps)),
            Traffic::Poisson { load_mbps } => (TrafficKind::Poisson, Some(load_mbps)),
        };
        let flows = self
            .cell
            .access_categories
            .iter()
            .map(|&category| FlowSpec {
                name: format!("{category:?}").to_lowercase(),
                traffic: Some(traffic),
                load_mbps,
                access_category: Some(category),
                ..FlowSpec::default()
            });
        flows.collect()
    }

    fn stream(&self, flow: &FlowSpec, station: usize, uplink: bool, of: (&str, u32)) -> Stream {
        let usual_ms = (flow.traffic() == TrafficKind::XrVideo).then_some(XR_DEADLINE_MS);
        let deadline_ms = flow.deadline_ms.or(self.deadline_ms).or(usual_ms);
        let digest = Sha256::digest(format!("{}.{}.{}.{uplink}", of.0, of.1, flow.name));
        Stream {
            flow: flow.name.clone(),
            station,
            uplink,
            category: flow
                .access_category
                .unwrap_or(self.cell.access_categories[0]),
            payload_bytes: flow.payload_bytes.unwrap_or(self.cell.payload_bytes),
            pattern: flow.pattern(),
            deadline_ns: deadline_ms.map(|ms| nanoseconds(ms / 1e3)),
            salt: (digest.iter().take(8)).fold(0, |salt, &byte| salt << 8 | u64::from(byte)),
        }
    }
}

impl FlowSpec {
    pub(super) fn pattern(&self) -> Pattern {
        let load_mbps = self.load_mbps.unwrap_or_default();
        match self.traffic() {
            TrafficKind::Saturated => Pattern::Saturated,
            TrafficKind::Constant => Pattern::Constant { load_mbps },
            TrafficKind::Poisson => Pattern::Poisson { load_mbps },
            TrafficKind::OnOff => Pattern::OnOff {
                load_mbps,
                on_s: self.on_ms.unwrap_or(ON_AND_OFF_MS) / 1e3,
                off_s: self.off_ms.unwrap_or(ON_AND_OFF_MS) / 1e3,
            },
            TrafficKind::XrVideo => Pattern::XrVideo {
                load_mbps,
                fps: self.fps.unwrap_or(XR_FPS),
            },
            TrafficKind::Trace => Pattern::Replay {
                file: self.file.clone().unwrap_or_default(),
                sha256: self.file_sha256.clone(),
            },
            TrafficKind::Tcp => Pattern::Tcp,
        }
    }
}

/// Names match as keys do: whatever the letter case, and with `-` for `_`.
pub(super) fn is_same_name(one: &str, other: &str) -> bool {
    let plain = |name: &str| name.trim().to_lowercase().replace('-', "_");
    plain(one) == plain(other)
}

fn sorted(links: &[u8]) -> Vec<u8> {
    let mut links = links.to_vec();
    links.sort_unstable();
    links
}
