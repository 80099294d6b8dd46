//! Refuses values that cannot be simulated, before anything runs.

use super::{
    ChannelKind, Fading, FlowSpec, GroupSpec, NetworkSpec, Pattern, Position, RateControl,
    StationKind, TrafficKind,
};
use crate::scenario::checks::{
    Checked, MAX_PAYLOAD_BYTES, MAX_STATIONS_PER_KIND, check_legacy_ampdu, check_links, check_load,
    require, within,
};
use crate::scenario::{LinkConfig, Phy, ScenarioError};

const FARTHEST_M: f64 = 10_000.0;
const LONGEST_TIME_MS: f64 = 3.6e6;
/// An IPv4 and a TCP header with timestamps, which a segment's packet has besides its payload.
const TCP_HEADER_BYTES: u32 = 20 + 32;

impl NetworkSpec {
    pub(super) fn check(&self) -> Checked {
        if let Some(cell) = self.as_cell() {
            return cell.validate();
        }
        self.check_structure()?;
        check_links(&self.links())?;
        self.cell.check_all_but_links()?;
        self.check_channel()?;
        self.check_rate_control()?;
        self.check_rules()?;
        check_time("deadline", self.deadline_ms)?;
        for bss in &self.bss {
            let checked = check_position("position", bss.position)
                .and_then(|()| self.check_power(bss.tx_power_dbm));
            checked.map_err(inside("bss", &bss.name))?;
        }
        for group in &self.stations {
            self.check_group(group)
                .map_err(inside("stations", &group.name))?;
        }
        check_legacy_ampdu(self.cell.ampdu, self.count(StationKind::Legacy) > 0)
    }

    /// A setting that the ideal channel would ignore in silence.
    fn needs_path_loss(&self, key: &str, is_set: bool) -> Checked {
        require(
            !is_set || self.channel == ChannelKind::LogDistance,
            key,
            || {
                "needs channel = \"log-distance\": on the ideal channel, everybody hears everybody \
             equally well"
                    .to_owned()
            },
        )
    }

    fn check_power(&self, tx_power_dbm: Option<f64>) -> Checked {
        self.needs_path_loss("tx_power", tx_power_dbm.is_some())?;
        within(
            "tx_power",
            tx_power_dbm.unwrap_or_default(),
            -30.0..=40.0,
            " dBm",
        )
    }

    fn check_channel(&self) -> Checked {
        let exponent = self.path_loss_exponent;
        let is_usual = exponent == NetworkSpec::default().path_loss_exponent;
        self.needs_path_loss("path_loss_exponent", !is_usual)?;
        within("path_loss_exponent", exponent, 1.0..=6.0, "")?;
        self.needs_path_loss("bss_loss", self.bss_loss_db != 0.0)?;
        within("bss_loss", self.bss_loss_db, 0.0..=200.0, " dB")?;
        self.needs_path_loss("fading", self.fading != Fading::None)?;
        self.check_power(self.tx_power_dbm)?;
        self.walls.iter().try_for_each(|wall| {
            let check = || {
                self.needs_path_loss("loss", true)?;
                within("loss", wall.loss_db, 0.0..=200.0, " dB")?;
                check_position("from", Some(wall.from))?;
                check_position("to", Some(wall.to))?;
                require(wall.from != wall.to, "to", || {
                    "is where the wall starts".to_owned()
                })
            };
            check().map_err(inside("walls", &wall.name))
        })
    }

    /// ns-3's rate managers take one guard interval from the device, whose capabilities can tell a
    /// peer only whether it is 800 ns.
    fn check_rate_control(&self) -> Checked {
        let links = self.links();
        let all_have = |gi_ns| links.iter().all(|link| link.gi_ns == gi_ns);
        let is_fixed = self.rate_control == RateControl::Fixed;
        require(
            is_fixed || all_have(800) || all_have(3200),
            "rate_control",
            || {
                "needs one gi on all links, of 800 or 3200 ns: ns-3's rate managers know no other"
                    .to_owned()
            },
        )
    }

