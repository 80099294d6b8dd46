//! What tables and figures call flows and sources.

use crate::results::FlowClass::{self, *};
use crate::results::Source;

impl FlowClass {
    pub(super) fn stations(self) -> &'static str {
        match self {
            SldUl | SldDl => "Legacy",
            MldUl | MldDl => "NSTR",
            StrUl | StrDl => "STR",
            EmlsrUl | EmlsrDl => "EMLSR",
        }
    }

    /// The stations' name where the NSTR stations' place also holds the STR baseline's.
    pub(super) fn stations_or_baseline(self) -> &'static str {
        match self {
            MldUl | MldDl => "MLD",
            other => other.stations(),
        }
    }

    pub(super) fn way(self) -> &'static str {
        if self.is_uplink() {
            "uplink"
        } else {
            "downlink"
        }
    }

    pub(super) fn title(self) -> String {
        format!("{} {}", self.stations(), self.way())
    }
}

impl Source {
    pub(super) fn title(self) -> &'static str {
        match self {
            Source::Ns3 => "ns-3",
            Source::Fast => "Fast engine",
            Source::Trace => "Trace",
            Source::PaperModel => "Paper's model",
            Source::RefinedModel => "Refined model",
            Source::PaperPreset => "Paper's model, preset",
            Source::PublishedSimulation => "Published simulation",
            Source::PublishedAnalysis => "Published analysis",
        }
    }
}
