//! What all episodes of an environment have in common.

use std::collections::BTreeMap;

use nstr_core::fast;
use nstr_core::network::{Network, NetworkSpec};
use nstr_core::policy::{self, LoadedPolicy};
use nstr_policy::{ParamInfo, Params};
use serde::Deserialize;

/// What the environment asks for, as JSON.
#[derive(Deserialize)]
pub struct Request {
    network: NetworkSpec,
    /// The name of a group or of a device; none for the first NSTR station.
    station: Option<String>,
    /// None if the agent makes the decisions itself.
    interval: Option<String>,
}

pub struct Plan {
    pub network: Network,
    /// The agent's station, among the network's.
    pub station: usize,
    /// Its policy, among the network's.
    pub policy_number: usize,
    pub interval_ns: Option<u64>,
    policy: LoadedPolicy,
    params: BTreeMap<String, String>,
}

impl Plan {
    pub fn new(request: Request) -> Result<Plan, String> {
        let mut network = fast::check_network(&request.network).map_err(|it| it.to_string())?;
        // An agent learns from the whole of an episode, unless the user says otherwise.
        network.warm_up_s.get_or_insert(0.0);
        // Rewards come from the records of streams, which a cell would leave out.
        network.is_cell = false;
        let (rank, station) = choose_station(&network, request.station.as_deref())?;
        let sends = (network.streams.iter()).any(|it| it.station == station && it.uplink);
        if !sends {
            let name = network.stations[station].device();
            return Err(format!(
                "the station {name} has no uplink flow, so its policy has nothing to decide"
            ));
        }
        let policy_number = network.bsss.len() + rank;
        let spec = (network.policies().nth(policy_number)).expect("an NSTR station has a policy");
        Ok(Plan {
            policy: policy::load(spec).map_err(|error| error.to_string())?,
            params: spec.params.clone(),
            network,
            station,
            policy_number,
            interval_ns: request.interval.as_deref().map(interval_ns).transpose()?,
        })
    }

    /// The station's policy, with `changes` to the scenario's parameters.
    pub fn tuned(&self, changes: Vec<[String; 2]>) -> Result<LoadedPolicy, String> {
        let mut params = self.params.clone();
        for [key, value] in changes {
            params.insert(self.declared(&key).map_or(key, |it| it.name.clone()), value);
        }
        (self.policy.with_params(&params)).map_err(|error| error.to_string())
    }

    /// What is wrong with one parameter's value, whatever the others are.
    pub fn check(&self, setting: [String; 2]) -> Result<(), String> {
        let declared = self.declared(&setting[0]);
        // Only the refusal of a value by itself says what the parameter accepts.
        let is_own = |reason: &String| declared.is_none_or(|it| reason.contains(&it.accepts));
        let fault = self.tuned(vec![setting]).err();
        fault.filter(is_own).map_or(Ok(()), Err)
    }

    fn declared(&self, key: &str) -> Option<&ParamInfo> {
        (self.policy.info().params.iter()).find(|param| param.is_named(key))
    }

    pub fn end_ns(&self) -> u64 {
        self.network.warm_up_ns() + self.network.duration_ns()
    }
}

fn interval_ns(text: &str) -> Result<u64, String> {
    let settings = [("interval", text)];
    let mut params = Params::new(&settings);
    let interval_ns = params.duration_ns("interval", 0, 1_000..=3_600_000_000_000, "");
    params.finish().map(|()| interval_ns)
}

/// The station's place among the NSTR stations, and among all.
fn choose_station(network: &Network, name: Option<&str>) -> Result<(usize, usize), String> {
    let nstr = || (network.stations.iter().enumerate()).filter(|(_, it)| it.nstr.is_some());
    let found = nstr().enumerate().find(|(_, (_, station))| {
        let names = [station.group.clone(), station.device().to_string()];
        name.is_none_or(|name| names.iter().any(|own| own.eq_ignore_ascii_case(name)))
    });
    let mut groups: Vec<&str> = nstr().map(|(_, station)| &*station.group).collect();
    groups.dedup();
    match (found, name) {
        (Some((rank, (index, _))), _) => Ok((rank, index)),
        (None, Some(name)) if !groups.is_empty() => Err(format!(
            "station: no NSTR station or group is called `{name}`; the groups are {}",
            groups.join(", ")
        )),
        (None, _) => Err("the network has no NSTR station for an agent to run".to_owned()),
    }
}
