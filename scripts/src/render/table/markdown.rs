//! GitHub-style Markdown.

use super::Table;
use super::typeset::{SetColumn, Typeset};
use crate::render::escape;

pub(super) fn render(table: &Table) -> String {
    let set = Typeset::of(table);
    let columns: Vec<Vec<String>> = set.columns.iter().map(column_source).collect();
    let mut text = String::new();
    if !set.caption.is_empty() {
        text += &format!("{}\n\n", escape::markdown(&set.caption.join(" ")));
    }
    for line in 0..table.lines.len() + 2 {
        if let Some(heading) = line.checked_sub(2).and_then(|line| set.heading_at(line)) {
            let rest = " |".repeat(columns.len());
            text += &format!("| **{}**{rest}\n", escape::markdown(heading));
        }
        let cells: Vec<&str> = columns.iter().map(|column| &*column[line]).collect();
        text += &format!("| {} |\n", cells.join(" | "));
    }
    if !set.notes.is_empty() {
        text += &format!("\n{}\n", escape::markdown(&set.notes.join(" ")));
    }
    text
}

/// The heading, the rule and the entries, all of one width so that the source reads well too.
fn column_source(column: &SetColumn) -> Vec<String> {
    let heading = format!("{} {}", column.title, column.subtitle);
    let entries = column.entries.iter().map(|e| e.value.clone() + &e.tail());
    let texts: Vec<String> = std::iter::once(heading)
        .chain(entries)
        .map(|text| escape::markdown(text.trim()))
        .collect();
    let width = texts.iter().map(|text| text.chars().count()).max();
    let width = width.unwrap_or(0).max(3);
    let pad = |text: &String| match column.numeric {
        true => format!("{text:>width$}"),
        false => format!("{text:width$}"),
    };
    let mut lines: Vec<String> = texts.iter().map(pad).collect();
    let rule_end = if column.numeric { ":" } else { "-" };
    lines.insert(1, "-".repeat(width - 1) + rule_end);
    lines
}
