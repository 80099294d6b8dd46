//! The same STR scenario through `nstr` and through `plain.cc`.

use std::process::Command;

use crate::cost::{measure, simulate};
use crate::support::stock::compile_stock_program;

const DURATION_S: f64 = 3.0;

const WARM_UP_S: f64 = 0.3;

/// Ours is cheap enough to take the mean of several runs.
const SEEDS: u32 = 3;

pub fn compare() {
    let folder = tempfile::tempdir().unwrap();
    let program = compile_stock_program("benches/ns3_speed/plain.cc", "-O2", folder.path());
    println!(
        "| STR + legacy per link | Plain, CPU s | nstr, CPU s | Times faster \
         | Plain, link Mbit/s | nstr, link Mbit/s | Difference |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for stations in [2, 5, 7] {
        let (output, plain) = measure(Command::new(&program).args([
            format!("--stations={stations}"),
            format!("--warm-up={WARM_UP_S}"),
            format!("--duration={DURATION_S}"),
        ]));
        let plain_mbps: f64 = output.trim().parse().unwrap();

        let flags = format!(
            "--mld 0 --str-mld {stations} --sld {stations} --ampdu 64 --duration {DURATION_S} \
             --warm-up {WARM_UP_S}"
        );
        let (mut cpu_s, mut mbps) = (0.0, 0.0);
        for seed in 1..=SEEDS {
            let run = simulate(&format!("{flags} --seed {seed}"));
            cpu_s += run.cost.cpu_s / f64::from(SEEDS);
            mbps += run.link_mbps / f64::from(SEEDS);
        }
        println!(
            "| {stations} + {stations} | {:.1} | {cpu_s:.2} | {:.1} | {plain_mbps:.1} | {mbps:.1} | {:+.1}% |",
            plain.cpu_s,
            plain.cpu_s / cpu_s,
            100.0 * (mbps / plain_mbps - 1.0)
        );
    }
}
