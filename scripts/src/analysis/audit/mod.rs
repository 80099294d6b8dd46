//! Checks a trace against the NSTR rules, knowing nothing of the policies. See `docs/audit.md`.

mod air;
mod carrier_sense;
mod findings;
mod hearing;
mod log;
mod medium_sync;
mod overlaps;
mod primary_link;
mod radios;

use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Access, Event, Ppdu, RunInfo, TraceSink, Window};

pub use findings::{Audit, DeafSpell, Excuse, Finding, PairedData, Rule};

use crate::trace::{Roster, RunTrace};
use air::Air;
use carrier_sense::CarrierSenseRule;
use hearing::Hearing;
use log::Log;
use medium_sync::MediumSyncRules;
use overlaps::OverlapRules;
use primary_link::PrimaryLinkRule;
use radios::Radios;

/// Audits PPDUs and events that come in order of time, remembering only what is on the air.
pub(super) struct Auditor<'a> {
    radios: Radios<'a>,
    hearing: Hearing<'a>,
    air: Air,
    carrier_sense: CarrierSenseRule,
    overlaps: OverlapRules<'a>,
    medium_sync: MediumSyncRules<'a>,
    primary_link: PrimaryLinkRule<'a>,
    log: Log,
}

impl<'a> Auditor<'a> {
    pub(super) fn of(trace: &'a RunTrace) -> Auditor<'a> {
        Auditor::new(trace.info(), trace.roster(), trace.stands_alone())
    }

    pub(super) fn new(info: &RunInfo, roster: &'a Roster, stands_alone: bool) -> Auditor<'a> {
        let mut window = info.window;
        if stands_alone {
            // It is taken as the whole story, so its first PPDUs are judged too.
            window.start_ns = 0;
        }
        Auditor {
            radios: Radios::new(roster),
            hearing: Hearing::new(info, roster),
            carrier_sense: CarrierSenseRule::default(),
            air: Air::new(window),
            overlaps: OverlapRules::new(roster, window),
            medium_sync: MediumSyncRules::new(roster, window),
            primary_link: PrimaryLinkRule::new(roster),
            log: Log::new(window),
        }
    }

    /// Keeps every finding and deaf spell in `part`, and none outside it.
    pub(super) fn detailed_in(mut self, part: Window) -> Auditor<'a> {
        self.log.detailed_part = Some(part);
        self
    }

    pub(super) fn finish(mut self) -> Log {
        self.advance_to(u64::MAX);
        self.log.audit.findings.sort_by_key(|found| found.time_ns);
        self.log.deaf_spells.sort_by_key(|spell| spell.start_ns);
        self.log
    }

    fn advance_to(&mut self, now_ns: u64) {
        while let Some(airing) = self.air.next_ended(now_ns) {
            self.medium_sync
                .ended(airing, &self.radios, &self.hearing, &mut self.log);
            self.primary_link.ended(airing, &self.radios, &mut self.log);
        }
    }
}

impl TraceSink for Auditor<'_> {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        let Some(&radio) = self.radios.get(ppdu.sender, ppdu.link) else {
            return;
        };
        self.advance_to(ppdu.start_ns);
        self.hearing.started(ppdu);
        let mut airing = self.air.begin(ppdu, radio.link, &self.hearing);
        self.carrier_sense
            .started(&airing, &radio, &self.hearing, &mut self.log);
        if ppdu.access == Access::Contention && ppdu.counter > 0 {
            self.log
                .finding(Rule::UnexpiredCounter, airing.choice, None);
        }
        self.medium_sync.started(&airing, &mut self.log);
        self.primary_link.started(&airing, &self.radios);
        for earlier in &mut self.air.airings {
            if !earlier.has_ended && earlier.ppdu.link != ppdu.link {
                self.overlaps
                    .check(earlier, &mut airing, &self.radios, &mut self.log);
            }
        }
        self.air.airings.push(airing);
    }

    fn radio_fact(&mut self, fact: &RadioFact) {
        match fact.fact {
            Fact::Unsensed | Fact::Undecoded if self.hearing.refutes(fact) => {}
            Fact::Unsensed => {
                self.carrier_sense.note_unsensed(fact);
                self.air.note_missed(fact, Excuse::Unsensed);
            }
            Fact::Undecoded => self.air.note_missed(fact, Excuse::Undecoded),
            Fact::Overheard => {
                self.advance_to(fact.time_ns);
                self.medium_sync.overheard(fact);
            }
            Fact::SensingTrigger => self.air.note_sensing_trigger(fact),
            Fact::KeepsAttempts => self.medium_sync.note_keeping(fact),
            Fact::Primary => self.primary_link.note_primary(fact),
            _ => self.radios.learn(fact),
        }
    }

    fn event(&mut self, event: &Event) {
        self.advance_to(event.time_ns);
        self.medium_sync.event(event, &self.air, &self.hearing);
    }
}
