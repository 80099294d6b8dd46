//! `primary`: one link contends, and the other only ever rides along.

use nstr_policy::{Decision, Definition, Link, Params, Policy, Rng, StationAction, StationView};

/// Treats the pair as channel bonding treats a primary and a secondary channel.
pub struct Primary {
    link: Link,
}

impl Definition for Primary {
    const NAME: &'static str = "primary";
    const SUMMARY: &'static str =
        "Contends on one link only, and adds the other if that has been idle for PIFS.";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(params: &mut Params) -> Self {
        Primary {
            link: params.link("link", Link::First, "The link that contends"),
        }
    }
}

impl Policy for Primary {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        if view.link == self.link {
            view.pifs_action().into()
        } else {
            StationAction::Redraw.into()
        }
    }
}
