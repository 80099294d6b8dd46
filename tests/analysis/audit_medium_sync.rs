//! Medium sync recovery. In each trace link 0 sends until 3000 µs, which deafens link 1.

use nstr::analysis::{Rule, excerpt};
use nstr::trace::RunTrace;
use nstr_core::trace::EventKind::{SyncLost, SyncRegained};
use nstr_core::trace::radios::Fact;
use nstr_core::trace::{Ppdu, Window};

use crate::script::*;

const CLEAN: [u64; 0] = [];

fn after_deaf_spell(ppdus: &[Ppdu]) -> Script {
    Script::new(&[&[data(MLD, AP, 0, 2000, 3000)], ppdus].concat())
}

fn unprotected(start_us: u64) -> Ppdu {
    data(MLD, AP, 1, start_us, start_us + 60)
}

/// When link 1 broke the rule.
fn breaches(script: &Script) -> Vec<u64> {
    let findings = script.findings().into_iter();
    let of_rule = findings.filter(|found| found.0 == Rule::MediumSync);
    of_rule
        .inspect(|found| assert_eq!((found.1, found.2, found.4), (MLD, 1, None)))
        .map(|found| found.3)
        .collect()
}

#[test]
fn an_attempt_starts_with_rts_until_the_timer_runs_out() {
    assert_eq!(breaches(&after_deaf_spell(&[unprotected(8483)])), [8483]);
    assert_eq!(breaches(&after_deaf_spell(&[unprotected(8484)])), CLEAN);
    let protected = after_deaf_spell(&[rts(MLD, AP, 1, 3100)]);
    assert_eq!(breaches(&protected), CLEAN);
    assert_eq!(protected.figures().audit.attempts_under_timer, 1);
}

#[test]
fn a_deaf_spell_of_72_us_starts_no_timer() {
    let deaf_from = |start_us| Script::new(&[data(MLD, AP, 0, start_us, 3000), unprotected(3100)]);
    assert_eq!(breaches(&deaf_from(2928)), CLEAN);
    assert_eq!(breaches(&deaf_from(2927)), [3100]);
}

#[test]
fn time_spent_sending_is_not_deaf_and_ending_together_starts_no_timer() {
    let sending = |start_us, end_us| {
        after_deaf_spell(&[data(MLD, AP, 1, start_us, end_us), unprotected(3100)])
    };
    assert_eq!(breaches(&sending(2000, 2928)), CLEAN);
    assert_eq!(breaches(&sending(2000, 2927)), [3100]);
    assert_eq!(breaches(&sending(2500, 2992)), CLEAN);
    assert_eq!(breaches(&sending(2500, 2991)), [3100]);
}

#[test]
fn attempts_are_limited_where_a_restart_does_not_renew_them() {
    let [first, second] = [3100, 6000].map(|start_us| lost(rts(MLD, AP, 1, start_us)));
    let mut script = after_deaf_spell(&[first, data(MLD, AP, 0, 4000, 5000), second]).fact(
        MLD,
        0,
        0,
        Fact::KeepsAttempts,
        0,
    );
    assert_eq!(breaches(&script), [6000]);
    for allowed in [2, 0] {
        script.scenario.nstr.sync_attempts = allowed;
        assert_eq!(breaches(&script), CLEAN);
    }
}

#[test]
fn a_restart_prolongs_the_timer() {
    let again = data(MLD, AP, 0, 4000, 5000);
    assert_eq!(
        breaches(&after_deaf_spell(&[again, unprotected(9000)])),
        [9000]
    );
}

#[test]
fn a_cts_stops_the_timer_if_it_is_decoded() {
    let request = rts(MLD, AP, 1, 3100);
    let with = |answer| after_deaf_spell(&[request, answer, unprotected(4000)]);
    assert_eq!(breaches(&with(response(request))), CLEAN);
    assert_eq!(breaches(&with(lost(response(request)))), [4000]);
}

#[test]
fn a_reported_frame_counts_only_if_there_was_one_to_decode() {
    let regained = |overheard_from_us, time_us| {
        let overheard = data(SLD[1], AP, 1, overheard_from_us, 3500);
        let script = after_deaf_spell(&[overheard, unprotected(4000)])
            .event(MLD, 1, 3000, SyncLost)
            .event(MLD, 1, time_us, SyncRegained);
        breaches(&script)
    };
    assert_eq!(regained(3100, 3200), CLEAN);
    assert_eq!(regained(3100, 3500), CLEAN);
    assert_eq!(regained(3100, 3050), [4000], "before the PPDU");
    assert_eq!(regained(3100, 3520), [4000], "after the PPDU");
    assert_eq!(
        regained(2900, 3200),
        [4000],
        "its preamble fell in the deaf spell"
    );
}

#[test]
fn without_the_stations_word_only_an_undisturbed_ppdu_on_that_link_stops_the_timer() {
    let overheard = data(SLD[1], AP, 1, 3100, 3500);
    let collider = data(STR, AP, 1, 3100, 3400);
    let elsewhere = data(SLD[0], AP, 0, 3100, 3500);
    let last = unprotected(4000);
    assert_eq!(breaches(&after_deaf_spell(&[overheard, last])), CLEAN);
    assert_eq!(
        breaches(&after_deaf_spell(&[overheard, collider, last])),
        [4000]
    );
    assert_eq!(breaches(&after_deaf_spell(&[elsewhere, last])), [4000]);
    let knows_better = after_deaf_spell(&[overheard, last]).event(MLD, 1, 3000, SyncLost);
    assert_eq!(breaches(&knows_better), [4000]);
}

#[test]
fn a_run_may_turn_the_rule_off() {
    let script = || after_deaf_spell(&[unprotected(3100)]);
    let mut scripts = [script(), script(), script()];
    scripts[0].scenario.nstr.sync_delay_ns = 0;
    scripts[1].scenario.nstr.sync_rts = false;
    scripts[2].scenario.nstr.interference = false;
    for script in scripts {
        assert_eq!(breaches(&script), CLEAN);
    }
}

#[test]
fn time_before_the_window_is_not_taken_for_deaf() {
    let until = |end_us| Script::new(&[data(MLD, AP, 0, 500, end_us), unprotected(1200)]);
    assert_eq!(breaches(&until(1072)), CLEAN);
    assert_eq!(breaches(&until(1073)), [1200]);
}

#[test]
fn an_excerpt_has_the_deaf_spells_and_findings_of_its_part() {
    let folder = after_deaf_spell(&[unprotected(3100), unprotected(5000)])
        .event(MLD, 1, 3000, SyncLost)
        .write();
    let part = Window {
        start_ns: 2_500_000,
        end_ns: 4_000_000,
    };
    let excerpt = excerpt(&RunTrace::open(folder.path()).unwrap(), part).unwrap();
    let spells = excerpt.deaf_spells.iter();
    let spells: Vec<_> =
        (spells.map(|it| (it.link, it.start_ns, it.end_ns, it.lost_sync))).collect();
    assert_eq!(
        spells,
        [
            (1, 2_000_000, 3_000_000, true),
            (0, 3_100_000, 3_160_000, false)
        ]
    );
    let counts = [
        excerpt.ppdus.len(),
        excerpt.events.len(),
        excerpt.findings.len(),
    ];
    assert_eq!(counts, [2, 1, 1]);
}
