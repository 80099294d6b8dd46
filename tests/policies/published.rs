//! `scenarios/naribole.toml` against the figures of an independent simulator.

use crate::support::{nstr, number, repository, rows};

const STATIONS: [f64; 4] = [1.0, 2.0, 4.0, 8.0];
/// What one link carries there.
const LINK_MBPS: f64 = 400.0;

/// Total uplink in Mbit/s by neighbouring flows, scheme and stations, read off the charts of
/// Naribole, Lee, Kandala and Ranganath's slides for WCNC 2020.
const PUBLISHED: [(u32, &str, [f64; 4]); 9] = [
    (0, "ca-async", [400.0, 790.0, 765.0, 720.0]),
    (0, "conservative", [400.0, 410.0, 445.0, 470.0]),
    (0, "single-link", [400.0, 400.0, 400.0, 400.0]),
    (4, "ca-async", [175.0, 285.0, 390.0, 500.0]),
    (4, "conservative", [35.0, 60.0, 80.0, 90.0]),
    (4, "single-link", [130.0, 195.0, 265.0, 315.0]),
    (8, "ca-async", [95.0, 170.0, 275.0, 385.0]),
    (8, "conservative", [30.0, 50.0, 75.0, 90.0]),
    (8, "single-link", [80.0, 130.0, 200.0, 270.0]),
];

/// Our figures in the order of `PUBLISHED`, scaled to its link.
fn simulated(flags: &str) -> [[f64; 4]; 9] {
    let mut command = nstr(&format!("simulate --engine fast --per-group {flags}"));
    let rows = rows(command.arg(repository().join("scenarios/naribole.toml")));
    let total_mbps = |flows: u32, policy: &str, stations: f64| {
        let found = rows.iter().find(|row| {
            (row["group"] == "subject" && row["policy"] == policy)
                && row["stations.short-0.count"] == flows / 2
                && number(row, "stations.subject.count") == stations
        });
        stations * number(found.unwrap(), "throughput_mbps")
    };
    let scale = LINK_MBPS / total_mbps(0, "single-link", 1.0);
    PUBLISHED.map(|(flows, policy, published)| {
        let ours = STATIONS.map(|stations| scale * total_mbps(flows, policy, stations));
        println!("{flags}: {flows} flows, {policy}: {ours:.0?} against {published:.0?}");
        ours
    })
}

fn is_near(ours: [f64; 4], published: [f64; 4]) -> bool {
    (ours.iter().zip(published)).all(|(ours, published)| (ours / published - 1.0).abs() <= 0.15)
}

#[test]
#[ignore = "long validation"]
fn the_schemes_come_in_the_published_order_and_one_link_gives_its_figures() {
    let ours = simulated("--runs 2");
    for [ca_async, conservative, single] in ours[3..].as_chunks().0 {
        assert!((0..4).all(|at| ca_async[at] > single[at] && single[at] > conservative[at]));
    }
    assert!((1..4).all(|at| ours[0][at] > ours[1][at] && ours[1][at] > ours[2][at]));
    for at in [0, 1, 2, 5, 8] {
        assert!(is_near(ours[at], PUBLISHED[at].2), "{:?}", PUBLISHED[at]);
    }
    // Without RTS the neighbours' collisions are long, and `conservative` counts down through them.
    let without_rts = simulated("--runs 2 --rts false");
    for at in [4, 7] {
        let total = |figures: [f64; 4]| figures.iter().sum::<f64>();
        assert!(total(without_rts[at]) > 2.0 * total(ours[at]));
    }
}
