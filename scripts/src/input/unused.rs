//! Top-level keys that named groups leave with nothing to set.

use nstr_core::network::{NetworkSpec, StationKind};
use nstr_core::scenario::Scenario;

use super::settings::Settings;
use super::sweep::SweepPoint;
use crate::error::warn;

/// Puts such keys back to their defaults, so that no row is labelled with them, and warns of each
/// that was set and has no effect at any point.
pub(super) fn set_aside(points: &mut [SweepPoint], settings: &Settings) {
    let usual = Scenario::default();
    let (mut uses_policy, mut uses_traffic) = (false, false);
    for SweepPoint { network, .. } in points {
        if has_own_policies(network) {
            network.cell.policy = usual.policy.clone();
        } else {
            uses_policy = true;
        }
        if has_own_flows(network) {
            network.cell.traffic = usual.traffic;
        } else {
            uses_traffic = true;
        }
    }
    for (key, is_used, reason, instead) in [
        (
            "policy",
            uses_policy,
            "every NSTR station and its AP have a policy of their own",
            "stations.GROUP.policy",
        ),
        (
            "load",
            uses_traffic,
            "every group has flows of its own",
            "stations.GROUP.flows.FLOW.load",
        ),
    ] {
        if let Some(setting) = settings.find(key).filter(|_| !is_used) {
            warn(format!(
                "{}: {key} has no effect, because {reason}; set {instead}",
                setting.place
            ));
        }
    }
}

fn has_own_policies(spec: &NetworkSpec) -> bool {
    let mut probe = spec.clone();
    probe.cell.policy.name.clear();
    let has_groups = spec.count(StationKind::Nstr) > spec.cell.mld;
    has_groups
        && probe.lower_unchecked().is_ok_and(|network| {
            network.stations.iter().all(|station| {
                let of_ap = &network.bsss[station.bss].policy;
                (station.nstr.iter())
                    .all(|nstr| !nstr.policy.name.is_empty() && !of_ap.name.is_empty())
            })
        })
}

fn has_own_flows(spec: &NetworkSpec) -> bool {
    let cell = &spec.cell;
    let legacy: u32 = spec.links().iter().map(|link| link.sld).sum();
    cell.mld + cell.str_mld + cell.emlsr_mld + legacy == 0
        && spec.stations.iter().all(|group| !group.flows.is_empty())
}
