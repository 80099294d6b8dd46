//! One frame exchange: RTS and CTS if needed, then data and its acknowledgement.

use nstr_policy::{Activity, Outcome, view};

use super::view::policy_link;
use crate::airtime::Format;
use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::agenda::Step;
use crate::fast::state::air::Transmission;
use crate::fast::state::flow::MAX_PADDED_PPDU_NS;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::fast::state::queue::Capacity;
use crate::fast::state::radio::Role;
use crate::fast::state::txop::Exchange;
use crate::trace::{Access, Frame};

/// Limits on an exchange, beyond those of every A-MPDU.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// For the data and its answer. As in ns-3, the first MPDU of a TXOP goes all the same.
    pub exchange_ns: u64,
    /// For the data PPDU.
    pub ppdu_ns: u64,
    pub mpdus: u32,
}

impl Room {
    pub fn within(exchange_ns: u64) -> Room {
        Room {
            exchange_ns,
            ppdu_ns: u64::MAX,
            mpdus: u32::MAX,
        }
    }
}

impl Engine<'_> {
    /// Takes packets of `flow` into the radio's next exchange, and opens a TXOP unless it has one.
    /// Returns whether any fit. If none does, no TXOP is opened.
    pub fn stage(&mut self, id: ContenderId, flow: usize, room: Room) -> bool {
        let link = id.radio.link;
        let sifs_ns = self.link(link).timing.sifs_ns;
        let radio = &mut self.radios[usize::from(id.radio.index)];
        let state = &mut self.flows[flow];
        let route = state.route(link);
        let beside =
            |answer_ns| (room.exchange_ns.saturating_sub(sifs_ns + answer_ns)).min(room.ppdu_ns);
        let capacity = Capacity {
            mpdus: room.mpdus,
            bytes: route.ampdu_bytes_within(
                beside(route.block_ack_ns).min(radio.wishes.max_ppdu_ns.unwrap_or(u64::MAX)),
            ),
            lone_bytes: route.mpdu_bytes_within(match radio.txop {
                Some(_) => beside(route.ack_ns),
                None => room.ppdu_ns,
            }),
        };
        state.queue.take(link, capacity, &mut radio.ampdu);
        if radio.ampdu.mpdus == 0 {
            return false;
        }
        let route = state.route(link);
        radio.exchange = Exchange {
            flow,
            peer: route.receiver,
            data_ns: route.rate.ppdu_ns(radio.ampdu.psdu_bytes.into()),
            ..Exchange::default()
        };
        if radio.txop.is_none() {
            self.open_txop(id);
        }
        true
    }

    /// Sends the first PPDU of the exchange that is staged.
    pub fn launch(&mut self, id: RadioId, with_rts: bool) -> Stepped {
        self.radios[usize::from(id.index)].wishes.rts = false;
        if !with_rts {
            return self.send_data(id);
        }
        let (peer, timing) = (self[id].exchange.peer, &self.link(id.link).timing);
        let mut rts = self.frame(Frame::Rts, id, Some(peer), timing.rts_ns);
        // Bystanders drop an RTS's NAV if nothing follows. If something does, it renews the NAV.
        self.reserve(&mut rts, timing.nav_timeout_ns());
        self.mark_request(&mut rts);
        self[id].exchange.protecting = true;
        self.transmit(rts)
    }

    /// Fills in by what right an RTS or data is sent.
    #[inline]
    fn mark_request(&self, request: &mut Transmission) {
        let (radio, ppdu) = (&self[request.sender], &mut request.ppdu);
        ppdu.wants_response = true;
        match radio.txop {
            Some(txop) if txop.is_new && !radio.exchange.protecting => {
                ppdu.counter = txop.unspent_counter;
            }
            _ => ppdu.access = Access::Continuation,
        }
    }

    /// The acknowledgement of the radio's data, and its airtime.
    #[inline]
    fn acknowledgement(&self, id: RadioId) -> (Frame, u64) {
        let route = self.flows[self[id].exchange.flow].route(id.link);
        match self[id].ampdu.mpdus {
            1 => (Frame::Ack, route.ack_ns),
            _ => (Frame::BlockAck, route.block_ack_ns),
        }
    }

    /// Until when a request keeps others off the link: for the rest of its exchange, `rest_ns`, or
    /// of its TXOP. A frame says so in whole microseconds.
    #[inline]
    fn reserve(&mut self, request: &mut Transmission, rest_ns: u64) {
        let end_ns = request.ppdu.end_ns;
        if let Some(txop) = &mut self[request.sender].txop {
            let left_ns = txop.end_ns.saturating_sub(end_ns).next_multiple_of(1_000);
            txop.reserved_until_ns = end_ns + left_ns.max(rest_ns);
            request.nav_until_ns = txop.reserved_until_ns;
        }
    }

    pub fn send_data(&mut self, id: RadioId) -> Stepped {
        self.align_with_twin(id);
        let radio = &self[id];
        let exchange = &radio.exchange;
        let route = self.flows[exchange.flow].route(id.link);
        let padding_ns = exchange.target_end_ns.map_or(0, |end_ns| {
            let target_ns = (end_ns - self.now_ns).min(MAX_PADDED_PPDU_NS);
            (route.rate.nearest_ppdu_ns(target_ns)).saturating_sub(exchange.data_ns)
        });
        let duration_ns = exchange.data_ns + padding_ns;
        let mut data = self.frame(Frame::Data, id, Some(exchange.peer), duration_ns);
        (data.eht, data.streams) = (route.format == Format::Eht, route.streams);
        data.payload_start_ns = self.now_ns + route.rate.preamble_ns();
        data.addresses_ns = self.now_ns + route.rate.addresses_ns();
        data.flags_uplink = radio.role != Role::Ap;
        let answer_ns = self.link(id.link).timing.sifs_ns + self.acknowledgement(id).1;
        data.ppdu.mpdus = radio.ampdu.mpdus;
        data.ppdu.padding_ns = padding_ns;
        if let Some(txop) = radio.txop.filter(|txop| txop.is_new) {
            let ready_ns = radio.released_ns.max(self[txop.winner].backlogged_ns);
            data.ppdu.access_delay_ns = self.now_ns - ready_ns;
        }
        self.reserve(&mut data, answer_ns);
        self.mark_request(&mut data);
        let exchange = &mut self[id].exchange;
        (exchange.protecting, exchange.airtime_ns) = (false, duration_ns);
        self.transmit(data)
    }

    /// Both halves of a synchronous start aim at the later end, unless one has dropped out.
    #[inline]
    fn align_with_twin(&mut self, id: RadioId) {
        let own = &self[id].exchange;
        if own.target_end_ns.is_none()
            && let Some(twin) = self.other_half(id)
        {
            let end_ns = Some(self.now_ns + own.data_ns.max(self[twin].exchange.data_ns));
            self[id].exchange.target_end_ns = end_ns;
            self[twin].exchange.target_end_ns = end_ns;
        }
    }

    /// The peer of `id` answers its RTS or its data.
    pub fn answer(&mut self, id: RadioId) -> Stepped {
        let (exchange, timing) = (&self[id].exchange, &self.link(id.link).timing);
        let acknowledgement = self.acknowledgement(id);
        let rest_ns = 2 * timing.sifs_ns + exchange.data_ns + acknowledgement.1;
        let ((frame, duration_ns), rest_ns) = match exchange.protecting {
            true => ((Frame::Cts, timing.cts_ns), rest_ns),
            false => (acknowledgement, 0),
        };
        let mut answer = self.frame(frame, exchange.peer, Some(id), duration_ns);
        answer.ppdu.access = Access::Response;
        answer.nav_until_ns = (answer.ppdu.end_ns + rest_ns).max(self[exchange.peer].answering.1);
        if exchange.protecting {
            self[answer.sender].answering = (id, answer.nav_until_ns);
        }
        self.transmit(answer)
    }

    /// A unicast PPDU has ended. `arrived` tells whether `receiver` acts on it.
    pub fn continue_exchange(
        &mut self,
        transmission: &Transmission,
        receiver: RadioId,
        arrived: bool,
    ) -> Stepped {
        let (now_ns, link) = (self.now_ns, receiver.link);
        let asked = transmission.ppdu.wants_response;
        let holder = if asked { transmission.sender } else { receiver };
        let timing = &self.link(link).timing;
        let next_ns = now_ns + timing.sifs_ns;
        let timeout_ns = self[holder].sent_until_ns + timing.response_timeout_ns;
        let next = match transmission.ppdu.frame {
            _ if !arrived => {
                self.agenda
                    .add(timeout_ns.max(now_ns), Step::Timeout(holder));
                return Ok(());
            }
            Frame::Rts if self.would_harm_twin(receiver) => {
                // A reservation kept here would make the twin withhold its next CTS, and so on.
                self[receiver].answering.1 = now_ns;
                self.agenda
                    .add(timeout_ns.max(now_ns), Step::Timeout(holder));
                return Ok(());
            }
            Frame::Rts | Frame::Data => {
                self[receiver].answering = (holder, transmission.nav_until_ns);
                self[receiver].asked_ns = now_ns;
                Step::Answer(holder)
            }
            Frame::Cts => Step::SendData(holder),
            _ => return self.finish_exchange(holder, true),
        };
        self.link_mut(link).reserved_until_ns = next_ns;
        self.agenda.add(next_ns, next);
        Ok(())
    }

    /// Whether a CTS from `id` would deafen an exchange of its own on the pair's other link.
    fn would_harm_twin(&self, id: RadioId) -> bool {
        let twin = self[id].nstr_twin();
        twin.filter(|_| self.network.nstr.interference)
            .is_some_and(|twin| {
                let situation = self.situation(twin);
                // Two requests that end together are answered together.
                let asked_ns = situation.ppdu_end_ns.max(self[twin].asked_ns);
                let is_in_step =
                    asked_ns.abs_diff(self.now_ns) <= self.network.nstr.end_tolerance_ns;
                match situation.activity {
                    Activity::Incoming => !is_in_step,
                    activity => activity == Activity::Awaiting,
                }
            })
    }

    pub fn finish_exchange(&mut self, id: RadioId, success: bool) -> Stepped {
        let now_ns = self.now_ns;
        let Exchange { flow, paired, .. } = self[id].exchange;
        let (frame, answer_ns) = self.acknowledgement(id);
        let all_links = success && frame == Frame::BlockAck;
        if all_links {
            self.hand_over_so_far(flow, now_ns - answer_ns);
        }
        let outcome = self[id].twin.map(|twin| {
            let link = policy_link(id, twin);
            let mut outcome = view!(Outcome {
                now_ns,
                link,
                success,
                paired
            });
            if self.policies[self[id].policy].sees_traffic() {
                self.describe_packets(&mut outcome, id, twin);
            }
            outcome
        });
        self.flows[flow].queue.settle(
            id.link,
            |link| all_links || (success && link == id.link),
            |packets| self.sources[packets.stream as usize].backlog -= packets.count,
        );
        self.top_up(flow);
        self.after_exchange(id, success)?;
        if success && self[id].wishes.follow_up {
            self.follow_up(self.flows[flow].route(id.link).sender);
        }
        match outcome {
            Some(outcome) => self.call(self[id].policy).exchange_ended(&outcome)?,
            None if !success && self[id].role == Role::Str => self.wake_pair_beside(id),
            None => (),
        }
        Ok(())
    }

    /// A Block Ack also covers what has arrived by `time_ns` of the flow's PPDUs on other links.
    fn hand_over_so_far(&mut self, flow: usize, time_ns: u64) {
        for link in 0..self.links.len() {
            let on_air = self.links[link].on_air.iter().find(|&&id| {
                let transmission = &self.air[id];
                transmission.ppdu.frame == Frame::Data
                    && self[transmission.sender].exchange.flow == flow
            });
            if let Some(&id) = on_air {
                self.hand_over(id, self.flows[flow].route(link as u8).receiver, time_ns);
            }
        }
    }
}
