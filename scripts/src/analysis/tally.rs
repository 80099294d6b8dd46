//! Counts what each device does on each link, as the trace streams by.

use std::hint::select_unpredictable;

use nstr_core::trace::{Access, Device, EventKind, Frame, Ppdu, Window};

use super::multi_user::identity;
use super::radios::{Line, Radio, Radios};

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
    pub access_delay_ns: u128,
    pub access_delays: u64,
    pub airtime_ns: u128,
    pub data_ns: u128,
    pub padding_ns: u128,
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
    pub busy_ns: u64,
    busy_until_ns: u64,
    /// The latest PPDU's tally. With it, its end if it is a failed attempt that nothing has
    /// overlapped yet, and else 0.
    lone_failure: (usize, u64),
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

pub(super) struct Tallies {
    window: Window,
    /// In the order of the radios, and of their channels.
    pub tallies: Vec<Tally>,
    pub media: Vec<Medium>,
    previous: Option<(u64, u8, Device)>,
}

#[inline]
pub(super) fn inside_ns(window: Window, start_ns: u64, end_ns: u64) -> u64 {
    (end_ns.min(window.end_ns)).saturating_sub(start_ns.max(window.start_ns))
}

impl Tallies {
    pub(super) fn new(radios: &Radios, window: Window) -> Tallies {
        let mut media = Vec::from_iter((0..radios.channel_count()).map(|_| Medium::default()));
        let tallies = radios.all().iter().map(|radio| {
            media[radio.channel].aps += u32::from(matches!(radio.name, Device::Ap(_)));
            Tally {
                device: radio.name,
                link: radio.link.id,
                medium: radio.channel,
                earlier_media: Vec::new(),
                counts: Counts::default(),
            }
        });
        Tallies {
            window,
            tallies: tallies.collect(),
            media,
            previous: None,
        }
    }

    /// What comes next on the air cannot be foreseen, so this adds zeros where it could branch.
    #[inline]
    pub(super) fn ppdu(&mut self, line: &Line) {
        let ppdu = line.ppdu;
        if let Some(receiver) = line.receiver {
            self.tallies[receiver.index].counts.received_bytes += ppdu.delivered_bytes;
        }
        // The fate of a PPDU that the window's end cuts is not known.
        let is_settled = ppdu.end_ns <= self.window.end_ns;
        let contends = ppdu.access == Access::Contention;
        let is_attempt = is_settled & contends & ppdu.wants_response;
        let is_data = is_settled & (ppdu.frame == Frame::Data);
        let if_data = |amount: u64| select_unpredictable(is_data, amount, 0);
        let lost_mpdus = ppdu.mpdus.saturating_sub(ppdu.received_mpdus);

        let counts = &mut self.tallies[line.sender.index].counts;
        counts.sent_bytes += ppdu.delivered_bytes;
        counts.attempts += u64::from(is_attempt);
        counts.access_delay_ns += u128::from(if_data(ppdu.access_delay_ns));
        counts.access_delays += u64::from(is_data & (contends | (ppdu.access_delay_ns > 0)));
        if ppdu.receiver != Device::Broadcast {
            counts.data_mpdus += if_data(ppdu.mpdus.into());
            counts.lost_mpdus += if_data(lost_mpdus.into());
        }
        if self.previous.replace(identity(ppdu)) != Some(identity(ppdu)) {
            counts.airtime_ns += u128::from(inside_ns(self.window, ppdu.start_ns, ppdu.end_ns));
            counts.data_ns += u128::from(if_data(ppdu.end_ns - ppdu.start_ns));
            counts.padding_ns += u128::from(if_data(ppdu.padding_ns));
            self.occupy(line.sender, ppdu, is_attempt & (lost_mpdus > 0));
        }
    }

    /// Counts the channel's busy time and its collisions.
    #[inline]
    fn occupy(&mut self, sender: &Radio, ppdu: &Ppdu, is_failed_attempt: bool) {
        let medium = &mut self.media[sender.channel];
        let (earlier, end_ns) = medium.lone_failure;
        let overlaps = ppdu.start_ns < medium.busy_until_ns;
        self.tallies[earlier].counts.collisions += u64::from(ppdu.start_ns < end_ns);
        self.tallies[sender.index].counts.collisions += u64::from(is_failed_attempt & overlaps);
        let end_ns = select_unpredictable(is_failed_attempt & !overlaps, ppdu.end_ns, 0);
        medium.lone_failure = (sender.index, end_ns);
        let newly_from_ns = ppdu.start_ns.max(medium.busy_until_ns);
        medium.busy_ns += inside_ns(self.window, newly_from_ns, ppdu.end_ns);
        medium.busy_until_ns = medium.busy_until_ns.max(ppdu.end_ns);
    }

    /// `radio` has switched to the channel that it has now.
    pub(super) fn switched(&mut self, radio: &Radio, time_ns: u64) {
        if radio.channel == self.media.len() {
            self.media.push(Medium {
                vacant_since_ns: Some(0),
                ..Medium::default()
            });
        }
        let tally = &mut self.tallies[radio.index];
        let old = std::mem::replace(&mut tally.medium, radio.channel);
        tally.earlier_media.push(old);
        if let Device::Ap(_) = radio.name {
            let left = &mut self.media[old];
            left.aps -= 1;
            left.vacant_since_ns = (left.aps == 0).then_some(time_ns);
            let entered = &mut self.media[radio.channel];
            if entered.aps == 0 {
                let since_ns = entered.vacant_since_ns.take().unwrap_or(0);
                entered.vacant_ns += inside_ns(self.window, since_ns, time_ns);
            }
            entered.aps += 1;
        }
    }

    #[inline]
    pub(super) fn event(&mut self, radio: &Radio, kind: EventKind) {
        let counts = &mut self.tallies[radio.index].counts;
        counts.holds += u64::from(kind == EventKind::Hold);
        counts.redraws += u64::from(kind == EventKind::Redraw);
        counts.skips += u64::from(kind == EventKind::Skip);
        counts.sync_starts += u64::from(kind == EventKind::SyncStart);
        counts.sync_losses += u64::from(kind == EventKind::SyncLost);
    }
}
