//! The audit's tables.

use super::key_columns::KeyColumns;
use crate::analysis::{Audit, Excuse, Finding, PairedData};
use crate::render::{Cell, Column, Format, Table};
use crate::results::{Labelled, Source};

/// Enough to see a pattern without burying the figures.
const VIOLATIONS_IN_SUMMARY: usize = 10;

/// What was checked and found at each point, and the first violations.
pub(crate) fn audit_summary(points: &[Labelled], format: Format) -> String {
    let text = audit_table(points, format).render(format);
    let audits = || (points.iter().flat_map(|point| point.runs)).map(|run| &run.audit);
    let violations: u64 = audits().map(|audit| audit.violations).sum();
    if violations == 0 {
        return text;
    }
    let mut room = VIOLATIONS_IN_SUMMARY;
    let first = audits().map(|audit| {
        let avoidable = audit.findings.iter().filter(|finding| finding.avoidable);
        let shown: Vec<Finding> = avoidable.take(room).copied().collect();
        room -= shown.len();
        shown
    });
    let mut table = findings_table(points, first.collect(), format);
    table.caption("Violations");
    if violations > VIOLATIONS_IN_SUMMARY as u64 {
        table.note(format!(
            "These are the first {VIOLATIONS_IN_SUMMARY} of {violations}; --findings lists all."
        ));
    }
    text + "\n" + &table.render(format)
}

pub(crate) fn audit_table(points: &[Labelled], format: Format) -> Table {
    let keys = KeyColumns::new(points, format);
    let columns = [
        ("violations", "Violations", ""),
        ("unavoidable", "Unavoidable", ""),
        ("ul_pairs", "Uplink", "pairs"),
        ("ul_max_start_offset_ns", "Starts apart", "ns"),
        ("ul_max_end_offset_ns", "Ends apart", "ns"),
        ("dl_pairs", "Downlink", "pairs"),
        ("dl_max_end_offset_ns", "Ends apart", "ns"),
        ("attempts_under_timer", "Attempts", "under timer"),
        ("openings_checked", "Openings", "checked"),
    ];
    let columns = columns.map(|(key, title, unit)| Column::new(key).titled(title).subtitled(unit));
    let mut table = Table::new(keys.columns().chain(columns));
    table.caption("Audit");
    for point in points {
        let audits = || point.runs.iter().map(|run| &run.audit);
        let sum = |count: fn(&Audit) -> u64| Cell::from(audits().map(count).sum::<u64>());
        let most = |paired: fn(&Audit) -> PairedData, offset_ns: fn(PairedData) -> u64| {
            let with_pairs = audits().map(paired).filter(|paired| paired.pairs > 0);
            Cell::from(with_pairs.map(offset_ns).max())
        };
        let mut cells = keys.cells(point);
        cells.extend([
            sum(|audit| audit.violations),
            sum(|audit| audit.unavoidable),
            sum(|audit| audit.uplink.pairs),
            most(|audit| audit.uplink, |paired| paired.max_start_offset_ns),
            most(|audit| audit.uplink, |paired| paired.max_end_offset_ns),
            sum(|audit| audit.downlink.pairs),
            most(|audit| audit.downlink, |paired| paired.max_end_offset_ns),
            sum(|audit| audit.attempts_under_timer),
            sum(|audit| audit.openings_checked),
        ]);
        table.push(cells);
    }
    table.note(
        "A pair is two overlapping data PPDUs of one NSTR station; distances are the largest.",
    );
    table
}

/// `findings` has a list for each run of `points`, in order.
pub(crate) fn findings_table(
    points: &[Labelled],
    findings: Vec<Vec<Finding>>,
    format: Format,
) -> Table {
    let keys = KeyColumns::new(points, format);
    let columns = [
        "seed",
        "time_ns",
        "link",
        "device",
        "rule",
        "avoidable",
        "excuse",
    ];
    let mut table = Table::new(keys.columns().chain(columns.map(Column::new)));
    let runs = (points.iter()).flat_map(|point| point.runs.iter().map(move |run| (point, run)));
    for ((point, run), findings) in runs.zip(findings) {
        for finding in findings {
            let mut cells = keys.cells(point);
            cells.extend([
                (point.source != Source::Trace)
                    .then_some(run.info.seed)
                    .into(),
                finding.time_ns.into(),
                finding.link.into(),
                finding.device.to_string().into(),
                finding.rule.name().into(),
                finding.avoidable.into(),
                finding.excuse.map(Excuse::name).into(),
            ]);
            table.push(cells);
        }
    }
    table
}
