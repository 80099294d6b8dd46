//! What an NSTR station's PPDU carries, which is not always a full A-MPDU.

use super::setting::Setting;
use super::spell::Spell;
use super::tally::{Tally, share};
use crate::sharing::deciding_share;

/// The mean PPDU on one link.
#[derive(Clone, Copy, Default)]
pub(super) struct Uplink {
    pub mpdus: f64,
    /// How long it lasts.
    pub slots: f64,
    /// How much time its shortness saves the link in a mean step, whose clock counts full A-MPDUs.
    pub saved_slots: f64,
}

impl Uplink {
    pub fn mean(setting: &Setting, tally: &Tally) -> [Uplink; 2] {
        match setting.has_lone_senders() {
            true => [0, 1].map(|link| Uplink::lone(setting, tally, link)),
            false => Uplink::synchronous(setting, tally),
        }
    }

    /// A station ends its exchange before the other link's beacon is due.
    fn lone(setting: &Setting, tally: &Tally, link: usize) -> Uplink {
        let (on, counts) = (&setting.links[link], &tally.links[link]);
        let cut = share(counts.cut_slots, counts.nstr_successes).min(on.multi_link.ppdu);
        Uplink {
            mpdus: on.multi_link.mpdus * (1.0 - cut / on.span(Spell::NSTR)),
            slots: on.multi_link.ppdu - cut,
            saved_slots: 0.0,
        }
    }

    /// The Block Ack window may have no room for two full A-MPDUs. Either link decides as often as
    /// the other. When only the deciding link's PPDU is lost, the other's packets stay in the window
    /// behind it, and leave less room for the next start.
    fn synchronous(setting: &Setting, tally: &Tally) -> [Uplink; 2] {
        let [clear, first_lost, second_lost, _] = tally.sync_starts;
        let stalled = share(first_lost + second_lost, clear + first_lost + second_lost) / 2.0;
        let (window, payload_bytes) = (
            setting.scenario.block_ack_window,
            setting.scenario.payload_bytes,
        );
        let (mut mean_mpdus, mut slots) = ([0.0; 2], 0.0);
        for deciding in 0..2 {
            let usual = split(setting, deciding, window);
            let cramped = split(setting, deciding, window - usual[1 - deciding]);
            for (mpdus, weight) in [(usual, (1.0 - stalled) / 2.0), (cramped, stalled / 2.0)] {
                let [first, second] = [0, 1].map(|link| {
                    mean_mpdus[link] += weight * f64::from(mpdus[link]);
                    setting.links[link].eht_ppdu(mpdus[link], payload_bytes)
                });
                slots += weight * first.max(second);
            }
        }
        mean_mpdus.map(|mpdus| Uplink {
            mpdus,
            slots,
            saved_slots: tally.sync_spells * (setting.sync_ppdu - slots),
        })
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
