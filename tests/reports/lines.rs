//! Choosing and renaming a table's lines, and what is said of those that `--columns` leaves.

use crate::samples::{XR_SWEEP, kept, warnings};
use crate::support::{fails, nstr, rows, succeeds};

const COLUMNS: &str = "analyze . --columns policy,load,flow,delay_mean_ms_diff";

#[test]
fn chosen_lines_keep_their_figures_and_their_comparisons() {
    let folder = kept(XR_SWEEP);
    let analyze = |flags: &str| rows(nstr(&format!("{COLUMNS} {flags}")).current_dir(&folder));
    let mut expected = analyze("");
    expected.retain(|row| {
        row["flow"] == "video"
            && row["stations.headset.flows.video.load"] == 40
            && row["policy"] != "STR baseline"
    });
    expected.reverse();
    assert!(expected.len() == 2 && expected[0]["delay_mean_ms_diff"].is_number());
    expected[0]["policy"] = "a = b".into();
    let flags = "--where flow=video --where load=40.0 --where policy=adaptive,wait";
    assert_eq!(
        analyze(&format!("{flags} --rename 'adaptive=a = b'")),
        expected
    );

    for (flags, advice) in [
        ("--where flow=vido", "its values are video, pose"),
        ("--where flwo=video", "did you mean `flow`"),
        ("--rename wiat=Wait", "one of these names"),
    ] {
        let message = fails(nstr(&format!("{COLUMNS} {flags}")).current_dir(&folder), 2);
        assert!(message.contains(advice), "{message}");
    }
}

#[test]
fn a_table_says_what_it_fixes_and_what_it_hides() {
    let folder = kept(XR_SWEEP);
    let analyze = |flags: &str| succeeds(nstr(&format!("analyze . {flags}")).current_dir(&folder));
    let hiding = analyze("--columns policy,flow,late_share");
    assert!(
        hiding.contains("differ in stations.headset.flows.video.load."),
        "{hiding}"
    );
    let whole = analyze("--columns policy,late_share --where load=20 --where flow=pose");
    assert!(
        whole.contains("Only load = 20, flow = pose.") && !whole.contains("differ in"),
        "{whole}"
    );
    assert!(whole.contains("Everybody") && !whole.contains("Load and throughput"));
    assert!(analyze("--per-device").contains("next-door is ap1; headset is mld0 and mld1"));
}

#[test]
fn violations_are_warned_of_wherever_they_are_not_shown() {
    let folder = kept("simulate --policy wait,pifs --sld 0 --duration 0.2 --runs 1");
    for (command, is_warned) in [
        (
            "analyze . --columns policy,mld_ul_mbps --format latex",
            true,
        ),
        ("analyze . --per-link --columns link,attempts", true),
        ("plot . --y mld_ul_mbps --out a.svg", true),
        ("plot . --cdf --out b.svg", true),
        ("plot . --airtime --out c.svg", true),
        ("plot . --cdf --where policy=wait --out d.svg", false),
        ("analyze . --columns policy,violations", false),
    ] {
        let found = warnings(nstr(command).current_dir(&folder));
        let names_it = |it: &String| it.ends_with("violations of the NSTR rules, under pifs");
        assert_eq!(
            found.iter().any(names_it),
            is_warned,
            "{command}: {found:?}"
        );
    }
}
