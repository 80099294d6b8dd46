//! The laws of one link's counters after each kind of spell.

use std::cell::OnceCell;

use super::counters::{Counters, Expiries, Hazards, Survival};
use super::estimates::LinkEstimates;
use super::setting::{Link, PerStage};
use super::spell::{Outcome, Sender, Spell};
use super::state::{Backlogs, PerBacklogs};

type PerSpell<T> = [OnceCell<T>; Spell::INDICES];

/// The counter of one kind of device.
pub(super) struct Device {
    pub counters: Counters,
    pub bystander: Expiries,
    pub running: Expiries,
    as_sender: PerSpell<Expiries>,
}

impl Device {
    fn new(counters: Counters) -> Device {
        Device {
            bystander: Expiries::new(&counters.bystander),
            running: Expiries::new(&counters.running),
            as_sender: Default::default(),
            counters,
        }
    }
}

/// Most laws are never asked for, so each is worked out when it first is.
pub(super) struct Contenders<'a> {
    link: &'a Link,
    estimates: &'a LinkEstimates,
    ap_stages: &'a PerBacklogs<PerStage>,
    ap_passed_over: Option<Expiries>,
    free: Counters,
    free_after: PerSpell<Hazards>,
    ap: PerBacklogs<OnceCell<Device>>,
    lone: OnceCell<Device>,
}

impl<'a> Contenders<'a> {
    /// `ap_passed_over` is the law of the AP's counter after a synchronous start, once it is known.
    pub fn new(
        link: &'a Link,
        estimates: &'a LinkEstimates,
        ap_stages: &'a PerBacklogs<PerStage>,
        ap_passed_over: Option<&Survival>,
    ) -> Contenders<'a> {
        Contenders {
            link,
            estimates,
            ap_stages,
            ap_passed_over: ap_passed_over.map(|law| Expiries::new(law)),
            free: Counters::colliding(link, estimates.free_collision),
            free_after: Default::default(),
            ap: Default::default(),
            lone: OnceCell::new(),
        }
    }

    pub fn ap(&self, backlogs: Backlogs) -> &Device {
        let counters = || Counters::new(self.link, self.ap_stages[backlogs]);
        self.ap[backlogs].get_or_init(|| Device::new(counters()))
    }

    /// An NSTR station that contends for this link by itself.
    pub fn lone(&self) -> &Device {
        let counters = || Counters::colliding(self.link, self.estimates.nstr_collision);
        self.lone.get_or_init(|| Device::new(counters()))
    }

    /// The free stations together.
    pub fn free_after(&self, spell: Spell) -> &Hazards {
        self.free_after[spell.index()].get_or_init(|| {
            let (laws, all) = (&self.free, self.link.free_senders);
            let group = |count: u32, law| {
                let count = count.min(all);
                [(count, law), (all - count, &laws.bystander[..])]
            };
            if spell.sender == Sender::Beacon {
                return Hazards::new(&[(1.0, group(all, &laws.running))]);
            }
            let (clash, winners) = (self.clash(spell), spell.sender == Sender::Stations);
            let colliders = Self::colliders(spell) * (1.0 - self.estimates.lone_share);
            let (fewer, one_more) = (colliders as u32, colliders.fract());
            Hazards::new(&[
                (1.0 - clash, group(winners.into(), &laws.winner)),
                (clash * (1.0 - one_more), group(fewer, &laws.collider)),
                (clash * one_more, group(fewer + 1, &laws.collider)),
            ])
        })
    }

    pub fn ap_after(&self, spell: Spell, backlogs: Backlogs) -> &Expiries {
        let ap = self.ap(backlogs);
        match spell.sender {
            Sender::Ap | Sender::Visit => self.as_sender(ap, spell, self.clash(spell)),
            Sender::Beacon => &ap.running,
            Sender::Nstr => self.ap_passed_over.as_ref().unwrap_or(&ap.bystander),
            Sender::Stations => &ap.bystander,
        }
    }

    /// The mean number of NSTR stations that sent in `spell` by themselves.
    pub fn lone_senders(&self, spell: Spell) -> f64 {
        match spell {
            Spell::NSTR => 1.0,
            _ => self.clash(spell) * Self::colliders(spell) * self.estimates.lone_share,
        }
    }

    /// The chance that they were its only senders.
    pub fn only_lone(&self, spell: Spell) -> f64 {
        match spell.sender {
            Sender::Nstr => f64::from(self.link.lone_senders > 0),
            Sender::Stations => self.clash(spell) * self.estimates.lone_share.powi(2),
            _ => 0.0,
        }
    }

    /// The counter of such a station.
    pub fn lone_after(&self, spell: Spell) -> &Expiries {
        self.as_sender(self.lone(), spell, f64::from(spell != Spell::NSTR))
    }

    fn as_sender<'b>(&self, device: &'b Device, spell: Spell, clash: f64) -> &'b Expiries {
        device.as_sender[spell.index()]
            .get_or_init(|| Expiries::new(&device.counters.sender(clash)))
    }

    /// The chance that `spell` was a collision.
    pub fn clash(&self, spell: Spell) -> f64 {
        match spell.outcome {
            Outcome::Success => 0.0,
            Outcome::Collision => 1.0,
            Outcome::Forgotten if spell.is_the_aps_data() => self.estimates.ap_collision,
            Outcome::Forgotten => self.estimates.station_clash,
        }
    }

    /// A collision is taken to have two senders. This many are not named by the spell.
    fn colliders(spell: Spell) -> f64 {
        1.0 + f64::from(spell.sender == Sender::Stations)
    }
}
