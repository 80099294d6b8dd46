//! The name, heading and value of each figure in a breakdown.

use crate::analysis::pooled::percentile;
use crate::analysis::{Figures, FlowFigures};
use crate::render::{Cell, Column};
use crate::results::breakdown::Line;
use crate::results::{Estimate, Labelled, Source};

/// How the runs of a point are combined.
enum Value<T> {
    /// The mean of the runs that have one, with its interval.
    Mean(fn(&T) -> Option<f64>),
    /// The same of a percentile. It is for programs only, since people get the pooled one.
    MeanPercentile(fn(&T) -> Option<f64>),
    /// The delay that this share of all runs' packets do not exceed.
    Pooled(f64),
    /// How many runs have one.
    Runs(fn(&T) -> Option<f64>),
    /// The sum.
    Sum(fn(&T) -> u64),
    /// The sum, if the runs have their events.
    Events(fn(&T) -> u64),
}

use Value::{Events, Mean, MeanPercentile, Pooled, Runs, Sum};

/// A key, the two lines of a heading, and a value.
pub(super) struct Measure<T>(&'static str, &'static str, &'static str, Value<T>);

impl<T> Measure<T> {
    pub(super) fn column(&self) -> Column {
        let column = Column::new(self.0).titled(self.1).subtitled(self.2);
        match self.3 {
            Mean(_) | MeanPercentile(_) | Pooled(_) => column.estimated(),
            _ => column,
        }
    }

    pub(super) fn key(&self) -> &'static str {
        self.0
    }

    /// If it is a mean that leaves out some of the point's `all` runs, how many it is taken over.
    pub(super) fn partial_mean_of(&self, runs: &[&T], all: usize) -> Option<usize> {
        let (Mean(value) | MeanPercentile(value)) = self.3 else {
            return None;
        };
        partial_count(value, runs, all)
    }

    /// Whether people would want its column for this line's sake.
    pub(super) fn is_telling(&self, line: &Line<T>, point: &Labelled) -> bool {
        match self.3 {
            Runs(value) => partial_count(value, &line.runs, point.runs.len()).is_some(),
            MeanPercentile(_) => false,
            _ => self.cell(line, point.source) != Cell::Missing,
        }
    }

    pub(super) fn cell(&self, line: &Line<T>, source: Source) -> Cell {
        let runs = line.runs.iter().copied();
        match self.3 {
            Mean(value) | MeanPercentile(value) => {
                Estimate::of(&runs.filter_map(value).collect::<Vec<_>>()).into()
            }
            Pooled(share) => Cell::of(percentile(&line.delays, share).as_ref()),
            Runs(value) => runs.filter_map(value).count().into(),
            Events(_) if source == Source::Trace => Cell::Missing,
            Sum(value) | Events(value) => runs.map(value).fold(0, u64::saturating_add).into(),
        }
    }
}

/// How many of `runs` have the `value`, if that is some of `all` but not every one.
fn partial_count<T>(value: fn(&T) -> Option<f64>, runs: &[&T], all: usize) -> Option<usize> {
    let count = runs.iter().copied().filter_map(value).count();
    (1..all).contains(&count).then_some(count)
}

/// Groups of measures, each narrow enough for a table that people read.
pub(super) type Sections<T> = &'static [&'static [Measure<T>]];

