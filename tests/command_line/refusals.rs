//! A user's mistake exits with status 2, names its place and cause, and starts nothing.

use std::fs;

use crate::helpers::{awkward_folder, kept};
use crate::support::{fails, nstr};

fn assert_refused(cases: &[(&str, &str)]) {
    let folder = awkward_folder();
    let out = folder.path().join("out");
    for (arguments, expected) in cases {
        let errors = fails(&mut kept(nstr(&format!("simulate {arguments}")), &out), 2);
        assert!(errors.contains(expected), "{arguments}: {errors}");
        assert!(!out.exists(), "{arguments} started something");
    }
}

#[test]
fn an_unknown_name_gets_the_nearest_one() {
    assert_refused(&[
        ("--duratoin 5", "did you mean `--duration`?"),
        ("--warmup 5", "did you mean `--warm-up`?"),
        (
            "--set cwmin=7",
            "--set cwmin: unknown key `cwmin`; did you mean `cw_min`?",
        ),
        ("--set link.1.sdl=5", "did you mean `links.1.sld`?"),
        ("--set links.3.sld=5", "links count from 0 to 2"),
        (
            "--policy wiat",
            "--policy: unknown policy `wiat`; did you mean `wait`?",
        ),
        ("--ap-policy pfis", "--ap-policy: unknown policy"),
        (
            "--policy primary --param lnik=1",
            "did you mean `params.link`?",
        ),
        ("--phy spektrum", "did you mean `spectrum`?"),
    ]);
}

#[test]
fn a_suggestion_is_near_in_meaning_or_left_out() {
    assert_refused(&[
        (
            "--set distance=3",
            "did you mean `stations.GROUP.distance`?",
        ),
        ("--distance 3", "`--set stations.GROUP.distance=VALUE`?"),
        ("--set obss=2", "did you mean `bss.BSS.name`?"),
        ("--obss 2", "`--set bss.BSS.name=VALUE`?"),
        ("--set video.load=3", "`stations.GROUP.flows.FLOW.load`"),
        (
            "--set stations.tv.video.load=3",
            "`stations.GROUP.flows.FLOW.load`",
        ),
        ("--set flows.0.name=video", "under [[stations.flows]]"),
        ("--bandwidth 40", "did you mean `--width`?"),
        ("--polcy wait", "did you mean `--policy`?"),
        ("--direction uplink", "did you mean `ul`?"),
        ("--colour red", "`nstr simulate --help` lists the flags"),
    ]);
    for flags in [
        "--set colour=red",
        "--traffic video",
        "--policy primary --param cap=1",
    ] {
        let errors = fails(&mut nstr(&format!("simulate {flags}")), 2);
        assert!(!errors.contains("did you mean"), "{errors}");
    }
}

#[test]
fn a_list_with_spaces_is_shown_with_commas() {
    assert_refused(&[
        (
            "--policy wait async",
            "a list takes commas and no spaces, as in --policy wait,async",
        ),
        (
            "--policy wait, async pifs --sld 1",
            "as in --policy wait,async,pifs",
        ),
        ("a.toml --sld 1 2", "as in --sld 1,2"),
        (
            "--policy primary --param link=0 1",
            "as in --param link=0,1",
        ),
        ("--policy wait missing.toml", "cannot read missing.toml"),
        ("a.toml b.toml", "unexpected argument `b.toml`"),
    ]);
}

