//! The name, heading and value of each figure in a breakdown.

use crate::analysis::{Figures, FlowFigures};
use crate::report::{Cell, Column, Estimate};

/// How the runs of a point are combined.
enum Value<T> {
    /// The mean of the runs that have one, with its interval.
    Mean(fn(&T) -> Option<f64>),
    /// The sum.
    Sum(fn(&T) -> u64),
}

use Value::{Mean, Sum};

/// A key, the two lines of a heading, and a value.
pub(super) struct Measure<T>(&'static str, &'static str, &'static str, Value<T>);

impl<T> Measure<T> {
    pub(super) fn column(&self) -> Column {
        Column::new(self.0).titled(self.1).subtitled(self.2)
    }

    pub(super) fn cell(&self, runs: &[&T]) -> Cell {
        let runs = runs.iter().copied();
        match self.3 {
            Mean(value) => Estimate::of(&runs.filter_map(value).collect::<Vec<_>>()).into(),
            Sum(value) => runs.map(value).fold(0, u64::saturating_add).into(),
        }
    }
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
        Measure("delay_median_ms", "Median", "ms", Mean(|f| Some(f.delay?.median_ms))),
        Measure("delay_p95_ms", "95th pct.", "ms", Mean(|f| Some(f.delay?.p95_ms))),
        Measure("delay_p99_ms", "99th pct.", "ms", Mean(|f| Some(f.delay?.p99_ms))),
        Measure("access_delay_ms", "Access delay", "ms", Mean(|f| f.access_delay_ms)),
    ],
    &[
        Measure("attempts", "Attempts", "", Sum(|f| f.attempts)),
        Measure("collision_rate", "Collision", "rate", Mean(|f| f.collision_rate)),
        Measure("mpdu_loss", "MPDU loss", "share", Mean(|f| f.mpdu_loss)),
        Measure("packet_loss", "Packet loss", "share", Mean(|f| f.packet_loss)),
    ],
    &[
        Measure("holds", "Holds", "", Sum(|f| f.holds)),
        Measure("redraws", "Redraws", "", Sum(|f| f.redraws)),
        Measure("skips", "Skips", "", Sum(|f| f.skips)),
        Measure("sync_starts", "Synchronous", "starts", Sum(|f| f.sync_starts)),
        Measure("sync_losses", "Medium sync", "losses", Sum(|f| f.sync_losses)),
        Measure("violations", "Violations", "", Sum(|f| f.violations)),
    ],
];

#[rustfmt::skip]
pub(super) const OF_FLOWS: Sections<FlowFigures> = &[
    &[
        Measure("offered", "Offered", "packets", Sum(|f| f.offered)),
        Measure("delivered", "Delivered", "packets", Sum(|f| f.delivered)),
        Measure("dropped", "Dropped", "packets", Sum(|f| f.dropped)),
    ],
    &[
        Measure("delay_mean_ms", "Mean delay", "ms", Mean(|f| Some(f.delay?.mean_ms))),
        Measure("delay_median_ms", "Median", "ms", Mean(|f| Some(f.delay?.median_ms))),
        Measure("delay_p95_ms", "95th pct.", "ms", Mean(|f| Some(f.delay?.p95_ms))),
        Measure("delay_p99_ms", "99th pct.", "ms", Mean(|f| Some(f.delay?.p99_ms))),
    ],
];
