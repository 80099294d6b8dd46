//! An NSTR channel-access policy for nstr. `cargo doc --open -p nstr-policy` shows the interface.

#![forbid(unsafe_code)]

use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};

/// One device's state. It has no clock, I/O or globals, so that a seed always gives the same run.
struct MyPolicy {
    patience_slots: u32,
}

impl Definition for MyPolicy {
    const NAME: &'static str = "my-policy";
    const SUMMARY: &'static str =
        "Waits for the other link if it is nearly ready, else sends alone.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        let help = "Wait for the other link if it has at most this many slots left";
        MyPolicy {
            patience_slots: params.integer("patience", 4, 0..=1023, help),
        }
    }
}

// The trait also has `ap_access`, `hold_interrupted` and `exchange_ended`, with defaults.
impl Policy for MyPolicy {
    fn station_access(&mut self, view: &StationView, _rng: &mut Rng) -> Decision<StationAction> {
        let other = &view.other;
        let could_join = other.is_idle() && other.is_ready();
        let action = if !view.may_send() {
            StationAction::Redraw
        } else if could_join && other.holding {
            StationAction::SendBoth
        } else if could_join && other.counter <= self.patience_slots {
            StationAction::Hold
        } else {
            StationAction::SendAlone
        };
        action.into()
    }
}

nstr_policy::export_policy!(MyPolicy);

#[cfg(test)]
mod tests {
    use nstr_policy::{LinkView, configure, view};

    use super::*;

    #[test]
    fn waits_only_for_a_link_that_is_nearly_ready() {
        let mut policy: MyPolicy = configure(&[("patience", "3")]).unwrap();
        let mut action = |counter| {
            let other = view!(LinkView {
                counter,
                has_data: true
            });
            let view = view!(StationView { other });
            policy.station_access(&view, &mut Rng::new(1)).action
        };
        assert_eq!(action(3), StationAction::Hold);
        assert_eq!(action(4), StationAction::SendAlone);
    }
}
