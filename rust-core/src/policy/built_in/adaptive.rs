//! `adaptive`: waits for a synchronous start on a quiet channel, and sends alone on a crowded one.
//!
//! It sends only with an expired counter, and changes no counter and no window.

use nstr_policy::{
    Activity, ApAction, ApView, Decision, Definition, HoldAction, LinkView, Params, Policy, Rng,
    StationAction, StationView,
};

/// The weight that a hold's outcome keeps each time another is added.
const MEMORY: f64 = 0.95;

/// The longest PPDU. A link that is not found idle for longer has been taken by one after another.
const LONGEST_PPDU_NS: u64 = 5_484_000;

/// Learns from its own holds how likely an idle slot is to be taken by someone else.
pub struct Adaptive {
    least_chance: f64,
    over_noise: bool,
    hold_began_ns: Option<u64>,
    /// Since when it has put off sending, to wait for the other link to turn idle.
    put_off_ns: Option<u64>,
    /// Fading sums over past holds.
    slots_held: f64,
    interruptions: f64,
}

impl Definition for Adaptive {
    const NAME: &'static str = "adaptive";
    const SUMMARY: &'static str = "Waits for a synchronous start only when one is likely, and otherwise sends alone. The AP serves the next destination rather than block its queue.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        // A hold stakes a sure PPDU to win two. Even odds are not enough, because the other link's
        // turn would only have been put off by sending alone, not lost.
        let chance_help = "Wait if a synchronous start is at least this likely";
        let noise_help = "Send while the other link is busy with something that cannot be decoded";
        Adaptive {
            least_chance: params.number("chance", 0.75, 0.0..=1.0, chance_help),
            over_noise: params.flag("over_noise", true, noise_help),
            hold_began_ns: None,
            put_off_ns: None,
            slots_held: 1.0,
            interruptions: 0.0,
        }
    }

    fn take_over(&mut self, earlier: Self) {
        *self = Adaptive {
            least_chance: self.least_chance,
            over_noise: self.over_noise,
            ..earlier
        };
    }
}

impl Adaptive {
    /// Whether nobody else is likely to start before `other` has got to the end of its backoff.
    fn is_worth_waiting_for(&self, other: &LinkView) -> bool {
        let busy_slots = other.remaining_ns / other.slot_ns.max(1);
        let slots = busy_slots as f64 + f64::from(other.counter) + 1.0;
        let quiet_slot_chance = 1.0 - self.interruptions / self.slots_held;
        other.is_ready() && quiet_slot_chance.powf(slots) >= self.least_chance
    }

    fn end_hold(&mut self, view: &StationView, interrupted: bool) {
        if let Some(began_ns) = self.hold_began_ns.take() {
            let slots = (view.now_ns - began_ns) / view.own.slot_ns.max(1) + 1;
            self.learn(slots as f64, interrupted);
        }
    }

    fn learn(&mut self, slots: f64, interrupted: bool) {
        self.slots_held = MEMORY * self.slots_held + slots;
        self.interruptions = MEMORY * self.interruptions + f64::from(u8::from(interrupted));
    }

    /// Lets the other link's PPDU pass. If the links are never idle together there is no hold to
    /// learn from, so waiting in vain counts as an interruption too.
    fn put_off(&mut self, now_ns: u64) -> StationAction {
        if now_ns - *self.put_off_ns.get_or_insert(now_ns) <= LONGEST_PPDU_NS {
            return StationAction::Redraw;
        }
        self.learn(1.0, true);
        StationAction::SendAlone
    }
}

impl Policy for Adaptive {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        self.end_hold(view, false);
        let other = &view.other;
        let action = match other.activity {
            Activity::Idle if other.holding => StationAction::SendBoth,
            Activity::Idle if self.is_worth_waiting_for(other) => {
                self.hold_began_ns = Some(view.now_ns);
                StationAction::Hold
            }
            Activity::Idle => {
                // Without holds there is no news, so old news fades until one is tried again.
                self.interruptions *= MEMORY;
                StationAction::SendAlone
            }
            // A short PPDU is not worth half a link for the length of a whole A-MPDU.
            Activity::Overheard if other.remaining_ns > 0 && self.is_worth_waiting_for(other) => {
                self.put_off(view.now_ns)
            }
            Activity::Overheard => StationAction::SendAlone,
            Activity::Unidentified if other.undecodable && self.over_noise => {
                StationAction::SendAlone
            }
            _ => StationAction::Redraw,
        };
        if action != StationAction::Redraw {
            self.put_off_ns = None;
        }
        action.into()
    }

    fn hold_interrupted(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<HoldAction> {
        self.end_hold(view, true);
        HoldAction::Redraw.into()
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        match view.eager_action() {
            ApAction::Redraw => ApAction::Skip.into(),
            action => action.into(),
        }
    }
}
