//! Tables of figures per link, class, device or flow.

use super::key_columns::{KeyColumns, explain_devices};
use super::measures::{Measure, OF_CLASSES, OF_FLOWS, OF_SENDERS};
use super::partial_means;
use crate::analysis::RunFigures;
use crate::keys::points::warnings_at;
use crate::render::{Cell, Column, Format, Table};
use crate::results::breakdown::{Line, flow_lines, sender_lines};
use crate::results::{Breakdown, Labelled, label};

/// Tables, and what a reader must know before quoting them.
#[derive(Default)]
pub(crate) struct Detail {
    pub tables: Vec<Table>,
    pub warnings: Vec<String>,
}

/// The figures of `points`, each of which is the replications of one scenario in one engine.
pub fn breakdown_tables(points: &[&[RunFigures]], by: Breakdown, format: Format) -> Vec<Table> {
    breakdown(&label(points.iter().copied()), by, format).tables
}

pub(crate) fn breakdown(points: &[Labelled], by: Breakdown, format: Format) -> Detail {
    let keys: &[&str] = match by {
        Breakdown::Total => &[],
        Breakdown::Link => &["link"],
        Breakdown::Class => &["class"],
        Breakdown::Device => &["device"],
        Breakdown::DeviceLink => &["device", "link"],
        Breakdown::Flow => {
            let keys = ["sender", "receiver", "category"];
            return detail(points, &keys, flow_lines, OF_FLOWS, format);
        }
    };
    let sections = match by {
        Breakdown::Link => [OF_CLASSES, OF_SENDERS].concat(),
        _ => OF_SENDERS.to_vec(),
    };
    detail(
        points,
        keys,
        |runs| sender_lines(runs, by),
        &sections,
        format,
    )
}

fn detail<T>(
    points: &[Labelled],
    line_keys: &[&str],
    lines_of: impl Fn(&[RunFigures]) -> Vec<Line<'_, T>>,
    sections: &[&[Measure<T>]],
    format: Format,
) -> Detail {
    let warning = |point: &Labelled| {
        let trouble = partial_means::warning(point, line_keys, &lines_of(point.runs), sections);
        Some((point.place(), trouble?))
    };
    let mut tables = tables(points, line_keys, &lines_of, sections, format);
    if let (Some(last), Some(&("device" | "sender"))) = (tables.last_mut(), line_keys.first()) {
        explain_devices(last, points);
    }
    Detail {
        warnings: warnings_at(points.iter().filter_map(warning), partial_means::LEFT_OUT),
        tables,
    }
}

/// Programs get one wide table, and people one for each section, without its empty columns.
fn tables<T>(
    points: &[Labelled],
    line_keys: &[&str],
    lines_of: impl Fn(&[RunFigures]) -> Vec<Line<'_, T>>,
    sections: &[&[Measure<T>]],
    format: Format,
) -> Vec<Table> {
    let keys = KeyColumns::new(points, format);
    let table = |measures: Vec<&Measure<T>>| {
        let columns = (keys.columns())
            .chain(format.is_data().then(|| Column::new("runs")))
            .chain(line_keys.iter().copied().map(Column::new))
            .chain(measures.iter().map(|measure| measure.column()));
        let mut table = Table::new(columns);
        for point in points {
            if !line_keys.is_empty() {
                table.start_group();
            }
            for line in lines_of(point.runs) {
                let mut cells = keys.cells(point);
                cells.extend(format.is_data().then(|| point.runs.len().into()));
                cells.extend(line.names.iter().map(Cell::from));
                cells.extend(
                    measures
                        .iter()
                        .map(|measure| measure.cell(&line, point.source)),
                );
                table.push(cells);
            }
        }
        table
    };
    if format.is_data() {
        return vec![table(sections.iter().copied().flatten().collect())];
    }
    let has_figures = |measure: &&Measure<T>| {
        points.iter().any(|point| {
            let mut lines = lines_of(point.runs).into_iter();
            lines.any(|line| measure.is_telling(&line, point))
        })
    };
    let mut tables: Vec<Table> = (sections.iter())
        .map(|section| section.iter().filter(has_figures).collect::<Vec<_>>())
        .filter(|measures| !measures.is_empty())
        .map(table)
        .collect();
    if let Some(last) = tables.last_mut()
        && points.iter().any(|point| point.runs.len() > 1)
    {
        last.note(
            "Counts are summed over the runs, and percentiles are of all their packets together.",
        );
    }
    tables
}
