//! The throughputs that a row holds.

use nstr_core::network::{NetworkSpec, StationKind};
use nstr_core::scenario::Direction;
use nstr_core::trace::{Device, Flow};

/// The flows in one direction of one class of station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FlowClass {
    /// From a legacy station.
    SldUl,
    /// To a legacy station.
    SldDl,
    /// From an NSTR station.
    MldUl,
    /// To an NSTR station.
    MldDl,
    /// From an STR station.
    StrUl,
    /// To an STR station.
    StrDl,
    /// From an EMLSR station.
    EmlsrUl,
    /// To an EMLSR station.
    EmlsrDl,
}

use FlowClass::*;

impl FlowClass {
    /// Every class, in the order of the columns.
    pub const ALL: &[FlowClass] = &[SldUl, SldDl, MldUl, MldDl, StrUl, StrDl, EmlsrUl, EmlsrDl];

    /// How its columns' names begin: `sld_ul`, …
    pub fn key(self) -> &'static str {
        match self {
            SldUl => "sld_ul",
            SldDl => "sld_dl",
            MldUl => "mld_ul",
            MldDl => "mld_dl",
            StrUl => "str_ul",
            StrDl => "str_dl",
            EmlsrUl => "emlsr_ul",
            EmlsrDl => "emlsr_dl",
        }
    }

    /// The class of a flow between an AP and a station.
    pub(crate) fn of(flow: &Flow) -> Option<FlowClass> {
        match (flow.sender, flow.receiver) {
            (Device::Ap(_), station) => FlowClass::of_station(station, false),
            (station, _) => FlowClass::of_station(station, true),
        }
    }

    /// The class of what `station` sends, or else receives.
    pub(crate) fn of_station(station: Device, uplink: bool) -> Option<FlowClass> {
        let (up, down) = match station {
            Device::Sld(_) => (SldUl, SldDl),
            Device::Mld(_) => (MldUl, MldDl),
            Device::Str(_) => (StrUl, StrDl),
            Device::Emlsr(_) => (EmlsrUl, EmlsrDl),
            Device::Ap(_) | Device::Broadcast => return None,
        };
        Some(if uplink { up } else { down })
    }

    /// The class of its stations, as a trace names them.
    pub(crate) fn class(self) -> &'static str {
        let key = self.key();
        &key[..key.len() - "_ul".len()]
    }

    pub(crate) fn is_uplink(self) -> bool {
        matches!(self, SldUl | MldUl | StrUl | EmlsrUl)
    }

    /// Whether stations of its class, if `network` has any, have a flow in its direction.
    pub(crate) fn exists_in(self, network: &NetworkSpec) -> bool {
        let kind = match self {
            SldUl | SldDl => StationKind::Legacy,
            MldUl | MldDl => StationKind::Nstr,
            StrUl | StrDl => StationKind::Str,
            EmlsrUl | EmlsrDl => StationKind::Emlsr,
        };
        let goes = |own: Option<Direction>| match (
            own.unwrap_or(network.cell.direction),
            self.is_uplink(),
        ) {
            (direction, true) => direction.has_uplink(),
            (direction, false) => direction.has_downlink(),
        };
        let groups = (network.stations.iter()).filter(|it| it.kind == kind && !it.flows.is_empty());
        let with_own_flows: u32 = groups.clone().map(|group| group.count()).sum();
        let has_others = with_own_flows == 0 || network.count(kind) > with_own_flows;
        has_others && goes(None) || groups.flat_map(|it| &it.flows).any(|it| goes(it.direction))
    }

    /// What these flows become in the STR baseline.
    pub(crate) fn in_baseline(self) -> FlowClass {
        match self {
            MldUl => StrUl,
            MldDl => StrDl,
            other => other,
        }
    }
}
