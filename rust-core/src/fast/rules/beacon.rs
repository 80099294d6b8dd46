//! Beacons, and how an AP and its NSTR stations keep the other link quiet for them.

use rand::Rng;

use crate::airtime::{BEACON_INTERVAL_NS, MAX_PPDU_NS};
use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::agenda::Step;
use crate::fast::state::ids::RadioId;
use crate::fast::state::radio::{Radio, Role};
use crate::trace::Frame;

/// The longest exchange that can be under way when a beacon is due: one PPDU, with its RTS, CTS and
/// Block Ack.
const LONGEST_WAIT_NS: u64 = MAX_PPDU_NS + 500_000;

impl Engine<'_> {
    /// Each AP has a phase of its own on each link.
    pub fn start_beacons(&mut self) {
        for index in 0..self.radios.len() {
            if self.radios[index].role == Role::Ap {
                let phase_ns = self.start_rng.random_range(0..BEACON_INTERVAL_NS);
                self.plan_beacon(self.radios[index].id, phase_ns);
            }
        }
    }

    pub fn plan_beacon(&mut self, ap: RadioId, time_ns: u64) {
        self[ap].beacons.next_ns = Some(time_ns);
        self.agenda.add(time_ns, Step::Beacon(ap));
    }

    pub fn beacon_due(&mut self, ap: RadioId) {
        let now_ns = self.now_ns;
        let beacons = &mut self[ap].beacons;
        beacons.ready_ns.get_or_insert(now_ns);
        beacons.awaited_until_ns = now_ns + LONGEST_WAIT_NS;
        self.plan_beacon(ap, now_ns + BEACON_INTERVAL_NS);
    }

    /// How long a station may go on deafening its radio `id`: 0 while that awaits a beacon.
    pub fn time_to_beacon_ns(&self, id: RadioId) -> u64 {
        let beacons = &self[self[id].ap].beacons;
        match beacons.next_ns.filter(|_| self.network.nstr.interference) {
            None => u64::MAX,
            Some(_) if self.now_ns < beacons.awaited_until_ns => 0,
            Some(next_ns) => next_ns - self.now_ns,
        }
    }

    /// The end of a beacon that `ap` is sending, and that a station would miss by sending.
    pub fn beacon_end_ns(&self, ap: RadioId) -> Option<u64> {
        let mut on_air = self.on_air(ap.link);
        let beacon = on_air.find(|it| it.ppdu.frame == Frame::Beacon && it.sender == ap)?;
        (self.network.nstr.interference).then_some(beacon.ppdu.end_ns)
    }

    /// The link has been idle for PIFS with a beacon due.
    pub fn send_beacon(&mut self, ap: RadioId) -> Stepped {
        let timing = &self.link(ap.link).timing;
        let duration_ns = self[ap].beacons.duration_ns;
        if self.would_be_missed(ap, duration_ns) {
            let retry_ns = self.now_ns + timing.slot_ns - timing.pifs_ns();
            self[ap].beacons.ready_ns = Some(retry_ns);
            return Ok(());
        }
        let beacon = self.frame(Frame::Beacon, ap, None, duration_ns);
        let beacons = &mut self[ap].beacons;
        beacons.ready_ns = None;
        beacons.awaited_until_ns = beacons.awaited_until_ns.min(beacon.payload_start_ns);
        self.transmit(beacon)
    }

    /// Whether `ap` can tell that an NSTR station will, or may, send on a paired link meanwhile.
    fn would_be_missed(&self, ap: RadioId, duration_ns: u64) -> bool {
        let aps = (self.links.iter()).flat_map(|link| &self.radios[link.aps.clone()]);
        let mut others = aps.filter(|other| other.device == self[ap].device && other.id != ap);
        self.network.nstr.interference
            && others.any(|other| self.expects_to_deafen(other, ap.link, duration_ns))
    }

    /// Whether what an AP's `radio` expects within `duration_ns` would deafen its sender on `link`.
    fn expects_to_deafen(&self, radio: &Radio, link: u8, duration_ns: u64) -> bool {
        let now_ns = self.now_ns;
        let deafens = |peer: RadioId| self[peer].nstr_twin().is_some_and(|twin| twin.link == link);
        if radio.txop.is_some() {
            let ends_before_answer =
                !radio.exchange.protecting && now_ns + duration_ns <= radio.sent_until_ns;
            return deafens(radio.exchange.peer) && !ends_before_answer;
        }
        if let Some(heard) = self.identified(radio.id) {
            return deafens(heard.sender);
        }
        let (peer, until_ns) = radio.answering;
        // The data after a CTS is on the air for a moment before it can be sensed.
        let is_to_come = || self[peer].exchange.protecting || now_ns < self[peer].sent_until_ns;
        let awaits_data = now_ns < until_ns && is_to_come();
        let mut stations = self.link(radio.id.link).pairs.iter().map(|pair| pair[0]);
        (awaits_data && deafens(peer))
            || (self.is_locked(radio.id)
                && stations.any(|id| self[id].ap == radio.id && deafens(id)))
    }
}
