//! One frame exchange: RTS and CTS if needed, then data and its acknowledgement.

use nstr_policy::{Outcome, view};

use super::agenda::Step;
use super::air::{AirId, Transmission};
use super::engine::{Engine, Stepped};
use super::radio::{Exchange, Phase, RadioId};
use super::reordering::Arrivals;
use super::timing::{DataTiming, MAX_PADDED_PPDU_NS};
use super::view::policy_link;
use crate::airtime::NON_HT_PREAMBLE_NS;
use crate::trace::{Access, Frame};

impl Engine<'_> {
    #[inline]
    pub fn data_timing(&self, link: u8, flow: usize) -> &DataTiming {
        let timing = &self.link(link).data[usize::from(self.flows[flow].multi_link)];
        timing
            .as_ref()
            .expect("a valid scenario has a rate for every station")
    }

    /// The acknowledgement of the radio's data, and its airtime.
    #[inline]
    fn acknowledgement(&self, id: RadioId) -> (Frame, u64) {
        let exchange = &self[id].exchange;
        match exchange.mpdus {
            1 => (Frame::Ack, self.link(id.link).timing.ack_ns),
            _ => (
                Frame::BlockAck,
                self.data_timing(id.link, exchange.flow).block_ack_ns,
            ),
        }
    }

    pub fn needs_rts(&self, id: RadioId) -> bool {
        self.scenario.rts || self[id].sync.needs_rts(self.now_ns)
    }

    pub fn send_alone(&mut self, id: RadioId, flow: usize) -> Stepped {
        self.fill(id, flow, u32::MAX);
        self.open_exchange(id, self.needs_rts(id))
    }

    /// Takes up to `most` MPDUs of `flow`, which must be able to send, into the radio's exchange.
    pub fn fill(&mut self, id: RadioId, flow: usize, most: u32) {
        let most = most.min(self.data_timing(id.link, flow).most_mpdus());
        let mpdus = self.flows[flow].queue.take(id.link, most);
        let exchange = Exchange {
            flow,
            peer: self.flows[flow].receiver_on(id.link),
            mpdus,
            data_ns: self.data_timing(id.link, flow).ppdu_ns(mpdus),
            paired: false,
            unspent_counter: self[id].counter_at(self.now_ns),
            target_end_ns: None,
            protecting: false,
        };
        let radio = &mut self[id];
        radio.exchange = exchange;
        radio.phase = Phase::Exchanging;
    }

    /// Sends the first PPDU of an exchange that `fill` has prepared.
    pub fn open_exchange(&mut self, id: RadioId, with_rts: bool) -> Stepped {
        let now_ns = self.now_ns;
        self[id].sync.attempt(now_ns);
        if !with_rts {
            return self.send_data(id);
        }
        self[id].exchange.protecting = true;
        let (exchange, timing) = (&self[id].exchange, &self.link(id.link).timing);
        let mut rts = self.frame(Frame::Rts, id, Some(exchange.peer), timing.rts_ns);
        // Bystanders drop an RTS's NAV if nothing follows. If something does, it renews the NAV.
        rts.nav_until_ns +=
            2 * (timing.sifs_ns + timing.slot_ns) + timing.cts_ns + NON_HT_PREAMBLE_NS;
        rts.ppdu.wants_response = true;
        rts.ppdu.counter = exchange.unspent_counter;
        self.transmit(rts)
    }

    pub fn send_data(&mut self, id: RadioId) -> Stepped {
        if self[id].is_nstr() {
            self.align_with_twin(id);
        }
        let radio = &self[id];
        let exchange = &radio.exchange;
        let timing = self.data_timing(id.link, exchange.flow);
        let padding_ns = exchange.target_end_ns.map_or(0, |end_ns| {
            let target_ns = (end_ns - self.now_ns).min(MAX_PADDED_PPDU_NS);
            timing
                .rate
                .nearest_ppdu_ns(target_ns)
                .saturating_sub(exchange.data_ns)
        });
        let duration_ns = exchange.data_ns + padding_ns;
        let mut data = self.frame(Frame::Data, id, Some(exchange.peer), duration_ns);
        data.eht = self.flows[exchange.flow].multi_link;
        data.payload_start_ns = self.now_ns + timing.rate.preamble_ns();
        data.nav_until_ns += self.link(id.link).timing.sifs_ns + self.acknowledgement(id).1;
        data.ppdu.mpdus = exchange.mpdus;
        data.ppdu.padding_ns = padding_ns;
        data.ppdu.wants_response = true;
        data.ppdu.access_delay_ns = self.now_ns - radio.ready_ns;
        match exchange.protecting {
            true => data.ppdu.access = Access::Continuation,
            false => data.ppdu.counter = exchange.unspent_counter,
        }
        self[id].exchange.protecting = false;
        self.transmit(data)
    }

    /// Both halves of a synchronous start aim at the later end, unless one has dropped out.
    fn align_with_twin(&mut self, id: RadioId) {
        let (own, twin) = (&self[id].exchange, &self[id.twin()]);
        if own.paired
            && own.target_end_ns.is_none()
            && twin.phase == Phase::Exchanging
            && twin.exchange.paired
        {
            let end_ns = Some(self.now_ns + own.data_ns.max(twin.exchange.data_ns));
            self[id].exchange.target_end_ns = end_ns;
            self[id.twin()].exchange.target_end_ns = end_ns;
        }
    }

    /// The peer of `id` answers its RTS or its data.
    pub fn answer(&mut self, id: RadioId) -> Stepped {
        let (exchange, timing) = (&self[id].exchange, &self.link(id.link).timing);
        let (frame, duration_ns) = match exchange.protecting {
            true => (Frame::Cts, timing.cts_ns),
            false => self.acknowledgement(id),
        };
        let mut answer = self.frame(frame, exchange.peer, Some(id), duration_ns);
        answer.ppdu.access = Access::Response;
        if exchange.protecting {
            answer.nav_until_ns +=
                2 * timing.sifs_ns + exchange.data_ns + self.acknowledgement(id).1;
            self[answer.sender].answering = (id, answer.nav_until_ns);
        }
        self.transmit(answer)
    }

    /// A unicast PPDU has ended. `arrived` tells whether `receiver` heard it to its end.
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
            Frame::Rts | Frame::Data => {
                self[receiver].answering = (holder, transmission.nav_until_ns);
                Step::Answer(holder)
            }
            Frame::Cts => Step::SendData(holder),
            _ => return self.finish_exchange(holder, true),
        };
        self.link_mut(link).reserved_until_ns = next_ns;
        self.agenda.add(next_ns, next);
        Ok(())
    }

    /// Hands the addressee of a data PPDU the MPDUs that it has decoded by `heard_ns`.
    pub fn deliver(&mut self, id: AirId, heard_ns: u64) {
        let transmission = &self.air[id];
        let Exchange { flow, peer, .. } = self[transmission.sender].exchange;
        let mpdus = transmission.mpdus_decoded(&self[peer], heard_ns);
        let (last_ns, step_ns) = transmission.mpdu_ends_ns();
        let flow = &mut self.flows[flow];
        let ppdu = &mut self.air[id].ppdu;
        let measured = self.recorder.at(ppdu.end_ns).is_some();
        flow.queue.receive(ppdu.link, mpdus, |new| {
            if measured {
                ppdu.delivered_bytes +=
                    u64::from(new.packets) * u64::from(self.scenario.payload_bytes);
            }
            let arrivals = Arrivals {
                number: new.number,
                packets: new.packets,
                offered_ns: new.offered_ns,
                last_ns: last_ns - u64::from(step_ns * (ppdu.mpdus - new.mpdus_so_far)),
                step_ns,
                link: ppdu.link,
                measured,
            };
            (flow.reordering).add(arrivals, |it| self.recorder.delivered(flow.id, &it));
        });
    }

    pub fn finish_exchange(&mut self, id: RadioId, success: bool) -> Stepped {
        let now_ns = self.now_ns;
        let exchange = self[id].exchange;
        let (frame, answer_ns) = self.acknowledgement(id);
        let both_links = success && frame == Frame::BlockAck;
        if both_links && let Some(other) = self.data_on_air(1 - id.link, exchange.flow) {
            self.deliver(other, now_ns - answer_ns);
        }
        let queue = &mut self.flows[exchange.flow].queue;
        queue.settle(id.link, |link| both_links || (success && link == id.link));
        self.top_up(exchange.flow);

        let radio = &mut self[id];
        radio.busy_until_ns = radio.busy_until_ns.max(now_ns);
        radio.ready_ns = now_ns;
        radio.backoff.exchange_ended(success);
        match exchange.unspent_counter {
            0 => self.draw(id),
            counter => self.resume(id, counter),
        }
        if !self.has_packets(id) {
            self[id].phase = Phase::Dormant;
        }
        if let Some(policy) = self.policies.get_mut(id.place as usize) {
            policy.exchange_ended(&view!(Outcome {
                now_ns,
                link: policy_link(id),
                success,
                paired: exchange.paired,
            }))?;
        }
        Ok(())
    }

    /// The data PPDU of `flow` that is on the air on `link`.
    fn data_on_air(&self, link: u8, flow: usize) -> Option<AirId> {
        self.link(link).on_air.iter().copied().find(|&id| {
            let transmission = &self.air[id];
            transmission.ppdu.frame == Frame::Data
                && self[transmission.sender].exchange.flow == flow
        })
    }
}
