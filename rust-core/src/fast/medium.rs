//! A PPDU's life on the air: who senses it, whom it deafens and who decodes it.

use super::agenda::Step;
use super::air::{AirId, Transmission};
use super::engine::{Engine, Stepped};
use super::radio::{Phase, RadioId};
use crate::airtime::NON_HT_PREAMBLE_NS;
use crate::trace::{Access, Device, EventKind, Frame, Ppdu};

/// How long it takes to detect a preamble.
pub(super) const DETECTION_NS: u64 = 4_000;

impl Engine<'_> {
    /// A non-HT PPDU of one MPDU that starts now and announces nothing after it.
    #[inline]
    pub fn frame(
        &self,
        frame: Frame,
        sender: RadioId,
        receiver: Option<RadioId>,
        duration_ns: u64,
    ) -> Transmission {
        let end_ns = self.now_ns + duration_ns;
        Transmission {
            ppdu: Ppdu {
                start_ns: self.now_ns,
                end_ns,
                link: sender.link,
                sender: self[sender].device,
                receiver: receiver.map_or(Device::Broadcast, |id| self[id].device),
                frame,
                mpdus: 1,
                delivered_bytes: 0,
                received_mpdus: 0,
                padding_ns: 0,
                wants_response: false,
                access: Access::Contention,
                counter: 0,
                access_delay_ns: 0,
            },
            sender,
            receiver,
            payload_start_ns: self.now_ns + NON_HT_PREAMBLE_NS,
            nav_until_ns: end_ns,
            eht: false,
            collided: false,

            ended: false,
        }
    }

    pub fn on_air(&self, link: u8) -> impl Iterator<Item = &Transmission> {
        self.link(link).on_air.iter().map(|&id| &self.air[id])
    }

    pub fn transmit(&mut self, mut transmission: Transmission) -> Stepped {
        let (now_ns, end_ns) = (self.now_ns, transmission.ppdu.end_ns);
        let sender = transmission.sender;
        let link = &mut self.links[usize::from(sender.link)];
        for &other in &link.on_air {
            self.air[other].collided = true;
            transmission.collided = true;
        }
        if transmission.ppdu.access != Access::Contention {
            link.reserved_until_ns = end_ns;
        }
        let id = self.air.add(transmission);
        link.on_air.push(id);
        self.agenda.add(end_ns, Step::End(id));
        self.agenda.add(now_ns + DETECTION_NS, Step::Sense(id));

        let radio = &mut self[sender];
        radio.sense(now_ns, end_ns);
        radio.sent_until_ns = end_ns;
        radio.eifs_until_ns = 0;
        radio.blind_until_ns = radio.blind_until_ns.max(end_ns);
        if radio.is_nstr() {
            if self.scenario.nstr.interference {
                self.deafen(sender.twin(), end_ns);
            }
            self.interrupt_hold(sender.twin())?;
        }
        Ok(())
    }

    fn deafen(&mut self, id: RadioId, until_ns: u64) {
        let now_ns = self.now_ns;
        let heard = self
            .on_air(id.link)
            .find(|on_air| on_air.is_heard_by(&self[id]));
        if let Some(start_ns) = heard.map(|lost| lost.ppdu.start_ns) {
            self[id].cut_off = (start_ns, now_ns);
        }
        let radio = &mut self[id];
        radio.sense(now_ns, until_ns);
        radio.deaf_until_ns = until_ns;
        radio.blind_until_ns = radio.blind_until_ns.max(until_ns);
    }

    /// A legacy station knows no EHT preamble, so it does not spend time on detecting one: the
    /// energy stops its counter at once. Returns whether that has happened to this one.
    #[inline]
    pub fn notices_energy(&mut self, id: RadioId) -> bool {
        let earlier = self
            .on_air(id.link)
            .filter(|transmission| transmission.eht && transmission.ppdu.start_ns < self.now_ns)
            .map(|transmission| (transmission.ppdu.start_ns, transmission.ppdu.end_ns))
            .next();
        if let Some((start_ns, end_ns)) = earlier {
            self[id].sense(start_ns, end_ns);
        }
        earlier.is_some()
    }

    pub fn sense(&mut self, id: AirId) -> Stepped {
        let now_ns = self.now_ns;
        let transmission = &self.air[id];
        let (link, end_ns) = (transmission.ppdu.link, transmission.ppdu.end_ns);
        let opens_txop = transmission.ppdu.access == Access::Contention;
        let legacy_ns = match transmission.eht {
            true => transmission.ppdu.start_ns,
            false => now_ns,
        };
        let state = self.link_mut(link);
        state.reserved_until_ns = state.reserved_until_ns.max(end_ns);
        for radio in &mut state.radios {
            // The gaps inside an exchange are too short for a counter to move.
            if opens_txop {
                radio.backoff.freeze(
                    if radio.is_legacy() { legacy_ns } else { now_ns },
                    radio.slots(),
                );
            }
            radio.busy_until_ns = radio.busy_until_ns.max(end_ns);
        }
        for place in 1..self.scenario.mld + 1 {
            let station = RadioId { link, place };
            self.interrupt_hold(station)?;
            self.interrupt_hold(station.twin())?;
        }
        Ok(())
    }

    pub fn end(&mut self, id: AirId) -> Stepped {
        let now_ns = self.now_ns;
        self.air[id].ended = true;
        let transmission = self.air[id];
        let (sender, link) = (transmission.sender, transmission.ppdu.link);
        self.link_mut(link).on_air.retain(|&on_air| on_air != id);

        if !transmission.collided {
            self.decode(&transmission);
        }
        if self[sender].is_nstr() {
            self.end_deaf_spell(sender.twin(), transmission.ppdu.start_ns);
        }
        if let Some(receiver) = transmission.receiver {
            self.air[id].ppdu.received_mpdus = transmission.mpdus_decoded(&self[receiver], now_ns);
            if transmission.ppdu.frame == Frame::Data {
                self.deliver(id, now_ns);
            }
            let arrived = transmission.is_heard_by(&self[receiver]);
            self.continue_exchange(&transmission, receiver, arrived)?;
        }
        self.air.release(|ppdu| self.recorder.ppdu(ppdu));
        Ok(())
    }

    /// Whoever heard the PPDU is in sync, and stays off the medium for the rest of its exchange.
    fn decode(&mut self, transmission: &Transmission) {
        let (now_ns, link) = (self.now_ns, transmission.ppdu.link);
        if transmission.nav_until_ns > now_ns {
            let addressee = transmission.receiver.map(|id| id.place);
            for (place, radio) in (0..).zip(&mut self.link_mut(link).radios) {
                if Some(place) != addressee && transmission.is_heard_by(radio) {
                    radio.nav_until_ns = radio.nav_until_ns.max(transmission.nav_until_ns);
                }
            }
        }
        for place in 1..self.scenario.mld + 1 {
            let id = RadioId { link, place };
            let radio = &self[id];
            if transmission.is_heard_by(radio) {
                self[id].eifs_until_ns = 0;
                if self[id].sync.frame_decoded(now_ns) {
                    self.regain_sync(id);
                }
            } else if transmission.heard_until_ns(radio, now_ns) >= transmission.payload_start_ns {
                self.decode_in_part(id, transmission);
            }
        }
    }

    /// A deaf spell cut the payload short. One whole MPDU is enough for the NAV.
    fn decode_in_part(&mut self, id: RadioId, transmission: &Transmission) {
        let now_ns = self.now_ns;
        let eifs_until_ns = now_ns + self.link(id.link).timing.eifs_extra_ns;
        let radio = &mut self[id];
        if transmission.mpdus_decoded(radio, now_ns) == 0 {
            radio.eifs_until_ns = eifs_until_ns;
        } else if transmission.receiver != Some(id) {
            radio.nav_until_ns = radio.nav_until_ns.max(transmission.nav_until_ns);
        }
    }

    fn end_deaf_spell(&mut self, id: RadioId, start_ns: u64) {
        let now_ns = self.now_ns;
        let radio = &mut self[id];
        if radio
            .sync
            .other_link_sent(now_ns, start_ns, radio.sent_until_ns)
        {
            let timer_end_ns = radio.sync.timer_end_ns();
            self.agenda.add(timer_end_ns, Step::SyncTimer(id));
            self.note(id, EventKind::SyncLost);
        }
    }

    pub fn sync_timer_expired(&mut self, id: RadioId) {
        if self[id].sync.timer_end_ns() == self.now_ns {
            self.regain_sync(id);
        }
    }

    fn regain_sync(&mut self, id: RadioId) {
        self.note(id, EventKind::SyncRegained);
        if self[id].phase == Phase::Barred {
            self.redraw(id);
        }
    }
}
