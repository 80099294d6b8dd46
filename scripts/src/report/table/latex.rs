//! LaTeX tables that need only the booktabs package.

use super::Table;
use super::typeset::{Entry, SetColumn, Typeset};
use crate::report::escape;

/// A float cannot break across pages, so a longer table is continued in another.
const LINES_PER_FLOAT: usize = 36;
/// About what one column of a two-column page holds.
const CHARACTERS_PER_COLUMN: usize = 48;

pub(super) fn render(table: &Table) -> String {
    let set = Typeset::of(table);
    let columns: Vec<Vec<String>> = set.columns.iter().map(column_source).collect();
    let specification: String = set.columns.iter().map(column_specification).collect();
    let mut text = "% Needs \\usepackage{booktabs}.\n".to_owned();
    let width = width_in_characters(&set);
    // The starred float spans both columns of a two-column paper, and is the plain one elsewhere.
    let float = if width > CHARACTERS_PER_COLUMN {
        "table*"
    } else {
        "table"
    };
    let floats = split_into_floats(table);
    for (index, lines) in floats.iter().enumerate() {
        text += &format!("\\begin{{{float}}}[htbp]\n\\centering\n");
        if !set.caption.is_empty() {
            let continued = if index > 0 { " (Continued.)" } else { "" };
            let caption = escape::latex(&set.caption.join(" "));
            text += &format!("\\caption{{{caption}{continued}}}\n\\smallskip\n");
        }
        text += size(width);
        text += &format!("\\begin{{tabular}}{{@{{}}{specification}@{{}}}}\n\\toprule\n");
        text += &headings(&set, |column| &column.title);
        if set.has_subtitles() {
            text += &headings(&set, |column| &column.subtitle);
        }
        text += "\\midrule\n";
        for line in lines.clone() {
            if line > lines.start && table.group_starts.contains(&line) {
                text += "\\addlinespace\n";
            }
            let cells: Vec<&str> = columns.iter().map(|column| &*column[line]).collect();
            text += &format!("{} \\\\\n", cells.join(" & "));
        }
        text += "\\bottomrule\n\\end{tabular}\n";
        if !set.notes.is_empty() {
            let notes = escape::latex(&set.notes.join(" "));
            text += &format!("\\par\\smallskip\n{{\\footnotesize {notes}\\par}}\n");
        }
        text += &format!("\\end{{{float}}}\n");
        if index + 1 < floats.len() {
            text += "\\clearpage\n";
        }
    }
    text
}

/// The lines of each float, broken between groups where that is possible.
fn split_into_floats(table: &Table) -> Vec<std::ops::Range<usize>> {
    let mut floats = Vec::new();
    let mut start = 0;
    while table.lines.len() - start > LINES_PER_FLOAT {
        let limit = start + LINES_PER_FLOAT;
        let groups = table.group_starts.iter().copied();
        let end = groups
            .filter(|line| (start + 1..=limit).contains(line))
            .max();
        floats.push(start..end.unwrap_or(limit));
        start = end.unwrap_or(limit);
    }
    floats.push(start..table.lines.len());
    floats
}

fn width_in_characters(set: &Typeset) -> usize {
    let width = |column: &SetColumn| {
        let entries = column.entries.iter().map(|e| e.value.clone() + &e.tail());
        let texts = entries.chain([column.title.clone(), column.subtitle.clone()]);
        texts.map(|text| text.chars().count()).max().unwrap_or(0) + 2
    };
    set.columns.iter().map(width).sum()
}

/// A font and column gap at which a table should fit the text width of `article`.
fn size(characters: usize) -> &'static str {
    match characters {
        0..=66 => "",
        67..=78 => "\\small\\setlength{\\tabcolsep}{4pt}\n",
        79..=88 => "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n",
        89..=94 => "\\scriptsize\\setlength{\\tabcolsep}{3pt}\n",
        _ => "\\scriptsize\\setlength{\\tabcolsep}{2pt}\n",
    }
}

/// Intervals and marks get a column of their own, so that the figures before them line up.
fn column_specification(column: &SetColumn) -> &'static str {
    match (column.numeric, column.has_tails()) {
        (true, true) => "r@{}l",
        (true, false) => "r",
        (false, _) => "l",
    }
}

fn headings(set: &Typeset, text: impl Fn(&SetColumn) -> &String) -> String {
    let heading = |column: &SetColumn| match escape::latex(text(column)) {
        text if column.numeric && column.has_tails() => {
            format!("\\multicolumn{{2}}{{c}}{{{text}}}")
        }
        text => text,
    };
    let headings: Vec<String> = set.columns.iter().map(heading).collect();
    format!("{} \\\\\n", headings.join(" & "))
}

fn column_source(column: &SetColumn) -> Vec<String> {
    let split = column.numeric && column.has_tails();
    let source = |(entry, padding): (&Entry, String)| {
        let mut text = match entry.is_figure {
            true => format!("${}$", mathematics(&entry.value)),
            false => escape::latex(&entry.value),
        };
        if column.numeric && !padding.is_empty() {
            text += &format!("\\phantom{{{padding}}}");
        }
        text += if split { " & " } else { "" };
        if let Some(interval) = &entry.interval {
            text += &format!("${{}}\\pm {}$", mathematics(interval));
        }
        text + if entry.noisy { "$^{*}$" } else { "" }
    };
    let entries = column.entries.iter().zip(column.paddings());
    entries.map(source).collect()
}

fn mathematics(figure: &str) -> String {
    match figure.split_once('e') {
        Some((mantissa, exponent)) => format!("{mantissa}{{\\times}}10^{{{exponent}}}"),
        None => figure.replace('%', "\\%"),
    }
}
