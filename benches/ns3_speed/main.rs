//! What an ns-3 run costs: on users' work, against a plain ns-3 program, in our own code, and as it
//! grows.
//!
//! `cargo bench --bench ns3_speed [-- PART...]`, where a part is `work`, `plain`, `helper`,
//! `overhead`, `duration`, `crowd` or `flats`. Times are CPU times, and include the trace's analysis.

mod cost;
mod flats;
mod helper;
mod overhead;
mod plain;
#[path = "../../tests/support/mod.rs"]
mod support;
mod work;

use cost::{Simulated, simulate};

fn main() {
    let chosen: Vec<_> = (std::env::args().skip(1))
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let parts: [(&str, fn()); 7] = [
        ("work", work::compare),
        ("plain", plain::compare),
        ("helper", helper::compare),
        ("duration", lengthen),
        ("crowd", crowd),
        ("flats", flats::lengthen_row),
        // Last, because it makes this process large and a child's peak memory starts from ours.
        ("overhead", overhead::measure),
    ];
    for name in &chosen {
        assert!(parts.iter().any(|part| part.0 == name), "no part `{name}`");
    }
    for (name, part) in parts {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            part();
            println!();
        }
    }
}

fn lengthen() {
    println!("| Default scenario | CPU s | Peak MB | Link Mbit/s | Violations |");
    println!("|---|--:|--:|--:|--:|");
    let [short, long] = [5, 50].map(|seconds| {
        // With a warm-up that grew less than tenfold, the ratio would flatter us.
        let run = simulate(&format!("--duration {seconds} --warm-up 0.1"));
        print_row(&format!("{seconds} s"), &run);
        run.cost
    });
    println!(
        "\nTen times the duration takes {:.1} times the time and {:.2} times the memory.",
        long.cpu_s / short.cpu_s,
        long.peak_mb / short.peak_mb
    );
}

fn crowd() {
    println!("| MLDs + legacy per link, 5 s | CPU s | Peak MB | Link Mbit/s | Violations |");
    println!("|---|--:|--:|--:|--:|");
    for stations in [7, 70] {
        let run = simulate(&format!("--mld {stations} --sld {stations} --duration 5"));
        print_row(&format!("{stations} + {stations}"), &run);
    }
}

fn print_row(label: &str, run: &Simulated) {
    println!(
        "| {label} | {:.1} | {:.0} | {:.1} | {} |",
        run.cost.cpu_s, run.cost.peak_mb, run.link_mbps, run.violations
    );
}
