//! What the fast engine refuses.

use super::FastError;
use crate::network::{
    DeafLoss, Network, NetworkSpec, Ofdma, PathLoss, Pattern, RateControl, StationKind,
};
use crate::scenario::{Phy, Scenario};

/// Fails with the first setting that is impossible, or that only ns-3 models.
pub fn check_supported(scenario: &Scenario) -> Result<(), FastError> {
    check_network(&scenario.clone().into()).map(drop)
}

/// The network that `spec` describes, unless it is impossible or only ns-3 models it.
#[doc(hidden)]
pub fn check_network(spec: &NetworkSpec) -> Result<Network, FastError> {
    let network = spec.lower()?;
    // Once lowered, they look like a group called `emlsr`.
    refuse(spec.cell.emlsr_mld > 0, "emlsr_mld", EMLSR)?;
    check_lowered(&network)?;
    Ok(network)
}

const EMLSR: &str = "EMLSR stations";

pub(super) fn check_lowered(network: &Network) -> Result<(), FastError> {
    let entry = |key, what| Err(FastError::UnsupportedEntry { key, what });
    if let Some(station) = (network.stations.iter()).find(|it| it.kind == StationKind::Emlsr) {
        return entry(format!("stations.{}.kind", station.group), EMLSR);
    }
    if let Some(stream) = (network.streams.iter()).find(|it| it.pattern == Pattern::Tcp) {
        let (group, flow) = (&network.stations[stream.station].group, &stream.flow);
        return entry(format!("stations.{group}.flows.{flow}.traffic"), "TCP");
    }
    let (mac, channel, rules) = (&network.mac, &network.channel, &network.rules);
    refuse(rules.ofdma != Ofdma::Off, "ofdma", "OFDMA")?;
    refuse(rules.assisted_recovery, "assisted_recovery", "triggers")?;
    refuse(rules.mobile_ap, "mobile_ap", "a mobile AP")?;
    refuse(rules.unaware_ap, "unaware_ap", "an unaware AP")?;
    refuse(
        rules.deaf_loss != DeafLoss::Rest,
        "deaf_loss",
        "a receiver that recovers within a PPDU",
    )?;
    refuse(
        mac.block_ack_request,
        "block_ack_request",
        "BlockAckReq frames",
    )?;
    refuse(network.phy != Phy::Yans, "phy", "the Spectrum PHY")?;
    refuse(
        channel.path_loss == PathLoss::WIDE_CELL,
        "radius",
        "path loss, which matters beyond a radius of 5 m",
    )?;
    refuse(!channel.is_ideal(), "channel", "path loss")?;
    refuse(
        mac.rate_control != RateControl::Fixed,
        "rate_control",
        "rate control",
    )
}

fn refuse(applies: bool, setting: &'static str, what: &'static str) -> Result<(), FastError> {
    match applies {
        true => Err(FastError::Unsupported { setting, what }),
        false => Ok(()),
    }
}
