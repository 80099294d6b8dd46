//! What others' TXOPs mean to a radio. Without a TXOP limit none of this is kept, since a
//! reservation then ends with the exchange that made it.

use crate::fast::engine::Engine;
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
        for index in self.link(transmission.ppdu.link).radios.clone() {
            if transmission.is_heard_by(&self.radios[index]) {
                self.take_note(self.radios[index].id, transmission);
            }
        }
    }

    fn take_note(&mut self, id: RadioId, transmission: &Transmission) {
        let (now_ns, frame) = (self.now_ns, transmission.ppdu.frame);
        let (sender, receiver) = (transmission.sender, transmission.receiver);
        let sender_ap = self[sender].ap;
        let radio = &mut self[id];
        radio.answering.1 = radio.answering.1.min(now_ns);

        // As in ns-3, a frame is of its own BSS only if an address in it says so.
        let known = &mut radio.reservations;
        known.holder = known.holder_at(now_ns);
        let is_of_own_bss = match frame {
            Frame::CfEnd => sender == radio.ap,
            Frame::Ack | Frame::Cts => receiver == Some(radio.ap) || receiver == known.holder,
            _ => sender_ap == radio.ap,
        };
        if is_of_own_bss && matches!(frame, Frame::Data | Frame::Rts | Frame::Beacon) {
            known.holder = Some(sender);
        }
        let until_ns = match is_of_own_bss {
            true => &mut known.own_bss_until_ns,
            false => &mut known.others_until_ns,
        };
        if frame == Frame::CfEnd {
            *until_ns = now_ns;
            radio.nav_until_ns = radio.nav_until_ns.min(now_ns);
            self.wait_no_longer(id);
        } else if receiver != Some(id) {
            *until_ns = transmission.nav_until_ns.max(*until_ns);
        }
    }
}
