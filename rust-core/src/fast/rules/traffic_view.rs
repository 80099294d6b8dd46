//! What a policy that sees traffic is shown of queues, rates and finished exchanges.

use nstr_policy::{Heard, LinkView, Outcome, Queue, view};

use crate::airtime::{ampdu_bytes, mpdus_in};
use crate::fast::engine::Engine;
use crate::fast::state::flow::FlowState;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::fast::state::radio::Role;
use crate::trace::Frame;

/// The part that a station's view and the AP's have in common.
pub struct Traffic {
    pub device: u32,
    pub queues: [Queue; 4],
    pub third: Option<LinkView>,
}

impl Engine<'_> {
    /// Completes the views of `id` and `twin` for the data of `flow`, and gives the rest.
    pub fn traffic(&self, pair: [(ContenderId, &mut LinkView); 2], flow: Option<usize>) -> Traffic {
        let [id, twin] = [pair[0].0, pair[1].0];
        let attention = self.attention_of(self[id.radio].policy);
        let mut queues = [Queue::default(); 4];
        let contenders = attention
            .radios
            .iter()
            .flat_map(|&radio| self[radio].contender_ids());
        for contender in contenders {
            let flows = self[contender].flows.iter().map(|&flow| &self.flows[flow]);
            // A flow is on each of its station's links, and counts on the first.
            let is_first = |flow: &&FlowState| {
                flow.routes
                    .iter()
                    .flatten()
                    .next()
                    .is_some_and(|route| route.sender == contender)
            };
            for part in flows.filter(is_first).map(|flow| self.queue_view(flow)) {
                let queue = &mut queues[self[contender].category.index()];
                queue.packets += part.packets;
                queue.bytes += part.bytes;
                queue.oldest_age_ns = queue.oldest_age_ns.max(part.oldest_age_ns);
            }
        }
        for (each, view) in pair {
            self.complete(view, each.radio, flow);
        }
        let outside =
            (attention.radios.iter()).find(|radio| ![id.radio, twin.radio].contains(radio));
        let third = outside.map(|&radio| {
            let index = id.index - self[id.radio].contenders.start + self[radio].contenders.start;
            let mut view = self.link_view(ContenderId { radio, index }, &self.situation(radio));
            self.complete(&mut view, radio, flow);
            view
        });
        Traffic {
            device: attention.number,
            queues,
            third,
        }
    }

    pub fn queue_view(&self, flow: &FlowState) -> Queue {
        view!(Queue {
            packets: flow.queue.len(),
            bytes: flow.queue.bytes(),
            oldest_age_ns: self.now_ns.saturating_sub(flow.queue.oldest_ns()),
        })
    }

    fn complete(&self, view: &mut LinkView, id: RadioId, flow: Option<usize>) {
        let radio = &self[id];
        view.suspended = radio.is_suspended;
        view.busy_ppm = radio
            .meter
            .as_ref()
            .map_or(0, |meter| meter.busy_ppm(self.now_ns));
        let data = self
            .identified(id)
            .filter(|it| it.ppdu.frame == Frame::Data && it.is_heard_by(radio));
        view.heard = data.map(|data| {
            view!(Heard {
                own_bss: self[data.sender].ap == radio.ap,
                uplink: self[data.sender].role != Role::Ap,
            })
        });
        view.rate_bps = radio.uplink_rate_bps;
        let Some(flow) = flow.map(|flow| &self.flows[flow]) else {
            return;
        };
        let Some(route) = &flow.routes[usize::from(id.link)] else {
            return;
        };
        view.rate_bps = route.rate.bits_per_s();
        if flow.queue.can_send() {
            let most_bytes = route.ampdu_bytes_within(u64::MAX);
            let (packets, payload_bytes) = flow.queue.survey(most_bytes);
            let fitting = mpdus_in(most_bytes.into(), payload_bytes).max(1);
            view.airtime_ns = route
                .rate
                .ppdu_ns(ampdu_bytes(packets.min(fitting), payload_bytes));
        }
    }

    /// Completes the outcome of the radio's exchange, whose packets are still in flight.
    pub fn describe_packets(&self, outcome: &mut Outcome, id: RadioId, twin: RadioId) {
        let (radio, exchange) = (&self[id], &self[id].exchange);
        let flow = &self.flows[exchange.flow];
        outcome.category = self[flow.route(id.link).sender].category;
        outcome.destination = self[exchange.peer].association_id;
        if exchange.protecting {
            return;
        }
        outcome.airtime_ns = exchange.airtime_ns;
        outcome.lost = radio.ampdu.mpdus;
        if outcome.success {
            let (lost, lost_offered_ns) = flow.queue.unreceived(id.link);
            (outcome.delivered, outcome.lost) = (radio.ampdu.mpdus - lost, lost);
            let offered_ns = (radio.ampdu.offered_sum_ns - lost_offered_ns)
                .checked_div(outcome.delivered.into());
            outcome.delay_ns = offered_ns.map_or(0, |mean_ns| self.now_ns - mean_ns);
            let is_exchanging = self.situation(self[twin].ap).peer.is_some();
            outcome.ap_busy_on_other_link =
                radio.role == Role::Nstr && !exchange.paired && is_exchanging;
        }
    }
}
