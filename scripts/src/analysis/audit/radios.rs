//! The state of every link of every device, as `radios.csv` changes it.

use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Device, DeviceLink};

use crate::trace::Roster;

#[derive(Clone, Copy)]
pub(super) struct Radio {
    /// With its channel of the moment.
    pub link: DeviceLink,
    /// Both are 0 as long as the trace has not told them.
    pub aifs_ns: u64,
    pub pifs_ns: u64,
}

/// What the trace has told of a station's association.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Membership {
    Unknown,
    Of(Device),
    Left,
}

pub(super) struct Radios<'a> {
    roster: &'a Roster,
    /// Both in the roster's order.
    radios: Vec<Vec<Radio>>,
    memberships: Vec<Membership>,
}

impl<'a> Radios<'a> {
    pub(super) fn new(roster: &'a Roster) -> Radios<'a> {
        let radio = |&link| Radio {
            link,
            aifs_ns: 0,
            pifs_ns: 0,
        };
        let devices = roster.devices().iter();
        Radios {
            roster,
            memberships: vec![Membership::Unknown; devices.len()],
            radios: Vec::from_iter(devices.map(|it| it.links.iter().map(radio).collect())),
        }
    }

    #[inline]
    pub(super) fn get(&self, device: Device, link: u8) -> Option<&Radio> {
        let (index, place) = self.roster.locate(device, link)?;
        Some(&self.radios[index][place])
    }

    pub(super) fn membership(&self, station: Device) -> Membership {
        let index = self.roster.index(station);
        index.map_or(Membership::Unknown, |index| self.memberships[index])
    }

    /// Whether `device` is there to receive what is sent on `link`. A channel switch parts a station
    /// from its AP for a while, and its NSTR pair holds only as long as its association.
    pub(super) fn listens_on(&self, device: Device, link: DeviceLink) -> bool {
        let radio = self.get(device, link.id);
        radio.is_some_and(|radio| radio.link.channel == link.channel)
            && self.membership(device) != Membership::Left
    }

    pub(super) fn learn(&mut self, fact: &RadioFact) {
        let Some(index) = self.roster.index(fact.device) else {
            return;
        };
        let radio = (self.radios[index].iter_mut()).find(|radio| radio.link.id == fact.link);
        match (fact.fact, radio) {
            (Fact::Aifs, Some(radio)) => radio.aifs_ns = fact.value,
            (Fact::Pifs, Some(radio)) => radio.pifs_ns = fact.value,
            (Fact::Channel, Some(radio)) => radio.link.channel = fact.value as u32,
            (Fact::Joined, _) => {
                self.memberships[index] = Membership::Of(Device::Ap(fact.value as u32))
            }
            (Fact::Left, _) => self.memberships[index] = Membership::Left,
            _ => {}
        }
    }
}
