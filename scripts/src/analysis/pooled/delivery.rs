//! What became of the traffic of a class of stations, or of one flow of a group.

use std::fmt;

use nstr_core::trace::Device;
use nstr_core::trace::streams::{StreamCounts, StreamInfo};

use super::{Measured, RunDelays, percentile};
use crate::analysis::{DelayDistribution, FlowFigures, PackedDelays, RunFigures, StreamFigures};

/// One figure of a [`Delivery`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    DelayMean,
    DelayP99,
    FrameDelayP99,
    Loss,
    Late,
    /// Per station, all its links together.
    Offered,
    /// Likewise.
    Throughput,
}

impl Quantity {
    /// In the order in which a table gives them.
    pub const ALL: [Quantity; 7] = [
        Quantity::DelayMean,
        Quantity::DelayP99,
        Quantity::FrameDelayP99,
        Quantity::Loss,
        Quantity::Late,
        Quantity::Offered,
        Quantity::Throughput,
    ];

    /// Its column in the rows by group.
    pub fn key(self) -> &'static str {
        match self {
            Quantity::DelayMean => "delay_mean_ms",
            Quantity::DelayP99 => "delay_p99_ms",
            Quantity::FrameDelayP99 => "frame_delay_p99_ms",
            Quantity::Loss => "packet_loss",
            Quantity::Late => "late_share",
            Quantity::Offered => "offered_mbps",
            Quantity::Throughput => "throughput_mbps",
        }
    }

    pub fn is_delay(self) -> bool {
        use Quantity::*;
        matches!(self, DelayMean | DelayP99 | FrameDelayP99)
    }
}

/// The figures of some traffic over a point's runs.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Delivery {
    pub figures: Vec<(Quantity, Measured)>,
}

impl Delivery {
    pub fn get(&self, quantity: Quantity) -> Option<&Measured> {
        let found = self.figures.iter().find(|(own, _)| *own == quantity);
        found.map(|(_, measured)| measured)
    }

    /// Whether all of it offers a load. Otherwise its delay tells only how deep a queue is.
    pub fn has_load(&self) -> bool {
        self.get(Quantity::Offered).is_some()
    }

    fn of(runs: Vec<Traffic>) -> Delivery {
        let p99 = |delays: fn(&Traffic) -> &RunDelays| percentile(runs.iter().map(delays), 0.99);
        let quotient = |terms: fn(&Traffic) -> (f64, f64)| {
            let terms = runs.iter().map(|run| (run.packets.seed, terms(run)));
            Measured::quotient(terms.map(|(seed, (part, whole))| (seed, part, whole)))
        };
        let mean = |sample: fn(&Traffic) -> Option<f64>| {
            Measured::mean((runs.iter()).filter_map(|run| Some((run.packets.seed, sample(run)?))))
        };
        let measure = |quantity| match quantity {
            Quantity::DelayMean => quotient(|run| {
                let totals_ms = run.packets.parts.iter().map(DelayDistribution::total_ms);
                (totals_ms.sum(), run.packets.delivered())
            }),
            Quantity::DelayP99 => p99(|run| &run.packets),
            Quantity::FrameDelayP99 => p99(|run| &run.frames),
            Quantity::Loss => quotient(|run| {
                let dropped = run.packets.dropped as f64;
                (dropped, dropped + run.packets.delivered())
            }),
            Quantity::Late => quotient(|run| (run.late, run.due)),
            Quantity::Offered => mean(|run| run.offered_mbps),
            Quantity::Throughput => mean(|run| Some(run.throughput_mbps)).map(|mbps| {
                let packets = mean(|run| Some(run.packets.delivered())).map_or(0.0, |it| it.value);
                let packet_mbps = if packets > 0.0 {
                    mbps.value / packets
                } else {
                    0.0
                };
                mbps.in_steps_of(packet_mbps)
            }),
        };
        let figures = Quantity::ALL.into_iter();
        Delivery {
            figures: (figures.filter_map(|it| Some((it, measure(it)?)))).collect(),
        }
    }
}

/// One flow of a group's stations, in one direction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GroupFlow {
    pub group: String,
    pub flow: String,
    pub uplink: bool,
}

impl GroupFlow {
    fn holds(&self, stream: &StreamInfo) -> bool {
        (&self.group, &self.flow, self.uplink) == (&stream.group, &stream.flow, stream.uplink)
    }

    /// `ul` or `dl`.
    pub fn direction(&self) -> &'static str {
        if self.uplink { "ul" } else { "dl" }
    }
}

