//! Random networks: the fast engine passes the audit on them, and agrees with ns-3.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use nstr::input::network_command;
use nstr_core::fast;
use nstr_core::network::{NetworkSpec, random_network};
use nstr_core::policy::built_ins;
use nstr_core::scenario::{Coverage, PolicySpec};
use nstr_core::trace::ledger::Ledger;
use nstr_core::trace::streams::{STREAM_DELAYS, STREAMS, StreamInfo};
use nstr_core::trace::{Engine, RunInfo};

use crate::pooled::{Comparison, Figure, Sample, rounds};
use crate::runs::{run_folders, table, whole};
use crate::support::{nstr, number, rows, succeeds};

const FIGURES: [(&str, Figure, f64); 3] = [
    ("throughput_mbps", Figure::Throughput, 0.03),
    ("delay_mean_ms", Figure::MeanDelay, 0.1),
    ("delay_p99_ms", Figure::Percentile(0.99), 0.1),
];

const FIRST_NS3_RUNS: u64 = 2;
const FAST_RUNS: u64 = 100;

/// One run's sample for each group, flow and direction.
type Run = BTreeMap<String, Sample>;

/// A stream's delivered bytes, and its delays with their packets.
type Delivered = (u64, Vec<(u64, u64)>);

fn conforming_policies() -> Vec<String> {
    let policies = built_ins().into_iter();
    let conforming = policies.filter(|policy| policy.keeps_to_standard);
    conforming.map(|policy| policy.name).collect()
}

fn network(number: u64, policy: &str) -> NetworkSpec {
    let mut spec = random_network(number, Coverage::Fast);
    // Both engines start alike, so they can be compared before the queues have settled.
    (spec.cell.warm_up_s, spec.cell.duration_s) = (Some(0.1), 0.5);
    spec.cell.policy = PolicySpec::named(policy);
    spec
}

/// The arguments that simulate `spec` with `seeds`.
fn arguments(spec: &NetworkSpec, engine: Engine, seeds: Range<u64>) -> String {
    let command = network_command(spec, seeds.start, engine);
    let start = command.strip_prefix("nstr ").unwrap().strip_suffix(" 1");
    format!("{} {}", start.unwrap(), seeds.count())
}

fn by_flow(streams: &[StreamInfo], delivered: Vec<Delivered>, duration_s: f64) -> Run {
    let mut flows: BTreeMap<String, Delivered> = BTreeMap::new();
    for (stream, (bytes, delays)) in streams.iter().zip(delivered) {
        let direction = if stream.uplink { "ul" } else { "dl" };
        let name = format!("{} {} {direction}", stream.group, stream.flow);
        let flow = flows.entry(name).or_default();
        flow.0 += bytes;
        flow.1.extend(delays);
    }
    let sample = |(bytes, delays): Delivered| Sample::new(bytes as f64 * 8e-6 / duration_s, delays);
    (flows.into_iter().map(|(name, flow)| (name, sample(flow)))).collect()
}

fn fast_run(spec: &NetworkSpec, seed: u64) -> Run {
    let network = fast::check_network(spec).unwrap();
    let streams = StreamInfo::all_of(&network);
    let mut ledger = Ledger::new(&streams);
    let window = fast::simulate_network(&network, seed, &mut ledger).unwrap();
    let accounts = ledger.close(window).streams.into_iter();
    let delivered = accounts.map(|it| (it.counts.delivered_bytes, it.packet_delays));
    by_flow(&streams, delivered.collect(), window.duration_s())
}

fn read_run(folder: &Path) -> Run {
    let info = RunInfo::read(folder).unwrap();
    let lines = table(&folder.join(STREAMS.file));
    let totals = lines.iter().map(|line| whole(line, "delivered_bytes"));
    let mut delivered = Vec::from_iter(totals.map(|bytes| (bytes, Vec::new())));
    for line in table(&folder.join(STREAM_DELAYS.file)) {
        if line["of"] == "packet" {
            let delays = &mut delivered[whole(&line, "stream") as usize].1;
            delays.push((whole(&line, "delay_ns"), whole(&line, "count")));
        }
    }
    by_flow(&info.streams, delivered, info.window.duration_s())
}

/// Makes the runs in `out`, unless it holds them already.
fn ns3_runs(spec: &NetworkSpec, seeds: Range<u64>, out: &Path) -> Vec<Run> {
    let kept = || {
        let folders = run_folders(out).into_iter();
        let runs = folders.map(|folder| (RunInfo::read(&folder).unwrap(), folder));
        let wanted =
            |info: &RunInfo| seeds.contains(&info.seed) && info.spec().as_ref() == Some(spec);
        BTreeMap::from_iter(runs.filter(|it| wanted(&it.0)).map(|it| (it.0.seed, it.1)))
    };
    if !kept().into_keys().eq(seeds.clone()) {
        let arguments = arguments(spec, Engine::Ns3, seeds.clone());
        succeeds(
            nstr(&arguments)
                .arg("--out")
                .arg(out.join(format!("from-{}", seeds.start))),
        );
    }
    let runs = Vec::from_iter(kept().values().map(|folder| read_run(folder)));
    assert_eq!(runs.len(), seeds.count(), "in {}", out.display());
    runs
}

