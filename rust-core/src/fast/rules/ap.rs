//! An AP's data: on a link of an NSTR pair, its policy decides about each destination in turn.

use nstr_policy::{ApAction, ApView, Destination, view};

use super::exchange::Room;
use super::view::{Situation, policy_link};
use crate::fast::engine::{Engine, Failure, Stepped};
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::trace::EventKind;

impl Engine<'_> {
    /// The AP may open a TXOP or go on with one, and it is the turn of `flow`.
    pub fn serve(&mut self, id: ContenderId, mut flow: usize) -> Stepped {
        if self[id.radio].twin.is_none() {
            return self.send_plainly(id, flow);
        }
        let policy = self[id.radio].policy;
        if self.policies[policy].sees_traffic() {
            flow = self.chosen_flow(id, flow)?;
        }
        for skipped in 0.. {
            let station = self.flows[flow].route(id.radio.link).receiver;
            let twin = self.twin_towards(id, station);
            let view = self.ap_view(id, twin, flow, skipped);
            let decision = self.call(policy).ap_access(&view)?;
            self.adjust(id, twin, &decision);
            self.add_slots(twin);
            match (decision.action, view.destination.nstr) {
                (ApAction::SendAligned, true) => return self.send_aligned(id, twin.radio, flow),
                (ApAction::Send, true) => return self.send_to_nstr(id, twin.radio, flow),
                (ApAction::Send | ApAction::SendAligned, _) => return self.send_plainly(id, flow),
                (ApAction::Skip, _) => self.note(id.radio, EventKind::Skip),
                _ => break,
            }
            match self.flow_after(id, flow) {
                Some(next) => flow = next,
                None => break,
            }
        }
        self.refuse(id)
    }

    /// The flow that the policy wants to be asked about first, of `first` and those behind it.
    fn chosen_flow(&mut self, id: ContenderId, first: usize) -> Result<usize, Failure> {
        let flows = Vec::from_iter(std::iter::successors(Some(first), |&flow| {
            self.flow_after(id, flow)
        }));
        if flows.len() == 1 {
            return Ok(first);
        }
        let twin = self.twin(id);
        let (view, other) = (self.ap_view(id, twin, first, 0), self.situation(twin.radio));
        let waiting = Vec::from_iter(flows.iter().map(|&flow| self.destination(id, flow, &other)));
        Ok(flows[self
            .call(self[id.radio].policy)
            .choose_destination(&view, &waiting)?])
    }

    /// Gives up the access, or the rest of the TXOP.
    #[inline]
    fn refuse(&mut self, id: ContenderId) -> Stepped {
        if self[id.radio].txop.is_some() {
            return self.end_txop(id.radio, true);
        }
        self.redraw(id);
        Ok(())
    }

    /// The other link that the policy is shown: that of the station's pair, or else the last such.
    #[inline]
    fn twin_towards(&mut self, id: ContenderId, station: RadioId) -> ContenderId {
        if let Some(other) = self[station].nstr_twin().map(|twin| self[twin].ap) {
            self.radios[usize::from(id.radio.index)].twin = Some(other);
            self.radios[usize::from(other.index)].twin = Some(id.radio);
        }
        self.twin(id)
    }

    /// The next flow in the queue that has room in its Block Ack window.
    fn flow_after(&self, id: ContenderId, flow: usize) -> Option<usize> {
        std::iter::successors(self.next_flow(id, Some(flow)), |&flow| {
            self.next_flow(id, Some(flow))
        })
        .find(|&flow| self.flows[flow].queue.can_send())
    }

    #[inline]
    fn ap_view(&self, id: ContenderId, twin: ContenderId, flow: usize, skipped: u32) -> ApView {
        let other = self.situation(twin.radio);
        let mut view = view!(ApView {
            now_ns: self.now_ns,
            link: policy_link(id.radio, twin.radio),
            own: self.link_view(id, &self.situation(id.radio)),
            other: self.link_view(twin, &other),
            destination: self.destination(id, flow, &other),
            skipped,
        });
        if self.policies[self[id.radio].policy].sees_traffic() {
            let traffic = self.traffic([(id, &mut view.own), (twin, &mut view.other)], Some(flow));
            (view.device, view.queues, view.third) =
                (traffic.device, traffic.queues, traffic.third);
            view.category = self[id].category;
        }
        view
    }

    #[inline]
    fn destination(&self, id: ContenderId, flow: usize, other: &Situation) -> Destination {
        let flow = &self.flows[flow];
        let station = &self[flow.route(id.radio.link).receiver];
        view!(Destination {
            id: station.association_id,
            nstr: station.nstr_twin().is_some(),
            on_other_link: (other.peer).is_some_and(|peer| self[peer].device == station.device),
            queue: self.queue_view(flow),
        })
    }

    /// Beside the AP's beacon, data is padded to outlast that, so that the station's answer does
    /// not deafen it.
    fn send_to_nstr(&mut self, id: ContenderId, twin: RadioId, flow: usize) -> Stepped {
        match self.beacon_end_ns(twin) {
            Some(end_ns) => self.send_until(id, flow, end_ns, false),
            None => self.send_plainly(id, flow),
        }
    }

    fn send_aligned(&mut self, id: ContenderId, twin: RadioId, flow: usize) -> Stepped {
        self.send_until(id, flow, self[twin].sent_until_ns, true)
    }

    /// Sends data that lasts until `end_ns`, and no longer if it `is_aligned`. It goes without
    /// RTS, because the CTS would deafen the station.
    fn send_until(
        &mut self,
        id: ContenderId,
        flow: usize,
        end_ns: u64,
        is_aligned: bool,
    ) -> Stepped {
        let radio = id.radio;
        let (target_ns, left_ns) = (end_ns - self.now_ns, self.txop_left_ns(radio));
        // ns-3 has set the time of an RTS aside before it drops that.
        let mut room =
            Room::within(self.after_rts_ns(radio.link, left_ns, self.is_unprotected(radio, flow)));
        if is_aligned {
            room.ppdu_ns = target_ns + self.network.nstr.end_tolerance_ns;
        }
        if target_ns > left_ns || !self.stage(id, flow, room) {
            return self.refuse(id);
        }
        let exchange = &mut self[radio].exchange;
        (exchange.paired, exchange.target_end_ns) = (is_aligned, Some(end_ns));
        self.launch(radio, false)
    }
}
