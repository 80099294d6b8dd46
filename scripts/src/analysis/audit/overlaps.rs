//! The rules on two PPDUs that overlap on the two links of an NSTR station.

use std::collections::VecDeque;

use nstr_core::scenario::NstrLimits;
use nstr_core::trace::{Access, Device, Frame, Window};

use super::air::{Airing, Choice};
use super::log::Log;
use super::{Excuse, Rule};
use crate::analysis::radios::{Line, Membership, Radios};
use crate::trace::Roster;

/// Far more than can be on the air at once.
const REMEMBERED_FINDINGS: usize = 64;

/// An answer that began any sooner would be heard by a station that senses for its trigger frame.
const TRIGGER_TOLERANCE_NS: u64 = 4_000;

pub(super) struct OverlapRules<'a> {
    roster: &'a Roster,
    window: Window,
    /// The latest end of a PPDU from or to each NSTR device, and of a group frame.
    involved_until_ns: Vec<u64>,
    group_until_ns: u64,
    /// Two exchanges may overlap in several PPDUs, but break a rule only once.
    reported: VecDeque<(Rule, Choice, Choice)>,
}

impl<'a> OverlapRules<'a> {
    pub(super) fn new(roster: &'a Roster, window: Window) -> OverlapRules<'a> {
        OverlapRules {
            roster,
            window,
            involved_until_ns: vec![0; roster.devices().len()],
            group_until_ns: 0,
            reported: VecDeque::new(),
        }
    }

    /// Takes note of a PPDU that starts. Returns false if it can break none of these rules: each is
    /// about a group frame, or about two PPDUs with an NSTR device in common.
    #[inline]
    pub(super) fn may_concern(&mut self, line: &Line, airing: &Airing) -> bool {
        let parties = [line.sender, line.receiver.unwrap_or(line.sender)];
        let [one_ns, other_ns] = parties.map(|party| self.involved_until_ns[party.device]);
        for party in parties {
            let until_ns = &mut self.involved_until_ns[party.device];
            *until_ns = (*until_ns).max(line.ppdu.end_ns * u64::from(party.is_nstr));
        }
        if airing.is_group_frame() {
            self.group_until_ns = self.group_until_ns.max(line.ppdu.end_ns);
            return true;
        }
        one_ns.max(other_ns).max(self.group_until_ns) > line.ppdu.start_ns
    }

    /// Checks two PPDUs that are on the air at once.
    pub(super) fn check(
        &mut self,
        earlier: &mut Airing,
        later: &mut Airing,
        radios: &Radios,
        log: &mut Log,
    ) {
        let (one, other) = (earlier.ppdu, later.ppdu);
        let roster = self.roster;
        // The limits of `station`, if it is a party to both PPDUs and they are on its NSTR pair.
        let limits = |station: Device, same: Device| {
            let pair = (station == same).then(|| roster.device(station)?.nstr.as_ref())??;
            let is_on_pair = [[one.link, other.link], [other.link, one.link]].contains(&pair.links);
            is_on_pair.then_some(&pair.limits)
        };
        let limits_as_receiver = |incoming: &Airing, same: Device| {
            limits(incoming.ppdu.receiver, same).filter(|_| radios.listens_on(same, incoming.link))
        };
        let is_deafened_to = |group: &Airing, station: Device| {
            group.is_group_frame()
                && radios.membership(station) == Membership::Of(group.ppdu.sender)
                && radios.listens_on(station, group.link)
                && limits(station, station).is_some_and(|limits| limits.interference)
        };
        // Association picks and renumbers the links, so before it any radio may scan under these.
        let is_scanning = || {
            [one.frame, other.frame] != [Frame::Data; 2]
                && radios.membership(one.sender) == Membership::Left
        };
        if let Some(limits) = limits(one.sender, other.sender).filter(|_| !is_scanning()) {
            self.note_accompanied(earlier, later, limits);
            self.check_starts(earlier, later, limits, log);
            self.check_ends(earlier, later, limits, log);
        }
        if let Some(limits) = limits_as_receiver(earlier, other.receiver)
            && radios.listens_on(other.receiver, later.link)
        {
            self.check_ends(earlier, later, limits, log);
        }
        if let Some(limits) = limits_as_receiver(later, one.sender) {
            self.report(Rule::SendWhileReceiving, earlier, later, log);
            note_deafened(later, other.start_ns, limits);
        }
        if let Some(limits) = limits_as_receiver(earlier, other.sender) {
            self.report(Rule::SendWhileReceiving, earlier, later, log);
            note_deafened(earlier, other.start_ns, limits);
        }
        if is_deafened_to(later, one.sender) {
            self.report(Rule::SendOverGroupFrame, earlier, later, log);
            later.deafened_listeners.push((one.sender, other.start_ns));
        }
        if is_deafened_to(earlier, other.sender) {
            self.report(Rule::SendOverGroupFrame, earlier, later, log);
            earlier
                .deafened_listeners
                .push((other.sender, other.start_ns));
        }
    }

    fn note_accompanied(&self, earlier: &mut Airing, later: &mut Airing, limits: &NstrLimits) {
        let ends_ns = [earlier.ppdu.end_ns, later.ppdu.end_ns];
        let from_ns = later.ppdu.start_ns.max(self.window.start_ns);
        for airing in [earlier, later] {
            airing.accompanied_ns += ends_ns[0].min(ends_ns[1]) - from_ns;
            airing.ends_in_step |= ends_ns[0].abs_diff(ends_ns[1]) <= limits.end_tolerance_ns;
        }
    }

    /// A response starts when it must, so only the station's own starts are held to this.
    fn check_starts(
        &mut self,
        earlier: &Airing,
        later: &Airing,
        limits: &NstrLimits,
        log: &mut Log,
    ) {
        let (one, other) = (&earlier.ppdu, &later.ppdu);
        if one.access != Access::Response
            && other.access != Access::Response
            && other.start_ns - one.start_ns > limits.start_tolerance_ns
        {
            self.report(Rule::StartAlignment, earlier, later, log);
        }
    }

    fn check_ends(&mut self, earlier: &Airing, later: &Airing, limits: &NstrLimits, log: &mut Log) {
        let (one, other) = (&earlier.ppdu, &later.ppdu);
        let end_offset_ns = one.end_ns.abs_diff(other.end_ns);
        if one.frame == Frame::Data && other.frame == Frame::Data {
            let paired = match one.sender {
                Device::Ap(_) => &mut log.audit.downlink,
                _ => &mut log.audit.uplink,
            };
            paired.pairs += 1;
            let start_offset_ns = other.start_ns - one.start_ns;
            paired.max_start_offset_ns = paired.max_start_offset_ns.max(start_offset_ns);
            paired.max_end_offset_ns = paired.max_end_offset_ns.max(end_offset_ns);
        }
        if one.wants_response && other.wants_response && end_offset_ns > limits.end_tolerance_ns {
            self.report(Rule::EndAlignment, earlier, later, log);
        }
        let is_too_late = |trigger: &Airing, request: &Airing| {
            trigger.requires_sensing
                && request.ppdu.wants_response
                && trigger.ppdu.end_ns > request.ppdu.end_ns + TRIGGER_TOLERANCE_NS
        };
        if is_too_late(earlier, later) || is_too_late(later, earlier) {
            self.report(Rule::TriggerAlignment, earlier, later, log);
        }
    }

    /// Blames whichever of the two choices came second: without it, there was no breach.
    fn report(&mut self, rule: Rule, earlier: &Airing, later: &Airing, log: &mut Log) {
        let (first, second) = match earlier.choice.time_ns <= later.choice.time_ns {
            true => (earlier, later),
            false => (later, earlier),
        };
        let key = (rule, first.choice, second.choice);
        if self.reported.contains(&key) {
            return;
        }
        self.reported.truncate(REMEMBERED_FINDINGS);
        self.reported.push_front(key);
        log.finding(rule, second.choice, self.excuse(first, second));
    }

    /// Why the device that chose `second` could not have known of `first`.
    fn excuse(&self, first: &Airing, second: &Airing) -> Option<Excuse> {
        let missed = first.missed_at(second.choice);
        if first.choice.device == second.choice.device {
            // It knows its own exchange, but must take one whose response it misses to be over.
            return missed;
        }
        let chosen_ns = second.choice.time_ns;
        if chosen_ns - first.choice.time_ns < second.link.slot_ns {
            return Some(Excuse::SameSlot);
        }
        // A mobile AP's stations need only keep to its primary link.
        if ![first.ppdu.sender, first.ppdu.receiver].contains(&second.choice.device)
            && !first.is_group_frame()
            && !matches!(second.choice.device, Device::Ap(_))
        {
            return Some(Excuse::OthersExchange);
        }
        // An exchange that got past its first PPDU was answered, and so was known. But a device that
        // senses nothing after its CTS must take that CTS to be lost.
        let is_news = first.is_unannounced && first.ppdu.receiver == second.choice.device;
        if !first.is_chosen() && !is_news {
            return (first.went_unsensed_by(second.choice.device)).then_some(Excuse::Unsensed);
        }
        let was_decoded = first.ppdu.received_mpdus > 0;
        let before_choice = |time_ns: Option<u64>| time_ns.is_some_and(|time| time < chosen_ns);
        let mut listeners = first.deafened_listeners.iter();
        let as_listener = listeners.find(|(station, _)| *station == second.choice.device);
        if before_choice(
            first
                .deafened_ns
                .or(as_listener.map(|&(_, time_ns)| time_ns)),
        ) {
            Some(Excuse::Deaf)
        } else if before_choice(first.collided_ns) && !was_decoded {
            Some(Excuse::Collision)
        } else if first.ppdu.start_ns < self.window.start_ns && !was_decoded {
            Some(Excuse::WindowEdge)
        } else {
            missed
        }
    }
}

fn note_deafened(incoming: &mut Airing, now_ns: u64, limits: &NstrLimits) {
    if limits.interference {
        incoming.deafened_ns.get_or_insert(now_ns);
    }
}
