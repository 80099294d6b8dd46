//! Refuses what cannot be simulated, before anything runs.

use super::checks::{
    Checked, MAX_PAYLOAD_BYTES, MAX_STATIONS, MAX_STATIONS_PER_KIND, check_legacy_ampdu,
    check_links, check_load, require, within,
};
use super::{NstrLimits, Phy, Scenario, ScenarioError, Traffic};

/// The EDCA Parameter Set element carries a TXOP limit in these units.
const TXOP_UNIT_US: u32 = 32;
/// In less, RTS, CTS, an ADDBA frame and its Ack do not fit, and ns-3 never sets up Block Ack.
const MIN_TXOP_US: u32 = 320;

impl Scenario {
    /// Checks every value and combination, and names the first that is impossible.
    ///
    /// Policies are checked when they are loaded, and each engine and predictor may refuse more.
    pub fn validate(&self) -> Result<(), ScenarioError> {
        check_links(&self.links)?;
        self.check_all_but_links()?;
        let legacy: u32 = self.links.iter().map(|link| link.sld).sum();
        let total = self.mld + self.str_mld + self.emlsr_mld + legacy;
        require((1..=MAX_STATIONS).contains(&total), "mld", || {
            format!(
                "with str_mld, emlsr_mld and sld makes {total} stations, \
                 but there must be from 1 to {MAX_STATIONS}"
            )
        })
    }

    /// What holds of a network's cell too, which may have other links and no station of its own.
    pub(crate) fn check_all_but_links(&self) -> Checked {
        self.check_stations()?;
        self.check_aggregation()?;
        self.check_traffic()?;
        self.nstr.check()?;
        within("duration", self.duration_s, 0.001..=86_400.0, " s")?;
        within(
            "warm_up",
            self.warm_up_s.unwrap_or(0.0),
            0.0..=86_400.0,
            " s",
        )?;
        within("radius", self.radius_m, 0.1..=100.0, " m")
    }

    fn check_stations(&self) -> Checked {
        within("mld", self.mld, 0..=MAX_STATIONS_PER_KIND, "")?;
        within("str_mld", self.str_mld, 0..=MAX_STATIONS_PER_KIND, "")?;
        within("emlsr_mld", self.emlsr_mld, 0..=MAX_STATIONS_PER_KIND, "")?;
        require(
            self.emlsr_mld == 0 || self.phy == Phy::Spectrum,
            "emlsr_mld",
            || "needs phy = spectrum: ns-3 has no EMLSR on the Yans PHY".to_owned(),
        )?;
        let mut grouped = 0;
        for (index, group) in self.groups.iter().enumerate() {
            grouped += u64::from(group.count);
            let key = format!("groups.{index}.count");
            require(grouped <= u64::from(self.mld), &key, || {
                let mld = self.mld;
                format!("brings the groups to {grouped} stations, but mld is {mld}")
            })?;
        }
        Ok(())
    }

    fn check_aggregation(&self) -> Checked {
        let (ampdu, window) = (self.ampdu, self.block_ack_window);
        within("ampdu", ampdu, 1..=1024, "")?;
        within("block_ack_window", window, 1..=1024, "")?;
        let has_legacy = self.links.iter().any(|link| link.sld > 0);
        check_legacy_ampdu(ampdu, has_legacy)?;
        require(ampdu <= window, "ampdu", || {
            format!("is {ampdu}, but must be from 1 to block_ack_window, which is {window}")
        })?;
        let limit_us = self.txop_limit_us;
        let (shortest, longest) = (MIN_TXOP_US, 255 * TXOP_UNIT_US);
        require(
            limit_us == 0 || (shortest..=longest).contains(&limit_us),
            "txop_limit",
            || format!("is {limit_us} us, but must be 0, or from {shortest} to {longest} us"),
        )?;
        require(limit_us.is_multiple_of(TXOP_UNIT_US), "txop_limit", || {
            let below = limit_us - limit_us % TXOP_UNIT_US;
            let above = below + TXOP_UNIT_US;
            format!(
                "is {limit_us} us, but must be a multiple of {TXOP_UNIT_US} us, \
                 such as {below} or {above}"
            )
        })
    }

    fn check_traffic(&self) -> Checked {
        within(
            "payload",
            self.payload_bytes,
            1..=MAX_PAYLOAD_BYTES,
            " bytes",
        )?;
        if let Traffic::Constant { load_mbps } | Traffic::Poisson { load_mbps } = self.traffic {
            check_load(load_mbps, 1.0, self.payload_bytes)?;
        }
        let categories = &self.access_categories;
        let repeats = (0..categories.len()).any(|i| categories[..i].contains(&categories[i]));
        require(
            !categories.is_empty() && !repeats,
            "access_category",
            || "must name one or more of be, bk, vi and vo, each once".to_owned(),
        )
    }
}

impl NstrLimits {
    fn check(&self) -> Checked {
        for (key, time_ns, most_us) in [
            ("start_tolerance", self.start_tolerance_ns, 1e3),
            ("end_tolerance", self.end_tolerance_ns, 1e3),
            ("sync_threshold", self.sync_threshold_ns, 1e5),
            ("sync_delay", self.sync_delay_ns, 1e5),
        ] {
            within(key, time_ns as f64 / 1e3, 0.0..=most_us, " us")?;
        }
        within("sync_energy", self.sync_energy_dbm, -100.0..=-40.0, " dBm")?;
        within("sync_attempts", self.sync_attempts, 0..=15, "")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::Band;

    fn refusal(change: impl FnOnce(&mut Scenario)) -> String {
        let mut scenario = Scenario::default();
        change(&mut scenario);
        scenario.validate().unwrap_err().to_string()
    }

    #[test]
    fn a_fault_on_one_link_names_that_link() {
        assert_eq!(
            refusal(|s| s.links[1].band = Band::Ghz2_4),
            "links.1.width is 80 MHz, but must be 20 or 40 MHz at 2.4 GHz"
        );
        assert_eq!(
            refusal(|s| s.links.iter_mut().for_each(|link| link.gi_ns = 400)),
            "gi is 400 ns, but must be 800, 1600 or 3200 ns"
        );
    }

    #[test]
    fn eht_rates_need_a_link_without_legacy_stations() {
        assert!(refusal(|s| s.links[0].mcs = 13).contains("from 0 to 11"));
        let mut scenario = Scenario::default();
        (scenario.links[0].mcs, scenario.links[0].sld) = (13, 0);
        assert_eq!(scenario.validate(), Ok(()));
    }

    #[test]
    fn extreme_values_are_refused_without_overflow() {
        assert!(refusal(|s| s.duration_s = f64::NAN).starts_with("duration is NaN"));
        assert!(refusal(|s| s.warm_up_s = Some(-1.0)).starts_with("warm_up is -1 s"));
        assert!(refusal(|s| s.links[0].cw_max = u32::MAX).starts_with("links.0.cw_max"));
        assert!(refusal(|s| (s.mld, s.str_mld) = (u32::MAX, u32::MAX)).starts_with("mld"));
        assert!(refusal(|s| s.txop_limit_us = u32::MAX).starts_with("txop_limit"));
    }
}
