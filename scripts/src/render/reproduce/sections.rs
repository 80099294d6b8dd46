//! The tables and figures of the reproduction.

use crate::render::cells::Unit;
use crate::render::chart::overview::Overview;
use crate::render::document::Section;
use crate::render::layout::by_flow;
use crate::render::layout::wording::{UNIT, key_column};
use crate::render::{Cell, Column, Table};
use crate::results::published::{EXPERIMENTS, SERIES};
use crate::results::{Grid, Row, Source};

/// The name of the file of an experiment's figure.
pub(super) fn figure_name(series: &str) -> String {
    format!("throughput-{}.svg", series.replace('_', "-"))
}

/// A section for each experiment, and one for the paper's analysis.
pub(super) fn sections(rows: &[Row]) -> Vec<Section> {
    let experiments = EXPERIMENTS.into_iter().map(|(series, heading)| {
        let shown =
            |row: &&Row| row.point.value(SERIES) == series && row.source != Source::PaperPreset;
        let rows: Vec<Row> = rows.iter().filter(shown).cloned().collect();
        experiment(&rows, series, heading)
    });
    experiments.chain([analysis(&Grid::of(rows))]).collect()
}

fn experiment(rows: &[Row], series: &str, heading: &str) -> Section {
    let grid = Grid::of(rows);
    let published = grid.filtered(|_, row| !row.source.is_model());
    let ours = grid.filtered(|_, row| row.source.is_model() || row.source.is_engine());
    let table = |grid, what| {
        let mut table = by_flow::table(grid);
        table.caption(format!("Experiment {series}: {what}."));
        table
    };
    let figures = Overview::of(rows, &[]).throughput().drawn.into_iter();
    Section {
        heading: heading.to_owned(),
        figures: figures
            .map(|figure| (figure_name(series), figure))
            .collect(),
        tables: vec![
            table(&published, "against the published simulation"),
            table(&ours, "the models against our simulation"),
        ],
        ..Section::default()
    }
}

/// The published analysis beside our solution of the same model with the same inputs.
fn analysis(grid: &Grid) -> Section {
    let sources = [
        (Source::PublishedAnalysis, "published"),
        (Source::PaperPreset, "ours"),
    ];
    let flows = grid.flows();
    let mut columns = vec![key_column("mld"), key_column("sld")];
    for flow in &flows {
        let way = if flow.is_uplink() { "UL" } else { "DL" };
        let title = format!("{} {way}", flow.stations());
        columns.push(Column::new(&title).subtitled(sources[0].1));
        columns.push(Column::new("").subtitled(sources[1].1));
    }
    let mut table = Table::new(columns);
    for experiment in grid.split_by(&[SERIES]) {
        table.start_group();
        for site in &experiment.sites {
            let mut line = Vec::from(["mld", "sld"].map(|key| Cell::from(site.point.value(key))));
            for &flow in &flows {
                let cell = |(source, _)| {
                    site.row(source)
                        .map_or(Cell::Missing, |row| row.cell(flow, Unit::PerLink))
                };
                line.extend(sources.map(cell));
            }
            table.push(line);
        }
    }
    table.caption(
        "The published analysis, and our solution of its model with the preset paper-analysis.",
    );
    table.caption(format!("Throughput in {UNIT}."));
    table.note("The paper cuts its digits off rather than round them, and prints no figure where there is a dash.");
    Section {
        heading: "The paper's analysis, solved again".to_owned(),
        tables: vec![table],
        ..Section::default()
    }
}
