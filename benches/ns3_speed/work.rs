//! The work that users do, in both engines and with none of the shortcuts.

use std::env;
use std::ffi::OsStr;
use std::process::{Command, Stdio};

use crate::cost::measure;
use crate::support::repository;

const OURS: &str = env!("CARGO_BIN_EXE_nstr");

/// Names the `nstr` that runs the first column, if that is not ours.
const REFERENCE_VARIABLE: &str = "NSTR_REFERENCE";
/// Names an `nstr` that was built with another ns-3, for a column of its own.
const TUNED_VARIABLE: &str = "NSTR_TUNED";

const WARM_UP_S: f64 = 0.02;
/// The shortest run that there is. Its cost is that of set-up and warm-up.
const MOMENT_S: f64 = 0.001;

/// Other work on a machine slows each way by a different factor, so each counts with its quickest.
const ROUNDS: usize = 6;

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

/// One way of doing the work, and the measured seconds of its runs.
#[derive(Clone, Copy)]
struct Way<'a> {
    heading: &'a str,
    program: &'a OsStr,
    flags: &'a str,
    duration_s: f64,
}

pub fn compare() {
    let (reference, tuned) = (env::var_os(REFERENCE_VARIABLE), env::var_os(TUNED_VARIABLE));
    let ours = |heading, flags, duration_s| Way {
        heading,
        program: OURS.as_ref(),
        flags,
        duration_s,
    };
    let plain = ours("Without shortcuts", "--shortcuts false --phy spectrum", 1.0);
    let ns3 = ours("ns-3", "--engine ns3", 3.0);
    let mut ways = vec![plain, ns3];
    ways.extend(tuned.as_deref().map(|program| Way {
        heading: "Tuned ns-3",
        program,
        ..ns3
    }));
    ways.push(ours("Fast engine", "--engine fast", 100.0));
    let headings = Vec::from_iter(ways.iter().map(|way| way.heading)).join(" | ");
    println!("| Work (NSTR + legacy per link) | {headings} |");
    println!("|---|{}", "--:|".repeat(ways.len()));

    ways[0].program = reference.as_deref().unwrap_or(plain.program);
    for (label, flags) in CELLS {
        print_row(label, flags, &ways);
    }
    // Release 0.1.0 has no networks.
    ways[0] = plain;
    print_row("`scenarios/xr.toml`", "scenarios/xr.toml", &ways);
}

/// The cost of the first way from its quickest round to its slowest, and how many times faster each
/// other is.
fn print_row(label: &str, flags: &str, ways: &[Way]) {
    // They take turns, so that a quiet spell of the machine reaches them all.
    let mut rounds = vec![Vec::new(); ways.len()];
    for _ in 0..ROUNDS {
        for (way, own) in ways.iter().zip(&mut rounds) {
            own.push([MOMENT_S, MOMENT_S + way.duration_s].map(|s| cpu_s(way, flags, s)));
        }
    }
    // What one more measured second costs, with its analysis and audit.
    let cost_s = |index: usize, pick: fn(f64, f64) -> f64| {
        let of = |length: usize| {
            rounds[index]
                .iter()
                .map(move |round: &[f64; 2]| round[length])
        };
        let set_up_s = of(0).fold(f64::INFINITY, f64::min);
        (of(1).reduce(pick).unwrap() - set_up_s) / ways[index].duration_s
    };
    let (least_s, most_s) = (cost_s(0, f64::min), cost_s(0, f64::max));
    let ratios = (1..ways.len()).map(|index| least_s / cost_s(index, f64::min));
    let ratios = ratios.map(|ratio| format!("{ratio:.*}×", usize::from(ratio < 100.0)));
    let ratios = Vec::from_iter(ratios).join(" | ");
    println!("| {label} | {least_s:.1}–{most_s:.1} s | {ratios} |");
}

fn cpu_s(way: &Way, flags: &str, duration_s: f64) -> f64 {
    let arguments = format!(
        "simulate {flags} {} --runs 1 --warm-up {WARM_UP_S} --duration {duration_s}",
        way.flags
    );
    let mut command = Command::new(way.program);
    command.args(arguments.split(' ')).current_dir(repository());
    measure(command.stderr(Stdio::null())).1.cpu_s
}
