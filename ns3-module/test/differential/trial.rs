//! One network, run stock and under each policy.

use std::fmt::Write;

use nstr::analysis::analyze_run;

use crate::Options;
use crate::outcome::Outcome;
use crate::repeats::Repeats;
use crate::run::{STOCK, simulate};
use crate::verdict::{Finding, judge};

const COMMAND: &str = "cargo test -p nstr-ns3 --test differential --";
/// A run has only a dozen beacons, so one or two fewer mean little.
const POOR_HEARING: f64 = 0.7;

pub struct Trial {
    seed: u64,
    network: String,
    /// The stock run is first. If it crashed there is nothing to compare with, and so no other.
    pub runs: Vec<JudgedRun>,
}

#[derive(Default)]
pub struct JudgedRun {
    pub policy: String,
    pub findings: Vec<Finding>,
    /// For each NSTR station, the beacons that it heard as a share of the stock run's.
    beacon_shares: Vec<f64>,
    /// The same for each broadcast flow.
    broadcast_shares: Vec<f64>,
    /// The audit's avoidable violations.
    pub violations: u64,
    /// The first of them, or why the trace cannot be read.
    pub audit_complaint: Option<String>,
}

impl JudgedRun {
    pub fn has_failed(&self) -> bool {
        self.policy != STOCK && self.findings.iter().any(|found| found.kind.is_failure())
    }

    pub fn hearing(&self) -> [(&'static str, &[f64]); 2] {
        [
            ("beacons", &self.beacon_shares),
            ("broadcasts", &self.broadcast_shares),
        ]
    }

    fn compare_hearing(&mut self, run: &Outcome, stock: &Outcome) {
        let share = |heard: u32, due: u32| (due > 0).then(|| f64::from(heard) / f64::from(due));
        let devices = run.devices.iter().zip(&stock.devices);
        self.beacon_shares = (devices.filter(|(device, _)| device.nstr_station))
            .filter_map(|(device, due)| share(device.beacons, due.beacons))
            .collect();
        self.broadcast_shares = (run.sinks.iter().zip(&stock.sinks))
            .filter(|(sink, _)| sink.broadcast && run.devices[sink.device].nstr_station)
            .filter_map(|(sink, due)| share(sink.packets, due.packets))
            .collect();
    }

    fn audit(&mut self, trace: &std::path::Path) {
        match analyze_run(trace) {
            Ok(figures) => {
                self.violations = figures.audit.violations;
                let first = figures.audit.findings.iter().find(|found| found.avoidable);
                self.audit_complaint = first.map(ToString::to_string);
            }
            Err(error) => self.audit_complaint = Some(format!("unreadable trace: {error:#}")),
        }
    }
}

impl Trial {
    pub fn run(seed: u64, options: &Options) -> Trial {
        let stock = simulate(seed, STOCK, None, &[]);
        let mut runs = vec![JudgedRun {
            policy: STOCK.to_owned(),
            findings: judge(STOCK, &stock.result, None),
            ..JudgedRun::default()
        }];
        if let Ok(stock) = &stock.result {
            let policies = options.policies.iter();
            runs.extend(policies.map(|policy| run_policy(seed, policy, stock, options.audit)));
        }
        let mut repeats = Repeats::of(seed);
        for run in &mut runs[1..] {
            let failures = (run.findings.iter_mut()).filter(|found| found.kind.is_failure());
            failures.for_each(|found| repeats.weigh(&run.policy, found));
        }
        Trial {
            seed,
            network: stock.network,
            runs,
        }
    }

    /// The failures and audit complaints, or all findings if `verbose`, with the network.
    pub fn describe(&self, options: &Options) -> Option<String> {
        let mut text = String::new();
        for run in &self.runs {
            let policy = &run.policy;
            let shown =
                |found: &&Finding| options.verbose || (run.has_failed() && found.kind.is_failure());
            for found in run.findings.iter().filter(shown) {
                writeln!(text, "  {policy}: {}: {}", found.kind.name(), found.detail).ok()?;
            }
            for (what, shares) in run.hearing().into_iter().filter(|_| options.verbose) {
                for share in shares.iter().filter(|&&share| share < POOR_HEARING) {
                    let percent = share * 100.0;
                    writeln!(
                        text,
                        "  {policy}: a station hears {percent:.0}% of the {what}"
                    )
                    .ok()?;
                }
            }
            if let Some(complaint) = &run.audit_complaint {
                writeln!(text, "  {policy}: audit: {complaint}").ok()?;
            }
            if run.has_failed() || run.audit_complaint.is_some() {
                let (seed, audit) = (self.seed, if options.audit { " --audit" } else { "" });
                let flags = format!("--seeds {seed} --policies {policy}{audit}");
                writeln!(text, "    {COMMAND} {flags}").ok()?;
            }
        }
        let network = String::from_iter(self.network.lines().map(|line| format!("  | {line}\n")));
        (!text.is_empty()).then(|| format!("network {}\n{network}{text}", self.seed))
    }
}

fn run_policy(seed: u64, policy: &str, stock: &Outcome, audit: bool) -> JudgedRun {
    let folder = audit.then(|| tempfile::tempdir().expect("a temporary folder"));
    let trace = folder.as_ref().map(|folder| folder.path().join("trace"));
    let run = simulate(seed, policy, trace.as_deref(), &[]);
    let mut judged = JudgedRun {
        policy: policy.to_owned(),
        findings: judge(policy, &run.result, Some(stock)),
        ..JudgedRun::default()
    };
    if let Ok(outcome) = &run.result {
        judged.compare_hearing(outcome, stock);
        trace.inspect(|trace| judged.audit(trace));
    }
    judged
}
