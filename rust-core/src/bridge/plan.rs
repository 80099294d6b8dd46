//! Works a run request out into the devices, flows and times that the C++ scenario installs.

use std::fs;
use std::path::Path;

use cxx::CxxString;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::bundle;
use super::edge::{Fallible, path, without_panic};
use super::ffi::{
    Arrivals, DeviceKind, DeviceName, EdcaPlan, FlowPlan, PolicyPlan, RunPlan, StationPlan,
};
use super::link::CATEGORIES;
use crate::airtime::{Edca, ampdu_bytes};
use crate::network::NetworkRequest;
use crate::scenario::{LinkConfig, Phy, PolicySpec, RunRequest, Scenario, Traffic};
use crate::trace::Device;

pub fn read_request(path: &Path) -> Fallible<NetworkRequest> {
    let read = || -> Fallible<_> { Ok(NetworkRequest::from_json(&fs::read(path)?)?) };
    Ok(read().map_err(|error| format!("cannot read the request {}: {error}", path.display()))?)
}

pub fn read_run_plan(request_path: &CxxString) -> Fallible<RunPlan> {
    without_panic("planning the run", || {
        let request = read_request(path(request_path))?;
        request.network.lower()?;
        let cell = request.network.as_cell();
        Ok(plan(&RunRequest {
            scenario: cell.ok_or("ns-3 simulates only a cell so far")?.clone(),
            seed: request.seed,
            folder: request.folder,
            pcap: request.pcap,
            ascii: request.ascii,
        }))
    })
}

fn plan(request: &RunRequest) -> RunPlan {
    let scenario = &request.scenario;
    let mut stations = stations(scenario, request.seed);
    for station in &mut stations {
        station.packets_per_mpdu = bundle::packets_per_mpdu(request, station);
    }
    let interval_ns = |load_mbps: f64| 8e3 * f64::from(scenario.payload_bytes) / load_mbps;
    let (arrivals, packet_interval_ns) = match scenario.traffic {
        Traffic::Saturated => (Arrivals::Saturated, 0.0),
        Traffic::Constant { load_mbps } => (Arrivals::Constant, interval_ns(load_mbps)),
        Traffic::Poisson { load_mbps } => (Arrivals::Poisson, interval_ns(load_mbps)),
    };
    RunPlan {
        seed: request.seed,
        folder: request.folder.to_string_lossy().into_owned(),
        pcap: request.pcap,
        ascii: request.ascii,
        spectrum: scenario.phy == Phy::Spectrum,
        shortcuts: scenario.shortcuts,
        links: scenario.links.map(Into::into),
        edca: scenario.links.map(|link| edca(&link)),
        ampdu_bytes: ampdu_bytes(scenario.ampdu, scenario.payload_bytes) as u32,
        block_ack_window: scenario.block_ack_window,
        txop_limit_us: scenario.txop_limit_us,
        rts: scenario.rts,
        block_ack_request: scenario.block_ack_request,
        ap_policy: policy(scenario.policy_of_ap()),
        limits: (&scenario.nstr).into(),
        flows: flows(scenario, stations.len(), request.seed),
        stations,
        arrivals,
        payload_bytes: scenario.payload_bytes,
        packet_interval_ns,
        queue_packets: scenario.queue_packets(),
        settle_ns: scenario.warm_up_ns(),
        duration_ns: (scenario.duration_s * 1e9).round() as u64,
    }
}

fn edca(link: &LinkConfig) -> [EdcaPlan; 4] {
    CATEGORIES.map(|category| {
        let edca = Edca::new(category, link);
        EdcaPlan {
            aifsn: edca.aifsn,
            cw_min: edca.cw_min,
            cw_max: edca.cw_max,
        }
    })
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

fn stations(scenario: &Scenario, seed: u64) -> Vec<StationPlan> {
    let [on_first, on_second] = scenario.links.map(|link| link.sld);
    let names: Vec<_> = [
        (DeviceKind::Mld, scenario.mld),
        (DeviceKind::Str, scenario.str_mld),
        (DeviceKind::Emlsr, scenario.emlsr_mld),
        (DeviceKind::Sld, on_first + on_second),
    ]
    .into_iter()
    .flat_map(|(kind, count)| (0..count).map(move |number| DeviceName { kind, number }))
    .collect();
    let positions =
        crate::network::Network::try_from(scenario).map_or(Vec::new(), |it| it.positions(seed));
    (names.into_iter().zip(positions))
        .map(|(name, [x_m, y_m])| StationPlan {
            name: Device::from(name).to_string(),
            kind: name.kind,
            link: u8::from(name.number >= on_first),
            x_m,
            y_m,
            packets_per_mpdu: 1,
            policy: policy(scenario.policy_of_station(name.number)),
        })
        .collect()
}

/// In random order, because a saturated AP serves its flows in the order in which they start.
fn flows(scenario: &Scenario, stations: usize, seed: u64) -> Vec<FlowPlan> {
    let directions = [
        scenario.direction.has_uplink().then_some(true),
        scenario.direction.has_downlink().then_some(false),
    ];
    let mut flows = Vec::new();
    for (category, name) in (0..).zip(CATEGORIES) {
        if scenario.access_categories.contains(&name) {
            for uplink in directions.into_iter().flatten() {
                flows.extend((0..stations).map(|station| FlowPlan {
                    station,
                    uplink,
                    category,
                }));
            }
        }
    }
    // The seed itself has placed the stations.
    flows.shuffle(&mut Pcg64Mcg::seed_from_u64(!seed));
    flows
}
