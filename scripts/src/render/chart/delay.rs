//! The distribution of delay over all the runs of a point, as a CDF or its complement.

use std::collections::HashSet;

use nstr_core::trace::Flow;
use nstr_core::trace::streams::StreamInfo;

use super::drawn_row::DrawnRow;
use super::plan::{Plan, by_strand};
use super::sample::{DIRECTION, FLOW, GROUP, Part, Sample, split};
use super::{Request, Unit, words};
use crate::analysis::{DelayDistribution, RunFigures};
use crate::render::figure::{Axis, Datum, Figure, Panel, Scale, Series, Shape};
use crate::results::{FlowClass, Labelled, pooled_delays};

/// The delays of one flow.
#[derive(Clone, Debug)]
pub(super) struct Delays {
    pub unit: Unit,
    pub delivered: DelayDistribution,
    /// Whether it offers a load of its own. If not, its delay is the depth of its queue.
    pub has_load: bool,
    /// The share of its packets that were dropped, or still waited at the end.
    pub missing_share: f64,
}

/// Flow by flow.
pub(super) fn samples(drawn: &[DrawnRow], points: &[Labelled], unit: Unit) -> Vec<Sample<Delays>> {
    let mut samples = Vec::new();
    for shown in drawn {
        let runs = points[shown.index].runs;
        match runs[0].streams.is_empty() {
            true if unit == Unit::Packets => samples.extend(of_classes(shown, runs)),
            _ => samples.extend(of_streams(shown, runs, unit)),
        }
    }
    samples
}

fn missing_share(delivered: &DelayDistribution, offered: u64) -> f64 {
    offered.saturating_sub(delivered.packets()) as f64 / offered.max(1) as f64
}

fn of_streams(shown: &DrawnRow, runs: &[RunFigures], unit: Unit) -> Vec<Sample<Delays>> {
    let name = |info: &StreamInfo| (info.group.clone(), info.flow.clone(), info.uplink);
    let (mut samples, mut seen) = (Vec::new(), HashSet::new());
    for info in runs[0].streams.iter().map(|stream| &stream.info) {
        if !seen.insert(name(info)) || (unit == Unit::Frames && !info.has_frames) {
            continue;
        }
        let alike = runs
            .iter()
            .flat_map(|run| &run.streams)
            .filter(|it| name(&it.info) == name(info));
        let (bins, offered): (Vec<_>, Vec<u64>) = alike
            .map(|stream| match unit {
                Unit::Packets => (stream.packet_delays.bins(), stream.counts.offered),
                Unit::Frames => (
                    stream.frame_delays.bins(),
                    crate::analysis::frames_due(&stream.counts),
                ),
            })
            .unzip();
        let delivered = DelayDistribution::of(bins.into_iter().flatten());
        let delays = Delays {
            unit,
            has_load: info.has_load,
            missing_share: missing_share(&delivered, offered.iter().sum()),
            delivered,
        };
        samples.extend(shown.groups_for(&info.group).into_iter().map(|group| {
            let sample = shown.sample(delays.clone()).with(GROUP, group);
            let direction = if info.uplink { "ul" } else { "dl" };
            sample
                .with(FLOW, info.flow.as_str())
                .with(DIRECTION, direction)
        }));
    }
    samples
}

/// A user's own program names no flows.
fn of_classes(shown: &DrawnRow, runs: &[RunFigures]) -> Vec<Sample<Delays>> {
    let sample = |&class: &FlowClass| {
        let is_wanted = |flow: &Flow| FlowClass::of(flow) == Some(class);
        let flows = runs.iter().flat_map(|run| &run.flows);
        let offered = flows
            .filter(|it| is_wanted(&it.flow))
            .map(|it| it.offered)
            .sum();
        let delivered = pooled_delays(runs, is_wanted);
        let delays = Delays {
            unit: Unit::Packets,
            has_load: true,
            missing_share: missing_share(&delivered, offered),
            delivered,
        };
        (offered > 0).then(|| shown.sample_of_class(class, delays))
    };
    FlowClass::ALL.iter().filter_map(sample).collect()
}

