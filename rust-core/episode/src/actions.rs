//! The decisions that an agent chooses among, and which of them are open.

use nstr_core::policy::is_possible;
use nstr_policy::{Decision, StationAction, StationView};

pub struct Actions {
    pub all: Vec<Decision<StationAction>>,
    /// Whether those that break an NSTR rule are closed.
    pub keep_rules: bool,
}

impl Actions {
    pub fn mask<'a>(&'a self, view: &'a StationView) -> impl Iterator<Item = bool> + 'a {
        (self.all.iter()).map(|decision| self.is_open(decision, view))
    }

    /// The decision at `index`, if there is one and it is open.
    pub fn choose(&self, index: usize, view: &StationView) -> Option<Decision<StationAction>> {
        (self.all.get(index).copied()).filter(|decision| self.is_open(decision, view))
    }

    fn is_open(&self, decision: &Decision<StationAction>, view: &StationView) -> bool {
        let other = &view.other;
        let makes_sense = match decision.action {
            // Nothing of the station's own would ever end it.
            StationAction::Hold => other.is_ready() && !other.holding,
            StationAction::SendBoth => other.is_idle() && other.is_ready(),
            _ => true,
        };
        let keeps_rules = match decision.action {
            StationAction::SendAlone => !view.follows_up && (view.may_send() || other.undecodable),
            StationAction::SendBoth => !view.follows_up && other.holding,
            _ => true,
        };
        makes_sense && (keeps_rules || !self.keep_rules) && is_possible(decision, view)
    }
}
