//! What a synchronous start carries when the Block Ack window has no room for two full A-MPDUs.

use super::setting::Setting;
use super::tally::{Tally, share};
use crate::sharing::deciding_share;

/// The mean synchronous start.
#[derive(Default)]
pub(super) struct SyncStart {
    /// By link.
    pub mpdus: [f64; 2],
    /// How much shorter it is than one of full A-MPDUs, which is what the chain's clock counts.
    pub saved_slots: f64,
}

impl SyncStart {
    /// Either link decides as often as the other. When only the deciding link's PPDU is lost, the
    /// other's packets stay in the window behind it, and leave less room for the next start.
    pub fn mean(setting: &Setting, tally: &Tally) -> SyncStart {
        let [clear, first_lost, second_lost, _] = tally.sync_starts;
        let stalled = share(first_lost + second_lost, clear + first_lost + second_lost) / 2.0;
        let window = setting.scenario.block_ack_window;
        let mut mean = SyncStart::default();
        for deciding in 0..2 {
            let usual = split(setting, deciding, window);
            let cramped = split(setting, deciding, window - usual[1 - deciding]);
            mean.add(setting, usual, (1.0 - stalled) / 2.0);
            mean.add(setting, cramped, stalled / 2.0);
        }
        mean
    }

    fn add(&mut self, setting: &Setting, mpdus: [u32; 2], weight: f64) {
        let [first, second] = [0, 1].map(|link| {
            self.mpdus[link] += weight * f64::from(mpdus[link]);
            setting.links[link].eht_ppdu(mpdus[link], setting.scenario.payload_bytes)
        });
        self.saved_slots += weight * (setting.sync_ppdu - first.max(second));
    }
}

/// Each link's MPDUs when the window has `room` for so many.
fn split(setting: &Setting, deciding: usize, room: u32) -> [u32; 2] {
    let [own, other] = [deciding, 1 - deciding].map(|link| &setting.links[link]);
    let [own_most, other_most] = [own, other].map(|link| link.multi_link.mpdus as u32);
    let (own_ns, other_ns) = (own.eht_rate.bit_ns(), other.eht_rate.bit_ns());
    let taken = deciding_share(room, own_ns, other_ns, other_most).min(own_most);
    let mut mpdus = [taken, (room - taken).min(other_most)];
    mpdus.rotate_left(deciding);
    mpdus
}
