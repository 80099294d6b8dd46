//! A run's numbers do not depend on anything that they should not.

use std::fs;

use nstr::analysis::find_runs;
use nstr_core::trace::{Device, Frame, Ppdu};

use crate::run::{Run, assert_within};
use crate::support::{fails, nstr};

#[test]
fn the_seed_alone_decides_the_trace() {
    let run = |seed| {
        Run::of(&format!(
            "--sld 1 --load 20 --traffic poisson --duration 0.05 --seed {seed}"
        ))
    };
    let first = run(7);
    assert!(first.figures.total.holds > 0);
    assert!(first.tables() == run(7).tables());
    assert!(first.tables() != run(8).tables());
}

/// Under `split` the AP settles on the link that seems quieter, and its stations on the other.
#[test]
fn the_set_up_makes_neither_of_two_like_links_seem_busier() {
    let cell = "--policy split --str-mld 1 --sld 1 --width 20 --traffic poisson --load 6";
    let settled_link = |seed| {
        let run = Run::of(&format!(
            "{cell} --warm-up 0.2 --duration 0.03 --seed {seed}"
        ));
        let data = run.frames(Frame::Data).into_iter();
        let mut downlink = data.filter(|ppdu| matches!(ppdu.receiver, Device::Mld(_)));
        downlink.next_back().unwrap().link
    };
    let first = settled_link(1);
    assert!((2..=12).any(|seed| settled_link(seed) != first));
}

/// `async` sends while the other link overhears, so it depends on when an overhearer decodes.
#[test]
fn shortcuts_leave_the_trace_of_nstr_and_legacy_stations_as_it_is() {
    for flags in [
        "--policy async",
        "--policy pifs --rts true --block-ack-request true",
    ] {
        let flags = format!("--mld 1 --sld 1 --ampdu 32 --duration 0.1 {flags}");
        let [with, without] = [true, false].map(|on| Run::of(&format!("{flags} --shortcuts {on}")));
        assert!(with.figures.throughput.mld_ul_mbps.unwrap() > 0.0);
        assert!(with.tables()[..3] == without.tables()[..3], "{flags}");
        // When each packet of a bundle arrives is worked out, to within an OFDM symbol.
        let [with, without] = [with, without].map(|run| run.figures.total.delay.unwrap());
        assert!(
            (with.mean_ms - without.mean_ms).abs() < 0.016,
            "{with:?} {without:?}"
        );
    }
}

#[test]
fn shortcuts_leave_the_trace_of_an_offered_load_as_it_is() {
    let flags = "--policy adaptive --traffic poisson --load 20 --warm-up 0 --duration 0.1";
    let [with, without] = [true, false].map(|on| Run::of(&format!("{flags} --shortcuts {on}")));
    assert!(
        with.figures
            .total
            .collision_rate
            .is_some_and(|rate| rate > 0.0)
    );
    assert!(with.tables() == without.tables());
}

/// Each has its own reason to end an A-MPDU.
#[test]
fn shortcuts_build_the_same_ampdus_under_every_limit() {
    for flags in [
        "--policy aware --access-category be+vi --txop-limit 1504 --mcs 2,9 --block-ack-window 64",
        "--policy wait --ofdma both --load 30",
        "--policy adaptive --access-category bk+vo --traffic poisson --load 60 --payload 333 --rts true",
    ] {
        let flags = format!("--mld 2 --sld 1 --ampdu 32 --warm-up 0 --duration 0.06 {flags}");
        let [with, without] = [true, false].map(|on| Run::of(&format!("{flags} --shortcuts {on}")));
        let is_aggregated = |ppdu: &Ppdu| matches!(ppdu.receiver, Device::Mld(_)) && ppdu.mpdus > 2;
        assert!(
            with.frames(Frame::Data).into_iter().any(is_aggregated),
            "{flags}"
        );
        assert!(with.tables() == without.tables(), "{flags}");
    }
}

