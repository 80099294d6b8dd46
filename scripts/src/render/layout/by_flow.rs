//! Sources side by side: a line for each flow and point, with the errors.

use super::wording;
use crate::render::cells::Unit;
use crate::render::{Cell, Column, Table};
use crate::results::{FlowClass, Grid, Site, Source};

pub(in crate::render) fn table(grid: &Grid) -> Table {
    let (keys, unit) = (grid.varying_keys(), Unit::of(grid));
    let has_errors = |source| {
        let compared = |site: &Site| site.row(source).and(site.reference(source)).is_some();
        grid.sites.iter().any(compared)
    };
    let sources = grid.sources().into_iter();
    let sources: Vec<(Source, bool)> = sources.map(|s| (s, has_errors(s))).collect();

    let mut columns = vec![Column::new("Flow")];
    columns.extend(keys.iter().map(|key| wording::key_column(key)));
    for &(source, has_errors) in &sources {
        // The keys' headings take two lines, so these may too, and leave the keys room.
        let halves = source.title().rsplit_once(' ').filter(|_| !keys.is_empty());
        let (title, subtitle) = halves.unwrap_or((source.title(), ""));
        columns.push(Column::new(title).subtitled(subtitle));
        columns.extend(has_errors.then(|| Column::new("Error")));
    }
    let mut table = Table::new(columns);
    let mut withheld = false;
    for flow in grid.flows() {
        if grid.sites.len() > 1 {
            table.start_group();
        }
        let mut title = flow.title();
        for site in grid.sites.iter().filter(|site| has_flow(site, flow)) {
            let mut line = vec![Cell::from(std::mem::take(&mut title))];
            line.extend(keys.iter().map(|key| Cell::from(site.point.value(key))));
            for &(source, has_errors) in &sources {
                let (row, reference) = (site.row(source), site.reference(source));
                line.push(row.map_or(Cell::Missing, |row| row.cell(flow, unit)));
                let error = row.map_or(Cell::Missing, |row| row.error(reference, flow));
                withheld |= error == Cell::Missing && row.and(reference).is_some();
                line.extend(has_errors.then_some(error));
            }
            table.push(line);
        }
    }

    if let Some(setting) = wording::setting(grid) {
        table.caption(setting);
    }
    table.caption(match wording::effort(grid) {
        Some(effort) => format!("Throughput in {unit}, simulated in {effort}."),
        None => format!("Throughput in {unit}."),
    });
    if let Some(note) = wording::single_run_note(grid) {
        table.note(note);
    }
    if sources.iter().any(|&(_, has_errors)| has_errors) {
        table.note(match withheld {
            true => "Errors are relative to the simulation, and left out where that may be zero.",
            false => "Errors are relative to the simulation.",
        });
    }
    if let Some(note) = wording::violations_note(grid) {
        table.note(note);
    }
    table
}

fn has_flow(site: &Site, flow: FlowClass) -> bool {
    site.rows.iter().any(|row| row.shown(flow).is_some())
}
