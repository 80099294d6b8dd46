//! Between a policy's answers and their records. Both directions stand side by side.

use super::views::narrow;
use super::{RawControls, RawDecision, Record};
use crate::{Adjustment, ApAction, Controls, Decision, HoldAction, StationAction};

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
        let values = |window: Option<u32>| window.map_or(0, |window| u64::from(window) + 1);
        let (action, duration_ns) = decision.action.encode();
        RawDecision {
            size: RawDecision::SIZE,
            action,
            duration_ns,
            own_add_slots: decision.own.add_slots.into(),
            other_add_slots: decision.other.add_slots.into(),
            own_window_values: values(decision.own.window),
            other_window_values: values(decision.other.window),
            own_min_window_values: values(decision.own.min_window),
            other_min_window_values: values(decision.other.min_window),
            max_ppdu_values: decision
                .max_ppdu_ns
                .map_or(0, |cap_ns| cap_ns.saturating_add(1)),
            rts: decision.rts.into(),
            follow_up: decision.follow_up.into(),
        }
    }

    /// The decision, if this release knows its action.
    #[inline]
    pub fn decode<A: WireAction>(self) -> Option<Decision<A>> {
        let change = |add_slots, window_values: u64, min_window_values: u64| Adjustment {
            add_slots: narrow(add_slots),
            window: window_values.checked_sub(1).map(narrow),
            min_window: min_window_values.checked_sub(1).map(narrow),
        };
        Some(Decision {
            action: A::decode(self.action, self.duration_ns)?,
            own: change(
                self.own_add_slots,
                self.own_window_values,
                self.own_min_window_values,
            ),
            other: change(
                self.other_add_slots,
                self.other_window_values,
                self.other_min_window_values,
            ),
            max_ppdu_ns: self.max_ppdu_values.checked_sub(1),
            rts: self.rts != 0,
            follow_up: self.follow_up != 0,
        })
    }
}

impl From<Controls> for RawControls {
    fn from(controls: Controls) -> RawControls {
        RawControls {
            size: RawControls::SIZE,
            suspended: controls.suspended.map(u64::from),
            timer_ns: controls.timer_ns.unwrap_or(0),
            watches_links: controls.watches_links.into(),
        }
    }
}

impl From<RawControls> for Controls {
    fn from(raw: RawControls) -> Controls {
        Controls {
            suspended: raw.suspended.map(|flag| flag != 0),
            timer_ns: Some(raw.timer_ns).filter(|&time_ns| time_ns > 0),
            watches_links: raw.watches_links != 0,
        }
    }
}