#[test]
fn an_impossible_value_gets_the_valid_range() {
    assert_refused(&[
        ("--mcs 13", "--mcs: mcs is 13, but must be from 0 to 11"),
        ("--mcs 5..14 --sld 0", "from 0 to 13"),
        (
            "--width 160 --set links.0.band=2.4",
            "20 or 40 MHz at 2.4 GHz",
        ),
        ("--band 2.4 --width 40", "when both links are at 2.4 GHz"),
        ("--width 320MHz", "20, 40, 80 or 160 MHz"),
        ("--duration -5s", "from 0.001 to 86400 s"),
        ("--duration NaN", "not a finite number"),
        ("--sld 7..2", "reversed"),
        ("--sld 2-7", "2..7"),
        ("--sld -1", "0 or more"),
        ("--mld 0 --sld 0", "from 1 to 2007"),
        ("--mld 0..3 --sld 0..2", "(at mld = 0, sld = 0)"),
        ("--load 10 --traffic saturated", "has no load"),
        ("--gamma 0.2,0.8", "not for a simulation"),
        ("--model paper", "not for a simulation"),
        ("--warm-up off", "or write `auto`"),
        ("--duration 500 ms", "as in 5ms"),
        ("--cw-min 16", "one less than a power of two"),
        ("--cw-min 63 --cw-max 31", "cw_max, which is 31"),
        ("--txop-limit 64", "0, or from 320 to 8160 us"),
        ("--txop-limit 3ms", "2976 or 3008"),
        ("--ampdu 300", "from 1 to 256"),
        ("--emlsr-mld 1 --phy yans", "needs phy = spectrum"),
        ("--traffic poisson", "needs a load"),
        ("--gamma 2", "from 0 to 1"),
        ("--runs 0", "from 1 to 100000"),
        ("--seed 1..3", "one value"),
        ("--precision 2", "2%"),
        ("--policy primary --param link=7", "--param link"),
        (
            "--set groups.0.count=3 --set groups.0.policy=pifs",
            "but mld is 2",
        ),
        ("--set groups.0.count=1", "groups.0.policy is missing"),
        (
            "--mld 1..3 --sld 1..2 --together mld,sld",
            "mld has 3 and sld has 2",
        ),
        ("--engine fast --emlsr-mld 1", "emlsr"),
        ("--engine fast --pcap", "needs engine ns3"),
        ("--time 5", "did you mean --duration?"),
    ]);
}

#[test]
fn the_limits_are_stated() {
    assert_refused(&[
        ("--mld 1000000", "from 0 to 500"),
        ("--payload 1..999999999", "10000 values"),
        (
            "--mld 1..400 --sld 1..400",
            "160000 points, but the limit is 10000",
        ),
        ("--sld 1..100 --runs 99999", "the limit is 200000"),
        ("--duration 100h", "86400"),
        ("/dev/zero", "over 1 MiB"),
    ]);
}

#[test]
fn a_mistake_in_a_file_gets_its_line() {
    let folder = awkward_folder();
    for (text, expected) in [
        (
            "mld = 2\n\nslds = 3",
            "a.toml:3: unknown key `slds`; did you mean `sld`?",
        ),
        (
            "[[links]]\n[[links]]\nmcs = 12",
            "a.toml:3: links.1.mcs is 12",
        ),
        (
            "[[links]]\nduration = 1",
            "a.toml:2: unknown key `links.0.duration`: all links share",
        ),
        (
            "mld = 2\nMLD = 3",
            "a.toml:2: `mld` is already set at a.toml:1",
        ),
        ("sld = 1\nload = 2,5", "a.toml:2:"),
        ("payload = 1.500", "a.toml:1: payload: `1.500` is ambiguous"),
        (
            "duration = nan",
            "a.toml:1: duration: `nan` is not a finite number",
        ),
        ("sld = []", "a.toml:1: sld: the list is empty"),
    ] {
        fs::write(folder.path().join("a.toml"), text).unwrap();
        let errors = fails(nstr("predict a.toml").current_dir(&folder), 2);
        assert!(errors.contains(expected), "{text}: {errors}");
    }
    assert!(fails(&mut nstr("predict nowhere.toml"), 2).contains("nowhere.toml"));
}

#[test]
fn a_file_that_is_named_in_the_wrong_way_gets_the_right_one() {
    let folder = awkward_folder();
    for name in ["mine.py", "study.toml"] {
        fs::write(folder.path().join(name), "mld = 1\n").unwrap();
    }
    for (command, advice) in [
        ("simulate --policy mine", "did you mean `mine.py`?"),
        ("plot study.toml --cdf --out a.pdf", "is a scenario"),
        ("analyze study.toml", "is a scenario"),
    ] {
        let errors = fails(nstr(command).current_dir(folder.path()), 2);
        assert!(errors.contains(advice), "{command}: {errors}");
    }
}
