//! The same STR scenario through `nstr` and through `plain.cc`.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cost::{measure, simulate};
use crate::support::{repository, succeeds};

const DURATION_S: f64 = 3.0;

const WARM_UP_S: f64 = 0.3;

/// Ours is cheap enough to take the mean of several runs.
const SEEDS: u32 = 3;

pub fn compare() {
    let folder = tempfile::tempdir().unwrap();
    let program = compile(folder.path());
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

/// Builds `plain.cc` against the ns-3 libraries that the command loads.
fn compile(folder: &Path) -> PathBuf {
    let listing = succeeds(Command::new("ldd").arg(env!("CARGO_BIN_EXE_nstr")));
    let libraries: Vec<_> = (listing.lines())
        .filter(|line| line.trim_start().starts_with("libns3"))
        .filter_map(|line| Some(Path::new(line.split_once("=> ")?.1.rsplit_once(" (")?.0)))
        .collect();
    let library_folder = libraries[0].parent().unwrap();
    let program = folder.join("plain");
    succeeds(
        Command::new("g++")
            .args([
                "-std=c++23",
                "-O2",
                "-DNS3_ASSERT_ENABLE",
                "-DNS3_LOG_ENABLE",
            ])
            .arg("-isystem")
            .arg(library_folder.join("../include"))
            .arg(repository().join("benches/ns3_speed/plain.cc"))
            .args(&libraries)
            .args(["-Xlinker", "-rpath", "-Xlinker"])
            .arg(library_folder)
            .arg("-o")
            .arg(&program),
    );
    program
}
