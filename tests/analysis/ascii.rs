//! ns-3's own ASCII traces.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::command::analyze;
use crate::input::utf16;
use crate::support::{fails, number, repository, rows};

fn delivered(path: &Path, flags: &str) -> Value {
    let rows = rows(&mut analyze(path, flags));
    let keys = ["sender", "receiver", "direction", "delivered_bytes"];
    rows.iter()
        .map(|row| json!(keys.map(|key| &row[key])))
        .collect()
}

fn shared_text() -> String {
    fs::read_to_string(repository().join("tests/analysis/fixtures/shared.tr")).unwrap()
}

#[test]
fn a_shared_stream_gives_what_the_sockets_counted_however_it_is_saved() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("any name.txt");
    let text = shared_text();
    let from_windows = utf16(
        &format!("\u{feff}{}", text.replace('\n', "\r\n\r\n")),
        u16::to_le_bytes,
    );
    for content in [text.into_bytes(), from_windows] {
        fs::write(&path, content).unwrap();
        assert_eq!(
            delivered(&path, ""),
            json!([
                ["node0-0", "node1-0", "dl", 0],
                ["node0-0", "node2-0", "dl", 6006],
                ["node1-0", "node0-0", "ul", 3003]
            ])
        );
    }
    let measured = &rows(&mut analyze(&path, "--from 0 --to 200ms"))[1];
    assert!((number(measured, "throughput_mbps") - 6006.0 * 8.0 / 0.2e6).abs() < 1e-12);
}

#[test]
fn a_cut_empty_foreign_or_doubled_trace_is_refused() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("wifi.tr");
    let text = shared_text();
    for (content, cause) in [
        (
            &text[..text.len() - 9],
            "wifi.tr:130: the last line has no line break",
        ),
        ("", "the trace is empty"),
        (
            "+ 1 /NodeList/0 ns3::PppHeader ()\n",
            "no unicast Wi-Fi data",
        ),
        (&format!("{text}Done\n"), "wifi.tr:131: `Done` is no line"),
        (&text.repeat(2), "wifi.tr:131: time runs backwards"),
    ] {
        fs::write(&path, content).unwrap();
        let error = fails(&mut analyze(&path, ""), 2);
        assert!(error.contains(cause), "{error}");
    }
}

/// A line with one data MPDU of 100 bytes for an AP, between the addresses that end in these digits.
fn uplink(kind: char, time_s: f64, [from, to]: [u8; 2], sequence: u16, retry: u8) -> String {
    format!(
        "{kind} {time_s} EhtMcs8 ns3::WifiMacHeader (QOSDATA ToDS=1, FromDS=0, Retry={retry}, \
         SA(TA)=00:00:00:00:00:0{from}, BSSID(RA)=00:00:00:00:00:0{to}, FragNumber=0, \
         SeqNumber={sequence}, tid=0) Payload (size=100) \n"
    )
}

#[test]
fn a_retransmission_on_the_other_link_counts_once_and_overhearing_not_at_all() {
    let folder = TempDir::new().unwrap();
    let ack = |time_s| format!("t {time_s} OfdmRate6Mbps ns3::WifiMacHeader (CTL_BACKRESP ) \n");
    let (first, second, foreign) = ([3, 1], [4, 2], [8, 9]);
    let files = [
        (
            "w-0-0-0",
            uplink('r', 1.0, first, 4095, 0) + &ack(1.1) + &uplink('r', 2.0, foreign, 7, 0),
        ),
        (
            "w-0-0-1",
            uplink('r', 3.0, second, 4095, 1) + &ack(3.1) + &uplink('r', 4.0, second, 0, 1),
        ),
        ("w-1-0-0", uplink('t', 0.9, first, 4095, 0)),
        (
            "w-1-0-1",
            uplink('t', 2.9, second, 4095, 1) + &uplink('t', 3.9, second, 0, 1),
        ),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(format!("{name}.tr")), text).unwrap();
    }
    assert_eq!(
        delivered(folder.path(), ""),
        json!([["w-1-0", "w-0-0", "ul", 200]])
    );
    assert_eq!(
        rows(&mut analyze(folder.path(), "--per-link"))[1]["link"],
        1
    );
    assert_eq!(
        delivered(&folder.path().join("w-1-0-1.tr"), ""),
        json!([["w-1-0", "00:00:00:00:00:02", "ul", null]])
    );
}

#[test]
fn the_ascii_trace_of_an_ns3_run_agrees_with_ours_within_1_percent() {
    let out = TempDir::new().unwrap();
    let run = "simulate --mld 1 --str-mld 1 --sld 1 --policy async --ampdu 8 --duration 300ms \
               --runs 1 --ascii --out";
    rows(crate::support::nstr(run).arg(out.path()));
    let run = &nstr::analysis::find_runs(out.path()).unwrap()[0];
    let ours = nstr::analysis::analyze_run(run).unwrap();
    let [from_ns, to_ns] = [ours.info.window.start_ns, ours.info.window.end_ns];
    let flags = format!("--per-link --from {from_ns}ns --to {to_ns}ns");
    let theirs = rows(&mut analyze(&run.join("ascii"), &flags));
    assert_eq!(ours.links.len(), 2);
    for link in &ours.links {
        let on_link = theirs.iter().filter(|row| row["link"] == link.link);
        let ascii_mbps: f64 = on_link.map(|row| number(row, "throughput_mbps")).sum();
        let our_mbps = link.figures.throughput_mbps;
        assert!(
            (ascii_mbps / our_mbps - 1.0).abs() < 0.01,
            "{ascii_mbps} and {our_mbps}"
        );
    }
}
