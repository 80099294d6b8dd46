//! Where the airtime of a scripted trace went, read off its figure. A millisecond is one percent.

use nstr_core::trace::{EventKind, Ppdu};
use roxmltree::Document;

use crate::script::{AP, MLD, OTHER_MLD, SLD, STR, Script, beacon, data, lost};
use crate::support::{nstr, succeeds};
use crate::svg::{assert_near, groups, lengths, tooltip};

/// Checks every use that `link` has in the figure of `flag`.
#[track_caller]
fn assert_uses(script: &Script, flag: &str, link: usize, expected: &[(&str, f64)]) {
    let folder = script.write();
    succeeds(nstr(&format!("plot . {flag} --out figure.svg")).current_dir(&folder));
    let source = std::fs::read_to_string(folder.path().join("figure.svg")).unwrap();
    let document = Document::parse(&source).unwrap();
    let panel = groups(document.root(), "panel")[link];
    assert_eq!(
        groups(panel, "series").len(),
        expected.len(),
        "{:?}",
        Vec::from_iter(groups(panel, "block").into_iter().map(tooltip))
    );
    for &(name, percent) in expected {
        assert_near(&lengths(panel, name), &[percent], 0.02);
    }
}

#[test]
fn every_instant_of_a_link_counts_once() {
    let script = Script::new(&[
        // Its first half millisecond is before the window.
        data(STR, AP, 0, 500, 4000),
        Ppdu {
            padding_ns: 2_000_000,
            ..data(AP, MLD, 0, 10_000, 20_000)
        },
        data(SLD[0], AP, 0, 21_000, 26_000),
        // The longer one is a collision to its end, although it is overlapped only later.
        lost(data(SLD[0], AP, 0, 30_000, 37_000)),
        lost(data(MLD, AP, 0, 33_000, 35_000)),
        // One that is decoded in spite of an overlap is data.
        data(AP, SLD[0], 0, 40_000, 44_000),
        lost(data(STR, AP, 0, 41_000, 45_000)),
        Ppdu {
            received_mpdus: 4,
            ..data(AP, MLD, 0, 50_000, 55_000)
        },
        beacon(0, 60_000),
        // It outlasts the window, so it is not known to be lost.
        lost(data(AP, SLD[0], 0, 100_000, 103_000)),
        lost(data(AP, MLD, 1, 10_000, 12_000)),
    ]);
    let on_first = [
        ("Multi-link down", 8.0 + 2.0),
        ("Multi-link up", 3.0),
        ("Legacy data", 5.0 + 4.0 + 1.0),
        ("Padding", 2.0),
        ("Control", 0.4),
        ("Collisions", 7.0 + 1.0),
        ("Other losses", 3.0),
        ("Idle", 63.6),
    ];
    assert_uses(&script, "--airtime", 0, &on_first);
    assert_uses(
        &script,
        "--airtime",
        1,
        &[("Other losses", 2.0), ("Idle", 98.0)],
    );
}

#[test]
fn a_link_is_deaf_only_while_the_other_sends_alone() {
    let mut script = Script::new(&[
        data(MLD, AP, 0, 10_000, 30_000),
        data(MLD, AP, 1, 10_000, 14_000),
        data(STR, AP, 0, 40_000, 50_000),
    ])
    // These holds began before the window, overlap a deaf spell, and outlast the window.
    .event(MLD, 0, 7000, EventKind::HoldEnd)
    .event(MLD, 1, 28_000, EventKind::Hold)
    .event(MLD, 1, 32_000, EventKind::HoldEnd)
    .event(OTHER_MLD, 1, 91_000, EventKind::Hold);
    // Each is a mean over the two stations.
    assert_uses(
        &script,
        "--nstr-time",
        0,
        &[("Sending", 10.0), ("Holding", 3.0)],
    );
    let on_second = [("Sending", 2.0), ("Deaf", 8.0), ("Holding", 1.0 + 5.0)];
    assert_uses(&script, "--nstr-time", 1, &on_second);

    script.scenario.nstr.interference = false;
    assert_uses(
        &script,
        "--nstr-time",
        1,
        &[("Sending", 2.0), ("Holding", 2.0 + 5.0)],
    );
}