/// With `is_tail`, the share that took longer, on a logarithmic axis.
pub(super) fn figure(
    samples: &[&Sample<Delays>],
    plan: &Plan,
    request: &Request,
    is_tail: bool,
) -> Figure {
    let strands = plan.strands(samples);
    let panel = |part: Part<Delays>| {
        let own = by_strand(&part, &strands);
        let curves = strands.iter().enumerate().filter_map(|(rank, strand)| {
            let delays = &own[rank].first()?.value.delivered;
            (delays.packets() > 0).then(|| Series {
                name: strand.name.clone(),
                rank: (strands.len() > 1).then_some(rank),
                style: strand.style,
                shape: Shape::Curve,
                data: curve(delays, is_tail),
            })
        });
        let (x, y) = axes(&part, request, is_tail);
        Panel::new(words::describe(&part, &plan.panels), x, y, curves.collect())
    };
    let mut description = "Each curve is over all that was delivered in all runs.".to_owned();
    if let Some(note) = missing_note(samples, plan) {
        description += &format!(" Note that {note}.");
    }
    Figure {
        description,
        panels: split(samples, &plan.panels)
            .into_iter()
            .map(panel)
            .collect(),
    }
}

/// Names the curves that flatter their flow, because many of its packets have no delay.
pub(super) fn missing_note(samples: &[&Sample<Delays>], plan: &Plan) -> Option<String> {
    const NOTABLE_SHARE: f64 = 0.01;
    let keys = [&plan.series[..], &plan.panels].concat();
    let flattered = samples
        .iter()
        .filter(|it| it.value.has_load && it.value.missing_share > NOTABLE_SHARE);
    let phrase = |sample: &&Sample<Delays>| {
        let name = words::describe(&[*sample], &keys);
        let name = if name.is_empty() {
            name
        } else {
            format!(" ({name})")
        };
        format!("{:.1}%{name}", 100.0 * sample.value.missing_share)
    };
    let phrases: Vec<String> = flattered.map(phrase).collect();
    (!phrases.is_empty()).then(|| {
        format!(
            "the curves leave out what was lost or still queued: {}",
            phrases.join("; ")
        )
    })
}

fn axes(part: &[&Sample<Delays>], request: &Request, is_tail: bool) -> (Axis, Axis) {
    let all = || part.iter().map(|sample| &sample.value.delivered);
    let quantiles = |share| all().filter_map(move |delays| delays.quantile_ms(share));
    let least = |share| quantiles(share).reduce(f64::min).unwrap_or(0.0);
    // The tail is followed down to the power of ten that its last few packets make.
    let packets = all().map(DelayDistribution::packets).max().unwrap_or(1);
    let rarest = 10f64.powf((3.0 / packets as f64).clamp(1e-5, 0.1).log10().floor());
    let reach = (rarest, 1.0);
    let most = quantiles(if is_tail { 1.0 - rarest } else { 0.995 }).fold(0.0, f64::max);
    // On a linear axis, the longest tail would press the best curve against the edge.
    let prefers_log = most > 15.0 * least(0.99);
    let label = match part[0].value.unit {
        Unit::Packets => "Packet delay (ms)",
        Unit::Frames => "Frame delay (ms)",
    };
    let x = Axis::covering(label, (least(0.02), most), prefers_log, &request.x_axis);
    let y = match (is_tail, request.y_axis.scale) {
        (true, _) => Axis::covering("Share with longer delay", reach, true, &request.y_axis),
        (false, Some(Scale::Log)) => {
            Axis::covering("Cumulative share", reach, true, &request.y_axis)
        }
        (false, _) => Axis::between("Cumulative share", (0.0, 1.0), &request.y_axis),
    };
    (x, y)
}

/// The corners of the staircase, without those that no print could show.
fn curve(delays: &DelayDistribution, is_tail: bool) -> Vec<Datum> {
    let mut corners = Vec::new();
    let mut before = 0.0;
    for (delay_ms, share) in delays.cdf() {
        corners.extend([before, share].map(|share| Datum::at(delay_ms, share)));
        before = share;
    }
    // A rising curve stays in the box between two of its points, so a flat or thin box needs none.
    let is_visible = |from: Datum, to: Datum| {
        let rises = to.y - from.y > 0.004 || 1.0 - from.y > 1.04 * (1.0 - to.y);
        rises && to.x > 1.012 * from.x
    };
    let mut kept = vec![corners[0]];
    for (index, pair) in corners.windows(2).enumerate().skip(1) {
        if is_visible(kept[kept.len() - 1], pair[1]) || index + 2 == corners.len() {
            kept.push(pair[0]);
        }
    }
    kept.extend(corners.last());
    if is_tail {
        kept.iter_mut().for_each(|corner| corner.y = 1.0 - corner.y);
    }
    kept
}
