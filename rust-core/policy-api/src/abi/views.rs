//! Between the views and their records. Both directions stand side by side.

use super::{RawDestination, RawLink, RawOutcome, RawQueue, RawView, Record};
use crate::{
    Activity, ApView, Category, Destination, Heard, Link, LinkView, Outcome, Queue, StationView,
};

/// In the order of their codes.
const ACTIVITIES: [Activity; 7] = [
    Activity::Idle,
    Activity::Unidentified,
    Activity::Overheard,
    Activity::Incoming,
    Activity::Sending,
    Activity::Awaiting,
    Activity::Deaf,
];

/// Saturates, so that a value that is too large stays too large.
pub(super) fn narrow(value: u64) -> u32 {
    value.try_into().unwrap_or(u32::MAX)
}

pub(super) fn link(code: u64) -> Link {
    if code == 0 { Link::First } else { Link::Second }
}

pub(super) fn category(code: u64) -> Category {
    Category::ALL
        .get(code as usize)
        .copied()
        .unwrap_or_default()
}

impl From<Queue> for RawQueue {
    #[inline]
    fn from(queue: Queue) -> RawQueue {
        RawQueue {
            packets: queue.packets.into(),
            bytes: queue.bytes,
            oldest_age_ns: queue.oldest_age_ns,
        }
    }
}

impl From<RawQueue> for Queue {
    #[inline]
    fn from(raw: RawQueue) -> Queue {
        Queue {
            packets: narrow(raw.packets),
            bytes: raw.bytes,
            oldest_age_ns: raw.oldest_age_ns,
        }
    }
}

impl From<&Destination> for RawDestination {
    fn from(destination: &Destination) -> RawDestination {
        RawDestination {
            size: RawDestination::SIZE,
            id: destination.id.into(),
            nstr: destination.nstr.into(),
            on_other_link: destination.on_other_link.into(),
            queue: destination.queue.into(),
        }
    }
}

impl From<RawDestination> for Destination {
    fn from(raw: RawDestination) -> Destination {
        Destination {
            id: narrow(raw.id),
            nstr: raw.nstr != 0,
            on_other_link: raw.on_other_link != 0,
            queue: raw.queue.into(),
        }
    }
}

impl From<&LinkView> for RawLink {
    #[inline]
    fn from(view: &LinkView) -> RawLink {
        RawLink {
            size: RawLink::SIZE,
            activity: view.activity as u64,
            idle_ns: view.idle_ns,
            remaining_ns: view.remaining_ns,
            counter: view.counter.into(),
            window: view.window.into(),
            min_window: view.min_window.into(),
            holding: view.holding.into(),
            has_data: view.has_data.into(),
            sync_lost: view.sync_lost.into(),
            barred: view.barred.into(),
            slot_ns: view.slot_ns,
            pifs_ns: view.pifs_ns,
            undecodable: view.undecodable.into(),
            noise: view.noise.into(),
            rate_bps: view.rate_bps,
            airtime_ns: view.airtime_ns,
            busy_ppm: view.busy_ppm.into(),
            heard: (view.heard).map_or(0, |it| {
                1 + 2 * u64::from(it.own_bss) + 4 * u64::from(it.uplink)
            }),
            suspended: view.suspended.into(),
            secondary: view.secondary.into(),
        }
    }
}

impl From<RawLink> for LinkView {
    #[inline]
    fn from(raw: RawLink) -> LinkView {
        LinkView {
            activity: *ACTIVITIES
                .get(raw.activity as usize)
                .unwrap_or(&Activity::Unidentified),
            idle_ns: raw.idle_ns,
            remaining_ns: raw.remaining_ns,
            counter: narrow(raw.counter),
            window: narrow(raw.window),
            min_window: narrow(raw.min_window),
            holding: raw.holding != 0,
            has_data: raw.has_data != 0,
            sync_lost: raw.sync_lost != 0,
            barred: raw.barred != 0,
            slot_ns: raw.slot_ns,
            pifs_ns: raw.pifs_ns,
            undecodable: raw.undecodable != 0,
            noise: raw.noise != 0,
            rate_bps: raw.rate_bps,
            airtime_ns: raw.airtime_ns,
            busy_ppm: narrow(raw.busy_ppm),
            heard: (raw.heard != 0).then_some(Heard {
                own_bss: raw.heard & 2 != 0,
                uplink: raw.heard & 4 != 0,
            }),
            suspended: raw.suspended != 0,
            secondary: raw.secondary != 0,
        }
    }
}

