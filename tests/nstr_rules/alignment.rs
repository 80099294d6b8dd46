//! Start and end alignment, read from `ppdus.csv` without the audit's help.

use serde::Deserialize;

use crate::runs::{Run, simulate};

#[derive(Deserialize)]
struct Line {
    start_ns: u64,
    end_ns: u64,
    link: u8,
    sender: String,
    receiver: String,
    frame: String,
}

/// The start and end offsets of overlapping data PPDUs with the same sender and receiver, one of
/// them an NSTR station.
fn offsets_ns(run: &Run, is_uplink: bool) -> Vec<(u64, u64)> {
    let mut reader = csv::Reader::from_path(run.folder.join("ppdus.csv")).unwrap();
    let lines = reader.deserialize().map(Result::unwrap);
    let data: Vec<Line> = lines
        .filter(|line: &Line| {
            let station = [&line.receiver, &line.sender][usize::from(is_uplink)];
            line.frame == "data" && station.starts_with("mld")
        })
        .collect();
    let mut offsets = Vec::new();
    for (index, first) in data.iter().enumerate() {
        let later = data[index + 1..].iter();
        for second in later.take_while(|second| second.start_ns < first.end_ns) {
            if first.link != second.link
                && (&first.sender, &first.receiver) == (&second.sender, &second.receiver)
            {
                let end_offset_ns = first.end_ns.abs_diff(second.end_ns);
                offsets.push((second.start_ns - first.start_ns, end_offset_ns));
            }
        }
    }
    offsets
}

fn assert_aligned(flags: &str) {
    let run = simulate(&format!("--ampdu 32 --duration 0.4 {flags}"));
    let (uplink, downlink) = (offsets_ns(&run, true), offsets_ns(&run, false));
    assert!(uplink.len() >= 10, "{} uplink pairs", uplink.len());
    assert!(downlink.len() >= 10, "{} downlink pairs", downlink.len());
    for &(start_ns, end_ns) in &uplink {
        assert!(start_ns <= 4_000, "starts {start_ns} ns apart");
        assert!(end_ns <= 8_000, "uplink ends {end_ns} ns apart");
    }
    for &(_, end_ns) in &downlink {
        assert!(end_ns <= 8_000, "downlink ends {end_ns} ns apart");
    }
    assert_eq!(run.figures.audit.violations, 0);
}

#[test]
fn equal_links_without_legacy_stations() {
    assert_aligned("--mld 2 --sld 0");
}

#[test]
fn a_legacy_station_on_one_link() {
    assert_aligned("--mld 2 --sld 0 --set links.1.sld=1");
}

#[test]
fn different_rates_and_symbol_lengths() {
    assert_aligned("--mld 2 --sld 0 --set links.0.mcs=5 --set links.1.gi=3200");
}

#[test]
fn different_bands_with_rts_on_the_spectrum_phy() {
    assert_aligned(
        "--mld 2 --sld 0 --width 40 --set links.0.band=2.4 --set rts=true --phy spectrum",
    );
}

#[test]
fn a_lone_nstr_station_is_nearly_as_fast_as_an_str_station() {
    let alone = "--sld 0 --direction ul --duration 0.5";
    let nstr = simulate(&format!("--mld 1 {alone}")).figures.throughput;
    let str = simulate(&format!("--mld 0 --str-mld 1 {alone}"));
    let share = nstr.mld_ul_mbps.unwrap() / str.figures.throughput.str_ul_mbps.unwrap();
    assert!((0.95..1.0).contains(&share), "{share}");
}
