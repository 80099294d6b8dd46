//! Choosing and renaming a table's lines, and what is said of those that `--columns` leaves.

use tempfile::TempDir;

use crate::samples::{XR_SWEEP, kept, parse, read, warnings};
use crate::support::{fails, nstr, rows, succeeds};
use crate::svg::words_of;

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

    let swapped = analyze("--rename wait=adaptive --rename adaptive=wait");
    assert_eq!(
        (&swapped[0]["policy"], &analyze("")[0]["policy"]),
        (&"adaptive".into(), &"wait".into())
    );

    for (flags, advice) in [
        ("--where late_share=0", "is a figure"),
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
    let for_programs = "analyze . --columns policy,flow,late_share --format csv";
    let told = fails(nstr(for_programs).current_dir(&folder), 0);
    assert!(told.contains("differ in stations.headset"), "{told}");
    let renamed = analyze("--columns policy,late_share_diff --rename baseline=Ideal");
    assert!(renamed.contains("Compared with Ideal."), "{renamed}");
    let whole = analyze("--columns policy,late_share --where load=20 --where flow=pose");
    assert!(
        whole.contains("Only load = 20, flow = pose.") && !whole.contains("differ in"),
        "{whole}"
    );
    assert!(whole.contains("Everybody") && !whole.contains("Load and throughput"));
    assert!(analyze("--columns policy,late_share_diff").contains("Compared with STR baseline."));
    let keys = analyze("--per-device").replace('\n', " ");
    let (own, baseline) = keys.split_once("In the baseline").unwrap();
    assert!(
        own.contains("headset is mld0 and mld1; laptop is str0"),
        "{keys}"
    );
    assert!(baseline.contains("laptop is str2"), "{keys}");
}

#[test]
fn a_policys_path_never_names_another_policy() {
    let folder = TempDir::new().unwrap();
    let run = |command: &str| succeeds(nstr(command).current_dir(&folder));
    run("policy new wait.py");
    run("simulate --engine fast --policy wait,./wait.py --duration 0.2 --runs 1 --out runs");
    let table = "analyze runs --columns policy --format csv";
    assert_eq!(
        run(&format!("{table} --where policy=wait.py")),
        "policy\n./wait.py\n"
    );
    assert_eq!(
        run(&format!("{table} --rename wait.py=Mine")),
        "policy\nwait\nMine\n"
    );
    run("plot runs --y mld_ul_mbps --rename wait.py=Mine --out figure.svg");
    let svg = read(folder.path(), "figure.svg");
    assert_eq!(words_of(parse(&svg).root(), "x-tick"), ["wait", "Mine"]);
    let elsewhere = "plot runs --cdf --where policy=other/wait.py --out figure.svg";
    assert!(fails(nstr(elsewhere).current_dir(&folder), 2).contains("nothing has"));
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
