//! `ca-async`: the scheme of Naribole, Lee, Kandala and Ranganath, WCNC 2020.
//!
//! Read, from their slides: a countdown that the other link's preamble has suspended resumes once
//! that shows a PPDU for someone else; the AP's response says whether the deaf link is busy within
//! the BSS; and the station then keeps off that link until a frame of its BSS or a timer.
//! Inferred: the timer's length; that energy without a preamble suspends nothing; and the AP's rule.

use nstr_policy::{
    Activity, ApAction, ApView, Controls, Decision, Definition, Link, LinkView, Outcome, Params,
    Policy, Rng, StationAction, StationView,
};

const LONGEST_PPDU_NS: u64 = 5_484_000;

/// Counts down beside whatever is not for this station.
pub struct CaAsync {
    timer_ns: u64,
    /// By link: whether it is, or may be, receiving a frame for this station.
    is_listening: [bool; 2],
    /// The link that the AP has called busy, and until when that holds.
    kept_off: Option<(Link, u64)>,
}

impl Definition for CaAsync {
    const NAME: &'static str = "ca-async";
    const SUMMARY: &'static str = "Suspends a countdown only until the other link's preamble shows a PPDU for someone else, and keeps off a link that the AP says is busy.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        let help = "Longest time off a link that the AP says is busy";
        CaAsync {
            timer_ns: params.duration_ns("timer", LONGEST_PPDU_NS, 1_000..=100_000_000, help),
            is_listening: [false; 2],
            kept_off: None,
        }
    }

    fn take_over(&mut self, earlier: Self) {
        *self = CaAsync {
            timer_ns: self.timer_ns,
            ..earlier
        };
    }
}

fn is_listening(link: &LinkView) -> bool {
    match link.activity {
        Activity::Unidentified => !link.undecodable,
        Activity::Incoming | Activity::Sending | Activity::Awaiting => true,
        _ => false,
    }
}

impl Policy for CaAsync {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if view.may_send() || view.other.undecodable {
            StationAction::SendAlone.into()
        } else {
            StationAction::Redraw.into()
        }
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        view.eager_action().into()
    }

    fn exchange_ended(&mut self, outcome: &Outcome) {
        if outcome.ap_busy_on_other_link {
            self.kept_off = Some((outcome.link.other(), outcome.now_ns + self.timer_ns));
        }
    }

    fn activity_changed(&mut self, view: &StationView) {
        self.is_listening[view.link.index()] = is_listening(&view.own);
        let is_own_bss = view.own.heard.is_some_and(|heard| heard.own_bss);
        if is_own_bss || view.own.activity == Activity::Incoming {
            self.kept_off.take_if(|(link, _)| *link == view.link);
        }
    }

    fn timer_expired(&mut self, _now_ns: u64) {
        self.kept_off = None;
    }

    fn controls(&self) -> Controls {
        let timed = Controls::default().timer_at(self.kept_off.map(|(_, until_ns)| until_ns));
        [Link::First, Link::Second]
            .into_iter()
            .fold(timed.watch_links(), |controls, link| {
                let is_kept_off = self.kept_off.is_some_and(|(off, _)| off == link);
                controls.suspend(link, is_kept_off || self.is_listening[link.other().index()])
            })
    }
}
