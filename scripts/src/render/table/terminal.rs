//! Aligned columns for a terminal.

use comfy_table::{CellAlignment, TableComponent, presets};

use super::Table;
use super::typeset::{SetColumn, Typeset};
use crate::render::escape::terminal_paragraph;

pub(super) fn render(table: &Table) -> String {
    let set = Typeset::of(table);
    let blocks = [
        paragraphs(&set.caption),
        grid(table, &set),
        paragraphs(&set.notes),
    ];
    let blocks: Vec<String> = blocks.into_iter().filter(|b| !b.is_empty()).collect();
    blocks.join("\n")
}

fn grid(table: &Table, set: &Typeset) -> String {
    let mut grid = comfy_table::Table::new();
    grid.load_preset(presets::NOTHING)
        .set_style(TableComponent::HeaderLines, '─')
        .set_style(TableComponent::MiddleHeaderIntersections, ' ')
        .set_header(set.columns.iter().map(|column| match &*column.subtitle {
            "" => column.title.clone(),
            subtitle => format!("{}\n{subtitle}", column.title),
        }));
    // The rule is drawn through padding, so the gaps between columns are borders instead.
    grid.set_style(TableComponent::VerticalLines, ' ');
    let columns: Vec<Vec<String>> = set.columns.iter().map(aligned).collect();
    for line in 0..table.lines.len() {
        grid.add_row(columns.iter().map(|column| &column[line]));
    }
    for (index, (column, set)) in grid.column_iter_mut().zip(&set.columns).enumerate() {
        column.set_padding((if index == 0 { 0 } else { 1 }, 0));
        if set.numeric {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    let mut head: Vec<String> = grid.lines().collect();
    let body = head.split_off(head.len() - table.lines.len());
    let mut text: String = head
        .iter()
        .map(|line| format!("{}\n", line.trim_end()))
        .collect();
    for (index, line) in body.iter().enumerate() {
        text.extend(table.group_starts.contains(&index).then_some('\n'));
        text.extend(set.heading_at(index).map(|heading| format!("{heading}:\n")));
        text += &format!("{}\n", line.trim_end());
    }
    text
}

/// The column's entries, padded so that flush right they line up on the point and on the ±.
fn aligned(column: &SetColumn) -> Vec<String> {
    let entries = column.entries.iter();
    if !column.numeric {
        return entries.map(|e| e.value.clone() + &e.tail()).collect();
    }
    let fractions = entries.clone().map(|entry| entry.fraction().len());
    let fraction_width = fractions.max().unwrap_or(0);
    let tails = entries.clone().map(|entry| entry.tail().chars().count());
    let tail_width = tails.max().unwrap_or(0);
    entries
        .map(|entry| {
            let gap = " ".repeat(fraction_width - entry.fraction().len());
            format!("{}{gap}{:tail_width$}", entry.value, entry.tail())
        })
        .collect()
}

fn paragraphs(texts: &[String]) -> String {
    texts.iter().map(|text| terminal_paragraph(text)).collect()
}
