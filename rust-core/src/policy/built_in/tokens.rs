//! `tokens`: after Kwon and Park, Sensors 24(11):3642, who call it CLST.
//!
//! Read, from the abstract alone: winning the link that legacy stations share earns a token and sends
//! nothing; tokens pay for joining starts on the other link, and for follow-ups without contention.
//! Inferred: all the rest, such as one token for each PPDU, the limits, and the wait for PIFS.

use nstr_policy::{
    Activity, Decision, Definition, Link, Metrics, Params, Policy, Rng, StationAction, StationView,
};

/// How much later the other link's response may end: the longest Block Ack at 6 Mbit/s.
const RESPONSE_GAP_NS: u64 = 230_000;

/// Sends on the shared link as often as it has won it, but only together with the other.
pub struct Tokens {
    shared: Link,
    most_tokens: u32,
    most_follow_ups: u32,
    tokens: u32,
    follow_ups: u32,
    spent: u32,
}

impl Definition for Tokens {
    const NAME: &'static str = "tokens";
    const SUMMARY: &'static str = "Earns a token for each win on the shared link, and spends them there on joining the other link's starts and on follow-ups.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(params: &mut Params) -> Self {
        Tokens {
            shared: params.link("shared", Link::First, "The link that legacy stations share"),
            most_tokens: params.integer("most_tokens", 16, 1..=1_000_000, "Most tokens saved up"),
            most_follow_ups: params.integer(
                "follow_ups",
                1,
                0..=100,
                "Most follow-ups after a start",
            ),
            tokens: 0,
            follow_ups: 0,
            spent: 0,
        }
    }

    fn take_over(&mut self, earlier: Self) {
        self.tokens = earlier.tokens.min(self.most_tokens);
        (self.follow_ups, self.spent) = (earlier.follow_ups, earlier.spent);
    }
}

impl Tokens {
    fn pay_for_both(&mut self, follow_ups: u32) -> Decision<StationAction> {
        (self.tokens, self.spent, self.follow_ups) = (self.tokens - 1, self.spent + 1, follow_ups);
        let decision = Decision::from(StationAction::SendBoth);
        match self.tokens > 0 && follow_ups < self.most_follow_ups {
            true => decision.then_follow_up(),
            false => decision,
        }
    }
}

impl Policy for Tokens {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        let other = &view.other;
        let can_pay = self.tokens > 0 && other.is_idle() && other.is_ready();
        let action = if view.follows_up {
            match other.activity {
                Activity::Awaiting => StationAction::HoldFor {
                    duration_ns: RESPONSE_GAP_NS,
                },
                _ if can_pay && other.holding => return self.pay_for_both(self.follow_ups + 1),
                _ => StationAction::Redraw,
            }
        } else if view.own.holding {
            // The other half of the start has failed, so there is no follow-up.
            StationAction::Redraw
        } else if view.link == self.shared && other.has_data && !other.noise {
            self.tokens = self.most_tokens.min(self.tokens + 1);
            StationAction::Redraw
        } else if view.link != self.shared && can_pay && other.idle_for_pifs() {
            return self.pay_for_both(0);
        } else if view.may_send() {
            StationAction::SendAlone
        } else {
            StationAction::Redraw
        };
        action.into()
    }

    fn metrics(&self, metrics: &mut Metrics) {
        if self.tokens + self.spent > 0 {
            metrics.level("tokens", self.tokens.into());
            metrics.total("tokens_spent", self.spent.into());
        }
    }
}
