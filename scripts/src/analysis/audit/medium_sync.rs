//! Medium synchronisation recovery, worked out from the PPDUs.
//!
//! This has its own timer rather than the engines', so that a fault in theirs shows.

use std::collections::BTreeSet;

use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Access, Device, Event, EventKind, Frame, NstrPair, Window};

use super::air::{Air, Airing};
use super::hearing::Hearing;
use super::log::Log;
use super::{DeafSpell, Rule};
use crate::analysis::radios::{Membership, Radios};
use crate::trace::Roster;

/// A trace gives times at the sender. This much later, a signal has travelled over a kilometre.
const PROPAGATION_NS: u64 = 4_000;

/// A receiver looks for a preamble for this long, and finds it if it can hear by then.
const DETECTION_NS: u64 = 4_000;

/// A running MediumSyncDelay timer.
struct Timer {
    station: Device,
    link: u8,
    channel: u32,
    expiry_ns: u64,
    attempts: u32,
    /// Whether the station reported its start, and so can be relied on to report a decoded frame.
    is_reported: bool,
}

pub(super) struct MediumSyncRules<'a> {
    roster: &'a Roster,
    window: Window,
    timers: Vec<Timer>,
    /// For each device, the end of its latest PPDU on its NSTR pair.
    sending_until_ns: Vec<u64>,
    /// The devices whose attempts a restart of the timer does not renew.
    keeping: BTreeSet<Device>,
}

impl<'a> MediumSyncRules<'a> {
    pub(super) fn new(roster: &'a Roster, window: Window) -> MediumSyncRules<'a> {
        MediumSyncRules {
            roster,
            window,
            timers: Vec::new(),
            sending_until_ns: vec![0; roster.devices().len()],
            keeping: BTreeSet::new(),
        }
    }

    /// The sender's pair, if `airing` is sent on it.
    #[inline]
    fn sending_pair(&self, airing: &Airing) -> Option<&'a NstrPair> {
        self.roster.devices()[airing.pair_of?].nstr.as_ref()
    }

    fn running(&self, station: Device, link: u8, now_ns: u64) -> Option<usize> {
        (self.timers.iter()).position(|timer| {
            (timer.station, timer.link) == (station, link) && timer.expiry_ns > now_ns
        })
    }

    /// Whether the timer's link has been listening to `airing` from its start until now.
    fn hears(&self, timer: &Timer, airing: &Airing, hearing: &Hearing) -> bool {
        let detected_ns = airing.ppdu.start_ns + PROPAGATION_NS + DETECTION_NS;
        let was_silent = |index: usize| self.sending_until_ns[index] <= detected_ns;
        airing.link.channel == timer.channel
            && self.roster.index(timer.station).is_some_and(was_silent)
            && hearing.may_notice(timer.station, airing.ppdu.sender)
    }

    #[inline]
    pub(super) fn started(&mut self, airing: &Airing, log: &mut Log) {
        let ppdu = &airing.ppdu;
        let (Some(index), Some(pair)) = (airing.pair_of, self.sending_pair(airing)) else {
            return;
        };
        self.sending_until_ns[index] = self.sending_until_ns[index].max(ppdu.end_ns);
        // A mobile AP's beacon can neither wait for the timer nor have an RTS.
        if ppdu.access == Access::Contention
            && ppdu.frame != Frame::Beacon
            && let Some(running) = self.running(ppdu.sender, ppdu.link, ppdu.start_ns)
        {
            let timer = &mut self.timers[running];
            timer.attempts += 1;
            log.audit.attempts_under_timer += 1;
            let lacks_rts = pair.limits.sync_rts && ppdu.frame != Frame::Rts;
            if lacks_rts || (1..timer.attempts).contains(&pair.limits.sync_attempts) {
                log.finding(Rule::MediumSync, airing.choice, None);
            }
        }
    }

