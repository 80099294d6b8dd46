//! A policy whose every decision depends on everything that release 0.1.0 let it see.
//!
//! If one field reaches it wrongly, or one answer is misread, the trace changes. It calls none of
//! the views' helper methods, since a library keeps those of the release that it was built with.

use nstr_policy::{
    Activity, ApAction, ApView, Decision, Definition, HoldAction, LinkView, Outcome, Params,
    Policy, Rng, StationAction, StationView,
};

struct Witness {
    /// A digest of all that it has been told.
    seen: Rng,
}

impl Witness {
    fn note(&mut self, values: &[u64]) {
        for value in values {
            self.seen = Rng::new(self.seen.next_u64() ^ value);
        }
    }

    fn note_link(&mut self, link: &LinkView) {
        self.note(&[link.activity as u64, link.idle_ns, link.remaining_ns]);
        self.note(&[link.slot_ns, link.pifs_ns]);
        self.note(&[link.counter, link.window, link.min_window].map(u64::from));
        self.note(&[link.undecodable, link.holding, link.has_data].map(u64::from));
        self.note(&[link.sync_lost, link.barred].map(u64::from));
    }

    fn note_station(&mut self, view: &StationView, rng: &mut Rng) {
        self.note(&[view.now_ns, view.link as u64, rng.next_u64()]);
        self.note_link(&view.own);
        self.note_link(&view.other);
    }

    fn choose<A: Copy>(&mut self, actions: &[A]) -> Decision<A> {
        let action = actions[self.seen.draw(actions.len() as u32 - 1) as usize];
        let decision = Decision::from(action);
        match self.seen.draw(7) {
            0 => decision.add_own_slots(2),
            1 => decision.add_other_slots(3),
            2 => decision.set_own_window(7),
            3 => decision.set_other_window(31),
            _ => decision,
        }
    }
}

impl Definition for Witness {
    const NAME: &'static str = "witness";
    const SUMMARY: &'static str = "Decides by a digest of all that it sees.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(params: &mut Params) -> Self {
        let salt = params.integer("salt", 0, 0..=9, "Where the digest starts");
        Witness {
            seen: Rng::new(salt.into()),
        }
    }
}

impl Policy for Witness {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Decision<StationAction> {
        use StationAction::{Hold, HoldFor, Redraw, SendAlone, SendBoth};
        self.note_station(view, rng);
        let duration_ns = 20_000;
        match view.other.activity {
            Activity::Idle => self.choose(&[SendBoth, SendAlone, Hold, HoldFor { duration_ns }]),
            _ => self.choose(&[SendAlone, Redraw, Redraw, Redraw]),
        }
    }

    fn ap_access(&mut self, view: &ApView, rng: &mut Rng) -> Decision<ApAction> {
        let to = view.destination;
        self.note(&[view.now_ns, view.link as u64, rng.next_u64()]);
        self.note(&[to.id, view.skipped].map(u64::from));
        self.note(&[to.nstr, to.on_other_link].map(u64::from));
        self.note_link(&view.own);
        self.note_link(&view.other);
        match view.other.activity {
            Activity::Sending if to.on_other_link => self.choose(&[ApAction::SendAligned]),
            _ => self.choose(&[ApAction::Send, ApAction::Skip, ApAction::Redraw]),
        }
    }

    fn hold_interrupted(&mut self, view: &StationView, rng: &mut Rng) -> Decision<HoldAction> {
        self.note_station(view, rng);
        self.choose(&[HoldAction::Redraw, HoldAction::KeepCounter])
    }

    fn exchange_ended(&mut self, outcome: &Outcome) {
        self.note(&[outcome.now_ns, outcome.link as u64]);
        self.note(&[outcome.success, outcome.paired].map(u64::from));
    }
}

nstr_policy::export_policy!(Witness);
