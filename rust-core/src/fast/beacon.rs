//! Beacons, and how the AP and its NSTR stations keep the other link quiet for them.

use super::agenda::Step;
use super::engine::{Engine, Stepped};
use super::radio::{Phase, RadioId};
use crate::airtime::{BEACON_INTERVAL_NS, MAX_PPDU_NS};
use crate::trace::Frame;

/// The longest exchange that can be under way when a beacon is due: one PPDU, with its RTS, CTS and
/// Block Ack.
const LONGEST_WAIT_NS: u64 = MAX_PPDU_NS + 500_000;

/// One link's beacon times.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Beacons {
    /// When the next one is due; `None` if there are none.
    next_ns: Option<u64>,
    /// From when the one that is due tries for the link.
    pub ready_ns: Option<u64>,
    /// Until when stations wait for the latest one.
    awaited_until_ns: u64,
}

impl Engine<'_> {
    pub fn plan_beacon(&mut self, link: u8, time_ns: u64) {
        self.link_mut(link).beacons.next_ns = Some(time_ns);
        self.agenda.add(time_ns, Step::Beacon(link));
    }

    pub fn beacon_due(&mut self, link: u8) {
        let now_ns = self.now_ns;
        let beacons = &mut self.link_mut(link).beacons;
        beacons.ready_ns.get_or_insert(now_ns);
        beacons.awaited_until_ns = now_ns + LONGEST_WAIT_NS;
        self.plan_beacon(link, now_ns + BEACON_INTERVAL_NS);
    }

    /// How long a station may go on deafening `link`: 0 while it awaits a beacon there.
    pub fn time_to_beacon_ns(&self, link: u8) -> Option<u64> {
        let beacons = &self.link(link).beacons;
        let next_ns = beacons
            .next_ns
            .filter(|_| self.scenario.nstr.interference)?;
        Some(match self.now_ns < beacons.awaited_until_ns {
            true => 0,
            false => next_ns - self.now_ns,
        })
    }

    /// The end of a beacon that is on the air, and that a station would miss by sending.
    pub fn beacon_end_ns(&self, link: u8) -> Option<u64> {
        let mut ppdus = self.on_air(link).map(|transmission| &transmission.ppdu);
        let beacon = ppdus.find(|ppdu| ppdu.frame == Frame::Beacon)?;
        self.scenario.nstr.interference.then_some(beacon.end_ns)
    }

    /// The link has been idle for PIFS with a beacon due.
    pub fn send_beacon(&mut self, link: u8) -> Stepped {
        let timing = &self.link(link).timing;
        let duration_ns = timing.beacon_ns;
        if self.would_be_missed(link, duration_ns) {
            let retry_ns = self.now_ns + timing.slot_ns - timing.pifs_ns();
            self.link_mut(link).beacons.ready_ns = Some(retry_ns);
            return Ok(());
        }
        let beacon = self.frame(Frame::Beacon, RadioId::ap(link), None, duration_ns);
        let beacons = &mut self.link_mut(link).beacons;
        beacons.ready_ns = None;
        beacons.awaited_until_ns = beacons.awaited_until_ns.min(beacon.payload_start_ns);
        self.transmit(beacon)
    }

    /// Whether the AP can tell that an NSTR station will, or may, send on the other link meanwhile.
    fn would_be_missed(&self, link: u8, duration_ns: u64) -> bool {
        if self.scenario.mld == 0 || !self.scenario.nstr.interference {
            return false;
        }
        let id = RadioId::ap(link).twin();
        let (now_ns, radio) = (self.now_ns, &self[id]);
        if radio.phase == Phase::Exchanging {
            let ends_before_answer =
                !radio.exchange.protecting && now_ns + duration_ns <= radio.sent_until_ns;
            return self[radio.exchange.peer].is_nstr() && !ends_before_answer;
        }
        if let Some(heard) = self.identified(id) {
            return self[heard.sender].is_nstr();
        }
        let (peer, until_ns) = radio.answering;
        // The data after a CTS is on the air for a moment before it can be sensed.
        let is_to_come = || self[peer].exchange.protecting || now_ns < self[peer].sent_until_ns;
        let awaits_data = now_ns < until_ns && is_to_come();
        (awaits_data && self[peer].is_nstr()) || self.is_locked(id)
    }
}
