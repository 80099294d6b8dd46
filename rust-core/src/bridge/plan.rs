//! Works a network out into the devices, flows and times that the C++ scenario installs.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use cxx::CxxString;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::bundle;
use super::edge::{Fallible, path, without_panic};
use super::ffi::{
    self, DevicePlan, EdcaPlan, FlowPlan, LinkPlan, PathPlan, PolicyPlan, RadioPlan, RunPlan,
    StreamPlan, Supply,
};
use super::link::CATEGORIES;
use crate::airtime::Edca;
use crate::network::{
    DeafLoss, Fading, Network, NetworkRequest, Ofdma, OfdmaAck, PathLoss, Pattern, RateControl,
    Rules, Site, Station, StationKind, Stream,
};
use crate::scenario::{LinkConfig, Phy, PolicySpec};
use crate::trace::Device;

pub fn read_request(path: &Path) -> Fallible<NetworkRequest> {
    let read = || -> Fallible<_> { Ok(NetworkRequest::from_json(&fs::read(path)?)?) };
    Ok(read().map_err(|error| format!("cannot read the request {}: {error}", path.display()))?)
}

pub fn read_run_plan(request_path: &CxxString) -> Fallible<RunPlan> {
    without_panic("planning the run", || {
        let request = read_request(path(request_path))?;
        Ok(plan(&request, &request.network.lower()?))
    })
}

fn plan(request: &NetworkRequest, network: &Network) -> RunPlan {
    let (mac, path_loss) = (&network.mac, network.channel.path_loss);
    let is_log_distance = !network.channel.is_ideal() && path_loss != PathLoss::WIDE_CELL;
    let queues = queues(network, request.seed);
    RunPlan {
        seed: request.seed,
        folder: request.folder.to_string_lossy().into_owned(),
        pcap: request.pcap,
        ascii: request.ascii,
        spectrum: network.phy == Phy::Spectrum,
        shortcuts: network.shortcuts,
        // ns-3's ASCII trace lists what every PHY receives, so it needs them to receive everything.
        skims: network.shortcuts
            && !request.ascii
            && !network.rules.is_multi_user()
            && !is_log_distance,
        is_log_distance,
        is_cell: network.is_cell,
        links: network.links.iter().map(link).collect(),
        reference_m: path_loss.reference_m,
        reference_loss_db: path_loss.reference_db,
        loss_exponent: path_loss.exponent,
        fades: network.channel.fading == Fading::Nakagami,
        rate_control: match mac.rate_control {
            RateControl::Fixed => ffi::RateControl::Fixed,
            RateControl::Ideal => ffi::RateControl::Ideal,
            RateControl::Minstrel => ffi::RateControl::Minstrel,
            RateControl::Thompson => ffi::RateControl::Thompson,
        },
        ampdu_bytes: mac.ampdu_bytes as u32,
        block_ack_window: mac.block_ack_window,
        txop_limit_us: mac.txop_limit_us,
        rts: mac.rts,
        block_ack_request: mac.block_ack_request,
        limits: (&network.nstr).into(),
        rules: rules(&network.rules),
        devices: devices(network, request.seed),
        flows: queues.iter().map(|queue| queue.plan(network)).collect(),
        streams: (network.streams.iter())
            .map(|it| stream(request, network, it, &queues))
            .collect(),
        settle_ns: network.warm_up_ns(),
        duration_ns: network.duration_ns(),
    }
}

fn rules(rules: &Rules) -> ffi::RulesPlan {
    ffi::RulesPlan {
        ofdma_downlink: matches!(rules.ofdma, Ofdma::Dl | Ofdma::Both),
        ofdma_uplink: matches!(rules.ofdma, Ofdma::Ul | Ofdma::Both),
        ofdma_ack: match rules.ofdma_ack {
            OfdmaAck::InTurn => ffi::OfdmaAck::InTurn,
            OfdmaAck::MuBar => ffi::OfdmaAck::MuBar,
            OfdmaAck::Aggregated => ffi::OfdmaAck::Aggregated,
        },
        ofdma_poll: rules.ofdma_poll,
        ofdma_interval_ns: (rules.ofdma_interval_ms * 1e6).round() as u64,
        mobile_ap: rules.mobile_ap,
        unaware_ap: rules.unaware_ap,
        assisted_recovery: rules.assisted_recovery,
        sync_renew: rules.sync_renew,
        loses_rest: rules.deaf_loss == DeafLoss::Rest,
    }
}

fn link(link: &LinkConfig) -> LinkPlan {
    let edca = CATEGORIES.map(|category| {
        let edca = Edca::new(category, link);
        EdcaPlan {
            aifsn: edca.aifsn,
            cw_min: edca.cw_min,
            cw_max: edca.cw_max,
        }
    });
    LinkPlan {
        settings: (*link).into(),
        edca,
    }
}

fn policy(spec: &PolicySpec) -> PolicyPlan {
    let pairs: Vec<_> = (spec.params.iter())
        .map(|(key, value)| format!("{key}={value}"))
        .collect();
    PolicyPlan {
        name: spec.name.clone(),
        parameters: pairs.join(","),
    }
}

