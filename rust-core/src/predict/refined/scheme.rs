//! The policies that the model describes.

use crate::scenario::{PolicySpec, Scenario};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scheme {
    Wait,
    Async,
    /// With the link that carries the data.
    SingleLink(usize),
}

impl Scheme {
    /// What the NSTR stations and the AP follow, or else what the model lacks.
    pub fn of(scenario: &Scenario) -> Result<Scheme, String> {
        if scenario.mld == 0 {
            return Ok(Scheme::Wait);
        }
        let scheme = Scheme::named(scenario.policy_of_station(0))?;
        for station in 1..scenario.mld {
            if Scheme::named(scenario.policy_of_station(station))? != scheme {
                return Err("stations with different policies".into());
            }
        }
        // At the AP, `wait` and `async` are one rule.
        match (scheme, Scheme::named(scenario.policy_of_ap())?) {
            (Scheme::Wait | Scheme::Async, Scheme::Wait | Scheme::Async) => Ok(scheme),
            (_, at_ap) if at_ap == scheme => Ok(scheme),
            _ => Err("`single-link` unless the AP and the stations keep to the same link".into()),
        }
    }

    fn named(policy: &PolicySpec) -> Result<Scheme, String> {
        let params = policy.params.iter();
        let params: Vec<_> = params.map(|(key, value)| (&**key, &**value)).collect();
        match (&*policy.name, &params[..]) {
            ("wait", []) => Ok(Scheme::Wait),
            ("async", []) => Ok(Scheme::Async),
            ("single-link", [] | [("link", "0")]) => Ok(Scheme::SingleLink(0)),
            ("single-link", [("link", "1")]) => Ok(Scheme::SingleLink(1)),
            _ => Err(format!(
                "the policy `{}`, only `wait`, `async` and `single-link`",
                policy.display_name()
            )),
        }
    }

    /// Whether data from and to NSTR stations may use `link`.
    pub fn uses(self, link: usize) -> bool {
        self != Scheme::SingleLink(1 - link)
    }
}
