//! How packets arrive, and which flow a contender serves next.

use std::hint::select_unpredictable;

use rand::seq::SliceRandom;

use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::contender::{Contender, Phase};
use crate::fast::state::flow::FlowState;
use crate::fast::state::ids::ContenderId;
use crate::fast::state::packets::Packets;
use crate::network::MAX_LINKS;

impl Engine<'_> {
    pub fn start_traffic(&mut self) {
        let streams = 0..self.sources.len();
        let mut saturated: Vec<usize> = (streams.clone())
            .filter(|&stream| self.sources[stream].load.is_none())
            .collect();
        // An A-MPDU at a time and a nanosecond apart, so that the AP's round starts in this order.
        saturated.shuffle(&mut self.start_rng);
        for _ in 0..MAX_LINKS {
            for &stream in &saturated {
                if self.sources[stream].room() > 0 {
                    let count = self.network.ampdu_packets(&self.network.streams[stream]);
                    self.offer(stream, count, self.sources[stream].payload_bytes);
                    self.now_ns += 1;
                }
            }
        }
        streams.for_each(|stream| self.plan_arrival(stream));
        for index in 0..self.contenders.len() {
            let Contender { id, is_used, .. } = self.contenders[index];
            if is_used {
                self.draw(id);
            }
        }
    }

    #[inline]
    fn plan_arrival(&mut self, stream: usize) {
        if let Some(load) = &self.sources[stream].load {
            let time_ns = load.next.time_ns.max(self.now_ns);
            self.agenda.expect(stream, time_ns);
        }
    }

    pub fn arrive(&mut self, stream: usize) -> Stepped {
        let source = &mut self.sources[stream];
        let (Some(load), payload_bytes) = (&mut source.load, source.payload_bytes) else {
            return Ok(());
        };
        let burst = load.advance()?;
        if burst.last_bytes == payload_bytes {
            self.offer(stream, burst.packets, payload_bytes);
        } else {
            self.offer(stream, burst.packets - 1, payload_bytes);
            self.offer(stream, 1, burst.last_bytes);
        }
        self.plan_arrival(stream);
        Ok(())
    }

    /// Replaces the acknowledged packets of the flow's saturated streams.
    pub fn top_up(&mut self, flow: usize) {
        for place in 0..self.flows[flow].saturated.len() {
            let stream = self.flows[flow].saturated[place];
            let source = &self.sources[stream];
            self.offer(stream, source.room(), source.payload_bytes);
        }
    }

    /// Queues as many of these packets as the stream has room for, and drops the rest.
    #[inline]
    pub fn offer(&mut self, stream: usize, count: u32, payload_bytes: u32) {
        if count == 0 {
            return;
        }
        let packets = Packets {
            stream: stream as u32,
            count,
            payload_bytes,
            offered_ns: self.now_ns,
        };
        let source = &mut self.sources[stream];
        let (flow, admitted) = (source.flow, count.min(source.room()));
        source.backlog += admitted;
        if admitted > 0 {
            let FlowState { queue, senders, .. } = &self.flows[flow];
            let rests = |rests, id: &ContenderId| rests | (self[*id].phase == Phase::Dormant);
            if senders.iter().fold(queue.len() == 0, rests) {
                self.announce_packets(flow);
            }
            self.flows[flow].queue.push(packets.part(admitted));
        }
        (self.recorder).offered(self.flows[flow].id, packets, count - admitted);
    }

    /// Tells the sender's contenders that `flow` is about to get packets.
    fn announce_packets(&mut self, flow: usize) {
        // A device has one queue per category for all its links, as in ns-3.
        let state = &self.flows[flow];
        if state.queue.len() == 0 && !state.contenders.iter().any(|&id| self.has_packets(id)) {
            for id in &state.contenders {
                self.contenders[id.index as usize].backlogged_ns = self.now_ns;
            }
        }
        for link in 0..MAX_LINKS {
            let sender = self.flows[flow].routes[link].as_ref().map(|it| it.sender);
            if let Some(id) = sender.filter(|&id| self[id].phase == Phase::Dormant) {
                self.wake(id, !self.has_packets(id));
            }
        }
    }

    /// Sets a resting contender going. A packet that finds the queues empty, the counter at zero and
    /// the medium busy calls for a new counter (IEEE 802.11-2020, 10.23.2.2).
    pub fn wake(&mut self, id: ContenderId, was_empty: bool) {
        if self[id].phase != Phase::Dormant {
            return;
        }
        match self.counter(id) {
            0 if was_empty && self[id.radio].idle_from_ns() > self.now_ns => self.draw(id),
            counter => self.resume(id, counter),
        }
    }

    /// Lets a contender without packets count down, and then wait for one.
    #[inline]
    pub fn rest_if_empty(&mut self, id: ContenderId) {
        if !self.has_packets(id) {
            self[id].phase = Phase::Dormant;
        }
    }

    /// Whether the contender's queues hold anything, in flight or not.
    #[inline]
    pub fn has_packets(&self, id: ContenderId) -> bool {
        let lengths = self[id]
            .flows
            .iter()
            .map(|&flow| self.flows[flow].queue.len());
        lengths.fold(0, |any, length| any | length) > 0
    }

    /// The flow whose turn comes after that of `previous`: the oldest packet goes first.
    #[inline]
    pub fn next_flow(&self, id: ContenderId, previous: Option<usize>) -> Option<usize> {
        let turn = |flow: usize| {
            u128::from(self.flows[flow].queue.oldest_ns()) << u64::BITS | flow as u128
        };
        let least = previous.map_or(0, |flow| turn(flow) + 1);
        let mut next = u128::MAX;
        for &flow in &self[id].flows {
            let own = turn(flow);
            let is_next = self.flows[flow].queue.has_waiting() & (least <= own) & (own < next);
            next = select_unpredictable(is_next, own, next);
        }
        (next < u128::MAX).then_some(next as u64 as usize)
    }

    /// The flow whose turn it is. As in ns-3, a full Block Ack window blocks those behind it too.
    #[inline]
    pub fn sendable_flow(&self, id: ContenderId) -> Option<usize> {
        self.next_flow(id, None)
            .filter(|&flow| self.flows[flow].queue.can_send())
    }
}
