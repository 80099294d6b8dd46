//! The work that users do, in both engines and with none of the shortcuts.

use std::env;
use std::ffi::OsStr;
use std::process::{Command, Stdio};

use crate::cost::measure;
use crate::support::repository;

const OURS: &str = env!("CARGO_BIN_EXE_nstr");

/// Names the `nstr` that runs the first column, if that is not ours.
const REFERENCE_VARIABLE: &str = "NSTR_REFERENCE";

const WARM_UP_S: f64 = 0.02;
/// The shortest run that there is. Its cost is that of set-up and warm-up.
const MOMENT_S: f64 = 0.001;

/// The measured seconds of a run in each column.
const DURATIONS_S: [f64; 3] = [0.25, 1.5, 100.0];
const SEEDS: u32 = 4;

const CELLS: [(&str, &str); 5] = [
    ("`wait`, 2 + 2, saturated", "--policy wait"),
    ("`adaptive`, 2 + 2, saturated", "--policy adaptive"),
    (
        "`adaptive`, 4 + 0, saturated",
        "--policy adaptive --mld 4 --sld 0",
    ),
    (
        "`adaptive`, 2 + 2, Poisson at 20 Mbit/s",
        "--policy adaptive --traffic poisson --load 20",
    ),
    (
        "`adaptive`, 4 + 4, Poisson at 5 Mbit/s",
        "--policy adaptive --mld 4 --sld 4 --traffic poisson --load 5",
    ),
];

pub fn compare() {
    let reference = env::var_os(REFERENCE_VARIABLE).unwrap_or(OURS.into());
    println!(
        "| Work (NSTR + legacy per link) | `--shortcuts false --phy spectrum` | ns-3 engine \
         | Fast engine |"
    );
    println!("|---|--:|--:|--:|");
    for (label, flags) in CELLS {
        print_row(label, flags, &reference);
    }
    // Release 0.1.0 has no networks.
    print_row("`scenarios/xr.toml`", "scenarios/xr.toml", OURS.as_ref());
}

fn print_row(label: &str, flags: &str, reference: &OsStr) {
    let columns = [
        (reference, "--shortcuts false --phy spectrum"),
        (OURS.as_ref(), "--engine ns3"),
        (OURS.as_ref(), "--engine fast"),
    ];
    // The columns take turns, so that a machine whose speed drifts treats them alike.
    let mut means_s = [0.0; 3];
    for seed in 1..=SEEDS {
        for (column, (program, own)) in columns.into_iter().enumerate() {
            let flags = format!("{flags} {own} --seed {seed}");
            means_s[column] += cpu_s_per_s(program, &flags, DURATIONS_S[column]) / f64::from(SEEDS);
        }
    }
    let [reference_s, ns3_s, fast_s] = means_s;
    println!(
        "| {label} | {reference_s:.1} s | {:.1}× | {:.0}× |",
        reference_s / ns3_s,
        reference_s / fast_s
    );
}

/// What one more measured second costs, with its analysis and audit.
fn cpu_s_per_s(program: &OsStr, flags: &str, duration_s: f64) -> f64 {
    let cpu_s = |duration_s: f64| {
        let arguments =
            format!("simulate {flags} --runs 1 --warm-up {WARM_UP_S} --duration {duration_s}");
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(repository());
        measure(command.stderr(Stdio::null())).1.cpu_s
    };
    (cpu_s(MOMENT_S + duration_s) - cpu_s(MOMENT_S)) / duration_s
}
