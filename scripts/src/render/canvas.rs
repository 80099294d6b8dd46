//! The SVG drawing steps that figures and timelines share.

use svg::Document;
use svg::node::element::{Circle, Line, Polygon, Polyline, Rectangle, Text, Title};

use super::escape::printable;

/// Across and down from the top left corner, in pixels.
pub(super) type Position = (f64, f64);

pub(super) const INK: &str = "#1a1a1a";
pub(super) const FAINT_INK: &str = "#555555";
pub(super) const GRID: &str = "#dddddd";
pub(super) const FONT_PX: f64 = 13.0;
pub(super) const SMALL_FONT_PX: f64 = 11.5;

/// Hundredths of a pixel are finer than any print, and keep files small.
pub(super) fn rounded(pixels: f64) -> f64 {
    (pixels * 100.0).round() / 100.0
}

/// A white page, so that the picture also reads on a dark background.
pub(super) fn page(width: f64, height: f64, title: &str) -> Document {
    let (width, height) = (width.ceil(), height.ceil());
    Document::new()
        .set("width", width)
        .set("height", height)
        .set("viewBox", (0.0, 0.0, width, height))
        .set("role", "img")
        .set(
            "font-family",
            "Helvetica, Arial, Liberation Sans, sans-serif",
        )
        .set("font-size", FONT_PX)
        .set("fill", INK)
        .add(tooltip(title))
        .add(rectangle((0.0, 0.0), (width, height)).set("fill", "white"))
}

/// The source of a finished page.
pub(super) fn source(page: Document) -> String {
    let mut source = String::new();
    // The crate breaks lines around a label's words, which editors and converters would set as spaces.
    for line in page.to_string().lines() {
        if line == "</text>" {
            source.pop();
        }
        source += line;
        if !line.starts_with("<text") {
            source.push('\n');
        }
    }
    source
}

pub(super) fn tooltip(words: &str) -> Title {
    Title::new(printable(words))
}

pub(super) fn line(from: Position, to: Position, colour: &str) -> Line {
    Line::new()
        .set("x1", rounded(from.0))
        .set("y1", rounded(from.1))
        .set("x2", rounded(to.0))
        .set("y2", rounded(to.1))
        .set("stroke", colour)
}

pub(super) fn rectangle(top_left: Position, bottom_right: Position) -> Rectangle {
    Rectangle::new()
        .set("x", rounded(top_left.0))
        .set("y", rounded(top_left.1))
        .set("width", rounded(bottom_right.0 - top_left.0))
        .set("height", rounded(bottom_right.1 - top_left.1))
}

pub(super) fn circle(centre: Position, radius: f64) -> Circle {
    Circle::new()
        .set("cx", rounded(centre.0))
        .set("cy", rounded(centre.1))
        .set("r", rounded(radius))
}

fn point_list(points: impl IntoIterator<Item = Position>) -> String {
    let pair = |(x, y): Position| format!("{},{}", rounded(x), rounded(y));
    points.into_iter().map(pair).collect::<Vec<_>>().join(" ")
}

pub(super) fn polyline(points: impl IntoIterator<Item = Position>) -> Polyline {
    Polyline::new().set("points", point_list(points))
}

pub(super) fn polygon(points: impl IntoIterator<Item = Position>) -> Polygon {
    Polygon::new().set("points", point_list(points))
}

/// Which part of a text lies at its position.
#[derive(Clone, Copy, Debug)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// `words`, centred in height on `at`.
pub(super) fn text(at: Position, anchor: Anchor, words: &str) -> Text {
    // Converters to PDF often ignore `dominant-baseline`, so the baseline is placed here.
    let text = Text::new(printable(words))
        .set("x", rounded(at.0))
        .set("y", rounded(at.1 + 0.34 * FONT_PX));
    match anchor {
        Anchor::Start => text,
        Anchor::Middle => text.set("text-anchor", "middle"),
        Anchor::End => text.set("text-anchor", "end"),
    }
}

/// The same in the small font.
pub(super) fn small_text(at: Position, anchor: Anchor, words: &str) -> Text {
    text(at, anchor, words).set("font-size", SMALL_FONT_PX)
}

/// The value of a `transform` that turns anticlockwise about `centre`.
pub(super) fn turned(degrees: f64, centre: Position) -> String {
    format!(
        "rotate({} {} {})",
        -degrees,
        rounded(centre.0),
        rounded(centre.1)
    )
}

/// Where items of the given widths go when set in centred lines: each one's left edge and line.
pub(super) fn flow_into_lines(widths: &[f64], gap: f64, page_width: f64) -> Vec<(f64, usize)> {
    let mut places: Vec<(f64, usize)> = Vec::new();
    let mut line_ends = vec![0.0];
    for &width in widths {
        let mut end = line_ends[line_ends.len() - 1];
        if end > 0.0 && end + gap + width > page_width - gap {
            line_ends.push(0.0);
            end = 0.0;
        }
        let (left, line) = (if end > 0.0 { end + gap } else { 0.0 }, line_ends.len() - 1);
        places.push((left, line));
        line_ends[line] = left + width;
    }
    let centred = |(left, line): (f64, usize)| (left + (page_width - line_ends[line]) / 2.0, line);
    places.into_iter().map(centred).collect()
}

/// The smallest of 1, 2, 5, 10, 20, … and their tenths that cuts `span` into at most `parts`.
pub(super) fn round_step(span: f64, parts: f64) -> f64 {
    let least = span / parts;
    let power = 10f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    let enough = steps.find(|&step| step >= least * (1.0 - 1e-9));
    enough.unwrap_or(10.0 * power)
}

/// `value` with the decimals that multiples of `step` need.
pub(super) fn tick_label(value: f64, step: f64) -> String {
    let places = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
    format!("{value:.places$}")
}
