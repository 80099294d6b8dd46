//! What the addressee and the bystanders make of a PPDU.

use std::hint::select_unpredictable;

use crate::fast::engine::Engine;
use crate::fast::state::air::Transmission;
use crate::fast::state::ids::{AirId, RadioId};
use crate::fast::state::reordering::Reception;
use crate::trace::Frame;

impl Engine<'_> {
    /// Whoever heard the PPDU is in sync, and stays off the medium for the time that it announces.
    pub fn decode(&mut self, transmission: &Transmission) {
        let (now_ns, link) = (self.now_ns, transmission.ppdu.link);
        if transmission.nav_until_ns > now_ns {
            let radios = self.link_mut(link).radios.clone();
            let receiver = transmission.receiver.map_or(u16::MAX, |id| id.index);
            for radio in &mut self.radios[radios] {
                let defers = (radio.id.index != receiver) & transmission.is_heard_by(radio);
                let until_ns = select_unpredictable(defers, transmission.nav_until_ns, 0);
                radio.nav_until_ns = radio.nav_until_ns.max(until_ns);
            }
        }
        if self.txop_limit_ns > 0 {
            self.follow_txop(transmission);
        }
        for place in 0..self.link(link).pairs.len() {
            let [id, _] = self.link(link).pairs[place];
            let radio = &self[id];
            if transmission.is_heard_by(radio) {
                let radio = &mut self[id];
                radio.eifs_until_ns = 0;
                if radio.sync.frame_decoded(now_ns) {
                    self.regain_sync(id);
                }
            } else if transmission.heard_until_ns(radio, now_ns) >= transmission.payload_start_ns {
                self.decode_in_part(id, transmission);
            }
        }
    }

    /// A deaf spell cut the payload short. One whole MPDU is enough for the NAV.
    fn decode_in_part(&mut self, id: RadioId, transmission: &Transmission) {
        let eifs_until_ns = self.now_ns + self.link(id.link).timing.eifs_extra_ns;
        let mpdus = self.mpdus_decoded(transmission, id, self.now_ns);
        let radio = &mut self[id];
        if mpdus == 0 {
            radio.eifs_until_ns = eifs_until_ns;
        } else if transmission.receiver != Some(id) {
            radio.nav_until_ns = radio.nav_until_ns.max(transmission.nav_until_ns);
        }
    }

    /// How many MPDUs of a PPDU that is on the air, or ends now, `id` has decoded by `time_ns`.
    #[inline]
    fn mpdus_decoded(&self, transmission: &Transmission, id: RadioId, time_ns: u64) -> u32 {
        let heard_ns = transmission.heard_until_ns(&self[id], time_ns);
        let (end_ns, payload_ns) = transmission.payload_ns();
        match transmission.ppdu.mpdus {
            all if heard_ns >= end_ns => all,
            1 => 0,
            _ => {
                let heard_ns = heard_ns.saturating_sub(transmission.payload_start_ns);
                (self[transmission.sender].ampdu).mpdus_after(heard_ns, payload_ns)
            }
        }
    }

    /// Gives `receiver` the MPDUs of its PPDU that it has decoded by `time_ns`. Returns how many.
    #[inline]
    pub fn hand_over(&mut self, id: AirId, receiver: RadioId, time_ns: u64) -> u32 {
        let transmission = &self.air[id];
        let mpdus = self.mpdus_decoded(transmission, receiver, time_ns);
        if transmission.ppdu.frame == Frame::Data && mpdus > 0 {
            self.deliver(id, mpdus);
        }
        mpdus
    }

    fn deliver(&mut self, id: AirId, mpdus: u32) {
        let transmission = &self.air[id];
        let sender = &self[transmission.sender];
        let (flow, ampdu_bytes) = (sender.exchange.flow, u64::from(sender.ampdu.padded_bytes));
        let (payload_end_ns, payload_ns) = transmission.payload_ns();
        let flow = &mut self.flows[flow];
        let ppdu = &mut self.air[id].ppdu;
        // As in ns-3, a lone MPDU is not passed on before its padding has ended.
        let end_ns = match ppdu.mpdus {
            1 => ppdu.end_ns,
            _ => payload_end_ns,
        };
        let measured = self.recorder.measures(ppdu.end_ns);
        flow.queue.receive(ppdu.link, mpdus, |new| {
            if measured {
                ppdu.delivered_bytes += new.packets.bytes();
            }
            let subframe_bytes = u64::from(new.packets.subframe_bytes());
            let step_ns = payload_ns * subframe_bytes / ampdu_bytes;
            let later_bytes = ampdu_bytes - u64::from(new.bytes_so_far);
            let reception = Reception {
                number: new.number,
                packets: new.packets,
                last_ns: end_ns - step_ns * later_bytes / subframe_bytes,
                step_ns: step_ns as u32,
                link: ppdu.link,
                measured,
            };
            (flow.reordering).add(reception, |it| self.recorder.delivered(flow.id, &it));
        });
    }
}
