//! Everything that happened in a short part of a run, for drawing it.

use anyhow::Result;
use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Event, Ppdu, TraceSink, Window};

use super::audit::Auditor;
use super::radios::Radios;
use super::{DeafSpell, Finding};
use crate::trace::RunTrace;

/// What happened in a part of a run, each list in order of time.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Excerpt {
    /// The PPDUs that overlap it.
    pub ppdus: Vec<Ppdu>,
    /// The events in it, after the last earlier one of each kind on each link of each device. Those
    /// tell which holds and timers were running when it began.
    pub events: Vec<Event>,
    /// The deaf spells that overlap it.
    pub deaf_spells: Vec<DeafSpell>,
    /// All the audit's findings in it.
    pub findings: Vec<Finding>,
}

/// What happened in `part` of a run. Memory grows with the part, not with the run.
pub fn excerpt(trace: &RunTrace, part: Window) -> Result<Excerpt> {
    collect(trace, part, part)
}

/// Every finding of a run, of which [`Audit`](super::Audit) keeps only the first.
pub(crate) fn all_findings(trace: &RunTrace) -> Result<Vec<Finding>> {
    let nothing = Window {
        start_ns: 0,
        end_ns: 0,
    };
    Ok(collect(trace, nothing, trace.info().window)?.findings)
}

/// The records in `part`, and what the audit makes of `audited`.
fn collect(trace: &RunTrace, part: Window, audited: Window) -> Result<Excerpt> {
    let mut collector = Collector {
        part,
        radios: Radios::new(trace.roster()),
        auditor: Auditor::new(trace.info(), trace.roster(), trace.stands_alone())
            .detailed_in(audited),
        excerpt: Excerpt::default(),
    };
    trace.replay(&mut collector)?;
    let log = collector.auditor.finish(&collector.radios);
    Ok(Excerpt {
        deaf_spells: log.deaf_spells,
        findings: log.audit.findings,
        ..collector.excerpt
    })
}

struct Collector<'a> {
    part: Window,
    radios: Radios<'a>,
    auditor: Auditor<'a>,
    excerpt: Excerpt,
}

impl TraceSink for Collector<'_> {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.radios
            .look_up(ppdu, |line, radios| self.auditor.ppdu(line, radios));
        if self.part.overlaps(ppdu) {
            self.excerpt.ppdus.push(*ppdu);
        }
    }

    fn radio_fact(&mut self, fact: &RadioFact) {
        self.radios.learn(fact);
        self.auditor.radio_fact(fact, &self.radios);
    }

    fn event(&mut self, event: &Event) {
        self.auditor.event(event, &self.radios);
        let events = &mut self.excerpt.events;
        if event.time_ns < self.part.start_ns {
            let identity = |event: &Event| (event.device, event.link, event.kind);
            events.retain(|earlier| identity(earlier) != identity(event));
        }
        if event.time_ns < self.part.end_ns {
            events.push(*event);
        }
    }
}
