//! The state of every link of every device, as `radios.csv` changes it. Each PPDU is looked up here
//! once, for all who read it.

use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Device, DeviceLink, Ppdu};

use crate::trace::Roster;

/// One device on one link.
pub(super) struct Radio {
    pub name: Device,
    /// Its place among the radios, and its device's in the roster.
    pub index: usize,
    pub device: usize,
    /// With its channel of the moment.
    pub link: DeviceLink,
    /// That channel's place among those that have been in use.
    pub channel: usize,
    /// Whether its device has an NSTR pair, and which of the two this is.
    pub is_nstr: bool,
    pub side: Option<usize>,
    /// Both are 0 as long as the trace has not told them.
    pub aifs_ns: u64,
    pub pifs_ns: u64,
}

/// A line of `ppdus.csv`, and the radios that it is between.
pub(super) struct Line<'a> {
    pub ppdu: &'a Ppdu,
    pub sender: &'a Radio,
    /// None for a broadcast, or an addressee that lacks the link.
    pub receiver: Option<&'a Radio>,
    /// The latest end of those before it on its channel.
    pub busy_until_ns: u64,
}

/// What the trace has told of a station's association.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Membership {
    Unknown,
    Of(Device),
    Left,
}

struct Channel {
    number: u32,
    busy_until_ns: u64,
}

pub(super) struct Radios<'a> {
    roster: &'a Roster,
    /// Both in the roster's order.
    radios: Vec<Radio>,
    memberships: Vec<Membership>,
    channels: Vec<Channel>,
}

/// The place of a channel in `channels`, where it is added if need be.
fn place_of(channels: &mut Vec<Channel>, number: u32) -> usize {
    let known = channels.iter().position(|known| known.number == number);
    known.unwrap_or_else(|| {
        channels.push(Channel {
            number,
            busy_until_ns: 0,
        });
        channels.len() - 1
    })
}

impl<'a> Radios<'a> {
    pub(super) fn new(roster: &'a Roster) -> Radios<'a> {
        let (mut radios, mut channels) = (Vec::new(), Vec::new());
        for (device, info) in roster.devices().iter().enumerate() {
            for &link in &info.links {
                radios.push(Radio {
                    name: info.name,
                    index: radios.len(),
                    device,
                    link,
                    channel: place_of(&mut channels, link.channel),
                    is_nstr: info.nstr.is_some(),
                    side: (info.nstr)
                        .and_then(|pair| pair.links.iter().position(|&id| id == link.id)),
                    aifs_ns: 0,
                    pifs_ns: 0,
                });
            }
        }
        Radios {
            roster,
            radios,
            memberships: vec![Membership::Unknown; roster.devices().len()],
            channels,
        }
    }

    pub(super) fn all(&self) -> &[Radio] {
        &self.radios
    }

    pub(super) fn channel_count(&self) -> usize {
        self.channels.len()
    }

    #[inline]
    pub(super) fn get(&self, device: Device, link: u8) -> Option<&Radio> {
        Some(&self.radios[self.roster.radio(device, link)?])
    }

    /// Gives `read` the next PPDU in order of start.
    #[inline]
    pub(super) fn look_up(&mut self, ppdu: &Ppdu, read: impl FnOnce(&Line, &Radios)) {
        let Some(sender) = self.get(ppdu.sender, ppdu.link) else {
            return;
        };
        let channel = sender.channel;
        let busy_until_ns = self.channels[channel].busy_until_ns;
        let line = Line {
            ppdu,
            sender,
            receiver: self.get(ppdu.receiver, ppdu.link),
            busy_until_ns,
        };
        read(&line, self);
        self.channels[channel].busy_until_ns = busy_until_ns.max(ppdu.end_ns);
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
        let radio = (self.roster.radio(fact.device, fact.link)).map(|at| &mut self.radios[at]);
        match (fact.fact, radio) {
            (Fact::Aifs, Some(radio)) => radio.aifs_ns = fact.value,
            (Fact::Pifs, Some(radio)) => radio.pifs_ns = fact.value,
            (Fact::Channel, Some(radio)) => {
                radio.link.channel = fact.value as u32;
                radio.channel = place_of(&mut self.channels, radio.link.channel);
            }
            (Fact::Joined, _) => {
                self.memberships[index] = Membership::Of(Device::Ap(fact.value as u32))
            }
            (Fact::Left, _) => self.memberships[index] = Membership::Left,
            _ => {}
        }
    }
}
