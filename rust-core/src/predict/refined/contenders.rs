//! The hazards of one link's free stations and of the AP, by who sent last.

use super::counters::{Counters, Hazards, Survival};
use super::estimates::LinkEstimates;
use super::opening::History;
use super::races::Race;
use super::sender::Sender;
use super::setting::{Link, Setting};

pub(super) struct Contenders {
    free_after_free: Hazards,
    free_after_ap: Hazards,
    free_after_nstr: Hazards,
    free_after_clash: Hazards,
    free_running: Hazards,
    ap_after_free: Hazards,
    ap_after_ap: Hazards,
    ap_after_nstr: Hazards,
    ap_after_clash: Hazards,
    /// The AP's, counted from the first boundary after it has been drawing again in vain.
    pub ap_running: Hazards,
    ap: Counters,
    ap_passed_over: Survival,
}

impl Contenders {
    /// `ap_passed_over` is the law of the AP's counter after a synchronous start, once it is known.
    pub fn new(
        link: &Link,
        estimates: &LinkEstimates,
        ap_passed_over: Option<Survival>,
    ) -> Contenders {
        let station = Counters::new(link, estimates.free_collision);
        let ap = Counters::new(link, estimates.ap_collision);
        let ap_passed_over = ap_passed_over.unwrap_or_else(|| ap.bystander.clone());
        let stations = |count: u32, law| {
            let count = count.min(link.free_senders);
            [
                (count, law),
                (link.free_senders - count, &station.bystander[..]),
            ]
        };
        let alone = |law| [(1, law), (0, law)];
        let only = |group| Hazards::new(&[(1.0, group)]);
        let either = |clash: f64, success, collision| {
            Hazards::new(&[(1.0 - clash, success), (clash, collision)])
        };
        Contenders {
            free_after_free: either(
                estimates.free_clash,
                stations(1, &station.winner[..]),
                stations(2, &station.collider),
            ),
            free_after_ap: either(
                estimates.ap_clash,
                stations(0, &station.winner),
                stations(1, &station.collider),
            ),
            free_after_nstr: only(stations(0, &station.winner)),
            free_after_clash: only(stations(1, &station.collider)),
            free_running: only(stations(link.free_senders, &station.running)),
            ap_after_free: only(alone(&ap.bystander[..])),
            ap_after_ap: either(estimates.ap_clash, alone(&ap.winner), alone(&ap.collider)),
            ap_after_nstr: only(alone(&ap_passed_over)),
            ap_after_clash: only(alone(&ap.collider)),
            ap_running: only(alone(&ap.running)),
            ap,
            ap_passed_over,
        }
    }

    /// The free stations' hazards and the AP's.
    pub fn after(&self, sender: Sender) -> (&Hazards, &Hazards) {
        match sender {
            Sender::Free => (&self.free_after_free, &self.ap_after_free),
            Sender::Ap | Sender::ApToNstr => (&self.free_after_ap, &self.ap_after_ap),
            Sender::Beacon => (&self.free_running, &self.ap_running),
            Sender::Nstr => (&self.free_after_nstr, &self.ap_after_nstr),
            Sender::NstrClash => (&self.free_after_clash, &self.ap_after_nstr),
            Sender::ApClash => (&self.free_after_clash, &self.ap_after_clash),
        }
    }

    /// What is left of the AP's counter on `link` when NSTR stations start before it expires.
    pub fn ap_passed_over(
        &self,
        setting: &Setting,
        link: usize,
        races: &[Race],
    ) -> Option<Survival> {
        // With like links, each race stands for its mirror image too.
        let sides = if setting.symmetric {
            0..2
        } else {
            link..link + 1
        };
        let mut left = vec![0.0; self.ap.bystander.len()];
        for (race, link) in races
            .iter()
            .flat_map(|race| sides.clone().map(move |link| (race, link)))
        {
            let law = match race.opening.history {
                History::Apart => &self.ap.running,
                History::Locked(senders) => match senders[link] {
                    Sender::ApToNstr => &self.ap.winner,
                    Sender::ApClash => &self.ap.collider,
                    _ => &self.ap_passed_over,
                },
            };
            for (slot, reached) in race
                .reached
                .iter()
                .enumerate()
                .take_while(|(_, reached)| **reached > 0.0)
            {
                let Ok(age) = usize::try_from(slot as i32 - race.opening.leads[link]) else {
                    continue;
                };
                let Some(&outlasted) = law.get(age).filter(|&&chance| chance > 0.0) else {
                    break;
                };
                let weight = reached * (1.0 - race.hazards.at(slot).none) / outlasted;
                for (sum, chance) in left.iter_mut().zip(&law[age + 1..]) {
                    *sum += weight * chance;
                }
            }
        }
        let total = left[0];
        (total > 0.0).then(|| left.iter().map(|chance| chance / total).collect())
    }
}
