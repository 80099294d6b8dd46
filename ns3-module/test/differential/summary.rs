//! The table that ends the output: one column for stock and one for each policy.

use crate::Options;
use crate::run::STOCK;
use crate::trial::{JudgedRun, Trial};
use crate::verdict::Kind;

pub fn print(trials: &[Trial], options: &Options) {
    let all_runs = || trials.iter().flat_map(|trial| &trial.runs);
    let policies = [STOCK]
        .into_iter()
        .chain(options.policies.iter().map(String::as_str));
    let columns = Vec::from_iter(policies.map(|policy| Column {
        policy,
        runs: all_runs().filter(|run| run.policy == policy).collect(),
    }));
    let row = |label: &str, cell: &dyn Fn(&Column) -> String| {
        let cells = columns.iter().map(|it| format!("{:>14}", cell(it)));
        println!("{label:<38}{}", String::from_iter(cells));
    };

    row("", &|column| column.policy.to_owned());
    row("runs", &|column| column.count(|_| true));
    for kind in Kind::ALL {
        let has_kind = |run: &JudgedRun| run.findings.iter().any(|found| found.kind == kind);
        row(kind.name(), &|column| column.count(has_kind));
    }
    for (index, (what, _)) in JudgedRun::default().hearing().into_iter().enumerate() {
        for (name, rank) in [
            ("least", 0),
            ("1st centile", 1),
            ("10th", 10),
            ("median", 50),
        ] {
            let label = format!("{what} against stock, {name}");
            row(&label, &|column| {
                column.centile(|run| run.hearing()[index].1, rank)
            });
        }
    }
    if options.audit {
        let audited = |cell: fn(&Column) -> String| {
            move |column: &Column| match column.policy {
                STOCK => "-".to_owned(),
                _ => cell(column),
            }
        };
        let complaints = |column: &Column| column.count(|run| run.audit_complaint.is_some());
        let violations = |column: &Column| {
            let each = column.runs.iter().map(|run| run.violations);
            each.sum::<u64>().to_string()
        };
        row("runs that the audit faults", &audited(complaints));
        row("avoidable violations", &audited(violations));
    }

    let stock_failed = columns[0].count(|run| !run.findings.is_empty());
    let has_failed = |trial: &&Trial| trial.runs.iter().any(JudgedRun::has_failed);
    println!(
        "\n{} networks, {} runs. Stock itself failed in {stock_failed} networks. \
         NSTR failed where stock did not in {} runs of {} networks.",
        trials.len(),
        all_runs().count(),
        all_runs().filter(|run| run.has_failed()).count(),
        trials.iter().filter(has_failed).count()
    );
}

struct Column<'a> {
    policy: &'a str,
    runs: Vec<&'a JudgedRun>,
}

impl Column<'_> {
    fn count(&self, counts: impl Fn(&JudgedRun) -> bool) -> String {
        let runs = self.runs.iter().filter(|run| counts(run));
        runs.count().to_string()
    }

    fn centile(&self, shares: impl Fn(&JudgedRun) -> &[f64], rank: usize) -> String {
        let mut shares = Vec::from_iter(self.runs.iter().flat_map(|run| shares(run)));
        shares.sort_by(|one, other| one.total_cmp(other));
        let share = shares.get(shares.len() * rank / 100);
        share.map_or("-".to_owned(), |&share| format!("{:.0}%", share * 100.0))
    }
}
