//! Builds the engine's first state from a scenario.

use nstr_policy::Rng;
use rand::seq::SliceRandom;
use rand::{Rng as _, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::agenda::Agenda;
use super::air::Air;
use super::beacon::Beacons;
use super::engine::{Engine, Link};
use super::queue::Queue;
use super::radio::{Radio, RadioId};
use super::recorder::Recorder;
use super::reordering::Reordering;
use super::timing::DataTiming;
use super::traffic::FlowState;
use crate::airtime::{BEACON_INTERVAL_NS, Format, LinkTiming};
use crate::network::{Network, Pattern, StationKind};
use crate::policy::{self, LoadedPolicy, PolicyError};
use crate::scenario::{
    AccessCategory, Direction, LinkConfig, PolicyGroup, PolicySpec, Scenario, Traffic,
};
use crate::trace::{Device, Flow, TraceSink, Window};

/// The scenario of a network that is a cell.
pub(super) fn cell_of(network: &Network) -> Scenario {
    let count = |kind, link: u8| {
        let stations = network.stations.iter();
        stations
            .filter(|it| it.kind == kind && it.links.contains(&link))
            .count() as u32
    };
    let has = |uplink| network.streams.iter().any(|it| it.uplink == uplink);
    Scenario {
        mld: count(StationKind::Nstr, 0),
        str_mld: count(StationKind::Str, 0),
        links: [0, 1].map(|link| LinkConfig {
            sld: count(StationKind::Legacy, link),
            ..network.links[usize::from(link)]
        }),
        payload_bytes: network.streams[0].payload_bytes,
        ampdu: network.mac.ampdu,
        block_ack_window: network.mac.block_ack_window,
        direction: match (has(true), has(false)) {
            (true, true) => Direction::Both,
            (true, false) => Direction::Ul,
            _ => Direction::Dl,
        },
        traffic: match network.streams[0].pattern {
            Pattern::Constant { load_mbps } => Traffic::Constant { load_mbps },
            Pattern::Poisson { load_mbps } => Traffic::Poisson { load_mbps },
            _ => Traffic::Saturated,
        },
        rts: network.mac.rts,
        ap_policy: Some(network.bsss[0].policy.clone()),
        groups: (network.policies().skip(1).cloned())
            .map(|policy| PolicyGroup { count: 1, policy })
            .collect(),
        nstr: network.nstr,
        duration_s: network.duration_s,
        warm_up_s: network.warm_up_s,
        ..Scenario::default()
    }
}

/// By place: the AP's policy, then each NSTR station's. With no NSTR station, none is asked.
pub(super) fn load_policies(scenario: &Scenario) -> Result<Vec<LoadedPolicy>, PolicyError> {
    let stations = (0..scenario.mld).map(|station| scenario.policy_of_station(station));
    let mut specs: Vec<&PolicySpec> = Vec::new();
    let mut policies: Vec<LoadedPolicy> = Vec::new();
    for spec in [scenario.policy_of_ap()].into_iter().chain(stations) {
        policies.push(match specs.iter().position(|&earlier| earlier == spec) {
            Some(earlier) => policies[earlier].clone(),
            None => policy::load(spec)?,
        });
        specs.push(spec);
    }
    if scenario.mld == 0 {
        policies.clear();
    }
    Ok(policies)
}

/// The AP and the stations of `link`, in order of place.
fn devices(scenario: &Scenario, link: usize) -> impl Iterator<Item = Device> {
    let first_legacy = if link == 0 { 0 } else { scenario.links[0].sld };
    [Device::Ap(0)]
        .into_iter()
        .chain((0..scenario.mld).map(Device::Mld))
        .chain((0..scenario.str_mld).map(Device::Str))
        .chain((first_legacy..first_legacy + scenario.links[link].sld).map(Device::Sld))
}

fn link(scenario: &Scenario, link: usize) -> Link {
    let config = &scenario.links[link];
    Link {
        timing: LinkTiming::new(config),
        data: [Format::He, Format::Eht].map(|format| DataTiming::new(format, config, scenario)),
        radios: devices(scenario, link)
            .map(|device| Radio::new(device, config, &scenario.nstr))
            .collect(),
        on_air: Vec::new(),
        beacons: Beacons::default(),
        reserved_until_ns: 0,
        next_access: None,
    }
}

impl<'a> Engine<'a> {
    /// The devices and flows of a supported scenario, with empty queues and nothing planned.
    pub fn new(
        scenario: &'a Scenario,
        policies: &[LoadedPolicy],
        seed: u64,
        sink: &'a mut dyn TraceSink,
    ) -> Engine<'a> {
        let mut seeds = Rng::new(seed);
        let links = [0, 1].map(|index| link(scenario, index));
        let start_ns = scenario.warm_up_ns();
        let end_ns = start_ns + (scenario.duration_s * 1e9).round() as u64;
        let mut engine = Engine {
            scenario,
            now_ns: 0,
            links,
            flows: Vec::new(),
            air: Air::default(),
            agenda: Agenda::default(),
            backoff_rng: Rng::new(seeds.next_u64()),
            traffic_rng: Pcg64Mcg::seed_from_u64(seeds.next_u64()),
            policies: policies
                .iter()
                .map(|policy| policy.instantiate(seeds.next_u64()))
                .collect(),
            recorder: Recorder {
                window: Window { start_ns, end_ns },
                sink,
            },
        };
        for link in 0..2 {
            for place in 1..engine.link(link).radios.len() as u32 {
                let station = RadioId { link, place };
                if link == 0 || engine[station].is_legacy() {
                    engine.add_flows(station);
                }
            }
        }
        engine
    }

    fn add_flows(&mut self, station: RadioId) {
        let ap = RadioId::ap(station.link);
        let (format, links) = match self[station].is_legacy() {
            true => (Format::He, station.link..station.link + 1),
            false => (Format::Eht, 0..2),
        };
        let window = self
            .scenario
            .block_ack_window
            .min(format.max_block_ack_window());
        let direction = self.scenario.direction;
        let uplink = direction.has_uplink().then_some((station, ap));
        let downlink = direction.has_downlink().then_some((ap, station));
        for (sender, receiver) in uplink.into_iter().chain(downlink) {
            let flow = self.flows.len();
            for link in links.clone() {
                self[RadioId { link, ..sender }].flows.push(flow);
            }
            self.flows.push(FlowState {
                id: Flow {
                    sender: self[sender].device,
                    receiver: self[receiver].device,
                    category: AccessCategory::Be,
                },
                queue: Queue::new(window),
                reordering: Reordering::default(),
                multi_link: format == Format::Eht,
                links: links.clone(),
                sender: sender.place,
                receiver: receiver.place,
                arrival_ns: 0.0,
            });
        }
    }

    /// Starts the beacons and the traffic.
    pub fn switch_on(&mut self) {
        for link in 0..2 {
            let phase_ns = self.traffic_rng.random_range(0..BEACON_INTERVAL_NS);
            self.plan_beacon(link, phase_ns);
        }
        let mut order: Vec<usize> = (0..self.flows.len()).collect();
        if self.scenario.traffic != Traffic::Saturated {
            for flow in order {
                let phase = self.traffic_rng.random();
                self.plan_arrival(flow, phase);
            }
            return;
        }
        // A nanosecond apart, so that the AP's round starts in this order.
        order.shuffle(&mut self.traffic_rng);
        for _ in 0..self.scenario.queue_packets() / self.scenario.ampdu {
            for &flow in &order {
                self.offer(flow, self.scenario.ampdu);
                self.now_ns += 1;
            }
        }
        for link in 0..2 {
            for place in 0..self.link(link).radios.len() as u32 {
                self.draw(RadioId { link, place });
            }
        }
    }
}
