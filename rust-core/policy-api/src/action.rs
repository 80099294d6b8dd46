//! What a policy may answer.

/// What a station does with a link whose counter is at zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StationAction {
    /// Stay at zero until the other link joins this one in a start or either link turns busy.
    Hold,
    /// As `Hold`, but ask again after this long.
    HoldFor {
        /// The longest wait; more than zero.
        duration_ns: u64,
    },
    /// Send on this link only.
    SendAlone,
    /// Send on both links, starting and ending together. The other link must be idle. If its
    /// counter is above zero it rides free, and has the same counter afterwards.
    SendBoth,
    /// Draw a new counter from the current window.
    Redraw,
}

/// What a holding link does when either link turns busy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HoldAction {
    /// Draw a new counter from the current window.
    Redraw,
    /// Contend again with the counter at zero, and so be asked at the next idle slot boundary.
    KeepCounter,
}

/// What the AP does with the frame at the head of its queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ApAction {
    /// Send it, whatever the other link is doing.
    Send,
    /// Send it so that it ends with the other link's PPDU to the same station. If not one MPDU
    /// fits, this is a `Redraw`.
    SendAligned,
    /// Keep it, and draw a new counter from the current window.
    Redraw,
    /// Keep it, and ask about the next destination in the queue. After the last, this is a `Redraw`.
    Skip,
}

/// A change to one link's backoff state, made along with an action.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adjustment {
    /// Slots added to the link's counter: to the running one, or, if the action draws a new one or
    /// sends on the link, to the one it contends with next.
    pub add_slots: u32,
    /// Replaces the current window before any draw. It lasts until an exchange's outcome resets or
    /// doubles it.
    pub window: Option<u32>,
    /// From now on, the window after a success, and so the one that failures double. It replaces
    /// the current window too, unless `window` does.
    pub min_window: Option<u32>,
}

/// An action with its changes to the two links. `action.into()` makes one with no changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision<A> {
    /// What to do.
    pub action: A,
    /// Changes to the link being decided.
    pub own: Adjustment,
    /// Changes to the other link.
    pub other: Adjustment,
    /// If it sends, each data PPDU of the TXOP lasts no longer than this, padding aside. One MPDU
    /// always goes.
    pub max_ppdu_ns: Option<u64>,
    /// If it sends, it starts with RTS, unless the AP must align the PPDU.
    pub rts: bool,
    /// If a station sends and is acknowledged, it is asked again SIFS later, without contention.
    /// Sending then breaks the rules. Under a TXOP limit this does nothing: the TXOP goes on anyway.
    pub follow_up: bool,
}

impl<A> From<A> for Decision<A> {
    fn from(action: A) -> Self {
        Decision {
            action,
            own: Adjustment::default(),
            other: Adjustment::default(),
            max_ppdu_ns: None,
            rts: false,
            follow_up: false,
        }
    }
}

impl<A> Decision<A> {
    /// The same decision with `slots` added to the counter of the link being decided.
    #[must_use]
    pub fn add_own_slots(mut self, slots: u32) -> Self {
        self.own.add_slots = slots;
        self
    }

    /// The same decision with `slots` added to the other link's counter.
    #[must_use]
    pub fn add_other_slots(mut self, slots: u32) -> Self {
        self.other.add_slots = slots;
        self
    }

    /// The same decision with a new window for the link being decided.
    #[must_use]
    pub fn set_own_window(mut self, window: u32) -> Self {
        self.own.window = Some(window);
        self
    }

    /// The same decision with a new window for the other link.
    #[must_use]
    pub fn set_other_window(mut self, window: u32) -> Self {
        self.other.window = Some(window);
        self
    }

    /// The same decision with a lasting smallest window for the link being decided.
    #[must_use]
    pub fn set_own_min_window(mut self, window: u32) -> Self {
        self.own.min_window = Some(window);
        self
    }

    /// The same decision with a lasting smallest window for the other link.
    #[must_use]
    pub fn set_other_min_window(mut self, window: u32) -> Self {
        self.other.min_window = Some(window);
        self
    }

    /// The same decision with PPDUs of at most `duration_ns`.
    #[must_use]
    pub fn cap_ppdu(mut self, duration_ns: u64) -> Self {
        self.max_ppdu_ns = Some(duration_ns);
        self
    }

    /// The same decision with RTS before the data.
    #[must_use]
    pub fn with_rts(mut self) -> Self {
        self.rts = true;
        self
    }

    /// The same decision with a follow-up after a success.
    #[must_use]
    pub fn then_follow_up(mut self) -> Self {
        self.follow_up = true;
        self
    }
}
