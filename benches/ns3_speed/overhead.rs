//! How much of a run is spent on the module, the bridge and the trace, by sampling with `perf`.
//!
//! A run without them would send other frames, so there is no second run to compare with.

use std::process::Command;

use crate::support::succeeds;

/// Whether `perf` can unwind the stacks differs from one process to the next.
const TRIES: usize = 20;

#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Module,
    Trace,
    Ns3,
}

pub fn measure() {
    println!("| Scenario | Samples | Module and policy | Trace | They add |");
    println!("|---|--:|--:|--:|--:|");
    for flags in [
        "--mld 0 --str-mld 2 --sld 2 --duration 20",
        "--mld 0 --str-mld 5 --sld 5 --duration 20",
        "--mld 0 --str-mld 7 --sld 7 --duration 20",
        "--mld 2 --sld 2 --duration 40 --warm-up 0.3",
        "--mld 7 --sld 7 --duration 25 --warm-up 0.3",
        "--mld 2 --sld 0 --duration 16",
        "--mld 2 --sld 2 --duration 20 --warm-up 0.3 --policy adaptive",
        "--mld 2 --sld 2 --duration 4 --warm-up 0.3 --ampdu 1",
        "--mld 2 --sld 2 --duration 5 --warm-up 0.3 --traffic poisson --load 10",
    ] {
        let owners = (0..TRIES).find_map(|_| sample(flags));
        let owners = owners.expect("perf cannot unwind the stacks");
        let count = |wanted| owners.iter().filter(|&&owner| owner == wanted).count() as f64;
        let added = |owner| 100.0 * count(owner) / count(Owner::Ns3);
        let (module, trace) = (added(Owner::Module), added(Owner::Trace));
        println!(
            "| `{flags}` | {} | {module:.1}% | {trace:.1}% | {:.1}% |",
            owners.len(),
            module + trace
        );
    }
}

/// None if the stacks are cut short, which would charge our calls into ns-3 to ns-3.
fn sample(flags: &str) -> Option<Vec<Owner>> {
    let folder = tempfile::tempdir().unwrap();
    let data = folder.path().join("perf.data");
    succeeds(
        Command::new("perf")
            .args(["record", "--freq=1000", "--call-graph=dwarf", "--output"])
            .arg(&data)
            .args([env!("CARGO_BIN_EXE_nstr"), "simulate", "--runs=1"])
            .args(flags.split(' '))
            .arg("--out")
            .arg(folder.path().join("out")),
    );
    let stacks = succeeds(
        Command::new("perf")
            .args(["script", "--no-inline", "--fields=ip,sym", "--input"])
            .arg(&data),
    );
    let stacks: Vec<_> = (stacks.split("\n\n"))
        .filter(|stack| stack.contains("ns3::"))
        .collect();
    let whole = stacks
        .iter()
        .filter(|stack| stack.contains("NstrRunScenario"));
    let owner_of = |stack: &&str| stack.lines().find_map(owner).unwrap_or(Owner::Ns3);
    (100 * whole.count() > 95 * stacks.len()).then(|| stacks.iter().map(owner_of).collect())
}

/// A stack belongs to its innermost function that has an owner. So we pay for all that our code
/// calls in ns-3, except where it hands back to the stock frame exchange manager, MAC or PHY.
fn owner(line: &str) -> Option<Owner> {
    let function = line.trim_start().split_once(' ')?.1;
    // Template arguments do not say whose code a function is.
    let name = function.split('<').next()?;
    let is_stock_manager = name.contains("FrameExchangeManager::") && !name.contains("Nstr");
    // Asking the stock manager a question hands nothing back, so whoever asked pays.
    let is_question = name.contains("::Get") || name.contains("::NeedSetupBlockAck");
    let is_stock_layer = name.contains("WifiPhy::Send") || name.contains("WifiMac::Receive");
    let does_ns3s_work = [
        "NstrQuickEntity",
        "NstrQuickLink",
        "NstrPpduFormat",
        "NstrTimedPpdu",
    ]
    .iter()
    .any(|class| function.contains(class));
    if does_ns3s_work {
        Some(Owner::Ns3)
    } else if function.contains("NstrTrace") || function.contains("nstr_core::trace") {
        Some(Owner::Trace)
    } else if function.contains("ns3::Nstr") {
        Some(Owner::Module)
    } else if (is_stock_manager && !is_question) || is_stock_layer {
        Some(Owner::Ns3)
    } else {
        None
    }
}
