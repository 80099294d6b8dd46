//! LaTeX tables that need only the booktabs package.

use std::ops::Range;

use super::latex_fit::{ARTICLE_WIDTH_PT, PAPER_WIDTH_PT, Part, parts};
use super::typeset::{Entry, SetColumn, Typeset};
use super::{Cell, Table};
use crate::render::escape;

/// A float cannot break across pages, so a longer table is continued in another.
const LINES_PER_FLOAT: usize = 36;

/// LaTeX holds back only so many floats, so a table of more lets each out before the next.
const MOST_WAITING_FLOATS: usize = 4;

pub(super) fn render(table: &Table) -> String {
    let set = Typeset::of(table);
    let [for_paper, mut for_article] = [PAPER_WIDTH_PT, ARTICLE_WIDTH_PT]
        .map(|width_pt| parts(&set, count_labels(table), width_pt));
    let mut text = "% Needs \\usepackage{booktabs}.\n".to_owned();
    let if_paper = format!("\\ifdim\\textwidth>{PAPER_WIDTH_PT}pt");
    let columns = |parts: &[Part]| Vec::from_iter(parts.iter().map(|it| it.columns.clone()));
    if columns(&for_paper) == columns(&for_article) {
        for (part, on_paper) in for_article.iter_mut().zip(&for_paper) {
            if part.commands != on_paper.commands {
                let [roomy, tight] = [&on_paper.commands, &part.commands].map(|it| it.trim_end());
                part.commands = format!("{if_paper} {roomy}\\else{tight}\\fi\n");
            }
        }
    }
    if for_paper.len() == for_article.len() {
        return text + &floats(table, &set, &for_article);
    }
    text +=
        "% LaTeX takes the first version on a page as wide as IEEEtran's, and else the second.\n";
    text + &format!(
        "{if_paper}\n{}\\else\n{}\\fi\n",
        floats(table, &set, &for_paper),
        floats(table, &set, &for_article),
    )
}

fn floats(table: &Table, set: &Typeset, parts: &[Part]) -> String {
    let mut floats = Vec::new();
    for part in parts {
        for lines in split_into_floats(table, set) {
            floats.push(float(table, set, part, lines, !floats.is_empty()));
        }
    }
    let is_many = floats.len() > MOST_WAITING_FLOATS;
    floats.join(if is_many { "\\clearpage\n" } else { "" })
}

/// How many columns at the left say what a line is about, and hold no measured figure.
fn count_labels(table: &Table) -> usize {
    let is_label = |cell: &Cell| {
        !matches!(
            cell,
            Cell::Number(_) | Cell::Estimate(_) | Cell::Difference { .. } | Cell::Pooled { .. }
        )
    };
    (0..table.columns.len())
        .take_while(|&column| table.cells_of(column).all(is_label))
        .count()
}

fn float(
    table: &Table,
    set: &Typeset,
    part: &Part,
    lines: Range<usize>,
    continues: bool,
) -> String {
    let columns: Vec<&SetColumn> =
        (part.columns.iter().map(|&index| &set.columns[index])).collect();
    let sources: Vec<Vec<String>> = columns.iter().copied().map(column_source).collect();
    let specification: String = columns.iter().copied().map(column_specification).collect();
    // The starred float spans both columns of a two-column paper, and is the plain one elsewhere.
    let float = if part.is_wide { "table*" } else { "table" };
    let mut text = format!("\\begin{{{float}}}[htbp]\n\\centering\n");
    if !set.caption.is_empty() {
        let continued = if continues { " (Continued.)" } else { "" };
        let caption = escape::latex(&set.caption.join(" "));
        text += &format!("\\caption{{{caption}{continued}}}\n\\smallskip\n");
    }
    text += &part.commands;
    text += &format!("\\begin{{tabular}}{{@{{}}{specification}@{{}}}}\n\\toprule\n");
    text += &headings(&columns, |column| &column.title);
    if set.has_subtitles() {
        text += &headings(&columns, |column| &column.subtitle);
    }
    text += "\\midrule\n";
    for line in lines.clone() {
        if line > lines.start && table.group_starts.contains(&line) {
            text += "\\addlinespace\n";
        }
        let heading = match line == lines.start {
            true => set.heading_over(line),
            false => set.heading_at(line),
        };
        if let Some(heading) = heading.map(escape::latex) {
            let span = specification.matches(['l', 'r']).count();
            text +=
                &format!("\\multicolumn{{{span}}}{{@{{}}l@{{}}}}{{\\itshape {heading}}} \\\\\n");
        }
        let cells: Vec<&str> = sources.iter().map(|column| &*column[line]).collect();
        text += &format!("{} \\\\\n", cells.join(" & "));
    }
    text += "\\bottomrule\n\\end{tabular}\n";
    if !set.notes.is_empty() {
        let notes = escape::latex(&set.notes.join(" "));
        text += &format!("\\par\\smallskip\n{{\\footnotesize {notes}\\par}}\n");
    }
    text + &format!("\\end{{{float}}}\n")
}

/// The lines of each float, broken between groups where that is possible.
fn split_into_floats(table: &Table, set: &Typeset) -> Vec<Range<usize>> {
    let mut floats = Vec::new();
    let (mut start, mut height) = (0, 0);
    let height_of = |line| 1 + usize::from(set.heading_at(line).is_some());
    for line in 0..table.lines.len() {
        height += height_of(line);
        if height > LINES_PER_FLOAT {
            let groups = table.group_starts.iter().copied();
            let end = groups.filter(|it| (start + 1..=line).contains(it)).max();
            floats.push(start..end.unwrap_or(line));
            start = end.unwrap_or(line);
            height = (start..=line).map(height_of).sum();
        }
    }
    floats.push(start..table.lines.len());
    floats
}

/// Intervals and marks get a column of their own, so that the figures before them line up.
fn column_specification(column: &SetColumn) -> &'static str {
    match (column.numeric, column.has_tails()) {
        (true, true) => "r@{}l",
        (true, false) => "r",
        (false, _) => "l",
    }
}

fn headings(columns: &[&SetColumn], text: impl Fn(&SetColumn) -> &String) -> String {
    let heading = |column: &SetColumn| match escape::latex(text(column)) {
        text if column.numeric && column.has_tails() => {
            format!("\\multicolumn{{2}}{{c}}{{{text}}}")
        }
        text => text,
    };
    let headings: Vec<String> = columns.iter().copied().map(heading).collect();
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
        let marks = entry
            .marks()
            .replace('†', "\\dagger")
            .replace('‡', "\\ddagger");
        text.extend((!marks.is_empty()).then(|| format!("$^{{{marks}}}$")));
        text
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
