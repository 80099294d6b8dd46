//! The optional parts of 802.11be that a network uses, and the NSTR rules that are in doubt.

use serde::{Deserialize, Serialize};

use super::{NetworkSpec, StationKind};
use crate::scenario::Phy;
use crate::scenario::checks::{Checked, require, within};

/// What the multi-link APs and their NSTR stations do besides contending.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Rules {
    /// What ns-3's round-robin scheduler may do at each multi-link AP.
    pub ofdma: Ofdma,
    /// How a multi-user downlink PPDU is acknowledged.
    pub ofdma_ack: OfdmaAck,
    /// Whether the AP polls the stations' buffers before it triggers them.
    pub ofdma_poll: bool,
    /// How often an AP with nothing to send contends in order to trigger.
    pub ofdma_interval_ms: f64,
    /// Whether the first AP's two links are an NSTR pair, of which the first is primary.
    pub mobile_ap: bool,
    /// Whether the APs treat NSTR stations as STR ones.
    pub unaware_ap: bool,
    /// Whether a station asks its AP for a trigger on the link that it has deafened.
    pub assisted_recovery: bool,
    /// Whether a restart of the MediumSyncDelay timer renews the attempts.
    pub sync_renew: bool,
    /// What a deaf spell costs of the PPDU that is arriving.
    pub deaf_loss: DeafLoss,
}

/// The directions in which an AP serves several stations at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[allow(missing_docs)]
pub enum Ofdma {
    Off,
    Dl,
    Ul,
    Both,
}

/// The acknowledgement sequences of ns-3's `WifiDefaultAckManager`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OfdmaAck {
    /// One station answers at once, and each other is asked in turn.
    InTurn,
    /// A trigger frame follows, and all answer together.
    MuBar,
    /// That trigger is part of the data PPDU.
    Aggregated,
}

/// What a receiver loses when the other link deafens it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DeafLoss {
    /// The rest of the PPDU.
    Rest,
    /// Only the MPDUs that the spell overlaps.
    Overlap,
}

impl Default for Rules {
    fn default() -> Rules {
        Rules {
            ofdma: Ofdma::Off,
            ofdma_ack: OfdmaAck::Aggregated,
            ofdma_poll: false,
            ofdma_interval_ms: 1.0,
            mobile_ap: false,
            unaware_ap: false,
            assisted_recovery: false,
            sync_renew: true,
            deaf_loss: DeafLoss::Rest,
        }
    }
}

impl Rules {
    /// Whether an AP may send a multi-user PPDU, or trigger one.
    pub fn is_multi_user(&self) -> bool {
        self.ofdma != Ofdma::Off || self.assisted_recovery
    }

    /// What is left of them where no device is NSTR.
    pub(super) fn without_nstr(self) -> Rules {
        Rules {
            ofdma: self.ofdma,
            ofdma_ack: self.ofdma_ack,
            ofdma_poll: self.ofdma_poll,
            ofdma_interval_ms: self.ofdma_interval_ms,
            ..Rules::default()
        }
    }
}

impl NetworkSpec {
    pub(super) fn check_rules(&self) -> Checked {
        let rules = &self.rules;
        within("ofdma_interval", rules.ofdma_interval_ms, 0.1..=1e3, " ms")?;
        let trigger_key = match rules.ofdma {
            Ofdma::Off => "assisted_recovery",
            _ => "ofdma",
        };
        let has_phy = !rules.is_multi_user() || self.cell.phy == Phy::Spectrum;
        require(has_phy, trigger_key, || {
            "needs phy = spectrum: ns-3 has no multi-user PPDUs on the Yans PHY".to_owned()
        })?;
        let links = self.links();
        let has_one_gi = links.iter().all(|link| link.gi_ns == links[0].gi_ns);
        require(rules.ofdma == Ofdma::Off || has_one_gi, "ofdma", || {
            "needs one gi on all links: ns-3's scheduler knows only one".to_owned()
        })?;
        let is_refused = rules.unaware_ap && rules.assisted_recovery;
        require(!is_refused, "assisted_recovery", || {
            "needs an AP that knows of NSTR, so it cannot go with unaware_ap".to_owned()
        })?;
        if rules.mobile_ap {
            require(!rules.is_multi_user(), "mobile_ap", || {
                format!("cannot go with {trigger_key}: a mobile AP's triggers are not modelled")
            })?;
            require(!rules.unaware_ap, "mobile_ap", || {
                "is itself NSTR, so it cannot go with unaware_ap".to_owned()
            })?;
            self.check_mobile_bss()?;
        }
        Ok(())
    }

    fn check_mobile_bss(&self) -> Checked {
        let links = self.links_of_bss(0);
        require(links.len() == 2, "mobile_ap", || {
            format!("needs the first BSS on two links, but it is on {links:?}")
        })?;
        let only_nstr = "a mobile AP's second link is for NSTR stations alone";
        let others = self.cell.str_mld + self.cell.emlsr_mld;
        require(others == 0, "mobile_ap", || {
            format!("cannot go with str_mld or emlsr_mld: {only_nstr}")
        })?;
        let mut groups = (self.stations.iter()).filter(|group| self.bss_of(group) == Some(0));
        groups.try_for_each(|group| {
            let fits = group.kind == StationKind::Nstr || self.links_of_group(group) == [links[0]];
            require(fits, &format!("stations.{}.kind", group.name), || {
                format!("puts other stations on link {}, but {only_nstr}", links[1])
            })
        })
    }
}
