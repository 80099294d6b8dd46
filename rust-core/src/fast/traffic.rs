//! The flows: how packets arrive, and which queue a radio serves next.

use std::ops::Range;

use rand::Rng;

use super::agenda::Step;
use super::engine::Engine;
use super::queue::Queue;
use super::radio::{Phase, RadioId};
use super::reordering::Reordering;
use crate::scenario::Traffic;
use crate::trace::Flow;

pub(super) struct FlowState {
    pub id: Flow,
    pub queue: Queue,
    pub reordering: Reordering,
    pub multi_link: bool,
    pub links: Range<u8>,
    /// Places on those links.
    pub sender: u32,
    pub receiver: u32,
    /// Fractions of a nanosecond add up here, so that the offered load is exact.
    pub arrival_ns: f64,
}

impl FlowState {
    pub fn receiver_on(&self, link: u8) -> RadioId {
        RadioId {
            link,
            place: self.receiver,
        }
    }
}

impl Engine<'_> {
    /// Whether the radio's queues hold anything, in flight or not.
    #[inline]
    pub fn has_packets(&self, id: RadioId) -> bool {
        let mut queues = self[id].flows.iter().map(|&flow| &self.flows[flow].queue);
        queues.any(|queue| queue.len() > 0)
    }

    /// The flow whose turn comes after that of `previous`: the oldest packet goes first.
    #[inline]
    pub fn next_flow(&self, id: RadioId, previous: Option<usize>) -> Option<usize> {
        let turn = |flow: usize| (self.flows[flow].queue.oldest_ns(), flow);
        let previous = previous.map(turn);
        let mut next = None;
        for &flow in &self[id].flows {
            let own = Some(turn(flow));
            if self.flows[flow].queue.has_waiting()
                && own > previous
                && (next.is_none() || own < next)
            {
                next = own;
            }
        }
        next.map(|(_, flow)| flow)
    }

    /// The flow whose turn it is. As in ns-3, a full Block Ack window blocks those behind it too.
    #[inline]
    pub fn sendable_flow(&self, id: RadioId) -> Option<usize> {
        self.next_flow(id, None)
            .filter(|&flow| self.flows[flow].queue.can_send())
    }

    /// Replaces the acknowledged packets of a saturated flow.
    pub fn top_up(&mut self, flow: usize) {
        let missing = match self.scenario.traffic {
            Traffic::Saturated => self.scenario.queue_packets() - self.flows[flow].queue.len(),
            _ => 0,
        };
        if missing > 0 {
            self.offer(flow, missing);
        }
    }

    pub fn arrive(&mut self, flow: usize) {
        if self.flows[flow].queue.len() < self.scenario.queue_packets() {
            self.offer(flow, 1);
        } else if let Some(sink) = self.recorder.at(self.now_ns) {
            sink.offered(self.flows[flow].id, 1);
            sink.dropped(self.flows[flow].id, 1);
        }
        self.plan_arrival(flow, 1.0);
    }

    /// Puts the flow's next packet on the agenda: for a constant rate, `intervals` after the last.
    pub fn plan_arrival(&mut self, flow: usize, intervals: f64) {
        let (load_mbps, intervals) = match self.scenario.traffic {
            Traffic::Saturated => return,
            Traffic::Constant { load_mbps } => (load_mbps, intervals),
            Traffic::Poisson { load_mbps } => {
                (load_mbps, -(1.0 - self.traffic_rng.random::<f64>()).ln())
            }
        };
        let interval_ns = f64::from(self.scenario.payload_bytes) * 8e3 / load_mbps;
        let arrival_ns = &mut self.flows[flow].arrival_ns;
        *arrival_ns += intervals * interval_ns;
        self.agenda
            .add(*arrival_ns as u64, Step::Arrival(flow as u32));
    }

    pub fn offer(&mut self, flow: usize, packets: u32) {
        let place = self.flows[flow].sender;
        // The AP has one queue for all its links, as in ns-3.
        let is_shared = place == 0 || self.flows[flow].multi_link;
        let links = if is_shared {
            0..2
        } else {
            self.flows[flow].links.clone()
        };
        let radios = links.map(|link| RadioId { link, place });
        if self.flows[flow].queue.len() == 0 && !radios.clone().any(|id| self.has_packets(id)) {
            radios.for_each(|id| self[id].ready_ns = self.now_ns);
        }
        for link in self.flows[flow].links.clone() {
            let id = RadioId { link, place };
            if self[id].phase == Phase::Dormant {
                self.wake(id, !self.has_packets(id));
            }
        }
        let flow = &mut self.flows[flow];
        flow.queue.push(packets, self.now_ns);
        if let Some(sink) = self.recorder.at(self.now_ns) {
            sink.offered(flow.id, packets);
        }
    }

    /// Sets a resting radio contending. A packet that finds the queues empty, the counter at zero and
    /// the medium busy calls for a new counter (IEEE 802.11-2020, 10.23.2.2).
    pub fn wake(&mut self, id: RadioId, was_empty: bool) {
        let now_ns = self.now_ns;
        if self[id].phase != Phase::Dormant {
            return;
        }
        match self[id].counter_at(now_ns) {
            0 if was_empty && self[id].idle_from_ns() > now_ns => self.draw(id),
            counter => self.resume(id, counter),
        }
    }
}
