//! What others' TXOPs mean to a radio. Without a TXOP limit none of this is kept, since a
//! reservation then ends with the exchange that made it.

use crate::fast::engine::Engine;
use crate::fast::state::agenda::Step;
use crate::fast::state::air::Transmission;
use crate::fast::state::ids::RadioId;
use crate::trace::Frame;

impl Engine<'_> {
    /// Whether the addressee has heard a PPDU that ends now, and will act on it.
    #[inline]
    pub fn heeds(&self, receiver: RadioId, transmission: &Transmission) -> bool {
        let radio = &self[receiver];
        transmission.is_heard_by(radio)
            && (transmission.ppdu.frame != Frame::Rts
                || (radio.reservations).allow_cts(transmission.sender, self.now_ns))
    }

    /// Tells all who have decoded a PPDU that ends now.
    pub fn follow_txop(&mut self, transmission: &Transmission) {
        let link = transmission.ppdu.link;
        let reset_ns = self.now_ns + self.link(link).timing.nav_timeout_ns();
        if transmission.ppdu.frame == Frame::Rts {
            self.agenda.add(reset_ns, Step::NavReset(link));
        }
        for index in self.link(link).radios.clone() {
            if transmission.is_heard_by(&self.radios[index]) {
                self.take_note(self.radios[index].id, transmission, reset_ns);
            }
        }
    }

    fn take_note(&mut self, id: RadioId, transmission: &Transmission, reset_ns: u64) {
        let (now_ns, frame) = (self.now_ns, transmission.ppdu.frame);
        let (sender, receiver) = (transmission.sender, transmission.receiver);
        let sender_ap = self[sender].ap;
        let radio = &mut self[id];
        radio.answering = match frame {
            // Even if it may not answer.
            Frame::Rts if receiver == Some(id) => (sender, transmission.nav_until_ns),
            _ => (radio.answering.0, radio.answering.1.min(now_ns)),
        };

        // As in ns-3, a frame is of its own BSS only if an address in it says so.
        let known = &mut radio.reservations;
        (known.holder, known.reset) = (known.holder_at(now_ns), None);
        let of_own_bss = match frame {
            Frame::CfEnd => sender == radio.ap,
            Frame::Ack | Frame::Cts => receiver == Some(radio.ap) || receiver == known.holder,
            _ => sender_ap == radio.ap,
        };
        if of_own_bss && matches!(frame, Frame::Data | Frame::Rts | Frame::Beacon) {
            known.holder = Some(sender);
        }
        if frame == Frame::CfEnd {
            self.drop_nav(id, of_own_bss);
        } else if receiver != Some(id) && transmission.nav_until_ns > *known.until_ns(of_own_bss) {
            *known.until_ns(of_own_bss) = transmission.nav_until_ns;
            known.reset = (frame == Frame::Rts).then_some((reset_ns, of_own_bss));
        }
    }

    /// Whoever has heard no preamble since an RTS takes it that its TXOP has failed.
    pub fn reset_navs(&mut self, link: u8) {
        for index in self.link(link).radios.clone() {
            let radio = &self.radios[index];
            if let Some((reset_ns, of_own_bss)) = radio.reservations.reset
                && reset_ns == self.now_ns
                && self.receiving(radio.id).is_none()
            {
                self.drop_nav(radio.id, of_own_bss);
            }
        }
    }

    /// As in ns-3, the radio contends again whatever its other NAV says.
    fn drop_nav(&mut self, id: RadioId, of_own_bss: bool) {
        let now_ns = self.now_ns;
        let radio = &mut self[id];
        *radio.reservations.until_ns(of_own_bss) = now_ns;
        if radio.nav_until_ns > now_ns {
            radio.nav_until_ns = now_ns;
            self.wait_no_longer(id);
        }
    }
}
