//! The commands that plot one series, with its numbers.

use crate::render::figure::frame::Frame;
use crate::render::figure::marks::BLOCK_HEIGHT;
use crate::render::figure::{Axis, Datum, Series, Shape};

/// TeX's numbers overflow far from an axis, so data is held within this many of its lengths.
const MOST_OVERSHOOT: f64 = 10.0;

/// A number without the noise of its last bits.
pub(super) fn number(value: f64) -> String {
    let value: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    match value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        true => value.to_string(),
        false => format!("{value:e}"),
    }
}

pub(super) fn plot(frame: &Frame, series: &Series, look: usize) -> Vec<String> {
    let panel = &frame.panel;
    let mut options = vec![format!("series {look}"), "forget plot".to_owned()];
    let (mut header, mut columns) = ("x y", "");
    let mut data = series.data.clone();
    match series.shape {
        Shape::Blocks => return data.iter().map(|datum| block(datum, look)).collect(),
        Shape::Segments => return data.chunks(2).map(|ends| segment(ends, look)).collect(),
        Shape::Bars(width) => {
            options.push(format!("ybar, bar width={}, bar shift=0pt", number(width)))
        }
        Shape::Curve => {
            data.retain(|datum| panel.x.admits(datum.x) && panel.y.admits(datum.y));
            let kept = Series {
                data: data.clone(),
                ..series.clone()
            };
            let marked = panel
                .marked(&kept)
                .into_iter()
                .map(|index| (index + 1).to_string());
            options.push(format!(
                "mark indices={{{}}}",
                Vec::from_iter(marked).join(",")
            ));
        }
        Shape::Line | Shape::Dots => {}
    }
    let has_intervals = data.iter().any(|datum| datum.span.is_some());
    options.extend(restriction('x', &panel.x, data.iter().map(|datum| datum.x)));
    options.extend(restriction('y', &panel.y, data.iter().map(|datum| datum.y)));
    if has_intervals {
        options.push("error bars/y dir=both, error bars/y explicit".to_owned());
        (header, columns) = (
            "x y below above",
            ", y error minus=below, y error plus=above",
        );
    }
    let mut lines = vec![
        format!(
            r"\addplot[{}] table[row sep=\\{columns}] {{",
            options.join(", ")
        ),
        format!(r"  {header} \\"),
    ];
    for datum in &data {
        let mut cells = vec![datum.x, datum.y];
        if has_intervals {
            let (low, high) = datum
                .span
                .filter(|_| panel.shows(datum))
                .unwrap_or((datum.y, datum.y));
            let (least, most) = far_ends(&panel.y);
            cells
                .extend([datum.y - low.max(least), high.min(most) - datum.y].map(|it| it.max(0.0)));
        }
        let cells: Vec<String> = cells.into_iter().map(number).collect();
        lines.push(format!(r"  {} \\", cells.join(" ")));
    }
    lines.push("};".to_owned());
    for datum in panel.beyond(series) {
        let (edge, back_pt) = if datum.y > panel.y.max {
            (panel.y.max, -8)
        } else {
            (panel.y.min, 8)
        };
        let (x, edge) = (number(datum.x), number(edge));
        lines.push(format!(
            r"\draw[series{look}, thick, <-] (axis cs:{x},{edge}) -- ([yshift={back_pt}pt]axis cs:{x},{edge});"
        ));
    }
    lines
}

/// How far below and above `axis` a value may lie.
fn far_ends(axis: &Axis) -> (f64, f64) {
    match axis.is_log {
        // An interval is given by its lengths, whose digits do not reach further down.
        true => (
            axis.min / 2.0,
            axis.max * (axis.max / axis.min).powf(MOST_OVERSHOOT),
        ),
        false => {
            let margin = MOST_OVERSHOOT * (axis.max - axis.min);
            (axis.min - margin, axis.max + margin)
        }
    }
}

fn restriction(name: char, axis: &Axis, values: impl Iterator<Item = f64>) -> Option<String> {
    let mut shares = values
        .filter(|&value| axis.admits(value))
        .map(|value| axis.share(value));
    let is_needed = shares.any(|share| (share - 0.5).abs() > MOST_OVERSHOOT);
    let [min, max] = [axis.min, axis.max].map(|end| if axis.is_log { end.ln() } else { end });
    let margin = MOST_OVERSHOOT * (max - min);
    let [low, high] = [min - margin, max + margin].map(number);
    is_needed.then(|| format!("restrict {name} to domain*={low}:{high}"))
}

fn block(datum: &Datum, look: usize) -> String {
    let (from, to) = datum.span.unwrap_or((0.0, datum.x));
    let (top, bottom) = (datum.y - BLOCK_HEIGHT / 2.0, datum.y + BLOCK_HEIGHT / 2.0);
    let corners = [(from, top), (to, top), (to, bottom), (from, bottom)];
    let corners = corners.map(|(x, y)| format!("({x:.2},{y:.2})")).join(" ");
    format!(r"\addplot[series {look}, forget plot] coordinates {{{corners}}} -- cycle;")
}

fn segment(ends: &[Datum], look: usize) -> String {
    let ends = ends
        .iter()
        .map(|end| format!("({},{})", number(end.x), number(end.y)));
    let ends = Vec::from_iter(ends).join(" ");
    format!(r"\addplot[series {look}, forget plot] coordinates {{{ends}}};")
}
