//! Checks a trace against the NSTR rules, knowing nothing of the policies. See `docs/audit.md`.

mod air;
mod carrier_sense;
mod findings;
mod hearing;
mod log;
mod medium_sync;
mod overlaps;
mod primary_link;

use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Access, Event, EventKind, RunInfo, Window};

pub use findings::{Audit, DeafSpell, Excuse, Finding, PairedData, Rule};

use super::radios::{Line, Radios};
use crate::trace::Roster;
use air::Air;
use carrier_sense::CarrierSenseRule;
use hearing::Hearing;
use log::Log;
use medium_sync::MediumSyncRules;
use overlaps::OverlapRules;
use primary_link::PrimaryLinkRule;

/// Audits PPDUs and events that come in order of time, remembering only what is on the air.
pub(super) struct Auditor<'a> {
    hearing: Hearing<'a>,
    air: Air,
    carrier_sense: CarrierSenseRule,
    overlaps: OverlapRules<'a>,
    medium_sync: MediumSyncRules<'a>,
    primary_link: PrimaryLinkRule<'a>,
    log: Log,
}

impl<'a> Auditor<'a> {
    pub(super) fn new(info: &RunInfo, roster: &'a Roster, stands_alone: bool) -> Auditor<'a> {
        let mut window = info.window;
        if stands_alone {
            // It is taken as the whole story, so its first PPDUs are judged too.
            window.start_ns = 0;
        }
        Auditor {
            hearing: Hearing::new(info, roster),
            carrier_sense: CarrierSenseRule::default(),
            air: Air::new(roster.link_count(), window),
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

    pub(super) fn finish(mut self, radios: &Radios) -> Log {
        self.advance_to(u64::MAX, radios);
        self.log.audit.findings.sort_by_key(|found| found.time_ns);
        self.log.deaf_spells.sort_by_key(|spell| spell.start_ns);
        self.log
    }

    #[inline]
    fn advance_to(&mut self, now_ns: u64, radios: &Radios) {
        while let Some(airing) = self.air.next_ended(now_ns) {
            self.medium_sync
                .ended(airing, radios, &self.hearing, &mut self.log);
            self.primary_link.ended(airing, radios, &mut self.log);
        }
    }

    #[inline]
    pub(super) fn ppdu(&mut self, line: &Line, radios: &Radios) {
        let ppdu = line.ppdu;
        self.advance_to(ppdu.start_ns, radios);
        self.hearing.started(line);
        let airing = self.air.begin(line, &self.hearing);
        self.carrier_sense
            .started(line, airing.choice, &self.hearing, &mut self.log);
        if (ppdu.counter > 0) & (ppdu.access == Access::Contention) {
            self.log
                .finding(Rule::UnexpiredCounter, airing.choice, None);
        }
        self.medium_sync.started(airing, &mut self.log);
        self.primary_link.started(airing, radios);
        if self.overlaps.may_concern(line, airing) {
            self.air.beside_latest(ppdu.link, |earlier, later| {
                self.overlaps.check(earlier, later, radios, &mut self.log);
            });
        }
    }

    /// `radios` has learnt it already.
    pub(super) fn radio_fact(&mut self, fact: &RadioFact, radios: &Radios) {
        match fact.fact {
            Fact::Unsensed | Fact::Undecoded if self.hearing.refutes(fact) => {}
            Fact::Unsensed => {
                self.carrier_sense.note_unsensed(fact);
                self.air.note_missed(fact, Excuse::Unsensed);
            }
            Fact::Undecoded => self.air.note_missed(fact, Excuse::Undecoded),
            Fact::Overheard => {
                self.advance_to(fact.time_ns, radios);
                self.medium_sync.overheard(fact);
            }
            Fact::SensingTrigger => self.air.note_sensing_trigger(fact),
            Fact::KeepsAttempts => self.medium_sync.note_keeping(fact),
            Fact::Primary => self.primary_link.note_primary(fact),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn event(&mut self, event: &Event, radios: &Radios) {
        if let EventKind::SyncLost | EventKind::SyncRegained = event.kind {
            self.advance_to(event.time_ns, radios);
            self.medium_sync.event(event, &self.air, &self.hearing);
        }
    }
}
