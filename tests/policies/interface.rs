//! What a policy sees of traffic, what it can do with it and what it tells, in both engines.

use std::fs;
use std::path::Path;

use nstr::analysis::{excerpt, find_runs};
use nstr::trace::RunTrace;
use nstr_core::trace::{Access, Device, Frame, Ppdu};
use serde_json::Value;
use tempfile::TempDir;

use crate::crates::probe_library;
use crate::support::{nstr, number, rows};

const ALONE: &str = "--mld 1 --sld 0 --direction ul --ampdu 32";

/// The row of a short run under the probe, which is kept in `out`.
fn probe_in(out: &Path, engine: &str, flags: &str) -> Value {
    let mut command = nstr(&format!(
        "simulate --engine {engine} --duration 0.2 --warm-up 0.1 --runs 1 {flags}"
    ));
    rows(
        command
            .arg("--policy")
            .arg(probe_library())
            .arg("--out")
            .arg(out),
    )
    .remove(0)
}

/// Checks the row and the PPDUs of such a run in each engine.
fn in_both_engines(flags: &str, check: impl Fn(&Value, &[Ppdu])) {
    for engine in ["fast", "ns3"] {
        let out = TempDir::new().unwrap();
        let row = probe_in(out.path(), engine, flags);
        let trace = RunTrace::open(&find_runs(out.path()).unwrap()[0]).unwrap();
        println!("{row}");
        check(&row, &excerpt(&trace, trace.info().window).unwrap().ppdus);
    }
}

fn data(ppdus: &[Ppdu]) -> Vec<&Ppdu> {
    let data: Vec<_> = ppdus
        .iter()
        .filter(|ppdu| ppdu.frame == Frame::Data)
        .collect();
    assert!(data.len() > 20);
    data
}

fn assert_near(row: &Value, name: &str, expected: f64, tolerance: f64) {
    let found = number(row, &format!("metric_{name}"));
    assert!(
        (found - expected).abs() <= tolerance,
        "{name} is {found}, not {expected}"
    );
}

#[test]
fn it_sees_its_queue_its_rates_and_its_outcomes() {
    in_both_engines(
        &format!("{ALONE} --access-category vi --duration 0.5"),
        |row, ppdus| {
            let ppdu_ms = data(ppdus)
                .iter()
                .map(|it| it.end_ns - it.start_ns)
                .max()
                .unwrap() as f64
                / 1e6;
            for (name, expected) in [
                ("device", 1.0),
                ("category", 2.0),
                ("third_mbps", 0.0),
                ("ended", 1.0),
            ] {
                assert_near(row, name, expected, 0.0);
            }
            // 980 subcarriers of 6 bits each, in 13.6 us.
            assert_near(row, "first_mbps", 432.35, 0.01);
            // The few short PPDUs before beacons, and in ns-3 of the handshake, lower these a little.
            assert_near(row, "packets", 64.0, 1.0);
            assert_near(row, "bytes", 1500.0 * number(row, "metric_packets"), 1e-6);
            assert_near(row, "delivered", 32.0, 1.0);
            assert_near(row, "first_airtime_ms", ppdu_ms, 0.03 * ppdu_ms);
            assert_near(row, "sent_ms", ppdu_ms, 0.03 * ppdu_ms);
            // Little's law: 64 packets are always queued.
            let packets_per_ms = 2.0 * number(row, "mld_ul_mbps") * 1e3 / 12_000.0;
            assert_near(row, "delay_ms", 64.0 / packets_per_ms, 0.1);
            // The oldest has sat out one exchange, and less than two.
            assert_near(row, "age_ms", 48.0 / packets_per_ms, 16.0 / packets_per_ms);
            // It listens only between its PPDUs, when about a quarter of the time is the Block Ack.
            assert_near(row, "first_busy", 0.22, 0.08);
            // Only the station sets a timer, and the AP's total stands still.
            assert_near(row, "timer_s", 0.5 / 2.0, 0.02);
        },
    );
}

#[test]
fn it_sees_who_else_is_on_its_links() {
    let flags = "--link-count 3 --direction ul --duration 0.6 --set bss.home.name=home --set bss.next.name=next \
        --set stations.me.name=me --set stations.them.name=them --set stations.them.kind=legacy \
        --set stations.them.links=2 --set stations.them.flows.f.name=f --set stations.them.flows.f.load=50";
    for (bss, is_own) in [("home", 1.0), ("next", 0.0)] {
        in_both_engines(
            &format!("{flags} --set stations.them.bss={bss}"),
            |row, _| {
                assert_near(row, "device", 2.0, 0.0);
                assert_near(row, "third_mbps", 103.24, 0.01);
                assert_near(row, "heard_own_bss", is_own, 0.0);
                assert_near(row, "heard_uplink", 1.0, 0.0);
                let [first, second] =
                    ["metric_first_busy", "metric_second_busy"].map(|it| number(row, it));
                assert!(second > first + 0.1, "{first} {second}");
            },
        );
    }
}

