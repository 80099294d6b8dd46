//! Distance, walls, fading and rate control.

use std::collections::BTreeSet;

use nstr_core::network::NetworkSpec;
use nstr_core::trace::Frame;

use crate::run::{Run, assert_within};

/// One legacy station that uploads from `distance_m`.
fn lone_station(distance_m: f64, flags: &str) -> Run {
    let text = format!(
        r#"channel = "log-distance"
        stations = [{{ name = "far", kind = "legacy", distance = {distance_m} }}]"#
    );
    Run::of_network(&text, &format!("--direction ul --link-count 1 {flags}"))
}

fn received_share(run: &Run) -> f64 {
    let data = run.frames(Frame::Data);
    let received: u32 = data.iter().map(|ppdu| ppdu.received_mpdus).sum();
    f64::from(received) / f64::from(data.iter().map(|ppdu| ppdu.mpdus).sum::<u32>())
}

/// The largest distance that is not refused, to a millimetre.
fn edge_of_range_m(mut spec: NetworkSpec) -> f64 {
    let (mut accepted_m, mut refused_m) = (1.0, 100.0_f64);
    while refused_m - accepted_m > 0.001 {
        let metres = refused_m.midpoint(accepted_m);
        spec.stations[0].distance_m = Some(metres);
        match spec.lower() {
            Ok(_) => accepted_m = metres,
            Err(_) => refused_m = metres,
        }
    }
    accepted_m
}

#[test]
fn at_the_edge_of_range_about_half_of_the_packets_arrive() {
    let by_mcs = (3..=11).map(|mcs| format!("--mcs {mcs}"));
    let others = [
        "--width 160 --mcs 2",
        "--width 20 --mcs 10 --streams 2",
        "--phy spectrum",
    ];
    for flags in by_mcs.chain(others.map(String::from)) {
        let flags = format!("{flags} --ampdu 16 --warm-up 0 --duration 0.05");
        let near = lone_station(1.0, &flags);
        assert!(received_share(&near) > 0.95, "{flags}");
        let edge_m = edge_of_range_m(near.figures.info.spec().unwrap());
        let share = received_share(&lone_station(edge_m, &flags));
        assert!(
            (0.3..0.8).contains(&share),
            "{flags}: {share} at {edge_m} m"
        );
    }
}

#[test]
fn a_station_joins_from_as_far_as_it_is_accepted() {
    for phy in ["yans", "spectrum"] {
        for width in [20, 80] {
            let flags = format!("--phy {phy} --width {width} --mcs 0 --warm-up 0 --duration 0.1");
            let edge_m = edge_of_range_m(lone_station(1.0, &flags).figures.info.spec().unwrap());
            assert!(
                received_share(&lone_station(edge_m, &flags)) > 0.9,
                "{flags}"
            );
        }
    }
}

#[test]
fn rate_control_slows_down_with_distance_and_survives_fading() {
    // As `NstrHasWorkingMinstrelHt` has it.
    let has_minstrel = !["3.48", "3-dev"].contains(&nstr_ns3::version());
    for control in ["ideal", "thompson"]
        .into_iter()
        .chain(has_minstrel.then_some("minstrel"))
    {
        let mbps = |distance_m, fading| {
            let flags = format!("--rate-control {control} --fading {fading} --width 20");
            lone_station(distance_m, &format!("{flags} --warm-up 1 --duration 0.5")).streams()[0]
                .mbps
        };
        let (near, far, fading) = (
            mbps(3.0, "none"),
            mbps(40.0, "none"),
            mbps(40.0, "nakagami"),
        );
        assert!(
            near > 100.0 && (20.0..60.0).contains(&far),
            "{control}: {near}, {far}"
        );
        assert!(
            (far / 5.0..far).contains(&fading),
            "{control}: {far}, {fading}"
        );
    }
}

/// Two BSSs 30 m apart, whose stations upload: one with 802.11be, and one with 802.11ax.
fn neighbours(more: &str, flags: &str) -> Run {
    let text = format!(
        r#"channel = "log-distance"
        {more}
        bss = [{{ name = "west" }}, {{ name = "east", position = [30, 0], links = [0] }}]
        stations = [
            {{ name = "new", kind = "str", position = [0, 1] }},
            {{ name = "old", kind = "legacy", bss = "east", position = [30, 1] }},
        ]"#
    );
    let flags = format!("--direction ul --width 20 --ampdu 8 --warm-up 0 --duration 0.5 {flags}");
    Run::of_network(&text, &flags)
}

const WALL: &str = r#"walls = [{ name = "between", from = [15, -5], to = [15, 5], loss = 40 }]"#;

/// They hear each other at -75 dBm, where only a preamble makes the medium busy.
#[test]
fn neighbours_share_a_link_unless_a_wall_or_a_loss_parts_them() {
    let legacy_mbps = |more| {
        let run = neighbours(more, "");
        assert_eq!(run.figures.audit.violations, 0, "{more}");
        run.streams()[1].mbps
    };
    let alone = legacy_mbps(WALL);
    assert_within(legacy_mbps("bss_loss = 20"), alone, 0.02);
    assert_within(legacy_mbps(""), alone / 2.0, 0.25);
}

#[test]
fn leaving_out_the_signals_that_nobody_notices_changes_nothing() {
    let [with, without] = [true, false].map(|on| neighbours(WALL, &format!("--shortcuts {on}")));
    let senders: BTreeSet<_> = with.ppdus.iter().map(|ppdu| ppdu.sender).collect();
    assert_eq!(senders.len(), 4);
    assert!(with.tables() == without.tables());
}
