//! What a policy is shown, and how its changes to the counters take effect.

use nstr_policy::{Activity, Adjustment, Decision, Link, LinkView, view};

use super::air::Transmission;
use super::engine::Engine;
use super::medium::DETECTION_NS;
use super::radio::{Phase, RadioId};

pub(super) fn policy_link(id: RadioId) -> Link {
    match id.link {
        0 => Link::First,
        _ => Link::Second,
    }
}

/// What is happening on a link as far as one radio can tell.
pub(super) struct Situation {
    pub activity: Activity,
    /// The end of the PPDU that it is sending or has identified.
    pub ppdu_end_ns: u64,
    /// The other party to its exchange.
    pub peer: Option<RadioId>,
}

impl Engine<'_> {
    #[inline]
    pub fn situation(&self, id: RadioId) -> Situation {
        let (now_ns, radio) = (self.now_ns, &self[id]);
        let identified = self.identified(id);
        let (activity, peer) = if radio.phase == Phase::Exchanging {
            let sending = radio.sent_until_ns > now_ns && !radio.exchange.protecting;
            match sending {
                true => (Activity::Sending, Some(radio.exchange.peer)),
                false => (Activity::Awaiting, Some(radio.exchange.peer)),
            }
        } else if radio.answering.1 > now_ns {
            (Activity::Incoming, Some(radio.answering.0))
        } else if radio.sent_until_ns > now_ns {
            (Activity::Awaiting, None) // its beacon
        } else if radio.deaf_until_ns > now_ns {
            (Activity::Deaf, None)
        } else if let Some(incoming) = identified.filter(|ppdu| ppdu.is_for(id)) {
            (Activity::Incoming, Some(incoming.sender))
        } else if identified.is_some() {
            (Activity::Overheard, None)
        } else if radio.busy_until_ns > now_ns {
            // Even under a NAV: the TXOP's holder may have turned to us.
            (Activity::Unidentified, None)
        } else if radio.nav_until_ns > now_ns {
            (Activity::Overheard, None)
        } else {
            (Activity::Idle, None)
        };
        Situation {
            activity,
            ppdu_end_ns: identified.map_or(radio.sent_until_ns, |heard| heard.ppdu.end_ns),
            peer,
        }
    }

    /// Whether the radio has detected a preamble and is still following its PPDU.
    pub fn is_locked(&self, id: RadioId) -> bool {
        self.on_air(id.link).any(|transmission| {
            transmission.is_heard_by(&self[id])
                && transmission.ppdu.start_ns + DETECTION_NS <= self.now_ns
        })
    }

    /// The PPDU that the radio has heard to the end of its preamble.
    pub fn identified(&self, id: RadioId) -> Option<&Transmission> {
        self.on_air(id.link).next().filter(|transmission| {
            transmission.heard_until_ns(&self[id], self.now_ns) >= transmission.payload_start_ns
        })
    }

    #[inline]
    pub fn link_view(&self, id: RadioId, situation: &Situation) -> LinkView {
        let (now_ns, radio, timing) = (self.now_ns, &self[id], &self.link(id.link).timing);
        let mut queues = radio.flows.iter().map(|&flow| &self.flows[flow].queue);
        view!(LinkView {
            activity: situation.activity,
            undecodable: situation.activity == Activity::Unidentified && !self.is_locked(id),
            idle_ns: match situation.activity {
                Activity::Idle => now_ns - radio.idle_from_ns(),
                _ => 0,
            },
            remaining_ns: situation.ppdu_end_ns.saturating_sub(now_ns),
            counter: radio.counter_at(now_ns),
            window: radio.backoff.window,
            min_window: radio.backoff.edca.cw_min,
            holding: radio.phase == Phase::Holding,
            has_data: queues.any(|queue| queue.can_send()),
            sync_lost: radio.sync.is_lost(now_ns),
            barred: radio.sync.is_barred(now_ns),
            slot_ns: timing.slot_ns,
            pifs_ns: timing.pifs_ns(),
        })
    }

    /// Makes the changes that come with a decision about link `id`, before its action. That link's
    /// counter is at zero, so its slots go to the next one.
    pub fn adjust<A>(&mut self, id: RadioId, decision: &Decision<A>) {
        if decision.own != Adjustment::default() {
            self[id].backoff.adjust(decision.own);
        }
        if decision.other != Adjustment::default() {
            self[id.twin()].backoff.adjust(decision.other);
        }
    }

    /// After the action, adds a policy's slots to a counter that is still running.
    #[inline]
    pub fn add_slots(&mut self, id: RadioId) {
        let now_ns = self.now_ns;
        let running = matches!(self[id].phase, Phase::Contending | Phase::Dormant);
        if running && self[id].backoff.added > 0 {
            let radio = &mut self[id];
            radio
                .backoff
                .restart(radio.counter_at(now_ns), now_ns, radio.slots());
        }
    }
}
