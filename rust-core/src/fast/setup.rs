//! Builds the engine's first state from a network.

use std::collections::BTreeMap;

use nstr_policy::{Controls, Rng};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::engine::Engine;
use super::error::FastError;
use super::state::agenda::Agenda;
use super::state::air::Air;
use super::state::attention::Attention;
use super::state::contender::Contender;
use super::state::flow::{FlowState, Route};
use super::state::ids::{ContenderId, RadioId};
use super::state::link::{Link, Turn};
use super::state::queue::Queue;
use super::state::radio::{Radio, Role};
use super::state::recorder::Recorder;
use super::state::reordering::Reordering;
use super::state::source::Source;
use crate::airtime::{DataRate, Format, LinkTiming};
use crate::network::{MAX_LINKS, Network, StationKind, Stream};
use crate::policy::{self, LoadedPolicy, PolicyError};
use crate::scenario::{AccessCategory, PolicySpec};
use crate::trace::{Device, Flow, TraceSink, Window};

/// Who wins an internal collision: the first.
const BY_PRIORITY: [AccessCategory; 4] = [
    AccessCategory::Vo,
    AccessCategory::Vi,
    AccessCategory::Be,
    AccessCategory::Bk,
];

/// Each of the network's policies, in its order.
pub fn load_policies(network: &Network) -> Result<Vec<LoadedPolicy>, PolicyError> {
    let mut distinct: Vec<(&PolicySpec, LoadedPolicy)> = Vec::new();
    let policies = network.policies().map(|spec| {
        if let Some((_, loaded)) = distinct.iter().find(|(earlier, _)| *earlier == spec) {
            return Ok(loaded.clone());
        }
        let loaded = policy::load(spec)?;
        distinct.push((spec, loaded.clone()));
        Ok(loaded)
    });
    policies.collect()
}

/// Where a device's parts are, while the engine is built.
#[derive(Default)]
struct Parts {
    /// Those of its streams, in either direction, by priority.
    categories: Vec<AccessCategory>,
    lacks_best_effort: bool,
    radios: [Option<RadioId>; MAX_LINKS],
}

impl Parts {
    fn radio(&self, link: u8) -> RadioId {
        self.radios[usize::from(link)].expect("a station is on links of its AP")
    }
}

type Roster = BTreeMap<Device, Parts>;

fn roster(network: &Network) -> Roster {
    let mut roster = Roster::new();
    for category in BY_PRIORITY {
        let streams = network.streams.iter().filter(|it| it.category == category);
        for flow in streams.map(|stream| network.flow_of(stream)) {
            for device in [flow.sender, flow.receiver] {
                let categories = &mut roster.entry(device).or_default().categories;
                categories.push(category);
                categories.dedup();
            }
        }
    }
    roster
}

