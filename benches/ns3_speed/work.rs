//! The work that users do, in both engines and with none of the shortcuts.

use std::env;
use std::ffi::OsString;
use std::process::{Command, Stdio};

use crate::cost::measure;
use crate::support::repository;

const OURS: &str = env!("CARGO_BIN_EXE_nstr");

/// Names the `nstr` that runs the first column, if that is not ours.
const REFERENCE_VARIABLE: &str = "NSTR_REFERENCE";

const WARM_UP_S: f64 = 0.05;
/// The shortest run that there is. Its cost is that of set-up and warm-up.
const MOMENT_S: f64 = 0.001;

/// The measured seconds of a run, and how many seeds there are.
type Effort = (f64, u32);
const REFERENCE: Effort = (0.5, 2);
const NS3: Effort = (2.0, 2);
const FAST: Effort = (100.0, 2);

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
    print_row("`scenarios/xr.toml`", "scenarios/xr.toml", &OURS.into());
}

fn print_row(label: &str, flags: &str, reference: &OsString) {
    let without = format!("{flags} --shortcuts false --phy spectrum");
    let reference_s = cpu_s_per_s(reference, &without, REFERENCE);
    let ns3_s = cpu_s_per_s(&OURS.into(), flags, NS3);
    let fast_s = cpu_s_per_s(&OURS.into(), &format!("{flags} --engine fast"), FAST);
    println!(
        "| {label} | {reference_s:.1} s | {:.1}× | {:.0}× |",
        reference_s / ns3_s,
        reference_s / fast_s
    );
}

/// What one more measured second costs, with its analysis and audit.
fn cpu_s_per_s(program: &OsString, flags: &str, (duration_s, seeds): Effort) -> f64 {
    let cpu_s = |duration_s: f64| {
        let arguments = format!(
            "simulate {flags} --runs {seeds} --jobs 1 --warm-up {WARM_UP_S} --duration {duration_s}"
        );
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(repository());
        measure(command.stderr(Stdio::null())).1.cpu_s
    };
    (cpu_s(MOMENT_S + duration_s) - cpu_s(MOMENT_S)) / (duration_s * f64::from(seeds))
}
