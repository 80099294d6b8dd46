//! Fits a table to one column of a paper or to its page: by its font, or else by splitting it.

use super::typeset::{SetColumn, Typeset};

/// One column of IEEEtran.
const COLUMN_WIDTH_PT: f64 = 252.0;
/// Both, in the narrowest of its layouts.
pub(super) const PAPER_WIDTH_PT: f64 = 500.0;
/// The page of LaTeX's `article`.
pub(super) const ARTICLE_WIDTH_PT: f64 = 345.0;

/// A font size and column gap.
struct Style {
    commands: &'static str,
    /// Two digits of Computer Modern, whose small sizes are wider than their names say.
    em_pt: f64,
    gap_pt: f64,
}

/// From the largest to 8 pt, which is also what IEEEtran makes of the first.
#[rustfmt::skip]
const STYLES: [Style; 5] = [
    Style { commands: "", em_pt: 10.0, gap_pt: 12.0 },
    Style { commands: "\\footnotesize\n", em_pt: 8.5, gap_pt: 12.0 },
    Style { commands: "\\footnotesize\\setlength{\\tabcolsep}{4pt}\n", em_pt: 8.5, gap_pt: 8.0 },
    Style { commands: "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n", em_pt: 8.5, gap_pt: 6.0 },
    Style { commands: "\\footnotesize\\setlength{\\tabcolsep}{2pt}\n", em_pt: 8.5, gap_pt: 4.0 },
];

/// Columns that are set as one table.
pub(super) struct Part {
    pub columns: Vec<usize>,
    /// What sets its font and gaps.
    pub commands: String,
    /// Whether it needs both columns of a two-column page.
    pub is_wide: bool,
}

/// The parts of `set` on a page `page_pt` wide, each of which starts with its first `labels` columns.
pub(super) fn parts(set: &Typeset, labels: usize, page_pt: f64) -> Vec<Part> {
    let widths_em: Vec<f64> = set.columns.iter().map(column_em).collect();
    let headings_em = set.headings().map(text_em).fold(0.0, f64::max);
    let width_pt = |columns: &[usize], style: &Style| {
        let text_em: f64 = columns.iter().map(|&column| widths_em[column]).sum();
        let gaps_pt = columns.len().saturating_sub(1) as f64 * style.gap_pt;
        (text_em * style.em_pt + gaps_pt).max(headings_em * style.em_pt)
    };
    let style_for = |columns: &[usize], room_pt: f64| {
        let mut styles = STYLES.iter();
        styles.find(|style| width_pt(columns, style) <= room_pt)
    };
    let mut groups = vec![Vec::from_iter(0..labels)];
    for column in labels..set.columns.len() {
        let group = groups.last_mut().expect("there is one from the start");
        group.push(column);
        if group.len() > labels + 1 && style_for(group, page_pt).is_none() {
            group.pop();
            groups.push((0..labels).chain([column]).collect());
        }
    }
    let part = |columns: Vec<usize>| {
        let in_column = style_for(&columns, COLUMN_WIDTH_PT);
        let style = in_column.or_else(|| style_for(&columns, page_pt));
        Part {
            commands: style
                .unwrap_or(&STYLES[STYLES.len() - 1])
                .commands
                .to_owned(),
            is_wide: in_column.is_none(),
            columns,
        }
    };
    groups.into_iter().map(part).collect()
}

fn column_em(column: &SetColumn) -> f64 {
    let (mut values_em, mut tails_em) = (0.0f64, 0.0f64);
    for (entry, padding) in column.entries.iter().zip(column.paddings()) {
        let value = match entry.is_figure {
            true => entry.value.replace('e', "+10").replace('-', "+"),
            false => entry.value.clone(),
        };
        values_em = values_em.max(text_em(&value) + text_em(&padding));
        let tail = entry.tail().replace(' ', "").replace('e', "+10");
        tails_em = tails_em.max(text_em(&tail));
    }
    let heading_em = text_em(&column.title).max(text_em(&column.subtitle));
    heading_em.max(values_em + tails_em)
}

/// The width in Computer Modern, rounded up where similar letters share a figure.
fn text_em(text: &str) -> f64 {
    let character_em = |character| match character {
        '.' | ',' | '\'' | 'i' | 'l' => 0.28,
        ' ' | '-' | 'f' | 'j' => 0.34,
        '(' | ')' | 'r' | 's' | 't' | 'I' => 0.4,
        'c' | 'e' | 'z' => 0.45,
        '0'..='9' | 'a' | 'g' | 'o' | '/' | '–' => 0.5,
        '%' | 'm' | 'w' => 0.84,
        'a'..='z' | '*' | '†' | '‡' | 'S' => 0.56,
        'M' | 'W' => 1.03,
        '±' => 1.24,
        _ => 0.79,
    };
    text.chars().map(character_em).sum()
}