/// The AP asks for the link in categories in which it never queues a frame.
#[test]
fn shortcuts_leave_assisted_recovery_as_it_is() {
    let flags = "--assisted-recovery --policy async --direction ul --mld 1 --sld 0 \
        --access-category be+vi --warm-up 0 --duration 0.05";
    let [with, without] = [true, false].map(|on| Run::of(&format!("{flags} --shortcuts {on}")));
    assert!(!with.frames(Frame::Trigger).is_empty());
    assert!(with.tables() == without.tables());
}

/// Only `bulk` can be bundled: `shared` has another flow in its queue, and `small` fills the window.
#[test]
fn bundles_leave_the_trace_of_a_network_and_the_figures_of_its_flows_as_they_are() {
    let network = r#"
        [[stations]]
        name = "headset"
        kind = "nstr"
        flows = [{ name = "video", direction = "dl", traffic = "xr-video", load = 50 }]

        [[stations]]
        name = "laptop"
        kind = "legacy"
        flows = [
            { name = "bulk", direction = "ul", traffic = "saturated", payload = 730, deadline = "8ms" },
            { name = "shared", direction = "dl", traffic = "saturated" },
            { name = "calls", direction = "dl", traffic = "constant", load = 1, payload = 200 },
        ]

        [[stations]]
        name = "sensor"
        kind = "legacy"
        links = [1]
        flows = [{ name = "small", direction = "ul", traffic = "saturated", payload = 100 }]
    "#;
    let flags = "--policy async --warm-up 0.02 --duration 0.15 --shortcuts";
    let [with, without] =
        [true, false].map(|on| Run::of_network(network, &format!("{flags} {on}")));
    assert!(with.tables()[..3] == without.tables()[..3]);
    let counts = |run: &Run| fs::read_to_string(run.folder.join("streams.csv")).unwrap();
    assert_eq!(counts(&with), counts(&without));
}

#[test]
fn shortcuts_keep_the_throughput_of_str_stations() {
    let flags = "--mld 0 --str-mld 1 --sld 0 --direction ul --duration 0.2";
    let [with, without] = [true, false].map(|on| Run::of(&format!("{flags} --shortcuts {on}")));
    assert_within(
        with.figures.total.throughput_mbps,
        without.figures.total.throughput_mbps,
        0.01,
    );
}

#[test]
fn yans_and_spectrum_agree_on_link_throughput() {
    let [yans, spectrum] = ["yans", "spectrum"].map(|phy| {
        Run::of(&format!(
            "--mld 1 --str-mld 1 --sld 1 --duration 0.5 --phy {phy}"
        ))
    });
    assert_eq!(yans.figures.links.len(), 2);
    for (yans, spectrum) in yans.figures.links.iter().zip(&spectrum.figures.links) {
        assert_within(
            yans.figures.throughput_mbps,
            spectrum.figures.throughput_mbps,
            0.03,
        );
    }
}

#[test]
fn a_light_load_is_delivered_whole_in_both_directions() {
    let run = Run::of("--mld 2 --str-mld 1 --sld 1 --load 1.2 --duration 0.5");
    assert_eq!(run.figures.flows.len(), 10);
    for flow in &run.figures.flows {
        assert_eq!((flow.offered, flow.dropped), (50, 0), "{flow:?}");
        // One packet may be on its way at either edge of the window.
        assert!(flow.delivered.abs_diff(flow.offered) <= 1, "{flow:?}");
        assert!(flow.delay.unwrap().p99_ms < 10.0, "{flow:?}");
    }
}

#[test]
fn a_failed_warm_up_is_an_error_and_leaves_no_run() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--runs 1 --mld 0 --sld 2 --radius 100 --mcs 11 --width 160";
    let errors = fails(nstr(&format!("simulate {flags} --out")).arg(out.path()), 1);
    assert!(
        errors.contains("warm-up failed") && errors.contains("too far"),
        "{errors}"
    );
    assert!(find_runs(out.path()).unwrap().is_empty());
}
