//! `aware`: uses each access unless that would cost the other link more than it gains.
//!
//! It sends only with an expired counter. `docs/policies.md` has the reasoning.

use nstr_policy::{
    Activity, ApAction, ApView, Decision, Definition, HoldAction, LinkView, Outcome, Params,
    Policy, Queue, Rng, StationAction, StationView,
};

/// What an exchange takes besides its data PPDU: SIFS, and a Block Ack at the lowest usual rate.
const RESPONSE_NS: u64 = 100_000;
/// A PPDU that is shorter is mostly preamble and response.
const SHORTEST_USEFUL_NS: u64 = 3 * RESPONSE_NS;
/// A hold stakes a sure PPDU to win two, but the other link's turn was only put off by sending alone.
const LEAST_CHANCE: f64 = 0.75;
/// The weight of the newest sample in a running mean.
const NEWS: f64 = 0.05;
/// The time over which it remembers how long each link was deaf.
const MEMORY_NS: f64 = 1e9;

/// Weighs each link's rate against what the other would deliver meanwhile.
pub struct Aware {
    repays: bool,
    /// The mean length of others' data PPDUs.
    heard_ns: f64,
    /// By link: the fading time for which the other link's PPDUs have deafened it, and since when.
    deaf_ns: [f64; 2],
    faded_ns: u64,
    /// By link and category: the smallest window that the AP has set.
    given_windows: [[Option<u32>; 4]; 2],
}

impl Definition for Aware {
    const NAME: &'static str = "aware";
    const SUMMARY: &'static str = "Sends alone or on both links, whichever delivers more by rates, queues and busy shares. A slow link never keeps a fast one waiting.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        let help = "Narrow a link's window by the share of time that it is deaf, which EDCA does not allow";
        Aware {
            repays: params.flag("repay", false, help),
            heard_ns: 0.0,
            deaf_ns: [0.0; 2],
            faded_ns: 0,
            given_windows: Default::default(),
        }
    }

    fn take_over(&mut self, earlier: Self) {
        *self = Aware {
            repays: self.repays,
            ..earlier
        };
    }
}

/// The mean wait for an access: AIFS and half a window of idle time, stretched by others' PPDUs.
fn access_ns(link: &LinkView) -> f64 {
    let slots = 2.0 + f64::from(link.min_window) / 2.0;
    (link.pifs_ns as f64 + slots * link.slot_ns as f64) / (1.0 - link.busy_share()).max(1e-3)
}

/// Whether the link's PPDU would empty the queue.
fn takes_all(link: &LinkView, queue: Queue) -> bool {
    queue.bytes as f64 * 8e9 <= link.rate_bps as f64 * link.airtime_ns as f64
}

/// Whether a whole PPDU on `own` is worth blocking `other` for: it delivers faster than that does,
/// waits included, or it is done with the queue before that could be.
fn may_lead(own: &LinkView, other: &LinkView, queue: Queue) -> bool {
    let cycle_ns = (other.airtime_ns + RESPONSE_NS) as f64 + access_ns(other);
    let other_bps = other.rate_bps as f64 * other.airtime_ns as f64 / cycle_ns;
    let is_sooner = takes_all(own, queue) && own.airtime_ns as f64 <= cycle_ns;
    !other.is_ready() || other.noise || own.rate_bps as f64 >= other_bps || is_sooner
}

/// The longest PPDU whose response comes before someone else's PPDU on `other` has ended.
fn gap_ns(other: &LinkView) -> Option<u64> {
    let gap_ns = other.remaining_ns.saturating_sub(RESPONSE_NS);
    (gap_ns >= SHORTEST_USEFUL_NS).then_some(gap_ns)
}

impl Aware {
    /// The chance that nobody else takes one of the link's idle slots.
    fn quiet_chance(&self, link: &LinkView) -> f64 {
        let busy_per_idle = link.busy_share() / (1.0 - link.busy_share()).max(1e-3);
        let ppdu_ns = if self.heard_ns > 0.0 {
            self.heard_ns
        } else {
            link.airtime_ns as f64
        };
        1.0 / (1.0 + busy_per_idle * link.slot_ns as f64 / ppdu_ns.max(1.0))
    }