impl<'a> Engine<'a> {
    /// The devices and flows of a supported network, with empty queues and nothing planned.
    pub fn new(
        network: &'a Network,
        policies: &[LoadedPolicy],
        seed: u64,
        sink: &'a mut dyn TraceSink,
    ) -> Result<Engine<'a>, FastError> {
        let mut seeds = Rng::new(seed);
        let start_ns = network.warm_up_ns();
        let end_ns = start_ns + network.duration_ns();
        let mut engine = Engine {
            network,
            now_ns: 0,
            links: Vec::new(),
            changed_links: u32::MAX,
            radios: Vec::new(),
            contenders: Vec::new(),
            flows: Vec::new(),
            sources: Vec::new(),
            attention: Vec::new(),
            txop_limit_ns: 1_000 * u64::from(network.mac.txop_limit_us),
            holds: 0,
            air: Air::default(),
            agenda: Agenda::new(network.streams.len()),
            backoff_rng: Rng::new(seeds.next_u64()),
            start_rng: Pcg64Mcg::seed_from_u64(seeds.next_u64()),
            policies: policies
                .iter()
                .map(|policy| policy.instantiate(seeds.next_u64()))
                .collect(),
            recorder: Recorder {
                window: Window { start_ns, end_ns },
                has_streams: !network.is_cell,
                sink,
            },
        };
        let mut roster = roster(network);
        let attended = engine.attended_devices();
        for (.., device) in &attended {
            // Its policy is shown best effort even if it has no such flow.
            let Parts {
                categories,
                lacks_best_effort,
                ..
            } = roster.entry(*device).or_default();
            *lacks_best_effort = !categories.contains(&AccessCategory::Be);
            let wanted = |it: &AccessCategory| categories.contains(it) || *it == AccessCategory::Be;
            *categories = BY_PRIORITY.into_iter().filter(wanted).collect();
        }
        for link in 0..network.links.len() as u8 {
            engine.add_link(link, &mut roster);
        }
        engine.associate(&roster);
        for (policy, number, device) in attended {
            engine.add_attention(policy, number, &roster[&device]);
        }
        let mut flows = BTreeMap::new();
        for (index, stream) in network.streams.iter().enumerate() {
            let id = network.flow_of(stream);
            let flow = *(flows.entry(id)).or_insert_with(|| engine.add_flow(id, stream, &roster));
            let source = Source::new(network, stream, flow, seed)?;
            (engine.flows[flow].saturated).extend(source.load.is_none().then_some(index));
            engine.sources.push(source);
        }
        Ok(engine)
    }

    fn add_link(&mut self, link: u8, roster: &mut Roster) {
        let network = self.network;
        let (first_radio, first_contender) = (self.radios.len(), self.contenders.len());
        let timing = LinkTiming::new(&network.links[usize::from(link)]);
        for (number, bss) in (0..).zip(&network.bsss) {
            if bss.links.contains(&link) {
                let ap = self.add_radio(link, Device::Ap(number), Role::Ap, roster);
                ap.antennas = network.antennas_of_ap(number as usize, link) as u8;
                ap.beacons.duration_ns = timing.beacon_of_ns(bss.links.len());
            }
        }
        let aps = first_radio..self.radios.len();
        for station in (network.stations.iter()).filter(|it| it.links.contains(&link)) {
            let role = match &station.nstr {
                Some(nstr) if nstr.pair.contains(&link) => Role::Nstr,
                _ if station.kind == StationKind::Legacy => Role::Legacy,
                _ => Role::Str,
            };
            let radio = self.add_radio(link, station.device(), role, roster);
            radio.antennas = network.antennas_of(station, link) as u8;
        }
        self.links.push(Link {
            timing,
            radios: first_radio..self.radios.len(),
            aps,
            contenders: first_contender..self.contenders.len(),
            pairs: Vec::new(),
            on_air: Vec::new(),
            reserved_until_ns: 0,
            next_access: Turn::NEVER,
        });
    }

    fn add_radio(
        &mut self,
        link: u8,
        device: Device,
        role: Role,
        roster: &mut Roster,
    ) -> &mut Radio {
        let index = u16::try_from(self.radios.len()).expect("a network's size is limited");
        let id = RadioId { link, index };
        let parts = roster.entry(device).or_default();
        parts.radios[usize::from(link)] = Some(id);
        let mut radio = Radio::new(id, device, role, &self.network.nstr);
        radio.sync = radio.sync.renewing(self.network.rules.sync_renew);
        let first = self.contenders.len() as u32;
        radio.contenders = first..first + parts.categories.len() as u32;
        let config = &self.network.links[usize::from(link)];
        for (id, &category) in radio.contender_ids().zip(&parts.categories) {
            let mut contender = Contender::new(id, category, config);
            contender.is_used = category != AccessCategory::Be || !parts.lacks_best_effort;
            self.contenders.push(contender);
        }
        self.radios.push(radio);
        &mut self.radios[usize::from(index)]
    }

    /// Joins each station to its AP, and tells both of its pair.
    fn associate(&mut self, roster: &Roster) {
        let network = self.network;
        let mut members = vec![0; network.bsss.len()];
        let mut policies = network.bsss.len()..;
        for station in &network.stations {
            let own = &roster[&station.device()];
            let ap = &roster[&Device::Ap(station.bss as u32)];
            members[station.bss] += 1;
            for &link in &station.links {
                let radio = &mut self[own.radio(link)];
                (radio.ap, radio.association_id) = (ap.radio(link), members[station.bss]);
            }
            let Some([first, second]) = station.nstr.as_ref().map(|nstr| nstr.pair) else {
                continue;
            };
            let policy = policies.next().unwrap_or_default();
            for (link, other) in [(first, second), (second, first)] {
                for (parts, policy) in [(own, policy), (ap, station.bss)] {
                    let radio = &mut self[parts.radio(link)];
                    (radio.twin, radio.policy) = (Some(parts.radio(other)), policy);
                }
                (self.link_mut(link).pairs).push([own.radio(link), own.radio(other)]);
            }
        }
    }

    /// The index of each policy that sees traffic, with its device's number and name.
    fn attended_devices(&self) -> Vec<(usize, u32, Device)> {
        let devices = (0..).zip(self.network.devices().into_iter().map(|device| device.name));
        let with_policy =
            devices.filter(|(_, name)| matches!(name, Device::Ap(_) | Device::Mld(_)));
        let attended = with_policy
            .enumerate()
            .filter(|(policy, _)| self.policies[*policy].sees_traffic());
        attended
            .map(|(policy, (number, name))| (policy, number, name))
            .collect()
    }

    fn add_attention(&mut self, policy: usize, number: u32, parts: &Parts) {
        let network = self.network;
        let radios: Vec<RadioId> = parts.radios.into_iter().flatten().collect();
        let station = (number as usize)
            .checked_sub(network.bsss.len())
            .map(|at| &network.stations[at]);
        for &id in &radios {
            let rate =
                station.and_then(|it| DataRate::new(Format::Eht, &network.link_of(it, id.link)));
            let radio = &mut self[id];
            radio.meter = Some(Box::default());
            radio.uplink_rate_bps = rate.map_or(0, |rate| rate.bits_per_s());
        }
        let pair = station.and_then(|station| station.nstr.as_ref());
        self.attention.resize_with(self.policies.len(), || None);
        self.attention[policy] = Some(Attention {
            policy,
            number,
            radios,
            pair: pair.map(|nstr| nstr.pair.map(|link| parts.radio(link))),
            controls: Controls::default(),
            was_called: true,
            seen: Default::default(),
            next_look_ns: 0,
        });
    }

    /// Adds the flow of `stream`, and returns its index.
    fn add_flow(&mut self, id: Flow, stream: &Stream, roster: &Roster) -> usize {
        let (network, index) = (self.network, self.flows.len());
        let station = &network.stations[stream.station];
        let format = match station.kind {
            StationKind::Legacy => Format::He,
            _ => Format::Eht,
        };
        let sender = &roster[&id.sender];
        let rank = sender.categories.iter().position(|&it| it == id.category);
        let contenders: Vec<ContenderId> = (sender.radios.iter().flatten())
            .filter_map(|&radio| self[radio].contender_ids().nth(rank?))
            .collect();
        let mut routes = [None; MAX_LINKS];
        for &sender in &contenders {
            let link = sender.radio.link;
            if station.links.contains(&link) {
                let receiver = roster[&id.receiver].radio(link);
                let config = network.link_of(station, link);
                routes[usize::from(link)] =
                    Some(Route::new(sender, receiver, format, &config, &network.mac));
                self[sender].flows.push(index);
            }
        }
        let mut senders = routes.iter().flatten().map(|route| route.sender).cycle();
        let senders = std::array::from_fn(|_| senders.next().expect("a station has a link"));
        let window = (network.mac.block_ack_window).min(format.max_block_ack_window());
        self.flows.push(FlowState {
            id,
            queue: Queue::new(window),
            reordering: Reordering::default(),
            saturated: Vec::new(),
            routes,
            senders,
            contenders,
        });
        index
    }
}
