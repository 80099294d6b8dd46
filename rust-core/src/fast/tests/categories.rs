//! Several access categories in one device.

use super::*;
use crate::scenario::{AccessCategory, Direction};

/// The streams of the NSTR station, and of the legacy one on link 0.
const MLD_VOICE: usize = 0;
const MLD_BEST_EFFORT: usize = 1;
const SLD_VOICE: usize = 2;
const SLD_BEST_EFFORT: usize = 3;

/// Voice's AIFS is a slot shorter, so its counter of `k` + 1 expires with best effort's of `k`.
fn voice_and_best_effort(policy: &str) -> Scenario {
    Scenario {
        access_categories: vec![AccessCategory::Vo, AccessCategory::Be],
        direction: Direction::Ul,
        ..scenario(policy)
    }
}

fn windows(engine: &Engine, radio: RadioId) -> Vec<u32> {
    let contenders = engine[radio].contender_ids();
    contenders.map(|id| engine[id].backoff.window).collect()
}

#[test]
fn the_higher_category_wins_an_internal_collision_and_the_lower_doubles_its_window() {
    let log = play(&voice_and_best_effort("wait"), |engine| {
        engine.offer(SLD_BEST_EFFORT, 9, 1500);
        engine.offer(SLD_VOICE, 2, 1500);
        engine.count(SLD[0], &[4, 3]);
        engine.advance(expiry_ns(3));
        assert_eq!(windows(engine, SLD[0]), [3, 31]);
    });
    let data = log.frames(Frame::Data, SLD[0]);
    assert_eq!(
        (data[0].start_ns, data[0].received_mpdus),
        (expiry_ns(3), 2)
    );
    assert_eq!((data.len(), data[1].received_mpdus), (2, 9));
}

#[test]
fn a_category_that_holds_leaves_the_slot_to_the_next_whose_start_ends_the_hold() {
    let log = play(&voice_and_best_effort("wait"), |engine| {
        engine.offer(MLD_VOICE, 2, 1500);
        engine.offer(MLD_BEST_EFFORT, 20, 1500);
        engine.count(MLD[0], &[4, 3]);
        engine.count(MLD[1], &[50, 0]);
        engine.advance(expiry_ns(3));
        assert_eq!(windows(engine, MLD[0]), [3, 15]);
    });
    let data = MLD.map(|radio| log.first(Frame::Data, radio));
    assert_eq!(
        data.map(|it| (it.start_ns, it.mpdus)),
        [(expiry_ns(3), 10); 2]
    );
    assert_eq!(log.times(EventKind::Hold, 0)[0], expiry_ns(3));
    assert_eq!(log.times(EventKind::Redraw, 0)[0], expiry_ns(3));
}

#[test]
fn no_category_counts_while_another_waits_for_its_answer() {
    let log = play(&voice_and_best_effort("async"), |engine| {
        engine.offer(SLD_BEST_EFFORT, 9, 1500);
        engine.offer(MLD_BEST_EFFORT, 1, 1500);
        engine.count(SLD[0], &[0, 0]);
        engine.count(MLD[0], &[0, 0]);
        engine.count(MLD[1], &[0, NEVER]);
        engine.advance(expiry_ns(1));
        engine.offer(SLD_VOICE, 2, 1500);
        engine.count(SLD[0], &[0]);
        engine.advance(engine[MLD[0]].sent_until_ns + 45 * US);
        engine.count(MLD[0], &[0, NEVER]);
    });
    let data = log.frames(Frame::Data, SLD[0]);
    assert_eq!((data[0].received_mpdus, data[1].mpdus), (0, 2));
    assert_eq!(data[1].start_ns, data[0].end_ns + (45 + 34) * US);
}