impl fmt::Display for GroupFlow {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "{} {} {}",
            self.group,
            self.flow,
            self.direction()
        )
    }
}

/// Each flow of each group of `runs`, which are of one point. A user's own program has none.
pub(crate) fn by_group(runs: &[RunFigures]) -> Vec<(GroupFlow, Delivery)> {
    let mut flows: Vec<GroupFlow> = Vec::new();
    for StreamFigures { info, .. } in runs.iter().take(1).flat_map(|run| &run.streams) {
        if !flows.iter().any(|flow| flow.holds(info)) {
            flows.push(GroupFlow {
                group: info.group.clone(),
                flow: info.flow.clone(),
                uplink: info.uplink,
            });
        }
    }
    let with_delivery = flows.into_iter().map(|flow| {
        let traffic = runs.iter().map(|run| {
            let streams = Vec::from_iter(run.streams.iter().filter(|it| flow.holds(&it.info)));
            Traffic::of_streams(run, &streams, streams.len())
        });
        let delivery = Delivery::of(traffic.collect());
        (flow, delivery)
    });
    with_delivery.collect()
}

/// What the stations of `class` send, or else receive; none if there is no such traffic.
pub(crate) fn by_class(runs: &[RunFigures], class: &str, uplink: bool) -> Option<Delivery> {
    let traffic = runs.iter().map(|run| {
        let devices = run.info.devices.iter();
        let stations = devices.filter(|it| it.name.class() == class).count();
        if run.streams.is_empty() {
            return Traffic::of_flows(run, class, uplink, stations);
        }
        let belongs = |info: &StreamInfo| info.station.class() == class && info.uplink == uplink;
        let streams = Vec::from_iter(run.streams.iter().filter(|it| belongs(&it.info)));
        (!streams.is_empty()).then(|| Traffic::of_streams(run, &streams, stations))
    });
    traffic.collect::<Option<_>>().map(Delivery::of)
}

/// What one run tells of some traffic.
#[derive(Default)]
struct Traffic {
    offered_mbps: Option<f64>,
    throughput_mbps: f64,
    packets: RunDelays,
    frames: RunDelays,
    due: f64,
    late: f64,
}

impl Traffic {
    fn of_streams(run: &RunFigures, streams: &[&StreamFigures], stations: usize) -> Traffic {
        let sum = |count: fn(&StreamCounts) -> u64| {
            let counts = streams.iter().map(|stream| count(&stream.counts));
            counts.fold(0, u64::saturating_add)
        };
        let mbps_each = |bytes: u64| {
            bytes as f64 * 8e3 / run.info.window.duration_ns() as f64 / stations as f64
        };
        let all = |has: fn(&StreamInfo) -> bool| streams.iter().all(|stream| has(&stream.info));
        let distributions = |packed: fn(&StreamFigures) -> &PackedDelays| {
            Vec::from_iter(streams.iter().map(|stream| packed(stream).unpacked()))
        };
        Traffic {
            offered_mbps: all(|it| it.has_load).then(|| mbps_each(sum(|it| it.offered_bytes))),
            throughput_mbps: mbps_each(sum(|it| it.delivered_bytes)),
            packets: RunDelays {
                seed: run.info.seed,
                parts: distributions(|stream| &stream.packet_delays),
                offered: sum(|it| it.offered),
                dropped: sum(|it| it.dropped),
                bursts: all(|it| it.has_frames).then(|| sum(|it| it.frames)),
            },
            frames: RunDelays {
                seed: run.info.seed,
                parts: distributions(|stream| &stream.frame_delays),
                offered: sum(crate::analysis::frames_due),
                ..RunDelays::default()
            },
            due: sum(|it| it.due) as f64,
            late: sum(|it| it.late) as f64,
        }
    }

    /// From the MAC's own counts, which are all that a user's program gives.
    fn of_flows(run: &RunFigures, class: &str, uplink: bool, stations: usize) -> Option<Traffic> {
        let totals = &run.classes.iter().find(|it| it.class == class)?.figures;
        let belongs = |figures: &&FlowFigures| match (figures.flow.sender, figures.flow.receiver) {
            (Device::Ap(_), station) => !uplink && station.class() == class,
            (station, _) => uplink && station.class() == class,
        };
        let total_mbps = match uplink {
            true => totals.throughput_mbps,
            false => totals.received_mbps,
        };
        Some(Traffic {
            throughput_mbps: total_mbps / stations as f64,
            packets: RunDelays::of_flows(run.info.seed, run.flows.iter().filter(belongs), None),
            ..Traffic::default()
        })
    }
}