#[rustfmt::skip]
pub(super) const OF_SENDERS: Sections<Figures> = &[
    &[
        Measure("throughput_mbps", "Sent", "Mbit/s", Mean(|f| Some(f.throughput_mbps))),
        Measure("received_mbps", "Received", "Mbit/s", Mean(|f| Some(f.received_mbps))),
        Measure("airtime_share", "Airtime", "share", Mean(|f| Some(f.airtime_share))),
        Measure("padding_overhead", "Padding", "share", Mean(|f| f.padding_overhead)),
        Measure("jain_index", "Jain's", "index", Mean(|f| f.jain_index)),
    ],
    &[
        Measure("delay_mean_ms", "Mean delay", "ms", Mean(|f| Some(f.delay?.mean_ms))),
        Measure("delay_median_ms", "Runs' mean", "median (ms)", MeanPercentile(|f| Some(f.delay?.median_ms))),
        Measure("delay_p95_ms", "Runs' mean", "p95 (ms)", MeanPercentile(|f| Some(f.delay?.p95_ms))),
        Measure("delay_p99_ms", "Runs' mean", "p99 (ms)", MeanPercentile(|f| Some(f.delay?.p99_ms))),
        Measure("delay_pooled_median_ms", "Median", "ms", Pooled(0.5)),
        Measure("delay_pooled_p95_ms", "95th pct.", "ms", Pooled(0.95)),
        Measure("delay_pooled_p99_ms", "99th pct.", "ms", Pooled(0.99)),
        Measure("access_delay_ms", "Access delay", "ms", Mean(|f| f.access_delay_ms)),
        Measure("delay_runs", "Runs with", "a delay", Runs(|f| Some(f.delay?.mean_ms))),
    ],
    &[
        Measure("attempts", "Attempts", "", Sum(|f| f.attempts)),
        Measure("collision_rate", "Collision", "rate", Mean(|f| f.collision_rate)),
        Measure("mpdu_loss", "MPDU loss", "share", Mean(|f| f.mpdu_loss)),
        Measure("packet_loss", "Packet loss", "share", Mean(|f| f.packet_loss)),
    ],
    &[
        Measure("holds", "Holds", "", Events(|f| f.holds)),
        Measure("redraws", "Redraws", "", Events(|f| f.redraws)),
        Measure("skips", "Skips", "", Events(|f| f.skips)),
        Measure("sync_starts", "Synchronous", "starts", Events(|f| f.sync_starts)),
        Measure("sync_losses", "Medium sync", "losses", Events(|f| f.sync_losses)),
        Measure("violations", "Violations", "", Sum(|f| f.violations)),
    ],
];

#[rustfmt::skip]
pub(super) const OF_CLASSES: Sections<Figures> = &[&[
    Measure("sld_ul_mbps", "Legacy up", "Mbit/s each", Mean(|f| f.by_class.sld_ul_mbps)),
    Measure("sld_dl_mbps", "Legacy down", "Mbit/s each", Mean(|f| f.by_class.sld_dl_mbps)),
    Measure("mld_ul_mbps", "NSTR up", "Mbit/s each", Mean(|f| f.by_class.mld_ul_mbps)),
    Measure("mld_dl_mbps", "NSTR down", "Mbit/s each", Mean(|f| f.by_class.mld_dl_mbps)),
    Measure("str_ul_mbps", "STR up", "Mbit/s each", Mean(|f| f.by_class.str_ul_mbps)),
    Measure("str_dl_mbps", "STR down", "Mbit/s each", Mean(|f| f.by_class.str_dl_mbps)),
    Measure("emlsr_ul_mbps", "EMLSR up", "Mbit/s each", Mean(|f| f.by_class.emlsr_ul_mbps)),
    Measure("emlsr_dl_mbps", "EMLSR down", "Mbit/s each", Mean(|f| f.by_class.emlsr_dl_mbps)),
]];

#[rustfmt::skip]
pub(super) const OF_FLOWS: Sections<FlowFigures> = &[
    &[
        Measure("offered", "Offered", "packets", Sum(|f| f.offered)),
        Measure("delivered", "Delivered", "packets", Sum(|f| f.delivered)),
        Measure("dropped", "Dropped", "packets", Sum(|f| f.dropped)),
    ],
    &[
        Measure("delay_mean_ms", "Mean delay", "ms", Mean(|f| Some(f.delay?.mean_ms))),
        Measure("delay_median_ms", "Runs' mean", "median (ms)", MeanPercentile(|f| Some(f.delay?.median_ms))),
        Measure("delay_p95_ms", "Runs' mean", "p95 (ms)", MeanPercentile(|f| Some(f.delay?.p95_ms))),
        Measure("delay_p99_ms", "Runs' mean", "p99 (ms)", MeanPercentile(|f| Some(f.delay?.p99_ms))),
        Measure("delay_pooled_median_ms", "Median", "ms", Pooled(0.5)),
        Measure("delay_pooled_p95_ms", "95th pct.", "ms", Pooled(0.95)),
        Measure("delay_pooled_p99_ms", "99th pct.", "ms", Pooled(0.99)),
        Measure("delay_runs", "Runs with", "a delay", Runs(|f| Some(f.delay?.mean_ms))),
    ],
];
