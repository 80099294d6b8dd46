//! Policy against policy, beside the same scenario with its NSTR stations made STR.

use super::by_point::Lines;
use super::wording::{self, BASELINE};
use crate::render::{Cell, Column, Table};
use crate::results::{Estimate, FlowClass, Grid, Row, Site};

/// The throughputs, and the same in percent of the baseline's. `baselines[i]` is that of site `i`.
pub(super) fn tables(subjects: &Grid, baselines: &[&Site]) -> Vec<Table> {
    let mut keys = subjects.varying_keys();
    if !keys.contains(&"policy") {
        keys.insert(0, "policy");
    }
    let mut groups: Vec<(&Site, Vec<&Site>)> = Vec::new();
    for (subject, &baseline) in subjects.sites.iter().zip(baselines) {
        // Different mixes of NSTR and STR stations may share a baseline, but not its line.
        let belongs = |(known, members): &&mut (&Site, Vec<&Site>)| {
            std::ptr::eq(*known, baseline)
                && members[0].point.value("mld") == subject.point.value("mld")
        };
        match groups.iter_mut().find(belongs) {
            Some((_, members)) => members.push(subject),
            None => groups.push((baseline, vec![subject])),
        }
    }
    vec![
        throughputs(subjects, &keys, &groups),
        shares(subjects, &keys, &groups),
    ]
}

fn throughputs(subjects: &Grid, keys: &[&str], groups: &[(&Site, Vec<&Site>)]) -> Table {
    let baseline_rows = groups
        .iter()
        .flat_map(|(site, _)| site.rows.iter().copied());
    let all = Grid::of(subjects.rows().chain(baseline_rows));
    let flows = subjects.flows();
    let mut lines = Lines::new(&all, keys, flows.iter().map(|&flow| column(flow)));
    for (baseline, members) in groups {
        lines.table.start_group();
        for site in members {
            for row in &site.rows {
                let keys = keys.iter().map(|key| Cell::from(site.point.value(key)));
                lines.push(keys, row, flows.iter().map(|&flow| row.cell(flow)));
            }
        }
        for row in &baseline.rows {
            let keys = keys
                .iter()
                .map(|&key| baseline_key(key, baseline, members[0]));
            let figures = flows.iter().map(|&flow| {
                match members[0].rows.iter().any(|row| row.shown(flow).is_some()) {
                    true => row.cell(flow.in_baseline()),
                    false => Cell::Missing,
                }
            });
            lines.push(keys, row, figures);
        }
    }
    let mut table = lines.finish(subjects, &all);
    table.note("The baseline is the same scenario with its NSTR stations made STR.");
    table
}

fn column(flow: FlowClass) -> Column {
    Column::new(flow.stations_or_baseline()).subtitled(flow.way())
}

/// The baseline's line counts stations as its group does, so that the two are read together.
fn baseline_key(key: &str, baseline: &Site, member: &Site) -> Cell {
    match key {
        "policy" => BASELINE.into(),
        "mld" | "str_mld" => member.point.value(key).into(),
        _ => baseline.point.value(key).into(),
    }
}

fn shares(subjects: &Grid, keys: &[&str], groups: &[(&Site, Vec<&Site>)]) -> Table {
    let flows = subjects.flows();
    let with_total = flows.iter().filter(|flow| !flow.is_uplink()).count() > 1;
    let with_source = subjects.sources().len() > 1;
    let mut columns: Vec<Column> = keys.iter().map(|key| wording::key_column(key)).collect();
    columns.extend(with_source.then(|| Column::new("Source")));
    columns.extend(flows.iter().map(|&flow| column(flow)));
    columns.extend(with_total.then(|| Column::new("All").subtitled("downlink")));
    let mut table = Table::new(columns);
    let mut withheld = false;
    let mut share = |part: Option<Estimate>, whole: Option<Estimate>| {
        let share = part.zip(whole).map(|(part, whole)| part.percent_of(whole));
        withheld |= share == Some(None);
        Cell::from(share.flatten())
    };
    for (baseline, members) in groups {
        if members.len() > 1 {
            table.start_group();
        }
        for site in members {
            for row in &site.rows {
                let whole: Option<&Row> = baseline.row(row.source);
                let keys = keys.iter().map(|key| Cell::from(site.point.value(key)));
                let mut line: Vec<Cell> = keys.collect();
                line.extend(with_source.then(|| row.source.title().into()));
                line.extend(flows.iter().map(|&flow| {
                    let whole = whole.and_then(|whole| whole.shown(flow.in_baseline()));
                    share(row.shown(flow), whole)
                }));
                let total = whole.and_then(|whole| whole.total_dl_mbps);
                line.extend(with_total.then(|| share(row.total_dl_mbps, total)));
                table.push(line);
            }
        }
    }
    table.caption("Throughput in percent of the STR baseline's.");
    if withheld {
        table.note("No share is given where the baseline's figure may be zero.");
    }
    table
}
