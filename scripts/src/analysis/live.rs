//! Analyses a run straight from an engine, with no files between.

use std::collections::VecDeque;

use anyhow::{Result, anyhow};
use nstr_core::trace::ledger::Ledger;
use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::streams::StreamRecord;
use nstr_core::trace::{Device, Event, Flow, Ppdu, RunInfo, TraceSink};
use nstr_policy::Metrics;

use super::RunFigures;
use super::run::Analysis;
use crate::trace::Roster;

/// The figures of the run that `simulate` reports: the same as if it had been written and read.
pub(crate) fn analyze_live(
    info: &RunInfo,
    simulate: impl FnOnce(&mut dyn TraceSink) -> Result<()>,
) -> Result<RunFigures> {
    let roster = Roster::new(&info.devices).map_err(|reason| anyhow!(reason))?;
    let mut feed = Feed {
        analysis: Analysis::new(info, &roster, false),
        ledger: Ledger::new(&info.streams),
        ppdus: Vec::with_capacity(PPDUS_AT_ONCE),
        backlog: Backlog::default(),
    };
    simulate(&mut feed)?;
    feed.analyze_ppdus();
    feed.backlog.tell(&mut feed.analysis, u64::MAX);
    Ok((feed.analysis).finish(feed.ledger.close(info.window), Vec::new()))
}

/// Together, the code of the engine and of the analysis outgrow a processor's caches, so they take
/// longer turns than one PPDU.
const PPDUS_AT_ONCE: usize = 128;
/// Where policies hold back, many events pass between PPDUs, and must not pile up for long.
const EVENTS_AT_ONCE: usize = 4096;

/// Puts an engine's records in order of time. It tells of a PPDU only once that has ended, by when
/// it has told of later events.
struct Feed<'a> {
    analysis: Analysis<'a>,
    ledger: Ledger,
    ppdus: Vec<Ppdu>,
    backlog: Backlog,
}

impl Feed<'_> {
    #[inline(never)]
    fn analyze_ppdus(&mut self) {
        for ppdu in &self.ppdus {
            self.backlog.tell(&mut self.analysis, ppdu.start_ns);
            self.analysis.ppdu(ppdu);
        }
        self.ppdus.clear();
    }
}

/// The other records, which wait for the PPDUs that began before them.
#[derive(Default)]
struct Backlog {
    events: VecDeque<Event>,
    facts: VecDeque<RadioFact>,
}

impl Backlog {
    #[inline(always)]
    fn tell(&mut self, analysis: &mut Analysis, until_ns: u64) {
        while let Some(event) = self.events.front().filter(|it| it.time_ns <= until_ns) {
            analysis.event(event);
            self.events.pop_front();
        }
        while let Some(fact) = self.facts.front().filter(|it| it.time_ns <= until_ns) {
            analysis.radio_fact(fact);
            self.facts.pop_front();
        }
    }
}

impl TraceSink for Feed<'_> {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.ppdus.push(*ppdu);
        if self.ppdus.len() == PPDUS_AT_ONCE || self.backlog.events.len() >= EVENTS_AT_ONCE {
            self.analyze_ppdus();
        }
    }

    fn event(&mut self, event: &Event) {
        self.backlog.events.push_back(*event);
    }

    fn radio_fact(&mut self, fact: &RadioFact) {
        self.backlog.facts.push_back(*fact);
    }

    fn offered(&mut self, flow: Flow, packets: u32) {
        self.ledger.offered(flow, packets);
    }

    fn delivered(&mut self, flow: Flow, link: u8, delay_ns: u64, packets: u32) {
        self.ledger.delivered(flow, link, delay_ns, packets);
    }

    fn delivered_in_turn(
        &mut self,
        flow: Flow,
        link: u8,
        last_delay_ns: u64,
        step_ns: u32,
        packets: u32,
    ) {
        self.ledger
            .delivered_in_turn(flow, link, last_delay_ns, step_ns, packets);
    }

    fn dropped(&mut self, flow: Flow, packets: u32) {
        self.ledger.dropped(flow, packets);
    }

    fn metrics(&mut self, time_ns: u64, device: Device, metrics: &Metrics) {
        self.analysis.metrics(time_ns, device, metrics);
    }

    fn stream(&mut self, record: &StreamRecord) {
        self.ledger.stream(record);
    }
}
