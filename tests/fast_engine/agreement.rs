//! Each class's throughput in the fast engine against ns-3's.

use std::fmt;
use std::path::Path;

use nstr_core::fast::{self, Throughput};
use nstr_core::policy::built_ins;
use nstr_core::scenario::Scenario;
use nstr_core::trace::RunInfo;

use crate::runs::run_folders;
use crate::support::{nstr, number, rows};

/// Enough to make the fast engine's own noise small beside that of ns-3's few runs.
const FAST_RUNS: u32 = 50;

type Reading = fn(&Throughput) -> Option<f64>;

const CLASSES: [(&str, Reading); 6] = [
    ("sld_ul_mbps", |all| all.sld_ul_mbps),
    ("sld_dl_mbps", |all| all.sld_dl_mbps),
    ("mld_ul_mbps", |all| all.mld_ul_mbps),
    ("mld_dl_mbps", |all| all.mld_dl_mbps),
    ("str_ul_mbps", |all| all.str_ul_mbps),
    ("str_dl_mbps", |all| all.str_dl_mbps),
];

/// One class's throughput in both engines.
struct Comparison {
    class: &'static str,
    fast_mbps: f64,
    ns3_mbps: f64,
    /// Half of ns-3's 95% interval; 0 for a single run.
    interval_mbps: f64,
}

impl Comparison {
    fn gap_mbps(&self) -> f64 {
        (self.fast_mbps - self.ns3_mbps).abs()
    }

    fn is_close(&self) -> bool {
        self.gap_mbps() <= (0.05 * self.ns3_mbps).max(1.0)
    }

    fn agrees(&self) -> bool {
        self.is_close() || self.gap_mbps() <= self.interval_mbps
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let verdict = match (self.is_close(), self.agrees()) {
            (true, _) => "close",
            (false, true) => "inside the interval",
            (false, false) => "APART",
        };
        write!(
            formatter,
            "{}  fast {:7.2}  ns-3 {:7.2} ± {:5.2}  {verdict}",
            self.class, self.fast_mbps, self.ns3_mbps, self.interval_mbps
        )
    }
}

/// Simulates in ns-3, keeping the runs under `out`, and then the scenario that they record in the
/// fast engine. Its runs are as long, so that both carry the same trace of their start.
fn compare(flags: &str, ns3_runs: u32, out: &Path) -> Vec<Comparison> {
    let mut command = nstr(&format!("simulate {flags} --runs {ns3_runs}"));
    let row = rows(command.arg("--out").arg(out)).remove(0);
    let info = RunInfo::read(&run_folders(out)[0]).unwrap();
    let scenario: Scenario = info.scenario.unwrap();
    let fast_runs: Vec<Throughput> = (1..=FAST_RUNS)
        .map(|seed| fast::throughput(&scenario, seed.into()).unwrap())
        .collect();

    let mut comparisons = Vec::new();
    for (class, read) in CLASSES {
        let total_mbps: Option<f64> = fast_runs.iter().map(read).sum();
        assert_eq!(total_mbps.is_none(), row[class].is_null(), "{class}");
        let Some(total_mbps) = total_mbps else {
            continue;
        };
        let comparison = Comparison {
            class,
            fast_mbps: total_mbps / f64::from(FAST_RUNS),
            ns3_mbps: number(&row, class),
            interval_mbps: row[format!("{class}_ci95")].as_f64().unwrap_or(0.0),
        };
        // A direction without flows would agree for nothing.
        if comparison.fast_mbps + comparison.ns3_mbps > 0.0 {
            println!("{flags} --runs {ns3_runs}: {comparison}");
            comparisons.push(comparison);
        }
    }
    assert!(!comparisons.is_empty(), "nothing was delivered: {flags}");
    comparisons
}

/// Short A-MPDUs on narrow links give many accesses for little of ns-3's time. At these points
/// runs differ so little that one is enough, and no interval is needed.
#[test]
fn every_built_in_agrees_with_ns3_on_unequal_links() {
    let scenario = "--sld 0 --direction ul --ampdu 2 --width 20 --set links.1.mcs=5 --duration 0.3";
    let alone = built_ins().into_iter().map(|policy| (policy.name, 1));
    let contending = ["wait", "primary"].map(|name| (name.to_owned(), 2));
    for (policy, stations) in alone.chain(contending) {
        let flags = format!("{scenario} --policy {policy} --mld {stations}");
        let out = tempfile::tempdir().unwrap();
        for comparison in compare(&flags, 1, out.path()) {
            assert!(comparison.is_close(), "{flags}: {comparison}");
        }
    }
}

/// Most points have 40 MHz links or narrower, since ns-3's time goes by the number of packets.
const GRID: [&str; 8] = [
    "--mld 2 --sld 0 --width 40 --ampdu 32",
    "--mld 2 --sld 0 --width 20 --ampdu 16 --set links.0.gi=3200 --set links.1.width=40",
    "--mld 2 --width 20 --ampdu 16 --set links.0.band=2.4 --set links.0.sld=1 \
     --set links.1.mcs=5 --set links.1.cw_min=31",
    "--mld 2 --sld 2 --ampdu 64",
    "--mld 1 --sld 0 --width 40 --ampdu 32 --direction ul",
    "--mld 2 --sld 1 --width 40 --ampdu 32 --direction dl",
    "--mld 3 --sld 1 --str-mld 1 --width 40 --ampdu 32 --rts true",
    "--mld 2 --sld 1 --width 20 --ampdu 32 --traffic poisson --load 10",
];

/// One interval in twenty misses by chance, so a point that misses is judged on four times the
/// runs. That halves its interval: chance goes away, and a real difference stands out more.
#[test]
#[ignore = "long validation"]
fn every_built_in_agrees_with_ns3_over_the_grid() {
    let (mut all, mut repeated) = (Vec::new(), 0);
    for scenario in GRID {
        for policy in built_ins() {
            let flags = format!("{scenario} --duration 2 --policy {}", policy.name);
            let out = tempfile::tempdir().unwrap();
            let mut comparisons = compare(&flags, 4, out.path());
            if !comparisons.iter().all(Comparison::agrees) {
                comparisons = compare(&flags, 16, out.path());
                repeated += 1;
            }
            all.extend(comparisons);
        }
    }
    let close = all.iter().filter(|each| each.is_close()).count();
    let apart = all.iter().filter(|each| !each.agrees()).count();
    println!(
        "{} throughputs: {close} within 5% or 1 Mbit/s, {} more inside the interval, {apart} \
         apart; {repeated} points took more runs",
        all.len(),
        all.len() - close - apart
    );
    assert_eq!(apart, 0);
}