fn samples<'a>(runs: impl IntoIterator<Item = &'a Run>, flow: &str) -> Vec<Sample> {
    runs.into_iter().map(|run| run[flow].clone()).collect()
}

/// Each figure of each flow by its name: the round that settled it, and the verdict of that.
fn compare(title: &str, spec: &NetworkSpec, out: &Path) -> Vec<(&'static str, usize, Comparison)> {
    let fast = BTreeMap::from_iter((1..=FAST_RUNS).map(|seed| (seed, fast_run(spec, seed))));
    let flows = fast[&1].keys();
    let mut open = Vec::from_iter(flows.flat_map(|flow| FIGURES.map(|figure| (flow, figure))));
    let (mut settled, rounds) = (Vec::new(), rounds(FIRST_NS3_RUNS));
    for (round, seeds) in rounds.iter().enumerate() {
        if open.is_empty() {
            break;
        }
        let ns3 = ns3_runs(spec, seeds.clone(), out);
        // A seed offers the same packets to both engines, so its two runs are not independent.
        let fast_runs = |is_shared| {
            let runs = fast
                .iter()
                .filter(move |it| seeds.contains(it.0) == is_shared);
            runs.map(|(_, run)| run)
        };
        open.retain(|&(flow, (name, figure, tolerance))| {
            let [same, others] = [true, false].map(|shared| samples(fast_runs(shared), flow));
            let verdict = Comparison::new(figure, tolerance, &samples(&ns3, flow), &same, &others);
            println!("{title}, {flow} {name}: {verdict}");
            let stays_open = !verdict.agrees() && round + 1 < rounds.len();
            settled.extend((!stays_open).then_some((name, round, verdict)));
            stays_open
        });
    }
    settled
}

/// Compares the engines on the networks with these `numbers`, which take the policies in turn.
fn check_agreement(numbers: Range<u64>, out: &Path) {
    let (policies, mut all) = (conforming_policies(), Vec::new());
    for number in numbers {
        let policy = &policies[number as usize % policies.len()];
        let spec = network(number, policy);
        let title = format!("network {number} under {policy}");
        let verdicts = compare(&title, &spec, &out.join(format!("{number}-{policy}")));
        if !verdicts.iter().all(|it| it.2.agrees()) {
            println!("APART: nstr {}", arguments(&spec, Engine::Ns3, 1..2));
        }
        all.extend(verdicts);
    }
    for (name, ..) in FIGURES {
        let count = |is_counted: fn(usize, &Comparison) -> bool| {
            let verdicts = all.iter().filter(|it| it.0 == name);
            verdicts.filter(|it| is_counted(it.1, &it.2)).count()
        };
        println!(
            "{name}: {} close, {} inside the interval, {} apart; {} took a second round, {} a third",
            count(|_, verdict| verdict.is_close()),
            count(|_, verdict| verdict.agrees() && !verdict.is_close()),
            count(|_, verdict| !verdict.agrees()),
            count(|round, _| round > 0),
            count(|round, _| round > 1),
        );
    }
    assert!(!all.is_empty() && all.iter().all(|it| it.2.agrees()));
}

#[test]
fn a_few_random_networks_agree_with_ns3() {
    check_agreement(0..3, tempfile::tempdir().unwrap().path());
}

/// With `NSTR_KEEP_RUNS` set to a folder, ns-3's runs are kept there and used again.
#[test]
#[ignore = "long validation"]
fn fifty_random_networks_agree_with_ns3() {
    let scratch = tempfile::tempdir().unwrap();
    let kept = std::env::var_os("NSTR_KEEP_RUNS");
    check_agreement(0..50, kept.as_ref().map_or(scratch.path(), Path::new));
}

fn check_audit(numbers: Range<u64>) {
    let policies = conforming_policies();
    for seed in numbers {
        let arguments = arguments(&network(seed, "wait"), Engine::Fast, seed..seed + 1);
        let arguments = arguments.replace(" --policy wait", "");
        let arguments = format!("{arguments} --policy {}", policies.join(","));
        let rows = rows(&mut nstr(&arguments));
        let violations = Vec::from_iter(rows.iter().map(|row| number(row, "violations")));
        assert_eq!(violations, vec![0.0; policies.len()], "nstr {arguments}");
    }
}

#[test]
fn random_networks_pass_the_audit_under_every_conforming_policy() {
    check_audit(0..20);
}

#[test]
#[ignore = "long validation"]
fn many_more_random_networks_pass_the_audit() {
    check_audit(20..300);
}