    fn check_group(&self, group: &GroupSpec) -> Checked {
        within("count", group.count(), 0..=MAX_STATIONS_PER_KIND, "")?;
        check_position("position", group.position)?;
        let is_placed = group.position.is_some();
        for (key, metres, is_placed) in [
            ("distance", group.distance_m, is_placed),
            (
                "radius",
                group.radius_m,
                is_placed || group.distance_m.is_some(),
            ),
        ] {
            within(key, metres.unwrap_or(1.0), 0.1..=FARTHEST_M, " m")?;
            require(metres.is_none() || !is_placed, key, || {
                "is one too many: give a position, a distance or a radius".to_owned()
            })?;
        }
        self.check_power(group.tx_power_dbm)?;
        let has_rate = group.mcs.is_none() || self.rate_control == RateControl::Fixed;
        require(has_rate, "mcs", || {
            "needs rate_control = \"fixed\": any other chooses the MCS itself".to_owned()
        })?;
        let has_phy = group.kind != StationKind::Emlsr || self.cell.phy == Phy::Spectrum;
        require(has_phy, "kind", || {
            "needs phy = spectrum: ns-3 has no EMLSR on the Yans PHY".to_owned()
        })?;
        for link in self.links_of_group(group) {
            let link = self.links()[usize::from(link)];
            let own = LinkConfig {
                mcs: group.mcs.unwrap_or(link.mcs),
                streams: group.streams.unwrap_or(link.streams),
                sld: (group.kind == StationKind::Legacy).into(),
                ..link
            };
            own.check()?;
        }
        (group.flows.iter())
            .try_for_each(|flow| self.check_flow(flow).map_err(inside("flows", &flow.name)))
    }

    fn check_flow(&self, flow: &FlowSpec) -> Checked {
        use TrafficKind::{OnOff, Tcp, Trace, XrVideo};
        let traffic = flow.traffic();
        let name = serde_json::to_value(traffic).unwrap_or_default();
        let name = name.as_str().unwrap_or_default();
        for (key, is_set, applies, is_needed) in [
            ("load", flow.load_mbps.is_some(), traffic.has_load(), true),
            ("file", flow.file.is_some(), traffic == Trace, true),
            ("fps", flow.fps.is_some(), traffic == XrVideo, false),
            ("on_time", flow.on_ms.is_some(), traffic == OnOff, false),
            ("off_time", flow.off_ms.is_some(), traffic == OnOff, false),
        ] {
            require(!is_set || applies, key, || {
                format!("does not apply to {name} traffic")
            })?;
            require(is_set || !applies || !is_needed, "traffic", || {
                format!("is {name}, which needs a {key}")
            })?;
        }
        let payload_bytes = flow.payload_bytes.unwrap_or(self.cell.payload_bytes);
        let least_bytes = if traffic == Tcp {
            TCP_HEADER_BYTES + 1
        } else {
            1
        };
        within(
            "payload",
            payload_bytes,
            least_bytes..=MAX_PAYLOAD_BYTES,
            " bytes",
        )?;
        within("fps", flow.fps.unwrap_or(1.0), 1.0..=1000.0, "")?;
        check_time("deadline", flow.deadline_ms)?;
        check_time("on_time", flow.on_ms)?;
        check_time("off_time", flow.off_ms)?;
        let peak_to_mean = match flow.pattern() {
            Pattern::OnOff { on_s, off_s, .. } => 1.0 + off_s / on_s,
            _ => 1.0,
        };
        (flow.load_mbps).map_or(Ok(()), |mbps| check_load(mbps, peak_to_mean, payload_bytes))
    }
}

/// Puts the entry `name` of `list` in front of an error's key.
fn inside(list: &str, name: &str) -> impl Fn(ScenarioError) -> ScenarioError {
    move |error| ScenarioError {
        key: format!("{list}.{name}.{}", error.key),
        ..error
    }
}

fn check_position(key: &str, position: Option<Position>) -> Checked {
    let mut coordinates = position.into_iter().flatten();
    coordinates.try_for_each(|metres| within(key, metres, -FARTHEST_M..=FARTHEST_M, " m"))
}

fn check_time(key: &str, time_ms: Option<f64>) -> Checked {
    within(key, time_ms.unwrap_or(1.0), 0.01..=LONGEST_TIME_MS, " ms")
}
