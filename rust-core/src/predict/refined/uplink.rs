//! What an NSTR station's PPDU carries, which is not always a full A-MPDU.

use super::block_ack;
use super::setting::Setting;
use super::spell::Spell;
use super::tally::{Tally, share};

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
    /// the other.
    fn synchronous(setting: &Setting, tally: &Tally) -> [Uplink; 2] {
        let [clear, first_lost, second_lost, _] = tally.sync_starts;
        let half_lost = first_lost + second_lost;
        let losses = [tally.deciding_lost, half_lost - tally.deciding_lost]
            .map(|starts| share(starts, clear + half_lost));
        let (mut sum_mpdus, mut sum_slots, mut total) = ([0.0; 2], 0.0, 0.0);
        for deciding in 0..2 {
            for (weight, mut mpdus) in block_ack::starts(setting, deciding, losses) {
                mpdus.rotate_left(deciding);
                let [first, second] = [0, 1].map(|link| {
                    sum_mpdus[link] += weight * f64::from(mpdus[link]);
                    setting.links[link].eht_ppdu(mpdus[link].max(1), setting.scenario.payload_bytes)
                });
                sum_slots += weight * first.max(second);
                total += weight;
            }
        }
        let slots = sum_slots / total;
        sum_mpdus.map(|sum| Uplink {
            mpdus: sum / total,
            slots,
            saved_slots: tally.sync_spells * (setting.sync_ppdu - slots),
        })
    }
}
