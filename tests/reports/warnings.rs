//! A warning names the point that it is about.

use tempfile::TempDir;

use crate::samples::warnings;
use crate::support::nstr;

fn places(warnings: &[String], about: &str) -> Vec<String> {
    let found = warnings.iter().filter(|warning| warning.contains(about));
    found
        .map(|it| it.split(", ").next().unwrap().to_owned())
        .collect()
}

#[test]
fn a_filling_queue_is_placed_alike_by_the_sweep_and_by_analyze() {
    let out = TempDir::new().unwrap();
    let mut sweep = nstr(
        "simulate --engine fast --mld 1 --sld 0 --mcs 0 --width 20 --direction ul --load 1,30 \
         --policy async --baseline --warm-up 0 --duration 0.2 --runs 1 --out",
    );
    let expected = [
        "at policy=async load=30 (fast)",
        "at the STR baseline load=30 (fast)",
    ];
    for command in [&mut sweep, &mut nstr("analyze")] {
        assert_eq!(
            places(&warnings(command.arg(out.path())), "still filling"),
            expected
        );
    }
}

#[test]
fn beyond_the_first_few_points_a_warning_only_lists_them() {
    let warnings = warnings(&mut nstr(
        "simulate --engine fast --duration 0.02 --mcs 1..10 --precision 0.001% --max-runs 4",
    ));
    let told = places(&warnings, "cap of 4 runs");
    assert_eq!((told.len(), &*told[7]), (8, "at policy=wait mcs=8 (fast)"));
    let rest =
        "the precision was missed also at policy=wait mcs=9 (fast); policy=wait mcs=10 (fast)";
    assert!(
        warnings.iter().any(|warning| warning == rest),
        "{warnings:?}"
    );
}

#[test]
fn a_missing_prediction_is_placed_unless_it_is_missing_everywhere() {
    let of = |policies| {
        let command = "compare --engine fast --duration 0.02 --model paper --policy";
        let mut warnings = warnings(nstr(command).arg(policies));
        warnings.retain(|warning| warning.starts_with("no prediction"));
        warnings.remove(0)
    };
    assert!(of("wait,async").ends_with("(at policy=async)"));
    assert!(!of("async").contains("(at "));
}
