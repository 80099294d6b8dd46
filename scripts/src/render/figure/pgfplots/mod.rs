//! A figure as pgfplots source with its data, which takes a paper's fonts and its line's width.

mod data;
mod look;

use self::data::{number, plot};
use self::look::Look;
use super::frame::{Frame, LINE_PT, SLANT_DEGREES};
use super::layout::{Layout, Width};
use super::legend::{COLUMN_GAP_PT, LegendPlace};
use super::marks::THIN_PT;
use super::{Axis, Datum};
use crate::render::drawing::FONT_PT;
use crate::render::escape::{self, printable};

pub(super) fn source(layout: &Layout) -> String {
    let mut looks: Vec<Look> = Vec::new();
    let in_legend = layout.legend.entries.iter().map(|entry| entry.1);
    for series in in_legend.chain(layout.frames.iter().flat_map(|frame| &frame.panel.series)) {
        if !looks.iter().any(|look| look.is_of(series)) {
            looks.push(Look {
                series,
                number: looks.len() + 1,
            });
        }
    }
    let float = match layout.width {
        Width::Column => "figure",
        Width::Page => "figure*",
    };
    let hatches = looks.iter().any(|look| look.series.style.hatch.is_some());
    let library = if hatches {
        r" and \usetikzlibrary{patterns}"
    } else {
        ""
    };
    let mut lines = vec![
        format!("% {}", printable(layout.description)),
        format!(
            r"% Needs \usepackage{{pgfplots}}{library}. \input it in a {float}; it fills the line."
        ),
        r"\begin{tikzpicture}".to_owned(),
    ];
    lines.extend(looks.iter().map(Look::colour_definition));
    lines.push(r"\pgfplotsset{compat=1.16,".to_owned());
    lines.extend(looks.iter().map(Look::definition));
    lines.push(common_style());
    for (index, frame) in layout.frames.iter().enumerate() {
        let mut options = frame_options(layout, frame);
        options.extend((index == 0).then(|| legend_options(layout)).flatten());
        lines.push(format!(
            "\\begin{{axis}}[panel,\n  {}]",
            options.join(",\n  ")
        ));
        let look = |series| looks.iter().find(|look| look.is_of(series));
        let number = |series| look(series).map_or(0, |look| look.number);
        for series in frame.panel.series.iter().rev() {
            lines.push(format!("% {}", printable(&series.name)));
            lines.extend(plot(frame, series, number(series)));
        }
        for (Datum { x, y, .. }, words) in &frame.panel.labels {
            lines.push(format!(
                r"\node[above=4pt] at (axis cs:{x},{y}) {};",
                text(words)
            ));
        }
        for (name, series) in layout.legend.entries.iter().filter(|_| index == 0) {
            let image = format!(r"\addlegendimage{{series {}}}", number(series));
            lines.push(format!(r"{image}\addlegendentry{{{}}}", text(name)));
        }
        lines.push(r"\end{axis}".to_owned());
    }
    lines.join("\n") + "\n\\end{tikzpicture}%\n"
}

/// Braces keep commas, brackets and equals signs from being read as options, and the strut
/// keeps words of different heights on one line.
fn text(words: &str) -> String {
    format!(r"{{\strut{{}}{}}}", escape::latex(words))
}

fn lines(lines: &[String]) -> String {
    let lines: Vec<String> = lines.iter().map(|line| text(line)).collect();
    format!("{{{}}}", lines.join(r"\\"))
}

fn common_style() -> String {
    format!(
        r"  panel/.style={{scale only axis, anchor=north west, unbounded coords=jump, scaled ticks=false,
    font=\fontsize{{{FONT_PT}}}{{{LINE_PT}}}\selectfont, grid style={{black!12}}, log origin=infty,
    tick align=outside, tick pos=left, tick style={{black}}, major tick length=2pt, minor tick length=0pt,
    tick label style={{inner sep=0.5pt, align=center}}, label style={{inner sep=0.5pt, align=center}},
    title style={{inner sep=1pt, align=center, yshift=-5pt}}, legend cell align=left,
    error bars/error bar style={{solid, line width={THIN_PT}pt}},
    error bars/error mark options={{solid, rotate=90, mark size=2pt, line width={THIN_PT}pt}}}}}}"
    )
}

