//! A figure as pgfplots source with its data, which takes a paper's fonts and its line's width.

use super::layout::{Frame, LINE_PT, Layout, SLANT_DEGREES, Width};
use super::legend::{COLUMN_GAP_PT, LegendPlace, SWATCH_PT};
use super::marks::{BLOCK_HEIGHT, THIN_PT};
use super::style::{Hatch, Marker};
use super::{Axis, Datum, Series, Shape, Style};
use crate::render::drawing::FONT_PT;
use crate::render::escape::{self, printable};

/// TeX's numbers overflow far from an axis, so data is held within this many of its lengths.
const MOST_OVERSHOOT: f64 = 10.0;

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

/// Braces keep commas, brackets and equals signs from being read as options.
/// The strut keeps words of different heights on one line.
fn text(words: &str) -> String {
    format!(r"{{\strut{{}}{}}}", escape::latex(words))
}

fn lines(lines: &[String]) -> String {
    let lines: Vec<String> = lines.iter().map(|line| text(line)).collect();
    format!("{{{}}}", lines.join(r"\\"))
}

/// A number without the noise of its last bits.
fn number(value: f64) -> String {
    let value: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    match value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        true => value.to_string(),
        false => format!("{value:e}"),
    }
}

fn common_style() -> String {
    format!(
        r"  panel/.style={{scale only axis, anchor=north west, unbounded coords=jump, scaled ticks=false,
    font=\fontsize{{{FONT_PT}}}{{{LINE_PT}}}\selectfont, grid style={{black!12}},
    tick align=outside, tick pos=left, tick style={{black}}, major tick length=2pt, minor tick length=0pt,
    tick label style={{inner sep=0.5pt, align=center}}, label style={{inner sep=0.5pt, align=center}},
    title style={{inner sep=1pt, align=center, yshift=-5pt}}, legend cell align=left,
    error bars/error bar style={{solid, line width={THIN_PT}pt}},
    error bars/error mark options={{solid, rotate=90, mark size=2pt, line width={THIN_PT}pt}}}}}}"
    )
}

/// The style that the series of one name share in all panels.
struct Look<'f> {
    series: &'f Series,
    number: usize,
}

impl Look<'_> {
    fn is_of(&self, series: &Series) -> bool {
        (self.series.style, self.series.shape) == (series.style, series.shape)
    }

    fn colour_definition(&self) -> String {
        let (number, hex) = (self.number, self.series.style.colour.hex());
        format!(r"\definecolor{{series{number}}}{{HTML}}{{{hex}}}")
    }

    fn definition(&self) -> String {
        let (style, colour) = (self.series.style, format!("series{}", self.number));
        let fill = format!("fill={colour}!{}", style.tint_percent);
        let mark = mark(style, &colour);
        let image = |code: &str| format!("legend image code/.code={{{code}}}");
        let patch = r"\draw[##1, sharp plot] (3pt,-3.5pt) rectangle (17pt,3.5pt);";
        let dot = format!(
            r"\draw[##1] plot coordinates {{({}pt,0pt)}};",
            SWATCH_PT / 2.0
        );
        let options = match self.series.shape {
            Shape::Line | Shape::Curve => format!("{}, {mark}", pen(style)),
            Shape::Segments => pen(style),
            Shape::Dots => format!("only marks, {mark}"),
            Shape::Bars(_) => {
                format!("{fill}, {mark},\n    {}", image(&(patch.to_owned() + &dot)))
            }
            Shape::Blocks => {
                let hatch = style.hatch.map_or("", |hatch| match hatch {
                    Hatch::Rising => ", postaction={pattern=north east lines, pattern color=black}",
                    Hatch::Falling => {
                        ", postaction={pattern=north west lines, pattern color=black}"
                    }
                });
                format!("draw=black, {fill}{hatch},\n    {}", image(patch))
            }
        };
        let (number, name) = (self.number, printable(&self.series.name));
        format!("  % {name}\n  series {number}/.style={{color={colour}, {options}}},")
    }
}

fn pen(style: Style) -> String {
    let steps = style.dashes_pt.iter().zip(["on", "off"].iter().cycle());
    let steps: Vec<String> = steps
        .map(|(length, state)| format!("{state} {length}pt"))
        .collect();
    match steps.is_empty() {
        true => format!("line width={}pt", style.line_pt),
        false => format!(
            "line width={}pt, dash pattern={}",
            style.line_pt,
            steps.join(" ")
        ),
    }
}

fn mark(style: Style, colour: &str) -> String {
    let mut size_pt = style.marker_reach_pt();
    let filled = if style.is_filled { "*" } else { "" };
    let (name, turn) = match style.marker {
        Marker::Circle => (if style.is_filled { "*" } else { "o" }.to_owned(), 0.0),
        Marker::Corners(3, turn) => (format!("triangle{filled}"), turn),
        Marker::Corners(4, turn) => {
            // Its size is half a side.
            size_pt /= 2f64.sqrt();
            (format!("square{filled}"), turn - 45.0)
        }
        Marker::Corners(_, turn) => (format!("pentagon{filled}"), turn),
        Marker::Rays(3, turn) => ("Mercedes star".to_owned(), turn),
        Marker::Rays(4, turn) => ("+".to_owned(), turn),
        Marker::Rays(_, turn) => ("star".to_owned(), turn),
    };
    let options = format!(
        "solid, line width=0.8pt, fill={colour}, rotate={}",
        0.0 - turn
    );
    format!("mark={name}, mark size={size_pt:.1}pt,\n    mark options={{{options}}}")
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

fn plot(frame: &Frame, series: &Series, look: usize) -> Vec<String> {
    let panel = &frame.panel;
    let mut options = vec![format!("series {look}"), "forget plot".to_owned()];
    let (mut header, mut columns) = ("x y", "");
    let mut data = series.data.clone();
    match series.shape {
        Shape::Blocks => return data.iter().map(|datum| block(datum, look)).collect(),
        Shape::Segments => return data.chunks(2).map(|ends| segment(ends, look)).collect(),
        Shape::Bars(width) => options.push(format!(
            "ybar, bar width={}, bar shift=0pt, log origin=infty",
            number(width)
        )),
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
