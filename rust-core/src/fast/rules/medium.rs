//! A PPDU's life on the air: who senses it, and whom it deafens.

use std::hint::select_unpredictable;

use crate::airtime::NON_HT_PREAMBLE_NS;
use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::agenda::Step;
use crate::fast::state::air::Transmission;
use crate::fast::state::contender::Phase;
use crate::fast::state::ids::{AirId, RadioId};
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
        let timing = &self.link(sender.link).timing;
        let addresses_ns = match frame {
            Frame::Ack | Frame::BlockAck => timing.response_addresses_ns(),
            _ => timing.base_addresses_ns(),
        };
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
            addresses_ns: end_ns.min(self.now_ns + addresses_ns),
            flags_uplink: false,
            nav_until_ns: end_ns,
            eht: false,
            streams: 1,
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

        self.turn_busy(sender, now_ns, end_ns);
        let radio = &mut self[sender];
        radio.sent_until_ns = end_ns;
        radio.eifs_until_ns = 0;
        radio.turn_blind(now_ns, end_ns);
        if let Some(twin) = radio.nstr_twin() {
            if self.network.nstr.interference {
                self.deafen(twin, end_ns);
            }
            self.interrupt_holds([sender, twin])?;
        }
        Ok(())
    }

    #[inline]
    fn turn_busy(&mut self, id: RadioId, from_ns: u64, until_ns: u64) {
        self.freeze(id, from_ns);
        let radio = &mut self[id];
        radio.busy_until_ns = radio.busy_until_ns.max(until_ns);
    }

    fn deafen(&mut self, id: RadioId, until_ns: u64) {
        let now_ns = self.now_ns;
        let heard = self
            .on_air(id.link)
            .find(|on_air| on_air.is_heard_by(&self[id]));
        if let Some(start_ns) = heard.map(|lost| lost.ppdu.start_ns) {
            self[id].cut_off = (start_ns, now_ns);
        }
        self.turn_busy(id, now_ns, until_ns);
        let radio = &mut self[id];
        radio.deaf_until_ns = until_ns;
        radio.turn_blind(now_ns, until_ns);
    }

    /// A legacy station knows no EHT preamble, so it does not spend time on detecting one: the
    /// energy stops its counters at once. Returns whether that has happened to this one.
    #[inline]
    pub fn notices_energy(&mut self, id: RadioId) -> bool {
        let earlier = self
            .on_air(id.link)
            .filter(|transmission| transmission.eht && transmission.ppdu.start_ns < self.now_ns)
            .map(|transmission| (transmission.ppdu.start_ns, transmission.ppdu.end_ns))
            .next();
        if let Some((start_ns, end_ns)) = earlier {
            self.turn_busy(id, start_ns, end_ns);
        }
        earlier.is_some()
    }

    pub fn sense(&mut self, id: AirId) -> Stepped {
        let now_ns = self.now_ns;
        let Transmission { ppdu, eht, .. } = &self.air[id];
        let (link, end_ns) = (usize::from(ppdu.link), ppdu.end_ns);
        self.changed_links |= 1 << link;
        let state = &mut self.links[link];
        state.reserved_until_ns = state.reserved_until_ns.max(end_ns);
        // The gaps inside one exchange are too short for a counter to move.
        if ppdu.access == Access::Contention || self.txop_limit_ns > 0 {
            let legacy_ns = select_unpredictable(*eht, ppdu.start_ns, now_ns);
            for contender in &mut self.contenders[state.contenders.clone()] {
                let radio = &self.radios[usize::from(contender.id.radio.index)];
                contender.freeze(
                    select_unpredictable(radio.is_legacy(), legacy_ns, now_ns),
                    radio,
                );
            }
        }
        for radio in &mut self.radios[state.radios.clone()] {
            radio.busy_until_ns = radio.busy_until_ns.max(end_ns);
        }
        if !self.attention.is_empty() {
            let meters = self.radios[state.radios.clone()]
                .iter_mut()
                .flat_map(|radio| &mut radio.meter);
            meters.for_each(|meter| meter.senses(now_ns, end_ns));
        }
        // Mostly nobody holds, and then the pairs need not be gone through.
        if self.holds > 0 {
            for place in 0..state.pairs.len() {
                self.interrupt_holds(self.links[link].pairs[place])?;
            }
        }
        Ok(())
    }

    pub fn end(&mut self, id: AirId) -> Stepped {
        self.air[id].ended = true;
        let transmission = self.air[id];
        let (sender, link) = (transmission.sender, transmission.ppdu.link);
        self.link_mut(link).on_air.retain(|&on_air| on_air != id);

        let arrived = (transmission.receiver).is_some_and(|to| self.heeds(to, &transmission));
        if !transmission.collided {
            self.decode(&transmission);
        }
        if let Some(twin) = self[sender].nstr_twin() {
            self.end_deaf_spell(twin, transmission.ppdu.start_ns);
        }
        if let Some(receiver) = transmission.receiver {
            self.air[id].ppdu.received_mpdus = self.hand_over(id, receiver, self.now_ns);
            self.continue_exchange(&transmission, receiver, arrived)?;
        } else if transmission.ppdu.frame == Frame::CfEnd {
            self.release(sender, 0)?;
        }
        self.air.release(|ppdu| self.recorder.ppdu(ppdu));
        Ok(())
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

    pub fn regain_sync(&mut self, id: RadioId) {
        self.note(id, EventKind::SyncRegained);
        for contender in self[id].contender_ids() {
            if self[contender].phase == Phase::Barred {
                self.redraw(contender);
            }
        }
    }
}