/// A length that is `pt` in an IEEE paper, and grows by `share` of what another's line is longer.
fn stretching(layout: &Layout, pt: f64, share: f64) -> String {
    let fixed_pt = pt - share * layout.width.pt();
    format!(r"{{{share:.4}\linewidth{fixed_pt:+.1}pt}}")
}

fn frame_options(layout: &Layout, frame: &Frame) -> Vec<String> {
    let (panel, share) = (&frame.panel, 1.0 / layout.across as f64);
    let left = stretching(layout, frame.left, share * frame.column as f64);
    let width = stretching(layout, frame.width, share);
    let (top, height) = (frame.top, frame.height);
    let mut options = vec![format!(
        "at={{({left},-{top:.1}pt)}}, width={width}, height={height:.1}pt"
    )];
    for (key, words) in [
        ("title", &frame.title),
        ("xlabel", &frame.x_label),
        ("ylabel", &frame.y_label),
    ] {
        options.extend((!words.is_empty()).then(|| format!("{key}={}", lines(words))));
    }
    let x_ticks = frame
        .x_ticks
        .iter()
        .map(|(value, label)| match panel.x.has_names() {
            true => (*value, lines(label)),
            false => (*value, escape::latex(&label[0])),
        });
    let y_ticks = frame
        .y_ticks
        .iter()
        .map(|(value, label)| match panel.y.has_names() {
            true => (*value, text(label)),
            false => (*value, escape::latex(label)),
        });
    options.push(axis_options('x', &panel.x, x_ticks.collect()));
    options.push(axis_options('y', &panel.y, y_ticks.collect()));
    let slant = format!("xticklabel style={{rotate={SLANT_DEGREES}, anchor=north east}}");
    options.extend(frame.is_slanted.then_some(slant));
    options.extend(panel.y.has_names().then(|| "y dir=reverse".to_owned()));
    options.extend(panel.is_map.then(|| "axis equal".to_owned()));
    options
}

fn axis_options(name: char, axis: &Axis, ticks: Vec<(f64, String)>) -> String {
    let (values, labels): (Vec<_>, Vec<_>) = ticks
        .into_iter()
        .map(|(at, label)| (number(at), label))
        .unzip();
    let mut options = format!(
        "{name}min={}, {name}max={}",
        number(axis.min),
        number(axis.max)
    );
    if axis.is_log {
        options += &format!(", {name}mode=log");
    }
    if !axis.has_names() {
        options += &format!(", {name}majorgrids");
    }
    // The comma keeps TeX from taking the braces off a single label.
    let (values, labels) = (values.join(","), labels.join(","));
    format!("{options},\n  {name}tick={{{values}}}, {name}ticklabels={{{labels},}}")
}

fn legend_options(layout: &Layout) -> Option<String> {
    let (legend, first) = (&layout.legend, &layout.frames[0]);
    let place = match legend.place.corner() {
        Some((is_right, is_top)) => {
            let (x, side) = if is_right {
                (0.98, "east")
            } else {
                (0.02, "west")
            };
            let (y, end) = if is_top {
                (0.97, "north")
            } else {
                (0.03, "south")
            };
            format!("at={{({x},{y})}}, anchor={end} {side}, draw=black!12")
        }
        None => {
            let across = stretching(layout, layout.width.pt() / 2.0 - first.left, 0.5);
            let (anchor, y) = match legend.place {
                LegendPlace::Below => ("north", layout.legend_at.1),
                _ => ("south", layout.legend_at.1 + legend.height_pt()),
            };
            let up = first.top - y;
            format!("at={{(0,1)}}, xshift={across}, yshift={up:.1}pt, anchor={anchor}, draw=none")
        }
    };
    let columns = Some(legend.columns_pt.len()).filter(|&count| count > 0)?;
    Some(format!(
        "legend columns={columns}, legend style={{{place},\n    inner sep=1pt, nodes={{inner xsep=2pt, inner ysep=0pt}}, \
         /tikz/every even column/.append style={{column sep={}pt}}}}",
        COLUMN_GAP_PT - 3.0
    ))
}
