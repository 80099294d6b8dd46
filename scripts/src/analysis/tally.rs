//! Counts what each device does on each link, as the trace streams by.

use nstr_core::trace::radios::{Fact, RadioFact};
use nstr_core::trace::{Access, Device, Event, EventKind, Frame, Ppdu, TraceSink, Window};

use super::multi_user::is_same_ppdu;
use crate::trace::Roster;

/// What one device did on one link.
pub(super) struct Tally {
    pub device: Device,
    pub link: u8,
    /// Its place in [`Tallies::media`], and those that it had before a channel switch.
    pub medium: usize,
    pub earlier_media: Vec<usize>,
    pub counts: Counts,
}

/// The sums that figures are made from.
#[derive(Default)]
pub(super) struct Counts {
    pub sent_bytes: u64,
    pub received_bytes: u64,
    pub data_mpdus: u64,
    pub lost_mpdus: u64,
    pub access_delay_ns: f64,
    pub access_delays: u64,
    pub airtime_ns: f64,
    pub data_ns: f64,
    pub padding_ns: f64,
    pub attempts: u64,
    pub collisions: u64,
    pub holds: u64,
    pub redraws: u64,
    pub skips: u64,
    pub sync_starts: u64,
    pub sync_losses: u64,
}

/// One radio channel.
#[derive(Default)]
pub(super) struct Medium {
    channel: u32,
    pub busy_ns: u64,
    busy_until_ns: u64,
    /// The tally and the end of a failed attempt that nothing has overlapped yet.
    lone_failure: Option<(usize, u64)>,
    aps: u32,
    /// Since when a channel switch has left it without an AP, and for how long before that.
    vacant_since_ns: Option<u64>,
    vacant_ns: u64,
}

impl Medium {
    /// The part of `window` in which the channel was in use.
    pub(super) fn in_use_ns(&self, window: Window) -> u64 {
        let since_ns = self.vacant_since_ns.unwrap_or(window.end_ns);
        inside_ns(window, 0, since_ns).saturating_sub(self.vacant_ns)
    }
}

/// The place of `channel` in `media`, where it is added if need be.
fn place_of(media: &mut Vec<Medium>, channel: u32, vacant_since_ns: Option<u64>) -> usize {
    let known = media.iter().position(|known| known.channel == channel);
    known.unwrap_or_else(|| {
        media.push(Medium {
            channel,
            vacant_since_ns,
            ..Medium::default()
        });
        media.len() - 1
    })
}

pub(super) struct Tallies<'a> {
    roster: &'a Roster,
    window: Window,
    /// Each device's tallies lie together, from here on.
    first_of_device: Vec<usize>,
    pub tallies: Vec<Tally>,
    pub media: Vec<Medium>,
    previous: Option<Ppdu>,
}

