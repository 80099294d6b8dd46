//! What is left of the AP's counter when NSTR stations start before it expires.

use super::opening::History;
use super::races::Race;
use crate::predict::refined::counters::{Counters, Survival};
use crate::predict::refined::setting::Setting;
use crate::predict::refined::spell::Sender;

/// Its law on `link`, from the `last` estimate of that.
pub(super) fn next(
    setting: &Setting,
    link: usize,
    races: &[Race],
    ap: &Counters,
    last: Option<&Survival>,
) -> Option<Survival> {
    // With like links, each race stands for its mirror image too.
    let sides = if setting.symmetric {
        0..2
    } else {
        link..link + 1
    };
    let mut left = vec![0.0; ap.bystander.len()];
    for (race, link) in races
        .iter()
        .flat_map(|race| sides.clone().map(move |link| (race, link)))
    {
        let law = match race.opening.history {
            History::Apart => &ap.running,
            History::Locked(spells) if spells[link].sender == Sender::Nstr => {
                last.unwrap_or(&ap.bystander)
            }
            History::Locked(spells) if spells[link].collided() => &ap.collider,
            History::Locked(_) => &ap.winner,
        };
        let slots = (0..).zip(&race.reached);
        for (slot, reached) in slots.take_while(|(_, reached)| **reached > 0.0) {
            let Ok(age) = usize::try_from(slot - race.opening.leads[link]) else {
                continue;
            };
            let Some(&outlasted) = law.get(age).filter(|&&chance| chance > 0.0) else {
                break;
            };
            let weight = reached * (1.0 - race.hazards.at(slot as usize).none) / outlasted;
            for (sum, chance) in left.iter_mut().zip(&law[age + 1..]) {
                *sum += weight * chance;
            }
        }
    }
    let total = left[0];
    (total > 0.0).then(|| left.iter().map(|chance| chance / total).collect())
}
