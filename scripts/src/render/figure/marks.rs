//! Draws a series inside its frame: lines, bars, blocks, intervals and markers.

use super::frame::Frame;
use super::style::{Hatch, Marker};
use super::{Datum, Series, Shape, Style};
use crate::render::canvas::Position;
use crate::render::drawing::{Colour, Item, Outline, Pen};
use crate::render::table::digits;

/// The share of its row that a block fills.
pub(super) const BLOCK_HEIGHT: f64 = 0.76;
pub(super) const THIN_PT: f64 = 0.6;

pub(super) fn series(frame: &Frame, series: &Series) -> Item {
    let (panel, style, data) = (&frame.panel, series.style, &series.data);
    let mut items = Vec::new();
    match series.shape {
        Shape::Line | Shape::Curve => items.extend(path(frame, data, style.pen())),
        Shape::Segments => items.extend(
            data.chunks(2)
                .flat_map(|ends| path(frame, ends, style.pen())),
        ),
        Shape::Bars(width) => items.extend(data.iter().flat_map(|datum| {
            let foot = frame.place(datum.x - width / 2.0, 0.0);
            let head = frame.place(datum.x + width / 2.0, datum.y);
            area(
                style,
                inside(frame, foot),
                inside(frame, head),
                style.colour,
            )
        })),
        Shape::Blocks => items.extend(data.iter().map(|datum| block(frame, series, datum))),
        Shape::Dots => {}
    }
    match series.shape {
        Shape::Curve => items.extend(panel.marked(series).into_iter().map(|index| {
            let at = frame.place(data[index].x, data[index].y);
            Item::group("marker", None, marker(style, at))
        })),
        Shape::Line | Shape::Bars(_) | Shape::Dots => {
            for datum in data.iter().filter(|datum| panel.shows(datum)) {
                items.extend(
                    datum
                        .span
                        .map(|span| interval(frame, datum.x, span, style.colour)),
                );
                let sign = marker(style, frame.place(datum.x, datum.y));
                items.push(Item::group("marker", Some(tooltip(series, datum)), sign));
            }
        }
        Shape::Segments | Shape::Blocks => {}
    }
    items.extend(
        panel
            .beyond(series)
            .into_iter()
            .map(|datum| arrow(frame, series, datum)),
    );
    Item::group("series", Some(series.name.clone()), items)
}

/// What stands for `series` in the legend.
pub(super) fn swatch(series: &Series, left: f64, right: f64, y: f64) -> Vec<Item> {
    let style = series.style;
    let patch = |edge| area(style, (left + 3.0, y - 3.5), (right - 3.0, y + 3.5), edge);
    let mut items = match series.shape {
        Shape::Bars(_) => patch(style.colour),
        Shape::Blocks => patch(Colour::BLACK),
        Shape::Dots => Vec::new(),
        _ => vec![style.pen().line([(left, y), (right, y)])],
    };
    if !matches!(series.shape, Shape::Blocks | Shape::Segments) {
        items.extend(marker(style, ((left + right) / 2.0, y)));
    }
    items
}

fn tooltip(series: &Series, datum: &Datum) -> String {
    let value = match (series.shape, datum.span) {
        (Shape::Dots, _) => [datum.x, datum.y].map(digits::number).join(", "),
        (Shape::Blocks, _) => digits::number(datum.x),
        (_, Some((low, high))) => [datum.y, (high - low) / 2.0]
            .map(digits::number)
            .join(" ± "),
        (_, None) => digits::number(datum.y),
    };
    format!("{}: {value}", series.name)
}

fn inside(frame: &Frame, (x, y): Position) -> Position {
    (
        x.clamp(frame.left, frame.right()),
        y.clamp(frame.top, frame.bottom()),
    )
}

/// The parts of a line through `data` that lie in the frame.
fn path(frame: &Frame, data: &[Datum], pen: Pen) -> Vec<Item> {
    let has_place = |datum: &Datum| frame.panel.x.admits(datum.x) && frame.panel.y.admits(datum.y);
    let corners = ((frame.left, frame.top), (frame.right(), frame.bottom()));
    let mut stretches: Vec<Vec<Position>> = Vec::new();
    for pair in data.windows(2).filter(|pair| pair.iter().all(has_place)) {
        let [from, to] = [pair[0], pair[1]].map(|datum| frame.place(datum.x, datum.y));
        let Some([from, to]) = clipped(from, to, corners) else {
            continue;
        };
        let continues = |last: &Position| (last.0 - from.0).hypot(last.1 - from.1) < 1e-6;
        match stretches.last_mut() {
            Some(stretch) if stretch.last().is_some_and(continues) => stretch.push(to),
            _ => stretches.push(vec![from, to]),
        }
    }
    stretches
        .into_iter()
        .map(|points| pen.line(points))
        .collect()
}

