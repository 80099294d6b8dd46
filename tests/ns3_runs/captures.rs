//! ns-3's own captures of a run agree with our trace of it.

use std::process::Command;

use nstr_core::trace::Frame;

use crate::run::{Run, assert_within};
use crate::support::{nstr, number, rows, succeeds};

#[test]
fn tshark_finds_the_traced_mpdus_in_the_capture() {
    let run = Run::of("--mld 1 --sld 0 --direction ul --ampdu 8 --mcs 3 --duration 0.02 --pcap");
    let window = run.figures.info.window;
    for link in 0..2 {
        let filter = format!(
            "wlan.fc.type_subtype == 0x28 && !_ws.malformed && frame.time_epoch > {:.9}",
            window.start_ns as f64 / 1e9
        );
        let listing = succeeds(
            Command::new("tshark")
                .args(["-Y", &filter, "-T", "fields", "-e", "llc.type", "-r"])
                .arg(run.folder.join(format!("ap-{link}.pcap"))),
        );
        let traced: u32 = (run.frames(Frame::Data).iter())
            .filter(|ppdu| ppdu.link == link)
            .map(|ppdu| ppdu.received_mpdus)
            .sum();
        assert!(traced > 100);
        assert_eq!(
            listing.lines().collect::<Vec<_>>(),
            vec!["0x88b5"; traced as usize]
        );
    }
}

#[test]
fn the_ascii_trace_gives_the_same_throughput() {
    let run =
        Run::of("--mld 1 --str-mld 1 --sld 1 --ampdu 16 --mcs 3 --width 20 --duration 0.4 --ascii");
    let window = run.figures.info.window;
    let [from, to] = [window.start_ns, window.end_ns].map(|ns| ns as f64 / 1e9);
    let flows =
        rows(nstr(&format!("analyze --from {from} --to {to}")).arg(run.folder.join("ascii")));
    let ascii_mbps = flows
        .iter()
        .map(|flow| number(flow, "throughput_mbps"))
        .sum();
    assert_within(run.figures.total.throughput_mbps, ascii_mbps, 0.01);
}
