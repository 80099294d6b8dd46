//! Counts what each device does on each link, as the trace streams by.

use nstr_core::trace::{Access, Device, Event, EventKind, Frame, Ppdu, TraceSink, Window};

use crate::trace::Roster;

/// What one device did on one link.
pub(super) struct Tally {
    pub device: Device,
    pub link: u8,
    /// Its place in [`Tallies::media`].
    pub medium: usize,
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
}

pub(super) struct Tallies<'a> {
    roster: &'a Roster,
    window: Window,
    /// Each device's tallies lie together, from here on.
    first_of_device: Vec<usize>,
    pub tallies: Vec<Tally>,
    pub media: Vec<Medium>,
}

impl<'a> Tallies<'a> {
    pub(super) fn new(roster: &'a Roster, window: Window) -> Tallies<'a> {
        let (mut first_of_device, mut tallies) = (Vec::new(), Vec::new());
        let mut media = Vec::<Medium>::new();
        for device in roster.devices() {
            first_of_device.push(tallies.len());
            for link in &device.links {
                let known = media.iter().position(|known| known.channel == link.channel);
                let medium = known.unwrap_or_else(|| {
                    media.push(Medium {
                        channel: link.channel,
                        ..Medium::default()
                    });
                    media.len() - 1
                });
                tallies.push(Tally {
                    device: device.name,
                    link: link.id,
                    medium,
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
        }
    }

    fn position(&self, name: Device, id: u8) -> Option<usize> {
        let index = self.roster.index(name)?;
        let links = &self.roster.devices()[index].links;
        Some(self.first_of_device[index] + links.iter().position(|link| link.id == id)?)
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

fn inside_ns(window: Window, start_ns: u64, end_ns: u64) -> u64 {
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
        self.occupy(sender, ppdu, is_attempt && lost_mpdus > 0);

        let counts = &mut self.tallies[sender].counts;
        counts.sent_bytes += ppdu.delivered_bytes;
        counts.airtime_ns += inside_ns(self.window, ppdu.start_ns, ppdu.end_ns) as f64;
        counts.attempts += u64::from(is_attempt);
        if is_settled && ppdu.frame == Frame::Data {
            if ppdu.receiver != Device::Broadcast {
                counts.data_mpdus += u64::from(ppdu.mpdus);
                counts.lost_mpdus += u64::from(lost_mpdus);
            }
            counts.data_ns += (ppdu.end_ns - ppdu.start_ns) as f64;
            counts.padding_ns += ppdu.padding_ns as f64;
            counts.access_delay_ns += ppdu.access_delay_ns as f64;
            counts.access_delays +=
                u64::from(ppdu.access == Access::Contention || ppdu.access_delay_ns > 0);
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