    #[inline]
    pub(super) fn ended(
        &mut self,
        airing: &Airing,
        radios: &Radios,
        hearing: &Hearing,
        log: &mut Log,
    ) {
        if !self.timers.is_empty() {
            self.stop_timers(airing, hearing);
        }
        if let Some(pair) = self.sending_pair(airing)
            && pair.limits.interference
            && radios.membership(airing.ppdu.sender) != Membership::Left
        {
            self.end_deaf_spell(airing, pair, radios, log);
        }
    }

    /// Stops those that have run out as `airing` ends, or whose link has decoded it.
    fn stop_timers(&mut self, airing: &Airing, hearing: &Hearing) {
        let ppdu = &airing.ppdu;
        let decoded = |timer: &Timer| match ppdu.receiver == timer.station {
            true => ppdu.received_mpdus > 0,
            // The trace tells a PPDU's fate only at its addressee. Without the station's own word,
            // it has the benefit of the doubt for any PPDU that nothing disturbed.
            false => !timer.is_reported && airing.collided_ns.is_none(),
        };
        let mut timers = std::mem::take(&mut self.timers);
        timers.retain(|timer| {
            timer.expiry_ns > ppdu.end_ns && !(decoded(timer) && self.hears(timer, airing, hearing))
        });
        self.timers = timers;
    }

    fn end_deaf_spell(&mut self, airing: &Airing, pair: &NstrPair, radios: &Radios, log: &mut Log) {
        let (ppdu, limits) = (&airing.ppdu, &pair.limits);
        let link = pair.links[usize::from(pair.links[0] == ppdu.link)];
        // Before the window, the link may have been sending.
        let known_ns = ppdu.end_ns - ppdu.start_ns.max(self.window.start_ns);
        let deaf_ns = known_ns.saturating_sub(airing.accompanied_ns);
        let lost_sync =
            deaf_ns > limits.sync_threshold_ns && !airing.ends_in_step && limits.sync_delay_ns > 0;
        if lost_sync
            || deaf_ns
                > limits
                    .start_tolerance_ns
                    .saturating_add(limits.end_tolerance_ns)
        {
            log.deaf_spell(DeafSpell {
                device: ppdu.sender,
                link,
                start_ns: ppdu.start_ns,
                end_ns: ppdu.end_ns,
                lost_sync,
            });
        }
        if lost_sync && let Some(deaf) = radios.get(ppdu.sender, link) {
            let restarted = self.running(ppdu.sender, link, ppdu.end_ns);
            let attempts = restarted.map_or(0, |old| self.timers.swap_remove(old).attempts);
            self.timers.push(Timer {
                station: ppdu.sender,
                link,
                channel: deaf.link.channel,
                expiry_ns: ppdu.end_ns.saturating_add(limits.sync_delay_ns),
                attempts: match self.keeping.contains(&ppdu.sender) {
                    true => attempts,
                    false => 0,
                },
                is_reported: false,
            });
        }
    }

    pub(super) fn note_keeping(&mut self, fact: &RadioFact) {
        self.keeping.insert(fact.device);
    }

    pub(super) fn overheard(&mut self, fact: &RadioFact) {
        let index = self.roster.index(fact.device);
        if index.is_some_and(|index| self.sending_until_ns[index] < fact.time_ns)
            && let Some(running) = self.running(fact.device, fact.link, fact.time_ns)
        {
            self.timers.swap_remove(running);
        }
    }

    pub(super) fn event(&mut self, event: &Event, air: &Air, hearing: &Hearing) {
        let Some(running) = self.running(event.device, event.link, event.time_ns) else {
            return;
        };
        let could_be_decoded = |airing: &Airing| {
            event.time_ns <= airing.ppdu.end_ns + PROPAGATION_NS
                && self.hears(&self.timers[running], airing, hearing)
        };
        match event.kind {
            EventKind::SyncLost => self.timers[running].is_reported = true,
            EventKind::SyncRegained if air.recent().any(could_be_decoded) => {
                self.timers.swap_remove(running);
            }
            _ => {}
        }
    }
}
