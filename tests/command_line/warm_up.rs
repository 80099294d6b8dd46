//! Figures must not depend on a queue that is still filling.

use crate::helpers::awkward_folder;
use crate::support::{nstr, number, rows, succeeds};

#[test]
fn a_baseline_under_overload_loses_and_waits_as_its_point_does() {
    let folder = awkward_folder();
    let sweep = "simulate --engine fast --mcs 2 --width 20 --load 5 --policy adaptive --baseline";
    succeeds(nstr(sweep).arg("--out").arg(folder.path()));
    let totals = rows(nstr("analyze --total").arg(folder.path()));
    for column in ["packet_loss", "delay_mean_ms"] {
        let ratio = number(&totals[0], column) / number(&totals[1], column);
        assert!((0.8..1.25).contains(&ratio), "{column}: {ratio}");
    }
}

#[test]
fn a_queue_that_is_still_filling_gets_a_warning() {
    let warns = |flags: &str| {
        let link = "--engine fast --mld 0 --mcs 0 --width 20 --direction ul";
        let output = nstr(&format!("simulate {link} {flags}")).output().unwrap();
        assert!(output.status.success());
        String::from_utf8_lossy(&output.stderr).contains("still filling")
    };
    assert!(warns("--load 4.5"));
    assert!(!warns("--load 4.5 --warm-up 60"));
    assert!(!warns("--load 1"));
    assert!(!warns("--ampdu 256"));
}
