//! Which decisions an engine can carry out. Breaking a rule is possible; the audit finds that.

use nstr_policy::{
    Activity, Adjustment, ApAction, ApView, Decision, LinkView, Metric, Metrics, StationAction,
    StationView,
};

use crate::scenario::checks::MAX_WINDOW;

/// Nine seconds of slots. Beyond it a counter has overflowed, or soon will.
const MAX_COUNTER: u32 = 1_000_000;
const MAX_HOLD_NS: u64 = 60_000_000_000;
/// Each value is a column of the rows.
const MAX_METRICS: usize = 64;
const MAX_NAME_BYTES: usize = 40;

/// Whether a station that sees `view` can carry out `decision`.
#[inline]
pub fn is_possible(decision: &Decision<StationAction>, view: &StationView) -> bool {
    station_action(decision.action, view).is_ok()
        && adjustments(decision, &view.own, &view.other).is_ok()
}

#[inline]
pub(super) fn station_action(action: StationAction, view: &StationView) -> Result<(), String> {
    match action {
        StationAction::SendBoth if !view.other.is_idle() => Err(format!(
            "SendBoth needs the other link to be Idle, but it is {:?}",
            view.other.activity
        )),
        StationAction::SendBoth if view.other.suspended => {
            Err("SendBoth needs the other link to count down, but it is suspended".to_owned())
        }
        StationAction::HoldFor { duration_ns } if !(1..=MAX_HOLD_NS).contains(&duration_ns) => Err(
            format!("HoldFor needs from 1 to {MAX_HOLD_NS} ns, not {duration_ns}"),
        ),
        _ => Ok(()),
    }
}

#[inline]
pub(super) fn ap_action(decision: &Decision<ApAction>, view: &ApView) -> Result<(), String> {
    if decision.follow_up {
        return Err("only a station can follow up; the AP needs a TXOP limit".to_owned());
    }
    let action = decision.action;
    let state = (view.other.activity, view.destination.on_other_link);
    if action != ApAction::SendAligned || state == (Activity::Sending, true) {
        return Ok(());
    }
    let to_whom = if state.0 == Activity::Sending {
        " to another"
    } else {
        ""
    };
    Err(format!(
        "SendAligned needs the other link to be Sending to this station, but it is {:?}{to_whom}",
        state.0
    ))
}

#[inline(always)]
pub(super) fn adjustments<A>(
    decision: &Decision<A>,
    own: &LinkView,
    other: &LinkView,
) -> Result<(), String> {
    let changes_nothing = |change: &Adjustment| *change == Adjustment::default();
    if changes_nothing(&decision.own) && changes_nothing(&decision.other) {
        return Ok(());
    }
    adjustment(decision.own, own)?;
    adjustment(decision.other, other)
}

#[inline]
fn adjustment(change: Adjustment, link: &LinkView) -> Result<(), String> {
    if let Some(window) =
        (change.window.max(change.min_window)).filter(|&window| window > MAX_WINDOW)
    {
        return Err(format!("a window is at most {MAX_WINDOW}, not {window}"));
    }
    if change.add_slots > MAX_COUNTER.saturating_sub(link.counter) {
        return Err(format!(
            "adding {} slots to a counter of {} takes it past {MAX_COUNTER}",
            change.add_slots, link.counter
        ));
    }
    Ok(())
}

pub(super) fn choice(index: usize, count: usize) -> Result<(), String> {
    match index < count {
        true => Ok(()),
        false => Err(format!(
            "choose_destination gave the index {index}, among {count} destinations"
        )),
    }
}

pub(super) fn metrics(metrics: &Metrics) -> Result<(), String> {
    let all = metrics.values();
    if all.len() > MAX_METRICS {
        return Err(format!(
            "a policy may tell {MAX_METRICS} values, not {}",
            all.len()
        ));
    }
    for (index, Metric { name, value, .. }) in all.iter().enumerate() {
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        if !(1..=MAX_NAME_BYTES).contains(&name.len()) || !name.chars().all(is_plain) {
            return Err(format!(
                "the name {name:?} of a value must be 1 to {MAX_NAME_BYTES} letters, digits or underscores"
            ));
        }
        if !value.is_finite() {
            return Err(format!(
                "the value `{name}` is {value}; leave it out while it is not known"
            ));
        }
        if all[..index].iter().any(|earlier| earlier.name == *name) {
            return Err(format!("the value `{name}` is told twice"));
        }
    }
    Ok(())
}
