//! A run's numbers do not depend on anything that they should not.

use nstr::analysis::find_runs;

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
