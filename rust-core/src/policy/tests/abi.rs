//! Both sides of the C ABI in one process, with either side made to look older or newer.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ffi::c_void;
use std::mem::offset_of;

use nstr_policy::abi::{
    Exports, RawDecision, RawLink, RawOutcome, RawParam, RawView, Record, STATUS_OK, VERSION,
};
use nstr_policy::{
    Activity, ApAction, ApView, Decision, Definition, HoldAction, Link, LinkView, Outcome, Params,
    Policy, Rng, StationAction, StationView, view,
};

use super::{ACTIVITIES, ap, link, station};
use crate::policy::library::calls::factory;
use crate::policy::{GuardedPolicy, LoadedPolicy};

thread_local! {
    static STATION_VIEW: Cell<Option<StationView>> = const { Cell::new(None) };
    static AP_VIEW: Cell<Option<ApView>> = const { Cell::new(None) };
    static OUTCOME: Cell<Option<Outcome>> = const { Cell::new(None) };
}

/// Notes what it is shown, and fills in every field of its answers.
struct Spy;

impl Definition for Spy {
    const NAME: &'static str = "spy";
    const SUMMARY: &'static str = "Sees all.";
    const KEEPS_TO_STANDARD: bool = true;

    fn new(params: &mut Params) -> Self {
        params.integer("depth", 2, 1..=3, "How deep");
        Spy
    }
}

impl Policy for Spy {
    fn station_access(&mut self, view: &StationView, rng: &mut Rng) -> Decision<StationAction> {
        STATION_VIEW.set(Some(*view));
        Decision::from(StationAction::HoldFor {
            duration_ns: 1 + u64::from(rng.draw(1 << 30)),
        })
        .add_own_slots(2)
        .add_other_slots(3)
        .set_own_window(0)
        .set_other_window(63)
    }

    fn ap_access(&mut self, view: &ApView, _: &mut Rng) -> Decision<ApAction> {
        AP_VIEW.set(Some(*view));
        ApAction::Skip.into()
    }

    fn hold_interrupted(&mut self, _: &StationView, _: &mut Rng) -> Decision<HoldAction> {
        HoldAction::KeepCounter.into()
    }

    fn exchange_ended(&mut self, outcome: &Outcome) {
        OUTCOME.set(Some(*outcome));
    }
}

fn load_table(table: *const Exports) -> Result<LoadedPolicy, String> {
    // SAFETY: every table here points to this program's own functions.
    let factory = unsafe { factory(table, String::new()) }?;
    Ok(LoadedPolicy::new(factory, &BTreeMap::new()).unwrap())
}

fn spy(change: impl FnOnce(&mut Exports)) -> Result<GuardedPolicy, String> {
    let mut table = Exports::of::<Spy>();
    change(&mut table);
    Ok(load_table(&table)?.instantiate(7))
}

#[test]
fn everything_crosses_unchanged() {
    let native = LoadedPolicy::of::<Spy>(&BTreeMap::new()).unwrap();
    let foreign = load_table(&Exports::of::<Spy>()).unwrap();
    assert_eq!(foreign.info(), native.info());
    let (mut native, mut foreign) = (native.instantiate(7), foreign.instantiate(7));
    for (index, activity) in ACTIVITIES.into_iter().enumerate() {
        let [first, second, third] = [1, 2, 4].map(|bit| index & bit != 0);
        let other = view!(LinkView {
            remaining_ns: 11,
            window: 31,
            holding: first,
            sync_lost: second,
            barred: third,
            undecodable: first != second,
            ..link(activity)
        });
        let view = view!(StationView {
            link: Link::Second,
            ..station(other)
        });
        let answer = foreign.station_access(&view);
        assert_eq!(STATION_VIEW.take(), Some(view));
        assert_eq!(answer, native.station_access(&view));
        assert_eq!(
            foreign.hold_interrupted(&view),
            Ok(HoldAction::KeepCounter.into())
        );

        let view = view!(ApView {
            skipped: 5,
            link: Link::Second,
            ..ap(activity, first, second)
        });
        assert_eq!(foreign.ap_access(&view), Ok(ApAction::Skip.into()));
        assert_eq!(AP_VIEW.take(), Some(view));

        let outcome = view!(Outcome {
            now_ns: 13,
            link: Link::Second,
            success: first,
            paired: second
        });
        foreign.exchange_ended(&outcome).unwrap();
        assert_eq!(OUTCOME.take(), Some(outcome));
    }
}

