//! Questions that most policies ask of a view.

use crate::{Activity, ApAction, ApView, LinkView, Queue, StationAction, StationView};

impl LinkView {
    /// Whether nothing is happening on it.
    pub fn is_idle(&self) -> bool {
        self.activity == Activity::Idle
    }

    /// Whether it has been idle for at least PIFS.
    pub fn idle_for_pifs(&self) -> bool {
        self.is_idle() && self.idle_ns >= self.pifs_ns
    }

    /// Whether it has data and is neither barred nor suspended, so that it could take part in a start.
    pub fn is_ready(&self) -> bool {
        self.has_data && !self.barred && !self.suspended
    }

    /// Of the time in about the last 100 ms in which the device could listen on it, being neither
    /// sending nor deaf, the share in which it sensed something, responses to itself included.
    pub fn busy_share(&self) -> f64 {
        f64::from(self.busy_ppm) / 1e6
    }
}

impl StationView {
    /// The queue of the access category being decided.
    pub fn queue(&self) -> Queue {
        self.queues[self.category.index()]
    }

    /// Whether sending now is certain not to deafen an exchange of this station on the other link.
    pub fn may_send(&self) -> bool {
        matches!(self.other.activity, Activity::Idle | Activity::Overheard)
    }

    /// Sends whenever it may, and takes the other link along if that has been idle for PIFS. A link
    /// that joins with its counter above zero rides free, which breaks the rules.
    pub fn pifs_action(&self) -> StationAction {
        if self.other.idle_for_pifs() && self.other.is_ready() {
            StationAction::SendBoth
        } else if self.may_send() {
            StationAction::SendAlone
        } else {
            StationAction::Redraw
        }
    }
}

impl ApView {
    /// Sends whenever that is certain not to make the destination send and receive at once,
    /// aligned if need be, and otherwise draws again.
    pub fn eager_action(&self) -> ApAction {
        if !self.destination.nstr {
            return ApAction::Send;
        }
        match (self.other.activity, self.destination.on_other_link) {
            (Activity::Idle | Activity::Overheard, _) => ApAction::Send,
            (Activity::Sending, true) => ApAction::SendAligned,
            (Activity::Sending | Activity::Awaiting | Activity::Incoming, false) => ApAction::Send,
            _ => ApAction::Redraw,
        }
    }

    /// The rule of Jung et al.: as [`ApView::eager_action`], but a frame for an NSTR station also
    /// waits while anyone but the AP has the other link. Noise is nobody, and is not waited for.
    pub fn cautious_action(&self) -> ApAction {
        match self.other.activity {
            _ if self.other.noise => self.eager_action(),
            Activity::Overheard | Activity::Incoming if self.destination.nstr => ApAction::Redraw,
            _ => self.eager_action(),
        }
    }
}