impl<'a> Tallies<'a> {
    pub(super) fn new(roster: &'a Roster, window: Window) -> Tallies<'a> {
        let (mut first_of_device, mut tallies) = (Vec::new(), Vec::new());
        let mut media = Vec::<Medium>::new();
        for device in roster.devices() {
            first_of_device.push(tallies.len());
            for link in &device.links {
                let medium = place_of(&mut media, link.channel, None);
                media[medium].aps += u32::from(matches!(device.name, Device::Ap(_)));
                tallies.push(Tally {
                    device: device.name,
                    link: link.id,
                    medium,
                    earlier_media: Vec::new(),
                    counts: Counts::default(),
                });
            }
        }
        Tallies {
            roster,
            window,
            first_of_device,
            tallies,
            media,
            previous: None,
        }
    }

    #[inline]
    fn position(&self, name: Device, id: u8) -> Option<usize> {
        let (index, place) = self.roster.locate(name, id)?;
        Some(self.first_of_device[index] + place)
    }

    /// Counts the channel's busy time and its collisions.
    fn occupy(&mut self, sender: usize, ppdu: &Ppdu, is_failed_attempt: bool) {
        let medium = &mut self.media[self.tallies[sender].medium];
        if let Some((earlier, end_ns)) = medium.lone_failure.take()
            && ppdu.start_ns < end_ns
        {
            self.tallies[earlier].counts.collisions += 1;
        }
        if is_failed_attempt && ppdu.start_ns < medium.busy_until_ns {
            self.tallies[sender].counts.collisions += 1;
        } else if is_failed_attempt {
            medium.lone_failure = Some((sender, ppdu.end_ns));
        }
        let newly_from_ns = ppdu.start_ns.max(medium.busy_until_ns);
        medium.busy_ns += inside_ns(self.window, newly_from_ns, ppdu.end_ns);
        medium.busy_until_ns = medium.busy_until_ns.max(ppdu.end_ns);
    }
}

pub(super) fn inside_ns(window: Window, start_ns: u64, end_ns: u64) -> u64 {
    (end_ns.min(window.end_ns)).saturating_sub(start_ns.max(window.start_ns))
}

impl TraceSink for Tallies<'_> {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        let Some(sender) = self.position(ppdu.sender, ppdu.link) else {
            return;
        };
        if let Some(receiver) = self.position(ppdu.receiver, ppdu.link) {
            self.tallies[receiver].counts.received_bytes += ppdu.delivered_bytes;
        }
        // The fate of a PPDU that the window's end cuts is not known.
        let is_settled = ppdu.end_ns <= self.window.end_ns;
        let is_attempt = is_settled && ppdu.access == Access::Contention && ppdu.wants_response;
        let lost_mpdus = ppdu.mpdus.saturating_sub(ppdu.received_mpdus);
        let previous = self.previous.replace(*ppdu);
        let takes_air = !previous.is_some_and(|previous| is_same_ppdu(&previous, ppdu));
        if takes_air {
            self.occupy(sender, ppdu, is_attempt && lost_mpdus > 0);
        }

        let counts = &mut self.tallies[sender].counts;
        counts.sent_bytes += ppdu.delivered_bytes;
        if takes_air {
            counts.airtime_ns += inside_ns(self.window, ppdu.start_ns, ppdu.end_ns) as f64;
        }
        counts.attempts += u64::from(is_attempt);
        if is_settled && ppdu.frame == Frame::Data {
            if ppdu.receiver != Device::Broadcast {
                counts.data_mpdus += u64::from(ppdu.mpdus);
                counts.lost_mpdus += u64::from(lost_mpdus);
            }
            if takes_air {
                counts.data_ns += (ppdu.end_ns - ppdu.start_ns) as f64;
                counts.padding_ns += ppdu.padding_ns as f64;
            }
            counts.access_delay_ns += ppdu.access_delay_ns as f64;
            counts.access_delays +=
                u64::from(ppdu.access == Access::Contention || ppdu.access_delay_ns > 0);
        }
    }

    fn radio_fact(&mut self, fact: &RadioFact) {
        let position = self.position(fact.device, fact.link);
        let (Fact::Channel, Some(position)) = (fact.fact, position) else {
            return;
        };
        let tally = &mut self.tallies[position];
        let new = place_of(&mut self.media, fact.value as u32, Some(0));
        let old = std::mem::replace(&mut tally.medium, new);
        tally.earlier_media.push(old);
        if let Device::Ap(_) = fact.device {
            let left = &mut self.media[old];
            left.aps -= 1;
            left.vacant_since_ns = (left.aps == 0).then_some(fact.time_ns);
            let entered = &mut self.media[new];
            if entered.aps == 0 {
                let since_ns = entered.vacant_since_ns.take().unwrap_or(0);
                entered.vacant_ns += inside_ns(self.window, since_ns, fact.time_ns);
            }
            entered.aps += 1;
        }
    }

    fn event(&mut self, event: &Event) {
        let Some(position) = self.position(event.device, event.link) else {
            return;
        };
        let counts = &mut self.tallies[position].counts;
        match event.kind {
            EventKind::Hold => counts.holds += 1,
            EventKind::Redraw => counts.redraws += 1,
            EventKind::Skip => counts.skips += 1,
            EventKind::SyncStart => counts.sync_starts += 1,
            EventKind::SyncLost => counts.sync_losses += 1,
            EventKind::HoldEnd | EventKind::SyncRegained => {}
        }
    }
}
