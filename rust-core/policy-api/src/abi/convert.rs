//! Between the views and actions and their records. Both directions stand side by side.

use super::{RawDecision, RawLink, RawOutcome, RawView, Record};
use crate::{
    Activity, Adjustment, ApAction, ApView, Decision, Destination, HoldAction, Link, LinkView,
    Outcome, StationAction, StationView,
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
fn narrow(value: u64) -> u32 {
    value.try_into().unwrap_or(u32::MAX)
}

fn link(code: u64) -> Link {
    if code == 0 { Link::First } else { Link::Second }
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
        }
    }

    /// # Safety
    ///
    /// Both links point to live records.
    #[inline]
    pub(super) unsafe fn station(self) -> StationView {
        // SAFETY: the caller's promise.
        let (own, other) = unsafe { (RawLink::read(self.own), RawLink::read(self.other)) };
        StationView {
            now_ns: self.now_ns,
            link: link(self.link),
            own: own.into(),
            other: other.into(),
        }
    }

    /// # Safety
    ///
    /// Both links point to live records.
    #[inline]
    pub(super) unsafe fn ap(self) -> ApView {
        // SAFETY: the caller's promise.
        let StationView {
            now_ns,
            link,
            own,
            other,
        } = unsafe { self.station() };
        let destination = Destination {
            id: narrow(self.destination_id),
            nstr: self.destination_nstr != 0,
            on_other_link: self.destination_on_other_link != 0,
        };
        ApView {
            now_ns,
            link,
            own,
            other,
            destination,
            skipped: narrow(self.skipped),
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
        }
    }
}

/// An action that can cross the ABI.
pub trait WireAction: Copy {
    /// Its code and its duration.
    fn encode(self) -> (u64, u64);

    /// The action with this code, if this release knows it.
    fn decode(code: u64, duration_ns: u64) -> Option<Self>;
}

macro_rules! codes {
    ($kind:ident { $($code:literal => $variant:ident $({ $duration:ident })?,)* }) => {
        impl WireAction for $kind {
            #[inline]
            fn encode(self) -> (u64, u64) {
                match self {
                    $($kind::$variant $({ $duration })? => ($code, 0 $(| $duration)?),)*
                }
            }

            #[inline]
            fn decode(code: u64, _duration_ns: u64) -> Option<Self> {
                match code {
                    $($code => Some($kind::$variant $({ $duration: _duration_ns })?),)*
                    _ => None,
                }
            }
        }
    };
}

codes!(StationAction {
    1 => Hold,
    2 => HoldFor { duration_ns },
    3 => SendAlone,
    4 => SendBoth,
    5 => Redraw,
});
codes!(HoldAction {
    1 => Redraw,
    2 => KeepCounter,
});
codes!(ApAction {
    1 => Send,
    2 => SendAligned,
    3 => Redraw,
    4 => Skip,
});

impl RawDecision {
    /// The record of `decision`.
    #[inline]
    pub fn encode<A: WireAction>(decision: Decision<A>) -> RawDecision {
        let values = |change: Adjustment| change.window.map_or(0, |window| u64::from(window) + 1);
        let (action, duration_ns) = decision.action.encode();
        RawDecision {
            size: RawDecision::SIZE,
            action,
            duration_ns,
            own_add_slots: decision.own.add_slots.into(),
            other_add_slots: decision.other.add_slots.into(),
            own_window_values: values(decision.own),
            other_window_values: values(decision.other),
        }
    }

    /// The decision, if this release knows its action.
    #[inline]
    pub fn decode<A: WireAction>(self) -> Option<Decision<A>> {
        let change = |add_slots, window_values: u64| Adjustment {
            add_slots: narrow(add_slots),
            window: window_values.checked_sub(1).map(narrow),
        };
        Some(Decision {
            action: A::decode(self.action, self.duration_ns)?,
            own: change(self.own_add_slots, self.own_window_values),
            other: change(self.other_add_slots, self.other_window_values),
        })
    }
}
