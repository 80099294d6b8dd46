//! The AP's access once NSTR stations exist: its policy decides about each destination in turn.

use nstr_policy::{ApAction, ApView, Destination, view};

use super::engine::{Engine, Stepped};
use super::radio::RadioId;
use super::view::policy_link;
use crate::trace::EventKind;

impl Engine<'_> {
    /// The AP's counter has expired, and it is the turn of `flow`.
    pub fn ask_ap(&mut self, id: RadioId, mut flow: usize) -> Stepped {
        let mut skipped = 0;
        loop {
            let view = self.ap_view(id, flow, skipped);
            let decision = self.policies[0].ap_access(&view)?;
            self.adjust(id, &decision);
            self.add_slots(id.twin());
            match decision.action {
                ApAction::SendAligned if view.destination.nstr => {
                    return self.send_aligned(id, flow);
                }
                ApAction::Send if view.destination.nstr => return self.send_to_nstr(id, flow),
                ApAction::Send | ApAction::SendAligned => return self.send_alone(id, flow),
                ApAction::Skip => self.note(id, EventKind::Skip),
                _ => break,
            }
            match self.flow_after(id, flow) {
                Some(next) => flow = next,
                None => break,
            }
            skipped += 1;
        }
        self.redraw(id);
        Ok(())
    }

    /// The next flow in the queue that has room in its Block Ack window.
    fn flow_after(&self, id: RadioId, flow: usize) -> Option<usize> {
        std::iter::successors(self.next_flow(id, Some(flow)), |&flow| {
            self.next_flow(id, Some(flow))
        })
        .find(|&flow| self.flows[flow].queue.can_send())
    }

    fn ap_view(&self, id: RadioId, flow: usize, skipped: u32) -> ApView {
        let station = self.flows[flow].receiver_on(id.link);
        let other = self.situation(id.twin());
        view!(ApView {
            now_ns: self.now_ns,
            link: policy_link(id),
            own: self.link_view(id, &self.situation(id)),
            other: self.link_view(id.twin(), &other),
            destination: view!(Destination {
                id: self.association_id(station),
                nstr: self[station].is_nstr(),
                on_other_link: self.flows[flow].multi_link && other.peer == Some(station.twin()),
            }),
            skipped,
        })
    }

    /// Counts from 1 through the stations of link 0, and on through the legacy ones of link 1.
    fn association_id(&self, station: RadioId) -> u32 {
        match station.link == 1 && self[station].is_legacy() {
            true => station.place + self.scenario.links[0].sld,
            false => station.place,
        }
    }

    /// Beside the AP's beacon, data goes without RTS and is padded to outlast that, so that the
    /// station's answer does not deafen it.
    fn send_to_nstr(&mut self, id: RadioId, flow: usize) -> Stepped {
        let Some(beacon_end_ns) = self.beacon_end_ns(id.twin().link) else {
            return self.send_alone(id, flow);
        };
        self.fill(id, flow, u32::MAX);
        self[id].exchange.target_end_ns = Some(beacon_end_ns);
        self.open_exchange(id, false)
    }

    fn send_aligned(&mut self, id: RadioId, flow: usize) -> Stepped {
        let end_ns = self[id.twin()].sent_until_ns;
        let room_ns = (end_ns + self.scenario.nstr.end_tolerance_ns).saturating_sub(self.now_ns);
        let mpdus = self.data_timing(id.link, flow).mpdus_within(room_ns);
        if mpdus == 0 {
            self.redraw(id);
            return Ok(());
        }
        self.fill(id, flow, mpdus);
        let exchange = &mut self[id].exchange;
        exchange.paired = true;
        exchange.target_end_ns = Some(end_ns);
        self.open_exchange(id, false)
    }
}
