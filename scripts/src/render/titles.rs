//! What tables and figures call flows, figures and sources.

use super::Column;
use crate::analysis::pooled::Quantity;
use crate::results::FlowClass::{self, *};
use crate::results::{Source, Subject};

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

impl Subject {
    /// `with_baseline` if its lines also hold the STR baseline's.
    pub(super) fn title(&self, with_baseline: bool) -> String {
        match self {
            Subject::Class(flow) if with_baseline => {
                format!("{} {}", flow.stations_or_baseline(), flow.way())
            }
            Subject::Class(flow) => flow.title(),
            Subject::Group(it) => {
                let way = if it.uplink { "uplink" } else { "downlink" };
                format!("{} {} {way}", it.group, it.flow)
            }
        }
    }
}

impl Quantity {
    /// Its name and its unit.
    pub(super) fn heading(self) -> (&'static str, &'static str) {
        match self {
            Quantity::DelayMean => ("Mean delay", "(ms)"),
            Quantity::DelayP99 => ("p99 delay", "(ms)"),
            Quantity::FrameDelayP99 => ("p99 frame", "delay (ms)"),
            Quantity::Loss => ("Loss", "(%)"),
            Quantity::Late => ("Late", "(%)"),
            Quantity::Offered => ("Offered", "(Mbit/s)"),
            Quantity::Throughput => ("Delivered", "(Mbit/s)"),
        }
    }

    /// A column of it called `key`.
    pub(super) fn column(self, key: impl Into<String>) -> Column {
        let (title, unit) = self.heading();
        let column = Column::new(key).titled(title).subtitled(unit).estimated();
        column.in_percent(matches!(self, Quantity::Loss | Quantity::Late))
    }
}