#[test]
fn it_caps_its_ppdus_at_the_station_and_at_the_ap() {
    in_both_engines("--mld 1 --sld 0 --param does=cap", |_, ppdus| {
        for sender in [Device::Mld(0), Device::Ap(0)] {
            let own = data(ppdus).into_iter().filter(|ppdu| ppdu.sender == sender);
            let longest_ns = own
                .map(|it| it.end_ns - it.start_ns - it.padding_ns)
                .max()
                .unwrap();
            assert!(
                (470_000..=500_000).contains(&longest_ns),
                "{sender}: {longest_ns}"
            );
        }
    });
}

#[test]
fn it_asks_for_rts() {
    for flags in [ALONE, "--mld 1 --sld 0 --direction dl"] {
        in_both_engines(&format!("{flags} --param does=rts"), |_, ppdus| {
            let protected = data(ppdus)
                .into_iter()
                .filter(|it| it.access == Access::Continuation);
            assert!(protected.count() > 20);
            // Only an aligned PPDU of the AP's goes without.
            let is_bare =
                |it: &&Ppdu| it.access == Access::Contention && it.sender == Device::Mld(0);
            assert!(!data(ppdus).iter().any(is_bare));
        });
    }
}

#[test]
fn its_window_outlasts_successes_and_beacons() {
    let flags = format!("{ALONE} --param does=window --ampdu 1 --duration 0.5");
    in_both_engines(&flags, |_, ppdus| {
        // Two links that each draw from 0 to 255 send once in 64 slots between them.
        let data = data(ppdus);
        let gaps_ns: u64 = data
            .windows(2)
            .map(|pair| pair[1].start_ns - pair[0].end_ns)
            .sum();
        let mean_us = gaps_ns as f64 / 1e3 / data.len() as f64;
        assert!((600.0..1300.0).contains(&mean_us), "{mean_us}");
    });
}

#[test]
fn its_timer_suspends_and_resumes_the_countdowns() {
    in_both_engines(&format!("{ALONE} --param does=suspend"), |row, ppdus| {
        let opens = ppdus
            .iter()
            .filter(|it| it.sender == Device::Mld(0) && it.access == Access::Contention);
        assert!(opens.clone().count() > 50);
        assert!(
            opens
                .clone()
                .all(|it| (it.start_ns - 1) / 20_000_000 % 2 == 0)
        );
        assert_eq!(row["violations"], 0);
    });
}

#[test]
fn it_keeps_a_category_off_a_link() {
    for (category, link) in [("vi", 1), ("be", 0)] {
        let flags = format!(
            "--mld 1 --sld 0 --ampdu 16 --param does=keep-off --access-category {category}"
        );
        in_both_engines(&flags, |_, ppdus| {
            assert!(data(ppdus).iter().all(|ppdu| ppdu.link == link));
        });
    }
}

#[test]
fn it_follows_up_after_sifs_and_the_audit_sees_that() {
    in_both_engines(
        &format!("{ALONE} --param does=follow-up --sync-delay 0"),
        |row, ppdus| {
            let is_follow_up = |pair: &&[Ppdu]| {
                pair[0].frame == Frame::BlockAck
                    && pair[1].frame == Frame::Data
                    && pair[1].start_ns.abs_diff(pair[0].end_ns + 16_000) < 100
            };
            let follow_ups = ppdus.windows(2).filter(is_follow_up).count();
            // Every second PPDU, but for when the other link's counter expires within that SIFS.
            let share = follow_ups as f64 / data(ppdus).len() as f64;
            assert!((0.4..0.51).contains(&share), "{share}");
            assert!(number(row, "violations") >= follow_ups as f64 - 1.0);
        },
    );
}

#[test]
fn the_ap_chooses_its_next_destination() {
    let flags = "--mld 1 --sld 1 --direction dl --ampdu 16";
    in_both_engines(flags, |row, _| assert!(number(row, "mld_dl_mbps") > 50.0));
    in_both_engines(&format!("{flags} --param does=choose"), |row, _| {
        assert_eq!(number(row, "mld_dl_mbps"), 0.0);
        assert!(number(row, "sld_dl_mbps") > 250.0);
        assert_near(row, "destination_packets", 32.0, 1.0);
    });
}

#[test]
fn a_file_is_a_parameter_and_a_changed_one_is_run_again() {
    for engine in ["fast", "ns3"] {
        let folder = TempDir::new().unwrap();
        let (table, out) = (folder.path().join("table.txt"), folder.path().join("out"));
        for (runs, text) in [(1, "one"), (1, "one"), (2, "three")] {
            fs::write(&table, text).unwrap();
            let row = probe_in(
                &out,
                engine,
                &format!(
                    "{ALONE} --duration 10ms --param 'table={}'",
                    table.display()
                ),
            );
            assert_near(&row, "file_bytes", text.len() as f64, 0.0);
            assert_eq!(find_runs(&out).unwrap().len(), runs);
        }
    }
}