fn devices(network: &Network, seed: u64) -> Vec<DevicePlan> {
    let sites = network.sites(seed);
    let device = |name: Device, kind, site: &Site, radios| DevicePlan {
        name: name.to_string(),
        kind,
        ap: site.bss,
        x_m: site.position[0],
        y_m: site.position[1],
        tx_power_dbm: site.tx_power_dbm,
        radios,
        pair: [0, 1],
        policy: PolicyPlan::default(),
        paths: paths(network, site, &sites),
    };
    let aps = (0..)
        .zip(&network.bsss)
        .zip(&sites)
        .map(|((number, bss), site)| {
            let radios = bss.links.iter().map(|&link| RadioPlan {
                antennas: network.antennas_of_ap(site.bss, link),
                ..radio(network, site.bss, link, network.links[usize::from(link)])
            });
            DevicePlan {
                policy: policy(&bss.policy),
                ..device(
                    Device::Ap(number),
                    ffi::DeviceKind::Ap,
                    site,
                    radios.collect(),
                )
            }
        });
    let stations = network.stations.iter().zip(&sites[network.bsss.len()..]);
    let stations = stations.map(|(station, site)| {
        let radios = station.links.iter().map(|&link| RadioPlan {
            antennas: network.antennas_of(station, link),
            ..radio(network, station.bss, link, network.link_of(station, link))
        });
        let mut plan = device(station.device(), kind(station), site, radios.collect());
        if let Some(nstr) = &station.nstr {
            plan.pair = nstr.pair.map(|link| place_of(link, &station.links));
            plan.policy = policy(&nstr.policy);
        }
        plan
    });
    aps.chain(stations).collect()
}

fn kind(station: &Station) -> ffi::DeviceKind {
    match station.kind {
        StationKind::Nstr => ffi::DeviceKind::Mld,
        StationKind::Str => ffi::DeviceKind::Str,
        StationKind::Emlsr => ffi::DeviceKind::Emlsr,
        StationKind::Legacy => ffi::DeviceKind::Sld,
    }
}

fn radio(network: &Network, bss: usize, link: u8, config: LinkConfig) -> RadioPlan {
    RadioPlan {
        link,
        link_at_ap: place_of(link, &network.bsss[bss].links),
        mcs: config.mcs,
        streams: config.streams,
        antennas: config.streams,
    }
}

fn place_of(link: u8, links: &[u8]) -> u8 {
    links.iter().take_while(|&&other| other != link).count() as u8
}

fn paths(network: &Network, from: &Site, sites: &[Site]) -> Vec<PathPlan> {
    let channel = &network.channel;
    let paths = sites.iter().map(|to| PathPlan {
        extra_loss_db: channel.extra_loss_db(from.position, to.position, from.bss == to.bss),
        may_be_noticed: channel.may_be_noticed(channel.received_dbm(from, to)),
    });
    paths.collect()
}

/// One MAC queue. They sort as the flows of a cell always have, which a seed's result depends on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queue {
    category: u8,
    downlink: bool,
    station: usize,
}

impl Queue {
    fn of(stream: &Stream) -> Queue {
        let before = CATEGORIES.iter().take_while(|&&it| it != stream.category);
        Queue {
            category: before.count() as u8,
            downlink: !stream.uplink,
            station: stream.station,
        }
    }

    /// The queue of a TCP stream's acknowledgments.
    fn returning(stream: &Stream) -> Option<Queue> {
        (stream.pattern == Pattern::Tcp).then(|| Queue {
            downlink: stream.uplink,
            ..Queue::of(stream)
        })
    }

    fn plan(self, network: &Network) -> FlowPlan {
        let ap = network.stations[self.station].bss;
        let station = network.bsss.len() + self.station;
        FlowPlan {
            sender: if self.downlink { ap } else { station },
            receiver: if self.downlink { station } else { ap },
            category: self.category,
        }
    }
}

/// In random order, because a saturated AP serves its flows in the order in which they start.
fn queues(network: &Network, seed: u64) -> Vec<Queue> {
    let streams = network.streams.iter();
    let returning = streams.clone().filter_map(Queue::returning);
    let sorted: BTreeSet<Queue> = streams.map(Queue::of).chain(returning).collect();
    let mut queues = Vec::from_iter(sorted);
    // The seed itself has placed the stations.
    queues.shuffle(&mut Pcg64Mcg::seed_from_u64(!seed));
    queues
}

fn stream(
    request: &NetworkRequest,
    network: &Network,
    stream: &Stream,
    queues: &[Queue],
) -> StreamPlan {
    let place = |queue| queues.iter().take_while(|&&other| other != queue).count();
    StreamPlan {
        flow: place(Queue::of(stream)),
        return_flow: Queue::returning(stream).map_or(0, place),
        supply: match stream.pattern {
            Pattern::Saturated => Supply::Saturated,
            Pattern::Tcp => Supply::Tcp,
            _ => Supply::Arrivals,
        },
        payload_bytes: stream.payload_bytes,
        ampdu_packets: network.ampdu_packets(stream),
        queue_packets: network.queue_packets(stream),
        packets_per_mpdu: match request.pcap || request.ascii {
            true => 1,
            false => bundle::packets_per_mpdu(network, stream),
        },
    }
}
