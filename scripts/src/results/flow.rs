//! The throughputs that a row holds.

use nstr_core::scenario::Direction;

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

    pub(crate) fn is_uplink(self) -> bool {
        matches!(self, SldUl | MldUl | StrUl | EmlsrUl)
    }

    pub(crate) fn exists_in(self, direction: Direction) -> bool {
        match self.is_uplink() {
            true => direction.has_uplink(),
            false => direction.has_downlink(),
        }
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
