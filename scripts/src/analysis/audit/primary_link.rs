//! In a mobile AP's BSS, the second link is used only together with the primary one.

use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Access, Device, Frame};

use super::Rule;
use super::air::{Airing, Choice};
use super::log::Log;
use crate::analysis::radios::{Membership, Radios};
use crate::trace::Roster;

pub(super) struct PrimaryLinkRule<'a> {
    roster: &'a Roster,
    /// Each mobile AP, with its primary link.
    primaries: Vec<(Device, u8)>,
    /// By the roster's index.
    openings: Vec<Openings>,
}

/// A device's latest TXOP on each link.
#[derive(Clone, Copy, Default)]
struct Openings {
    primary_ns: Option<u64>,
    /// Until it has been judged.
    other: Option<Choice>,
}

impl<'a> PrimaryLinkRule<'a> {
    pub(super) fn new(roster: &'a Roster) -> PrimaryLinkRule<'a> {
        PrimaryLinkRule {
            roster,
            primaries: Vec::new(),
            openings: vec![Openings::default(); roster.devices().len()],
        }
    }

    pub(super) fn note_primary(&mut self, fact: &RadioFact) {
        self.primaries.push((fact.device, fact.link));
    }

    /// The mobile AP that `device` is or belongs to, and its primary link.
    #[inline(always)]
    fn bss_of(&self, device: Device, radios: &Radios) -> Option<(Device, u8)> {
        let is_its = |ap| ap == device || radios.membership(device) == Membership::Of(ap);
        self.primaries.iter().copied().find(|&(ap, _)| is_its(ap))
    }

    #[inline]
    pub(super) fn started(&mut self, airing: &Airing, radios: &Radios) {
        let ppdu = &airing.ppdu;
        if let Some((_, primary)) = self.bss_of(ppdu.sender, radios)
            && let Some(index) = self.roster.index(ppdu.sender)
            && ppdu.access == Access::Contention
        {
            match ppdu.link == primary {
                true => self.openings[index].primary_ns = Some(ppdu.start_ns),
                false => self.openings[index].other = Some(airing.choice),
            }
        }
    }

    /// Judged only now, because the other half of a start may be listed after this one.
    #[inline]
    pub(super) fn ended(&mut self, airing: &Airing, radios: &Radios, log: &mut Log) {
        let ppdu = &airing.ppdu;
        if let Some((ap, primary)) = self.bss_of(ppdu.sender, radios)
            && ppdu.link != primary
            && matches!(ppdu.frame, Frame::Data | Frame::Beacon)
            && let Some(index) = self.roster.index(ppdu.sender)
            && let Some(choice) = self.openings[index].other.take()
        {
            let pair = self.roster.device(ap).and_then(|ap| ap.nstr);
            let tolerance_ns = pair.map_or(0, |pair| pair.limits.start_tolerance_ns);
            let is_joined = (self.openings[index].primary_ns)
                .is_some_and(|time_ns| time_ns.abs_diff(choice.time_ns) <= tolerance_ns);
            if !is_joined || ppdu.frame == Frame::Beacon {
                log.finding(Rule::PrimaryLink, choice, None);
            }
        }
    }
}
