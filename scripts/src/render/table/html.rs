//! A table in the HTML report.

use super::Table;
use super::typeset::{Entry, SetColumn, Typeset};
use crate::render::escape;

impl Table {
    pub(in crate::render) fn to_html(&self) -> String {
        let set = Typeset::of(self);
        let columns: Vec<Vec<String>> = set.columns.iter().map(column_source).collect();
        let mut html = "<figure class=\"table\">\n".to_owned();
        if !set.caption.is_empty() {
            let caption = escape::html(&set.caption.join(" "));
            html += &format!("<figcaption>{caption}</figcaption>\n");
        }
        let headings: String = set.columns.iter().map(heading).collect();
        html += &format!("<table>\n<thead><tr>{headings}</tr></thead>\n<tbody>\n");
        for line in 0..self.lines.len() {
            if self.group_starts.contains(&line) {
                html += "</tbody>\n<tbody>\n";
            }
            if let Some(heading) = set.heading_at(line) {
                let split = set.columns.iter().filter(|it| it.numeric && it.has_tails());
                let (span, heading) = (set.columns.len() + split.count(), escape::html(heading));
                html +=
                    &format!("<tr><td colspan=\"{span}\"><strong>{heading}</strong></td></tr>\n");
            }
            let cells: String = columns.iter().map(|column| &*column[line]).collect();
            html += &format!("<tr>{cells}</tr>\n");
        }
        html += "</tbody>\n</table>\n";
        if !set.notes.is_empty() {
            let notes = escape::html(&set.notes.join(" "));
            html += &format!("<p class=\"note\">{notes}</p>\n");
        }
        html + "</figure>\n"
    }
}

fn heading(column: &SetColumn) -> String {
    let attributes = match (column.numeric, column.has_tails()) {
        (true, true) => " colspan=\"2\"",
        (true, false) => " class=\"figure\"",
        (false, _) => "",
    };
    let (title, subtitle) = (escape::html(&column.title), escape::html(&column.subtitle));
    let gap = if subtitle.is_empty() { "" } else { "<br/>" };
    format!("<th{attributes}>{title}{gap}{subtitle}</th>")
}

fn column_source(column: &SetColumn) -> Vec<String> {
    let split = column.has_tails();
    let source = |(entry, padding): (&Entry, String)| {
        let (mut value, tail) = (escape::html(&entry.value), entry.tail());
        if !column.numeric {
            return format!("<td>{value}{tail}</td>");
        }
        if entry.is_figure {
            value = value.replace('-', "−");
        }
        if !padding.is_empty() {
            value += &format!("<span class=\"pad\">{padding}</span>");
        }
        match split {
            true => format!("<td class=\"figure mean\">{value}</td><td class=\"tail\">{tail}</td>"),
            false => format!("<td class=\"figure\">{value}</td>"),
        }
    };
    let entries = column.entries.iter().zip(column.paddings());
    entries.map(source).collect()
}
