//! What a policy is shown, and how its changes to the counters take effect.

use nstr_policy::{Activity, Adjustment, Decision, Link, LinkView, StationView, view};

use super::medium::DETECTION_NS;
use crate::fast::engine::Engine;
use crate::fast::state::air::Transmission;
use crate::fast::state::contender::Phase;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::fast::state::radio::{Radio, Role, Wishes};
use crate::trace::Frame;

/// Which of its pair `id` is.
pub(super) fn policy_link(id: RadioId, twin: RadioId) -> Link {
    match id.link < twin.link {
        true => Link::First,
        false => Link::Second,
    }
}

/// What is happening on a link as far as one radio can tell.
pub struct Situation {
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
        let is_for_it = |heard: &&Transmission| match heard.ppdu.frame {
            Frame::Beacon => heard.sender == radio.ap,
            _ => heard.receiver == Some(id),
        };
        let (activity, peer) = if radio.txop.is_some() {
            let sending = radio.sent_until_ns > now_ns && !radio.exchange.protecting;
            match sending {
                true => (Activity::Sending, Some(radio.exchange.peer)),
                false if self.is_interrupted(radio) => {
                    (Activity::Unidentified, Some(radio.exchange.peer))
                }
                false => (Activity::Awaiting, Some(radio.exchange.peer)),
            }
        } else if radio.answering.1 > now_ns {
            // A station that missed the reservation may have taken the link.
            match identified.filter(is_for_it) {
                Some(incoming) => (Activity::Incoming, Some(incoming.sender)),
                None if radio.role == Role::Ap
                    && identified.is_none()
                    && self.is_interrupted(radio) =>
                {
                    (Activity::Unidentified, None)
                }
                None => (Activity::Incoming, Some(radio.answering.0)),
            }
        } else if radio.sent_until_ns > now_ns {
            (Activity::Awaiting, None) // its beacon
        } else if radio.deaf_until_ns > now_ns {
            (Activity::Deaf, None)
        } else if let Some(incoming) = identified.filter(is_for_it) {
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

    /// Whether the radio senses a PPDU that began too late to follow from its own.
    fn is_interrupted(&self, radio: &Radio) -> bool {
        let timing = &self.link(radio.id.link).timing;
        self.on_air(radio.id.link).any(|heard| {
            heard.ppdu.start_ns > radio.sent_until_ns + timing.pifs_ns()
                && heard.ppdu.start_ns + DETECTION_NS <= self.now_ns
        })
    }

    /// Whether the radio has detected a preamble and is still following its PPDU.
    pub fn is_locked(&self, id: RadioId) -> bool {
        self.on_air(id.link).any(|transmission| {
            transmission.is_followed_by(&self[id])
                && transmission.ppdu.start_ns + DETECTION_NS <= self.now_ns
        })
    }

    /// The PPDU of which the radio has heard enough to know whether it is concerned.
    #[inline]
    pub fn identified(&self, id: RadioId) -> Option<&Transmission> {
        self.on_air(id.link).next().filter(|transmission| {
            transmission.heard_until_ns(&self[id], self.now_ns) >= transmission.known_ns(&self[id])
        })
    }

    /// The PPDU that the radio has heard to the end of its preamble.
    pub fn receiving(&self, id: RadioId) -> Option<&Transmission> {
        self.on_air(id.link).next().filter(|transmission| {
            transmission.heard_until_ns(&self[id], self.now_ns) >= transmission.payload_start_ns
        })
    }

    #[inline]
    pub fn link_view(&self, id: ContenderId, situation: &Situation) -> LinkView {
        let (now_ns, contender, radio) = (self.now_ns, &self[id], &self[id.radio]);
        let timing = &self.link(id.radio.link).timing;
        let mut queues = contender.flows.iter().map(|&flow| &self.flows[flow].queue);
        view!(LinkView {
            activity: situation.activity,
            undecodable: situation.activity == Activity::Unidentified && !self.is_locked(id.radio),
            idle_ns: match situation.activity {
                Activity::Idle => now_ns - radio.idle_from_ns(),
                _ => 0,
            },
            remaining_ns: situation.ppdu_end_ns.saturating_sub(now_ns),
            counter: contender.counter_at(now_ns, radio),
            window: contender.backoff.window,
            min_window: contender.backoff.edca.cw_min,
            holding: contender.phase == Phase::Holding,
            has_data: queues.any(|queue| queue.can_send()),
            sync_lost: radio.sync.is_lost(now_ns),
            barred: radio.sync.is_barred(now_ns),
            slot_ns: timing.slot_ns,
            pifs_ns: timing.pifs_ns(),
        })
    }

    pub fn station_view(&self, id: ContenderId, twin: ContenderId) -> StationView {
        let mut view = view!(StationView {
            now_ns: self.now_ns,
            link: policy_link(id.radio, twin.radio),
            own: self.link_view(id, &self.situation(id.radio)),
            other: self.link_view(twin, &self.situation(twin.radio)),
        });
        if self.policies[self[id.radio].policy].sees_traffic() {
            let pair = [(id, &mut view.own), (twin, &mut view.other)];
            let traffic = self.traffic(pair, self[id].flows.first().copied());
            (view.device, view.queues, view.third) =
                (traffic.device, traffic.queues, traffic.third);
            view.category = self[id].category;
        }
        view
    }

    /// Makes the changes that come with a decision about `id`, before its action. Its counter is at
    /// zero, so its slots go to the next one.
    #[inline]
    pub fn adjust<A>(&mut self, id: ContenderId, twin: ContenderId, decision: &Decision<A>) {
        self.radios[usize::from(id.radio.index)].wishes = Wishes {
            max_ppdu_ns: decision.max_ppdu_ns,
            rts: decision.rts,
            follow_up: decision.follow_up,
        };
        if decision.own != Adjustment::default() {
            self[id].backoff.adjust(decision.own);
        }
        if decision.other != Adjustment::default() {
            self[twin].backoff.adjust(decision.other);
        }
    }

    /// After the action, adds a policy's slots to a counter that is still running.
    #[inline]
    pub fn add_slots(&mut self, id: ContenderId) {
        let running = matches!(self[id].phase, Phase::Contending | Phase::Dormant);
        if running && self[id].backoff.added > 0 {
            let (now_ns, counter) = (self.now_ns, self.counter(id));
            let (contender, radio) = self.with_radio(id);
            contender.restart(counter, now_ns, radio);
        }
    }
}
