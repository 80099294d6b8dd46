//! The hazards of one link's free stations and of the AP, by who sent last.

use super::counters::{Counters, Hazards};
use super::estimates::LinkEstimates;
use super::setting::Link;
use super::state::Sender;

pub(super) struct Contenders {
    free: [Hazards; Sender::ALL.len()],
    ap: [Hazards; Sender::ALL.len()],
    /// The AP's, counted from the first boundary after it has been drawing again in vain.
    pub ap_released: Hazards,
}

impl Contenders {
    pub fn new(link: &Link, estimates: &LinkEstimates) -> Contenders {
        let length = link.timeout + 16 * link.windows[0];
        let counters = |collision| Counters::new(&link.windows, collision, link.timeout, length);
        let (station, ap) = (
            counters(estimates.free_collision),
            counters(estimates.ap_collision),
        );
        let stations = |count: u32, law| {
            let count = count.min(link.free_senders);
            [
                (count, law),
                (link.free_senders - count, &station.bystander[..]),
            ]
        };
        let alone = |law| [(1, law), (0, &ap.bystander[..])];
        let (free_clash, ap_clash) = (estimates.free_clash, estimates.ap_clash);
        Contenders {
            free: Sender::ALL.map(|sender| match sender {
                Sender::Free => Hazards::new(&[
                    (1.0 - free_clash, stations(1, &station.winner)),
                    (free_clash, stations(2, &station.collider)),
                ]),
                Sender::Ap | Sender::ApToNstr => Hazards::new(&[
                    (1.0 - ap_clash, stations(0, &station.winner)),
                    (ap_clash, stations(1, &station.collider)),
                ]),
                Sender::Beacon => Hazards::new(&[(1.0, stations(u32::MAX, &station.running))]),
                Sender::Nstr => Hazards::new(&[(1.0, stations(0, &station.winner))]),
                Sender::NstrClash | Sender::ApClash => {
                    Hazards::new(&[(1.0, stations(1, &station.collider))])
                }
            }),
            ap: Sender::ALL.map(|sender| match sender {
                Sender::Ap | Sender::ApToNstr => Hazards::new(&[
                    (1.0 - ap_clash, alone(&ap.winner)),
                    (ap_clash, alone(&ap.collider)),
                ]),
                Sender::ApClash => Hazards::new(&[(1.0, alone(&ap.collider))]),
                Sender::Beacon => Hazards::new(&[(1.0, alone(&ap.running))]),
                Sender::Free | Sender::Nstr | Sender::NstrClash => {
                    Hazards::new(&[(1.0, alone(&ap.bystander))])
                }
            }),
            ap_released: Hazards::new(&[(1.0, alone(&ap.running))]),
        }
    }

    pub fn free_after(&self, sender: Sender) -> &Hazards {
        &self.free[sender as usize]
    }

    pub fn ap_after(&self, sender: Sender) -> &Hazards {
        &self.ap[sender as usize]
    }
}