impl RawView {
    /// A station's view, pointing to its own and its other link in `links`.
    #[inline]
    pub fn of_station(view: &StationView, links: &[RawLink; 2]) -> RawView {
        RawView {
            now_ns: view.now_ns,
            link: view.link as u64,
            own: &links[0],
            other: &links[1],
            device: view.device.into(),
            category: view.category as u64,
            queues: view.queues.map(Into::into),
            follows_up: view.follows_up.into(),
            ..RawView::empty()
        }
    }

    /// The AP's view, pointing to its own and its other link in `links`.
    #[inline]
    pub fn of_ap(view: &ApView, links: &[RawLink; 2]) -> RawView {
        RawView {
            size: RawView::SIZE,
            now_ns: view.now_ns,
            link: view.link as u64,
            own: &links[0],
            other: &links[1],
            destination_id: view.destination.id.into(),
            destination_nstr: view.destination.nstr.into(),
            destination_on_other_link: view.destination.on_other_link.into(),
            skipped: view.skipped.into(),
            device: view.device.into(),
            category: view.category as u64,
            queues: view.queues.map(Into::into),
            third: std::ptr::null(),
            follows_up: 0,
            destination_queue: view.destination.queue.into(),
        }
    }

    /// The same view, pointing to a third link.
    #[inline]
    #[must_use]
    pub fn with_third(mut self, third: Option<&RawLink>) -> RawView {
        self.third = third.map_or(std::ptr::null(), std::ptr::from_ref);
        self
    }

    /// # Safety
    ///
    /// Its links point to live records, though the third may be null.
    #[inline]
    pub(super) unsafe fn station(self) -> StationView {
        // SAFETY: the caller's promise.
        let (own, other) = unsafe { (RawLink::read(self.own), RawLink::read(self.other)) };
        StationView {
            now_ns: self.now_ns,
            link: link(self.link),
            own: own.into(),
            other: other.into(),
            device: narrow(self.device),
            category: category(self.category),
            queues: self.queues.map(Into::into),
            // SAFETY: the caller's promise.
            third: (!self.third.is_null()).then(|| unsafe { RawLink::read(self.third) }.into()),
            follows_up: self.follows_up != 0,
        }
    }

    /// # Safety
    ///
    /// Its links point to live records, though the third may be null.
    #[inline]
    pub(super) unsafe fn ap(self) -> ApView {
        // SAFETY: the caller's promise.
        let StationView {
            now_ns,
            link,
            own,
            other,
            device,
            category,
            queues,
            third,
            ..
        } = unsafe { self.station() };
        let destination = Destination {
            id: narrow(self.destination_id),
            nstr: self.destination_nstr != 0,
            on_other_link: self.destination_on_other_link != 0,
            queue: self.destination_queue.into(),
        };
        ApView {
            now_ns,
            link,
            own,
            other,
            destination,
            skipped: narrow(self.skipped),
            device,
            category,
            queues,
            third,
        }
    }
}

impl From<&Outcome> for RawOutcome {
    fn from(outcome: &Outcome) -> RawOutcome {
        RawOutcome {
            size: RawOutcome::SIZE,
            now_ns: outcome.now_ns,
            link: outcome.link as u64,
            success: outcome.success.into(),
            paired: outcome.paired.into(),
            category: outcome.category as u64,
            destination: outcome.destination.into(),
            delivered: outcome.delivered.into(),
            lost: outcome.lost.into(),
            airtime_ns: outcome.airtime_ns,
            delay_ns: outcome.delay_ns,
            ap_busy_on_other_link: outcome.ap_busy_on_other_link.into(),
        }
    }
}

impl From<RawOutcome> for Outcome {
    fn from(raw: RawOutcome) -> Outcome {
        Outcome {
            now_ns: raw.now_ns,
            link: link(raw.link),
            success: raw.success != 0,
            paired: raw.paired != 0,
            category: category(raw.category),
            destination: narrow(raw.destination),
            delivered: narrow(raw.delivered),
            lost: narrow(raw.lost),
            airtime_ns: raw.airtime_ns,
            delay_ns: raw.delay_ns,
            ap_busy_on_other_link: raw.ap_busy_on_other_link != 0,
        }
    }
}
