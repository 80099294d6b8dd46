//! Throughputs side by side: a line for each point, for sweeps and for policy against policy.

use super::lineup::{Line, Lineup};
use super::wording;
use crate::analysis::pooled::Measured;
use crate::render::cells::Unit;
use crate::render::{Cell, Column, Table};
use crate::results::{FlowClass, Subject};

/// The throughputs and, if there is a baseline or a second policy, the same in percent.
pub(super) fn tables(lineup: &Lineup) -> Vec<Table> {
    [throughputs(lineup)]
        .into_iter()
        .chain(shares(lineup))
        .collect()
}

fn flow_columns(lineup: &Lineup, flows: &[FlowClass]) -> Vec<Column> {
    let stations = match lineup.has_baseline() {
        true => FlowClass::stations_or_baseline,
        false => FlowClass::stations,
    };
    let column = |&flow: &FlowClass| Column::new(stations(flow)).subtitled(flow.way());
    (lineup
        .label_columns()
        .into_iter()
        .chain(flows.iter().map(column)))
    .collect()
}

fn class_of(subject: Option<Subject>) -> Option<FlowClass> {
    subject?.class()
}

fn throughputs(lineup: &Lineup) -> Table {
    let (flows, unit) = (lineup.subjects.flows(), Unit::of(&lineup.all));
    let (with_runs, with_baseline) = (lineup.has_uneven_runs(), lineup.has_baseline());
    let with_violations = lineup.all.rows().any(|row| row.violations.is_some());
    let mut columns = flow_columns(lineup, &flows);
    columns.extend(with_runs.then(|| Column::new("Runs")));
    columns.extend(with_violations.then(|| Column::new("Rule").subtitled("violations")));
    let mut table = Table::new(columns);
    for group in lineup.lines.chunk_by(|one, next| one.group == next.group) {
        if with_baseline {
            table.start_group();
        }
        for line in group {
            let row = line.standing.row;
            let mut cells = lineup.labels(line);
            cells.extend(flows.iter().map(|&flow| {
                let own = line
                    .host()
                    .shown(flow)
                    .and(class_of(line.own(&Subject::Class(flow))));
                own.map_or(Cell::Missing, |own| row.cell(own, unit))
            }));
            cells.extend(with_runs.then(|| row.runs.into()));
            cells.extend(with_violations.then(|| row.violations.into()));
            table.push(cells);
        }
    }
    lineup.explain(&mut table, format!("Throughput in {unit}."));
    table
}

fn shares(lineup: &Lineup) -> Option<Table> {
    let (lines, versus) = lineup.compared()?;
    let flows = lineup.subjects.flows();
    let with_total = flows.iter().filter(|flow| !flow.is_uplink()).count() > 1;
    let mut columns = flow_columns(lineup, &flows);
    columns.extend(with_total.then(|| Column::new("All").subtitled("downlink")));
    let labels = lineup.label_columns().len();
    let columns = columns.into_iter().enumerate();
    let mut table = Table::new(columns.map(|(index, column)| column.in_percent(index >= labels)));
    let mut withheld = false;
    let mut share = |part: Option<&Measured>, whole: Option<&Measured>| {
        let share = part.zip(whole).map(|(part, whole)| part.over(whole));
        withheld |= share == Some(None);
        Cell::of(share.flatten().as_ref())
    };
    for group in lines.chunk_by(|one, next| one.group == next.group) {
        if group.len() > 1 {
            table.start_group();
        }
        for line @ Line { standing, .. } in group {
            let (row, other) = (standing.row, standing.versus.as_ref()?.row);
            let mut cells = lineup.labels(line);
            cells.extend(flows.iter().map(|&flow| {
                let counterpart = class_of(standing.counterpart(&Subject::Class(flow)));
                share(
                    row.per_link(flow),
                    counterpart.and_then(|it| other.per_link(it)),
                )
            }));
            let totals = [row, other].map(|row| row.total_dl_mbps.as_ref());
            cells.extend(with_total.then(|| share(totals[0], totals[1])));
            table.push(cells);
        }
    }
    table.caption(format!(
        "Throughput in percent of {versus}'s{}.",
        wording::pairing(&lineup.all)
    ));
    if withheld {
        table.note(format!(
            "No share is given where {versus}'s figure may be zero."
        ));
    }
    Some(table)
}
