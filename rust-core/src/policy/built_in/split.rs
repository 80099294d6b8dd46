//! `split`: gives each of an NSTR station's PPDUs to one link, in both directions.
//!
//! Read: the three rules are those that papers on allocating traffic to links study most. Inferred:
//! how they apply here. Those papers give each link a queue, and ours share one, so the rule is asked
//! as a PPDU is about to go.

use nstr_policy::{
    ApAction, ApView, Category, Decision, Definition, Link, LinkView, Outcome, Params, Policy, Rng,
    StationAction, StationView,
};

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Share,
    Category,
    LeastBusy,
}

/// What has gone to one station, or from this one.
#[derive(Clone, Copy, Default)]
struct Account {
    /// Packets delivered, by link.
    delivered: [f64; 2],
    /// A link that has lost packets sends them again, since the other may have stopped contending.
    retries_on: Option<Link>,
}

/// Chooses the link before contention does.
pub struct Split {
    rule: Rule,
    share: f64,
    link: Link,
    /// By association ID; a station has only number 0.
    accounts: Vec<Account>,
}

impl Definition for Split {
    const NAME: &'static str = "split";
    const SUMMARY: &'static str = "Sends an NSTR station's traffic on the links by a fixed share, by access category, or on the least busy one.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        let rules = [
            ("share", Rule::Share),
            ("category", Rule::Category),
            ("least-busy", Rule::LeastBusy),
        ];
        Split {
            rule: params.choice("by", Rule::LeastBusy, &rules, "What decides the link"),
            share: params.number(
                "share",
                0.5,
                0.0..=1.0,
                "By share: the part of the packets that `link` gets",
            ),
            link: params.link(
                "link",
                Link::First,
                "The link that gets the share, or by category video and voice",
            ),
            accounts: Vec::new(),
        }
    }

    fn take_over(&mut self, earlier: Self) {
        self.accounts = earlier.accounts;
    }
}

impl Split {
    fn account(&mut self, id: u32) -> &mut Account {
        let id = id as usize;
        self.accounts
            .resize(self.accounts.len().max(id + 1), Account::default());
        &mut self.accounts[id]
    }

    /// Whether the data for `id` belongs on `link`, of which `own` is the view.
    fn belongs_on(
        &mut self,
        link: Link,
        [own, other]: [&LinkView; 2],
        category: Category,
        id: u32,
    ) -> bool {
        let Account {
            delivered,
            retries_on,
        } = *self.account(id);
        let is_named = link == self.link;
        match self.rule {
            _ if other.noise || other.secondary || !other.has_data => true,
            Rule::Category => is_named == matches!(category, Category::Video | Category::Voice),
            _ if retries_on == Some(link) => true,
            Rule::Share => {
                let owed = self.share * (delivered[0] + delivered[1] + 1.0);
                is_named == (delivered[self.link.index()] + 0.5 <= owed)
            }
            Rule::LeastBusy => own.busy_ppm <= other.busy_ppm,
        }
    }
}

impl Policy for Split {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        let is_free = view.may_send() || view.other.undecodable;
        if is_free && self.belongs_on(view.link, [&view.own, &view.other], view.category, 0) {
            StationAction::SendAlone.into()
        } else {
            StationAction::Redraw.into()
        }
    }

    fn ap_access(&mut self, view: &ApView, _rng: &mut Rng) -> Decision<ApAction> {
        let (links, destination) = ([&view.own, &view.other], view.destination);
        if !destination.nstr || self.belongs_on(view.link, links, view.category, destination.id) {
            view.eager_action().into()
        } else {
            ApAction::Skip.into()
        }
    }

    fn exchange_ended(&mut self, outcome: &Outcome) {
        let account = self.account(outcome.destination);
        account.delivered[outcome.link.index()] += f64::from(outcome.delivered);
        account.retries_on = (!outcome.success || outcome.lost > 0).then_some(outcome.link);
    }
}
