//! Counts all findings, and keeps as many as were asked for.

use nstr_core::trace::Window;

use super::air::Choice;
use super::{Audit, DeafSpell, Excuse, Finding, Rule};

/// A free rider breaks a rule at every access, so a summary keeps only the first few.
const FINDINGS_IN_SUMMARY: u64 = 100;

pub(in crate::analysis) struct Log {
    window: Window,
    /// Where every finding and deaf spell is kept. Without it, this is a summary.
    pub(super) detailed_part: Option<Window>,
    pub audit: Audit,
    pub deaf_spells: Vec<DeafSpell>,
}

impl Log {
    pub(super) fn new(window: Window) -> Log {
        Log {
            window,
            detailed_part: None,
            audit: Audit::default(),
            deaf_spells: Vec::new(),
        }
    }

    /// Blames `choice` for a breach of `rule`, unless it was made before the window.
    pub(super) fn finding(&mut self, rule: Rule, choice: Choice, excuse: Option<Excuse>) {
        if choice.time_ns < self.window.start_ns {
            return;
        }
        let audit = &mut self.audit;
        let count = match excuse {
            Some(_) => &mut audit.unavoidable,
            None => {
                let place = (choice.device, choice.link);
                *audit.violations_by_rule.entry(rule).or_default() += 1;
                *audit.violations_by_link.entry(place).or_default() += 1;
                &mut audit.violations
            }
        };
        *count += 1;
        let is_kept = match self.detailed_part {
            Some(part) => (part.start_ns..part.end_ns).contains(&choice.time_ns),
            None => *count <= FINDINGS_IN_SUMMARY,
        };
        if is_kept {
            audit.findings.push(Finding {
                time_ns: choice.time_ns,
                link: choice.link,
                device: choice.device,
                rule,
                avoidable: excuse.is_none(),
                excuse,
            });
        }
    }

    pub(super) fn opening_checked(&mut self, choice: Choice) {
        self.audit.openings_checked += u64::from(choice.time_ns >= self.window.start_ns);
    }

    pub(super) fn deaf_spell(&mut self, spell: DeafSpell) {
        let overlaps = |part: Window| spell.end_ns > part.start_ns && spell.start_ns < part.end_ns;
        if self.detailed_part.is_some_and(overlaps) {
            self.deaf_spells.push(spell);
        }
    }
}