    /// Whether the idle other link is likely to join a start, and would save more than the wait.
    fn is_worth_waiting(&self, view: &StationView) -> bool {
        let (own, other) = (&view.own, &view.other);
        let slots = f64::from(other.counter) + 1.0;
        let chance = (self.quiet_chance(own) * self.quiet_chance(other)).powf(slots);
        let other_part = other.rate_bps as f64 / (own.rate_bps + other.rate_bps).max(1) as f64;
        let saved_ns = own.airtime_ns.saturating_sub(RESPONSE_NS) as f64 * other_part;
        other.is_ready() && chance >= LEAST_CHANCE && saved_ns > slots * own.slot_ns as f64
    }

    fn decide(&self, view: &StationView) -> Decision<StationAction> {
        let (own, other, queue) = (&view.own, &view.other, view.queue());
        let leads = may_lead(own, other, queue);
        let action = match other.activity {
            Activity::Idle if other.holding => {
                // The faster link's PPDU must not be padded to the slower one's.
                let both = Decision::from(StationAction::SendBoth);
                return match (leads, may_lead(other, own, queue)) {
                    (true, true) => both,
                    _ => both.cap_ppdu(own.airtime_ns.min(other.airtime_ns).max(1)),
                };
            }
            Activity::Idle if !leads || self.is_worth_waiting(view) => StationAction::Hold,
            Activity::Idle => StationAction::SendAlone,
            Activity::Overheard if leads => StationAction::SendAlone,
            Activity::Overheard => match gap_ns(other) {
                Some(gap_ns) => return Decision::from(StationAction::SendAlone).cap_ppdu(gap_ns),
                None => StationAction::Redraw,
            },
            Activity::Unidentified if other.undecodable && leads => StationAction::SendAlone,
            Activity::Unidentified if other.undecodable => StationAction::Redraw,
            // The other link is, or may be, this station's for now. The turn is kept until after.
            _ => StationAction::HoldFor {
                duration_ns: other.remaining_ns.max(own.slot_ns),
            },
        };
        action.into()
    }

    /// An STR station would have counted down while this link was deaf.
    fn repay(
        &mut self,
        view: &StationView,
        decision: Decision<StationAction>,
    ) -> Decision<StationAction> {
        let (own, link) = (&view.own, view.link.index());
        let given = *self.given_windows[link][view.category.index()].get_or_insert(own.min_window);
        let hearing = match self.repays {
            true => (1.0 - self.deaf_ns[link] / MEMORY_NS).clamp(0.5, 1.0),
            false => 1.0,
        };
        let window = ((f64::from(given) * hearing).round() as u32).max(1);
        // A window that failures have doubled stays so.
        match window != own.min_window && own.window == own.min_window {
            true => decision.set_own_min_window(window),
            false => decision,
        }
    }
}

impl Policy for Aware {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if view.other.heard.is_some() {
            // On average, half of a PPDU is left.
            let length_ns = 2.0 * view.other.remaining_ns as f64;
            self.heard_ns +=
                if self.heard_ns > 0.0 { NEWS } else { 1.0 } * (length_ns - self.heard_ns);
        }
        // An agent may have turned `repay` off, and the window must then widen again.
        let has_repaid = self.given_windows[view.link.index()][view.category.index()].is_some();
        match self.decide(view) {
            decision if self.repays || has_repaid => self.repay(view, decision),
            decision => decision,
        }
    }

    fn hold_interrupted(&mut self, _view: &StationView, _rng: &mut Rng) -> Decision<HoldAction> {
        HoldAction::KeepCounter.into()
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        let (other, queue) = (&view.other, view.destination.queue);
        let holds_up_other =
            view.destination.nstr && !may_lead(&view.own, other, queue) && !takes_all(other, queue);
        match view.eager_action() {
            // Unlike a station's, the AP's other link can join. It should not have to pad.
            ApAction::Send if holds_up_other => Decision::from(ApAction::Send)
                .cap_ppdu(other.remaining_ns + access_ns(other) as u64 + other.airtime_ns),
            ApAction::Redraw => ApAction::Skip.into(),
            action => action.into(),
        }
    }

    fn exchange_ended(&mut self, outcome: &Outcome) {
        let since_ns = outcome.now_ns - std::mem::replace(&mut self.faded_ns, outcome.now_ns);
        self.deaf_ns = self
            .deaf_ns
            .map(|deaf_ns| deaf_ns * (-(since_ns as f64) / MEMORY_NS).exp());
        if !outcome.paired {
            self.deaf_ns[outcome.link.other().index()] += outcome.airtime_ns as f64;
        }
    }
}