/// Version 1 as released. A record may get longer, but these fields must stay where they are.
#[test]
fn released_fields_have_not_moved() {
    let last_fields = [
        offset_of!(Exports, exchange_ended),
        offset_of!(RawParam, accepts),
        offset_of!(RawLink, undecodable),
        offset_of!(RawView, skipped),
        offset_of!(RawDecision, other_window_values),
        offset_of!(RawOutcome, paired),
    ];
    assert_eq!((VERSION, last_fields), (1, [112, 56, 104, 64, 48, 32]));
}

#[test]
fn an_older_shorter_table_gets_the_default_hooks() {
    let mut policy = spy(|table| table.size = offset_of!(Exports, ap_access) as u64).unwrap();
    let view = station(link(Activity::Idle));
    assert_eq!(policy.station_access(&view).unwrap().other.add_slots, 3);
    assert_eq!(
        policy.hold_interrupted(&view),
        Ok(HoldAction::Redraw.into())
    );
    assert_eq!(
        policy.ap_access(&ap(Activity::Idle, true, false)),
        Ok(ApAction::Send.into())
    );
    policy.exchange_ended(&Outcome::default()).unwrap();
    assert_eq!(OUTCOME.take(), None);
}

#[test]
fn a_newer_longer_table_is_read_as_far_as_it_is_known() {
    #[repr(C)]
    struct Newer(Exports, [u64; 2]);
    let mut table = Newer(Exports::of::<Spy>(), [u64::MAX; 2]);
    table.0.size += 16;
    assert_eq!(
        load_table((&raw const table).cast()).unwrap().info().name,
        "spy"
    );
}

#[test]
fn a_library_serves_a_host_with_shorter_records_and_unknown_codes() {
    let table = Exports::of::<Spy>();
    let view = station(link(Activity::Idle));
    let mut links = [RawLink::from(&view.own), RawLink::from(&view.other)];
    links[1].size = offset_of!(RawLink, window) as u64;
    links[1].activity = 99;
    let mut decision = RawDecision::empty();
    decision.size = offset_of!(RawDecision, other_add_slots) as u64;
    decision.other_add_slots = 1234;
    let mut state = std::ptr::null_mut();
    // SAFETY: each record is at least as long as it says.
    unsafe {
        assert_eq!(
            table.create.unwrap()(std::ptr::null(), 0, &mut state),
            STATUS_OK
        );
        let raw = RawView::of_station(&view, &links);
        table.station_access.unwrap()(state, &raw, &mut Rng::new(1), &mut decision);
        table.destroy.unwrap()(state);
    }
    let seen = view!(LinkView {
        activity: Activity::Unidentified,
        idle_ns: 43_000,
        counter: 7
    });
    assert_eq!(STATION_VIEW.take().unwrap().other, seen);
    assert_eq!(
        (decision.own_add_slots, decision.other_add_slots),
        (2, 1234)
    );
}

#[test]
fn an_unknown_action_is_refused() {
    unsafe extern "C" fn novel(
        _: *mut c_void,
        _: *const RawView,
        _: *mut Rng,
        decision: *mut RawDecision,
    ) -> u32 {
        // SAFETY: the host passes a whole record.
        unsafe { (*decision).action = 77 };
        STATUS_OK
    }
    let mut policy = spy(|table| table.station_access = Some(novel)).unwrap();
    let error = policy.station_access(&StationView::default()).unwrap_err();
    assert!(
        error.to_string().contains("no action with code 77"),
        "{error}"
    );
}

#[test]
fn unusable_tables_are_refused() {
    assert!(
        spy(|table| table.version = 2)
            .unwrap_err()
            .contains("version 2 of the policy ABI")
    );
    assert!(
        spy(|table| table.size = 16)
            .unwrap_err()
            .contains("required function")
    );
    assert!(
        load_table(std::ptr::null())
            .unwrap_err()
            .contains("returned nothing")
    );
}
