//! One fully resolved scenario: the cell that both predictors model, and the shorthand for a network.

pub(crate) mod checks;
mod limits;
mod link;
mod policy_choice;
pub(crate) mod random;
mod request;
mod traffic;
mod validate;

pub use checks::ScenarioError;
pub use limits::NstrLimits;
pub use link::{Band, LinkConfig};
pub use policy_choice::{PolicyGroup, PolicySpec};
pub use random::{Coverage, random_scenario};
pub use request::RunRequest;
pub use traffic::{AccessCategory, Direction, Traffic};

use serde::{Deserialize, Serialize};

/// Which ns-3 PHY model carries the frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Phy {
    /// `YansWifiPhy`.
    Yans,
    /// `SpectrumWifiPhy`.
    Spectrum,
}

/// One AP MLD with two links, and its stations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scenario {
    /// NSTR multi-link stations.
    pub mld: u32,
    /// Multi-link stations without the NSTR limit.
    pub str_mld: u32,
    /// Multi-link stations in ns-3's own EMLSR mode.
    pub emlsr_mld: u32,
    /// The two links, each with its legacy stations.
    pub links: [LinkConfig; 2],
    /// Payload bytes per packet.
    pub payload_bytes: u32,
    /// Most MPDUs per A-MPDU.
    pub ampdu: u32,
    /// Block Ack window in MPDUs, shared by both links of an MLD.
    pub block_ack_window: u32,
    /// Which flows exist.
    pub direction: Direction,
    /// How each flow offers packets.
    pub traffic: Traffic,
    /// Each station has one flow per direction in each of these.
    pub access_categories: Vec<AccessCategory>,
    /// TXOP limit of every access category; 0 allows one exchange per access.
    pub txop_limit_us: u32,
    /// Whether every data exchange starts with RTS/CTS.
    pub rts: bool,
    /// Whether a missed Block Ack is followed by a BlockAckReq rather than by the data again.
    pub block_ack_request: bool,
    /// The NSTR stations' policy, and the AP's unless `ap_policy` is set.
    pub policy: PolicySpec,
    /// The AP's policy.
    pub ap_policy: Option<PolicySpec>,
    /// Other policies for the first NSTR stations, in order; the rest use `policy`.
    pub groups: Vec<PolicyGroup>,
    /// The radio's limits.
    pub nstr: NstrLimits,
    /// Measured time after warm-up.
    pub duration_s: f64,
    /// Time under load before that, if not [the usual one](Self::warm_up_ns).
    pub warm_up_s: Option<f64>,
    /// Stations are placed at random within this distance of the AP.
    pub radius_m: f64,
    /// The ns-3 PHY.
    pub phy: Phy,
    /// Whether ns-3 may skip work that does not change what the MAC does.
    pub shortcuts: bool,
}

impl Default for Scenario {
    fn default() -> Self {
        Scenario {
            mld: 2,
            str_mld: 0,
            emlsr_mld: 0,
            links: [Band::Ghz5, Band::Ghz6].map(LinkConfig::in_band),
            payload_bytes: 1500,
            ampdu: 64,
            block_ack_window: 256,
            direction: Direction::Both,
            traffic: Traffic::Saturated,
            access_categories: vec![AccessCategory::Be],
            txop_limit_us: 0,
            rts: false,
            block_ack_request: false,
            policy: PolicySpec::named("wait"),
            ap_policy: None,
            groups: Vec::new(),
            nstr: NstrLimits::default(),
            duration_s: 5.0,
            warm_up_s: None,
            radius_m: 5.0,
            phy: Phy::Yans,
            shortcuts: true,
        }
    }
}

impl Scenario {
    /// Whether all devices hear each other at one power, so that no PPDU is captured or lost in
    /// part. A cell's path loss is flat up to twice this radius.
    pub(crate) fn has_ideal_channel(&self) -> bool {
        self.radius_m <= 5.0
    }

    /// The policy that the AP runs.
    pub fn policy_of_ap(&self) -> &PolicySpec {
        self.ap_policy.as_ref().unwrap_or(&self.policy)
    }

    /// The policy that NSTR station `index` runs.
    pub fn policy_of_station(&self, index: u32) -> &PolicySpec {
        let mut group_end = 0;
        self.groups
            .iter()
            .find(|group| {
                group_end += group.count;
                index < group_end
            })
            .map_or(&self.policy, |group| &group.policy)
    }
}
