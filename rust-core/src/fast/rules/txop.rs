//! A TXOP from its start to its end: one exchange, or as many as its limit has room for.

use super::exchange::Room;
use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::agenda::Step;
use crate::fast::state::contender::Phase;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::fast::state::radio::Role;
use crate::fast::state::txop::Txop;
use crate::trace::{Access, Frame};

/// Later than any run ends, but safe to add to.
const UNTIL_FURTHER_NOTICE_NS: u64 = u64::MAX / 2;

impl Engine<'_> {
    pub fn open_txop(&mut self, id: ContenderId) {
        let now_ns = self.now_ns;
        let txop = Txop {
            winner: id,
            end_ns: now_ns + self.txop_limit_ns,
            reserved_until_ns: now_ns,
            unspent_counter: self.counter(id),
            is_new: true,
            failed: false,
            paused: false,
        };
        self.freeze(id.radio, now_ns);
        self[id].phase = Phase::Sending;
        let radio = &mut self[id.radio];
        radio.txop = Some(txop);
        radio.withheld_until_ns = UNTIL_FURTHER_NOTICE_NS;
        radio.protected.clear();
        radio.sync.attempt(now_ns);
    }

    /// What is left of the radio's TXOP, or what a new one would have.
    #[inline]
    pub fn txop_left_ns(&self, id: RadioId) -> u64 {
        match (self.txop_limit_ns, &self[id].txop) {
            (0, _) => u64::MAX,
            (limit_ns, None) => limit_ns,
            (_, Some(txop)) => txop.end_ns.saturating_sub(self.now_ns),
        }
    }

    /// Whether the policy or the network's own rule calls for an RTS before the radio sends data of `flow`.
    #[inline]
    pub fn is_unprotected(&self, id: RadioId, flow: usize) -> bool {
        let (radio, peer) = (&self[id], || self.flows[flow].route(id.link).receiver);
        radio.wishes.rts
            || self.network.mac.rts && !(radio.txop.is_some() && radio.protected.contains(&peer()))
    }

    /// What remains of `time_ns` after RTS and CTS, if there are to be any.
    #[inline]
    pub fn after_rts_ns(&self, link: u8, time_ns: u64, with_rts: bool) -> u64 {
        time_ns.saturating_sub(u64::from(with_rts) * self.link(link).timing.protection_ns())
    }

    /// Sends data of `flow` as a device without NSTR limits does.
    #[inline]
    pub fn send_plainly(&mut self, id: ContenderId, flow: usize) -> Stepped {
        let with_rts = self.is_unprotected(id.radio, flow);
        self.send_within(id, flow, self.txop_left_ns(id.radio), with_rts)
    }

    /// Sends as much as fits an exchange of `time_ns`, or ends the TXOP if nothing does.
    pub fn send_within(
        &mut self,
        id: ContenderId,
        flow: usize,
        time_ns: u64,
        with_rts: bool,
    ) -> Stepped {
        let room = Room::within(self.after_rts_ns(id.radio.link, time_ns, with_rts));
        match self.stage(id, flow, room) {
            true => self.launch(id.radio, with_rts),
            false => self.end_txop(id.radio, true),
        }
    }

    /// The radio's exchange has its outcome. The TXOP ends, or may go on after a gap.
    pub fn after_exchange(&mut self, id: RadioId, success: bool) -> Stepped {
        let (now_ns, timing) = (self.now_ns, &self.link(id.link).timing);
        let gap_ns = match success {
            true => timing.sifs_ns,
            false => timing.pifs_ns(),
        };
        let radio = &mut self[id];
        radio.busy_until_ns = radio.busy_until_ns.max(now_ns);
        let txop = radio.txop.as_mut().expect("an exchange is part of a TXOP");
        let goes_on = match success {
            true => now_ns + gap_ns < txop.end_ns,
            false => !txop.is_new,
        };
        (txop.is_new, txop.failed) = (false, !success);
        let (winner, peer) = (txop.winner, radio.exchange.peer);
        if goes_on {
            radio.protected.retain(|&other| other != peer);
            radio.protected.extend(success.then_some(peer));
            self.agenda.add(now_ns + gap_ns, Step::GoOn(id));
        }
        if success || !goes_on {
            self[winner].backoff.exchange_ended(success);
        }
        if goes_on { Ok(()) } else { self.release(id, 0) }
    }

    /// SIFS after a success in a TXOP, or PIFS after a failure.
    pub fn go_on(&mut self, id: RadioId) -> Stepped {
        let radio = &self[id];
        let Txop { winner, failed, .. } = radio.txop.expect("only its own steps end a TXOP");
        // For an NSTR station, recovery would be an attempt outside its policy and the sync rules.
        let is_idle = radio.busy_until_ns + self.link(id.link).timing.pifs_ns() <= self.now_ns;
        if failed && (radio.role == Role::Nstr || !is_idle) {
            self[winner].backoff.exchange_ended(false);
            return self.release(id, 0);
        }
        match (radio.role, self.sendable_flow(winner)) {
            (Role::Nstr, _) => self.nstr_goes_on(winner),
            (_, None) => self.end_txop(id, true),
            (Role::Ap, Some(flow)) => self.serve(winner, flow),
            (_, Some(flow)) => self.send_plainly(winner, flow),
        }
    }

    /// Hands the rest of the TXOP back with a CF-End, if the radio `may_send` and time is left.
    pub fn end_txop(&mut self, id: RadioId, may_send: bool) -> Stepped {
        // A failure voids the reservation as far as its holder is concerned.
        let reserved_ns =
            (self[id].txop.filter(|txop| !txop.failed)).map_or(0, |txop| txop.reserved_until_ns);
        if !may_send || self.is_locked(id) {
            // The others keep their NAV. Contending now, it would have the link to itself.
            return self.release(id, reserved_ns);
        }
        let duration_ns = self.link(id.link).timing.cf_end_ns();
        if self.now_ns + duration_ns >= reserved_ns {
            return self.release(id, 0);
        }
        let mut cf_end = self.frame(Frame::CfEnd, id, None, duration_ns);
        cf_end.ppdu.access = Access::Continuation;
        // It is in an exchange with nobody now.
        let exchange = &mut self[id].exchange;
        (exchange.peer, exchange.protecting) = (id, true);
        self.transmit(cf_end)
    }

    /// Ends the radio's TXOP. It contends again, but not before `withheld_until_ns`.
    pub fn release(&mut self, id: RadioId, withheld_until_ns: u64) -> Stepped {
        let now_ns = self.now_ns;
        // Of a wait within the TXOP, only the last SIFS counts towards AIFS.
        let waited_ns = now_ns - self.link(id.link).timing.sifs_ns;
        let radio = &mut self[id];
        let txop = radio.txop.take().expect("a TXOP ends once");
        radio.withheld_until_ns = withheld_until_ns.max(waited_ns);
        radio.released_ns = now_ns;
        self.wait_no_longer(id);
        match txop.unspent_counter {
            0 => self.draw(txop.winner),
            counter => self.resume(txop.winner, counter),
        }
        self.rest_if_empty(txop.winner);
        match self[id].nstr_twin() {
            Some(twin) if self.unpause(twin) => self.end_txop(twin, self.is_safe_beside(id)),
            _ => Ok(()),
        }
    }
}
