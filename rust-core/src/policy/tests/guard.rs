use std::collections::BTreeMap;

use nstr_policy::Activity::{Idle, Overheard, Sending};
use nstr_policy::{
    ApAction, ApView, Decision, Definition, Outcome, Params, Policy, Rng, StationAction,
    StationView, view,
};

use super::{ap, link, station};
use crate::policy::instance::Native;
use crate::policy::{GuardedPolicy, LoadedPolicy};

/// Gives one answer to every question, and panics on hearing of an outcome.
struct Stubborn(Decision<StationAction>);

impl Policy for Stubborn {
    fn station_access(&mut self, _: &StationView, _: &mut Rng) -> Decision<StationAction> {
        self.0
    }

    fn ap_access(&mut self, _: &ApView, _: &mut Rng) -> Decision<ApAction> {
        ApAction::SendAligned.into()
    }

    fn exchange_ended(&mut self, outcome: &Outcome) {
        panic!("lost count at {}", outcome.now_ns);
    }
}

impl Definition for Stubborn {
    const NAME: &'static str = "stubborn";
    const SUMMARY: &'static str = "";
    const KEEPS_TO_STANDARD: bool = false;

    fn new(_: &mut Params) -> Self {
        Stubborn(StationAction::SendBoth.into())
    }
}

fn stubborn() -> GuardedPolicy {
    LoadedPolicy::of::<Stubborn>(&BTreeMap::new())
        .unwrap()
        .instantiate(1)
}

#[test]
fn a_panic_names_the_policy_and_the_time() {
    let error = stubborn()
        .exchange_ended(&view!(Outcome {
            now_ns: 2_000_000_036
        }))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "policy `stubborn` panicked at 2.000000036 s of simulated time: lost count at 2000000036"
    );
    assert!(!error.is_bad_input());
}

#[test]
fn a_busy_link_cannot_join_a_start() {
    assert!(stubborn().station_access(&station(link(Idle))).is_ok());
    assert_eq!(
        stubborn()
            .station_access(&station(link(Overheard)))
            .unwrap_err()
            .to_string(),
        "policy `stubborn` chose an impossible action at 1.000009000 s of simulated time: \
         SendBoth needs the other link to be Idle, but it is Overheard"
    );
}

#[test]
fn alignment_needs_a_ppdu_to_the_same_station() {
    let decide = |activity, same_station| stubborn().ap_access(&ap(activity, true, same_station));
    assert!(decide(Sending, true).is_ok());
    assert!(
        decide(Sending, false)
            .unwrap_err()
            .to_string()
            .ends_with("Sending to another")
    );
    assert!(
        decide(Idle, false)
            .unwrap_err()
            .to_string()
            .ends_with("it is Idle")
    );
}

#[test]
fn holds_windows_and_counters_have_bounds() {
    let hold = |duration_ns| Decision::from(StationAction::HoldFor { duration_ns });
    for (decision, complaint) in [
        (hold(1), None),
        (hold(0), Some("HoldFor")),
        (hold(u64::MAX), Some("HoldFor")),
        (hold(1).set_own_window(32_767), None),
        (hold(1).set_own_window(32_768), Some("window")),
        (hold(1).set_other_window(u32::MAX), Some("window")),
        (hold(1).add_other_slots(999_993), None),
        (hold(1).add_other_slots(999_994), Some("counter of 7")),
        (hold(1).add_own_slots(u32::MAX), Some("counter of 0")),
    ] {
        let mut policy =
            GuardedPolicy::new("stubborn", Box::new(Native(Stubborn(decision))), true, 1);
        let answer = policy.station_access(&station(link(Idle)));
        match complaint {
            None => assert_eq!(answer, Ok(decision)),
            Some(word) => assert!(
                answer.unwrap_err().to_string().contains(word),
                "{decision:?}"
            ),
        }
    }
}
