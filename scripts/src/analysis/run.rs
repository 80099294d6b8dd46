//! Reads a run once, and gives every figure.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use nstr_core::trace::ledger::Accounts;
use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Device, Event, Flow, Ppdu, RunInfo, TraceSink};
use nstr_policy::Metrics;

use super::airtime::AirtimeBudget;
use super::audit::Auditor;
use super::delays::summarize;
use super::metrics::MetricTallies;
use super::radios::Radios;
use super::scope::Scope;
use super::stalls::StallWatch;
use super::streams::stream_figures;
use super::tally::Tallies;
use super::{ClassFigures, DeviceFigures, FlowFigures, PackedDelays, RunFigures};
use crate::trace::{DelayBin, FlowCounts, Roster, RunTrace};

/// The figures of the run at `path`: its folder, its `run.json` or its `ppdus.csv`.
pub fn analyze_run(path: &Path) -> Result<RunFigures> {
    analyze_trace(&RunTrace::open(path)?)
}

/// The figures of an opened run.
pub fn analyze_trace(trace: &RunTrace) -> Result<RunFigures> {
    let mut analysis = Analysis::new(trace.info(), trace.roster(), trace.stands_alone());
    let warnings = trace.replay(&mut analysis)?;
    Ok(analysis.finish(trace.accounts()?, warnings))
}

/// Everything that looks at a run's records, which it must be given in order of time.
pub(super) struct Analysis<'a> {
    info: &'a RunInfo,
    roster: &'a Roster,
    radios: Radios<'a>,
    tallies: Tallies,
    airtime: AirtimeBudget<'a>,
    auditor: Auditor<'a>,
    stalls: StallWatch<'a>,
    metrics: MetricTallies,
}

impl<'a> Analysis<'a> {
    pub fn new(info: &'a RunInfo, roster: &'a Roster, stands_alone: bool) -> Analysis<'a> {
        let radios = Radios::new(roster);
        Analysis {
            info,
            roster,
            tallies: Tallies::new(&radios, info.window),
            airtime: AirtimeBudget::new(roster, info.window),
            auditor: Auditor::new(info, roster, stands_alone),
            stalls: StallWatch::new(roster, info.window),
            metrics: MetricTallies::default(),
            radios,
        }
    }

    pub fn finish(self, mut accounts: Accounts, mut warnings: Vec<String>) -> RunFigures {
        let (info, roster) = (self.info, self.roster);
        let network = info.spec().and_then(|spec| spec.lower_unchecked().ok());
        accounts.delays.sort_by_key(|bin| bin.delay_ns);
        let streams = stream_figures(info, network.as_ref(), &accounts);
        let Accounts { flows, delays, .. } = accounts;
        warnings.extend_from_slice(&info.warnings);
        warnings.extend(unknown_receiver_warnings(&flows));

        let audit = self.auditor.finish(&self.radios).audit;
        let whole = Scope::new(&self.tallies, &audit, info.window, &flows, &delays);
        let devices = roster.devices().iter().enumerate().map(|(index, device)| {
            let scope = whole.of_devices(|name| name == device.name);
            DeviceFigures {
                device: device.name,
                figures: scope.figures(),
                links: scope.by_link(),
                longest_silence_ns: self.stalls.longest_silence_ns(index),
            }
        });
        let names: BTreeSet<Device> = roster.devices().iter().map(|device| device.name).collect();
        let mut classes: Vec<&str> = names.into_iter().map(Device::class).collect();
        classes.dedup();
        let classes = classes.into_iter().map(|class| ClassFigures {
            class,
            figures: whole.of_devices(|name| name.class() == class).figures(),
        });
        RunFigures {
            info: info.clone(),
            throughput: whole.throughputs(),
            total: whole.figures(),
            links: whole.by_link(),
            classes: classes.collect(),
            devices: devices.collect(),
            flows: flow_figures(&flows, &delays),
            streams,
            metrics: self.metrics.finish(),
            stalls: self.stalls.stalls(network.as_ref(), &flows),
            airtime: self.airtime.finish(),
            audit,
            warnings,
        }
    }
}

/// A flow from a device to itself holds the packets that it dropped without a known receiver.
fn unknown_receiver_warnings(flows: &[FlowCounts]) -> impl Iterator<Item = String> {
    let unplaced = flows.iter().filter(|it| it.flow.sender == it.flow.receiver);
    unplaced.map(|counts| {
        format!(
            "{} dropped {} packets above its MAC's queue, where ns-3 does not tell whom they were \
             for. They count in its own loss, but the loss of each of its flows is not known",
            counts.flow.sender, counts.dropped
        )
    })
}

fn flow_figures(flows: &[FlowCounts], delays: &[DelayBin]) -> Vec<FlowFigures> {
    let mut bins_by_flow = BTreeMap::<Flow, Vec<&DelayBin>>::new();
    for bin in delays {
        bins_by_flow.entry(bin.flow).or_default().push(bin);
    }
    let figures = flows.iter().map(|counts| FlowFigures {
        flow: counts.flow,
        offered: counts.offered,
        delivered: counts.delivered,
        dropped: counts.dropped,
        delay: (bins_by_flow.get(&counts.flow)).and_then(|bins| summarize(bins.iter().copied())),
        delays_by_link: by_link(bins_by_flow.get(&counts.flow).map_or(&[], Vec::as_slice)),
    });
    figures.collect()
}

fn by_link(bins: &[&DelayBin]) -> Vec<(u8, PackedDelays)> {
    let mut links = BTreeMap::<u8, Vec<(u64, u64)>>::new();
    for bin in bins {
        (links.entry(bin.link).or_default()).push((bin.delay_ns, bin.packets));
    }
    let each = links.into_iter();
    each.map(|(link, bins)| (link, PackedDelays::of(bins)))
        .collect()
}

impl TraceSink for Analysis<'_> {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.radios.look_up(ppdu, |line, radios| {
            self.tallies.ppdu(line);
            self.stalls.ppdu(line);
            self.airtime.ppdu(line);
            self.auditor.ppdu(line, radios);
        });
    }

    fn radio_fact(&mut self, fact: &RadioFact) {
        self.radios.learn(fact);
        if let (Fact::Channel, Some(radio)) = (fact.fact, self.radios.get(fact.device, fact.link)) {
            self.tallies.switched(radio, fact.time_ns);
        }
        self.auditor.radio_fact(fact, &self.radios);
    }

    fn metrics(&mut self, time_ns: u64, device: Device, metrics: &Metrics) {
        self.metrics.add(self.info.window, time_ns, device, metrics);
    }

    fn event(&mut self, event: &Event) {
        if let Some(radio) = self.radios.get(event.device, event.link) {
            self.tallies.event(radio, event.kind);
            self.stalls.event(radio, event);
            self.airtime.event(radio, event);
            self.auditor.event(event, &self.radios);
        }
    }
}
