//! Sources side by side: a line for each flow or kind of device and each point, with the errors.

use super::wording;
use crate::render::cells::Unit;
use crate::render::{Cell, Column, Table};
use crate::results::{Estimate, FlowClass, Grid, Row, STATED_WITHIN, Site, Source, Verdict};

/// The throughputs.
pub(in crate::render) fn table(grid: &Grid) -> Table {
    let unit = Unit::of(grid);
    let flows = grid.flows().into_iter();
    let mut table = side_by_side(
        grid,
        "Flow",
        flows.map(|flow| (flow.title(), flow)),
        |row, flow: FlowClass| row.shown(flow),
        |row, flow| row.cell(flow, unit),
    );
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
    if let Some(note) = wording::violations_note(grid) {
        table.note(note);
    }
    table
}

/// The access delays, at the points at which a model gives them.
pub(super) fn access_delays(grid: &Grid) -> Option<Table> {
    let has_delays = |row: &Row| !row.access_delays_ms.is_empty();
    let is_predicted = |row: &&Row| row.source.is_model() && has_delays(row);
    let grid = grid.filtered(|site, row| has_delays(row) && site.rows.iter().any(is_predicted));
    let devices = wording::DEVICES.map(|(class, title)| (title.to_owned(), class));
    let cell = |row: &Row, class| row.access_delay_ms(class).into();
    let mut table = side_by_side(&grid, "Device", devices, Row::access_delay_ms, cell);
    table
        .caption("Mean access delay in ms: from the end of one TXOP to the next data on its link.");
    (!grid.sites.is_empty()).then_some(table)
}

/// A group of lines for each of the titled `subjects`, of which a row may have a `figure`.
fn side_by_side<S: Copy>(
    grid: &Grid,
    heading: &str,
    subjects: impl IntoIterator<Item = (String, S)>,
    figure: impl Fn(&Row, S) -> Option<Estimate>,
    cell: impl Fn(&Row, S) -> Cell,
) -> Table {
    let keys = grid.varying_keys();
    let has_errors = |source| {
        let compared = |site: &Site| site.row(source).and(site.reference(source)).is_some();
        grid.sites.iter().any(compared)
    };
    let sources = grid.sources().into_iter();
    let sources: Vec<(Source, bool)> = sources.map(|s| (s, has_errors(s))).collect();

    let mut columns = vec![Column::new(heading)];
    columns.extend(keys.iter().map(|key| wording::key_column(key)));
    for &(source, has_errors) in &sources {
        // The keys' headings take two lines, so these may too, and leave the keys room.
        let halves = source.title().rsplit_once(' ').filter(|_| !keys.is_empty());
        let (title, subtitle) = halves.unwrap_or((source.title(), ""));
        columns.push(Column::new(title).subtitled(subtitle));
        columns.extend(has_errors.then(|| Column::new("Error")));
    }
    let (mut table, mut errors) = (Table::new(columns), Errors::default());
    for (title, subject) in subjects {
        let figure = |row: &Row| figure(row, subject);
        let has_figure = |site: &&Site| site.rows.iter().any(|row| figure(row).is_some());
        for (index, site) in grid.sites.iter().filter(has_figure).enumerate() {
            if index == 0 && grid.sites.len() > 1 {
                table.start_group();
            }
            let mut line = vec![Cell::from(if index == 0 { &*title } else { "" })];
            line.extend(keys.iter().map(|key| Cell::from(site.point.value(key))));
            for &(source, has_errors) in &sources {
                let (row, reference) = (site.row(source), site.reference(source));
                line.push(row.map_or(Cell::Missing, |row| cell(row, subject)));
                let error = |(row, reference)| errors.cell(row, reference, &title, figure);
                line.extend(has_errors.then_some(row.zip(reference).map_or(Cell::Missing, error)));
            }
            table.push(line);
        }
    }
    if sources.iter().any(|&(_, has_errors)| has_errors) {
        table.note("Errors are relative to the simulation.");
    }
    if let Some(note) = errors.note() {
        table.note(note);
    }
    table
}

/// The errors of one table, and what it would take to state those that noise hides.
#[derive(Default)]
struct Errors {
    is_noisy: bool,
    /// For each subject's title, the longest duration that a point needs.
    needed_s: Vec<(String, f64)>,
}

impl Errors {
    fn cell(
        &mut self,
        row: &Row,
        reference: &Row,
        title: &str,
        figure: impl Fn(&Row) -> Option<Estimate> + Copy,
    ) -> Cell {
        let verdict = match row.verdict(reference, figure) {
            None | Some(Verdict::Error(_)) => return row.error(Some(reference), figure),
            Some(Verdict::OneRun) => return "one run".into(),
            Some(noisy) => noisy,
        };
        self.is_noisy = true;
        match (
            verdict.needed_duration_s(reference),
            self.needed_s.last_mut(),
        ) {
            (Some(seconds), Some((last, most))) if last == title => *most = most.max(seconds),
            (seconds, _) => self
                .needed_s
                .extend(seconds.map(|it| (title.to_owned(), it))),
        }
        "noisy".into()
    }

    fn note(&self) -> Option<String> {
        let needs = self.needed_s.iter();
        let needs = Vec::from_iter(needs.map(|(title, seconds)| format!("{title} {seconds} s")));
        let remedy = match needs.is_empty() {
            true => "The runs saw none of it, so make them far longer.".to_owned(),
            false => format!(
                "For ±{}%, as many runs need a --duration of about: {}.",
                100.0 * STATED_WITHIN,
                needs.join("; ")
            ),
        };
        let text = format!("noisy: the interval is too wide to give an error. {remedy}");
        self.is_noisy.then_some(text)
    }
}