/// The part of a straight line that lies between two corners. Cutting it here spares the report's
/// many pictures the clipping paths, whose names would clash in one page.
fn clipped(
    from: Position,
    to: Position,
    (least, most): (Position, Position),
) -> Option<[Position; 2]> {
    const SLACK_PT: f64 = 1e-4;
    let (mut enters, mut leaves) = (0f64, 1f64);
    for (start, end, low, high) in [
        (from.0, to.0, least.0, most.0),
        (from.1, to.1, least.1, most.1),
    ] {
        let [a, b] = [low - SLACK_PT, high + SLACK_PT].map(|edge| (edge - start) / (end - start));
        (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
    }
    let at = |part: f64| {
        (
            from.0 + part * (to.0 - from.0),
            from.1 + part * (to.1 - from.1),
        )
    };
    (enters < leaves).then(|| [enters, leaves].map(at))
}

fn area(style: Style, one: Position, other: Position, edge: Colour) -> Vec<Item> {
    const HATCH_PT: f64 = 3.5;
    let least = (one.0.min(other.0), one.1.min(other.1));
    let most = (one.0.max(other.0), one.1.max(other.1));
    let (pen, fill) = (Pen::solid(edge, 0.4), style.colour.tint(style.tint_percent));
    let mut items = vec![Item::Shape(
        Outline::rectangle(least, most),
        Some(pen),
        Some(fill),
    )];
    if let Some(hatch) = style.hatch {
        let height = most.1 - least.1;
        let (start_y, end_y) = match hatch {
            Hatch::Rising => (most.1, least.1),
            Hatch::Falling => (least.1, most.1),
        };
        let starts = (0..).map(|index| least.0 - height + HATCH_PT * f64::from(index));
        let lines = (starts.take_while(|&x| x < most.0))
            .filter_map(|x| clipped((x, start_y), (x + height, end_y), (least, most)));
        items.extend(lines.map(|ends| pen.line(ends)));
    }
    items
}

fn block(frame: &Frame, series: &Series, datum: &Datum) -> Item {
    let (from, to) = datum.span.unwrap_or((0.0, datum.x));
    let one = inside(frame, frame.place(from, datum.y - BLOCK_HEIGHT / 2.0));
    let other = inside(frame, frame.place(to, datum.y + BLOCK_HEIGHT / 2.0));
    let items = area(series.style, one, other, Colour::BLACK);
    Item::group("block", Some(tooltip(series, datum)), items)
}

/// An end that the axis does not reach has no cap.
fn interval(frame: &Frame, x: f64, (low, high): (f64, f64), colour: Colour) -> Item {
    let pen = Pen::solid(colour, THIN_PT);
    let mut items = vec![pen.line([low, high].map(|end| inside(frame, frame.place(x, end))))];
    for end in [low, high]
        .into_iter()
        .filter(|&end| frame.panel.y.contains(end))
    {
        let (x, y) = frame.place(x, end);
        items.push(pen.line([(x - 2.0, y), (x + 2.0, y)]));
    }
    Item::group("error-bar", None, items)
}

/// Points out of the frame, towards a value beyond it.
fn arrow(frame: &Frame, series: &Series, datum: &Datum) -> Item {
    let (x, y) = inside(frame, frame.place(datum.x, datum.y));
    let back = if datum.y > frame.panel.y.max {
        1.0
    } else {
        -1.0
    };
    let pen = Pen::solid(series.style.colour, 0.8);
    let head = [(x - 2.2, y + 3.5 * back), (x, y), (x + 2.2, y + 3.5 * back)];
    let items = vec![pen.line([(x, y), (x, y + 8.0 * back)]), pen.line(head)];
    Item::group("arrow", Some(tooltip(series, datum)), items)
}

fn marker(style: Style, (x, y): Position) -> Vec<Item> {
    let reach = style.marker_reach_pt();
    let tips = |count: u8, turn_degrees: f64| {
        (0..count).map(move |tip| {
            let degrees = turn_degrees + 360.0 * f64::from(tip) / f64::from(count);
            let (sine, cosine) = degrees.to_radians().sin_cos();
            (x + reach * sine, y - reach * cosine)
        })
    };
    let pen = Pen::solid(style.colour, 0.8);
    let outline = match style.marker {
        Marker::Circle => Outline::Circle((x, y), reach),
        Marker::Corners(count, turn) => Outline::Closed(tips(count, turn).collect()),
        Marker::Rays(count, turn) => {
            return tips(count, turn)
                .map(|tip| pen.line([(x, y), tip]))
                .collect();
        }
    };
    vec![Item::Shape(
        outline,
        Some(pen),
        style.is_filled.then_some(style.colour),
    )]
}
