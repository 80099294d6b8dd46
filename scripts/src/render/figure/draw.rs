//! Draws a figure's frames, words and legend.

use super::frame::{Frame, GAP_PT, LINE_PT, SLANT_DEGREES};
use super::layout::Layout;
use super::legend::{COLUMN_GAP_PT, ROW_PT, SWATCH_GAP_PT, SWATCH_PT};
use super::marks;
use crate::render::canvas::{Anchor, Position};
use crate::render::drawing::{Colour, Drawing, Item, Outline, Pen};

const AXIS: Pen = Pen::solid(Colour::BLACK, 0.5);
const GRID: Pen = Pen::solid(Colour(0xE0E0E0), 0.4);
const TICK_PT: f64 = 2.0;

pub(super) fn drawing(layout: &Layout) -> Drawing {
    let panels = layout.frames.iter().map(|frame| {
        let mut items = axes(frame);
        items.extend(words(frame));
        let series = frame.panel.series.iter().rev();
        items.extend(series.map(|series| marks::series(frame, series)));
        for (datum, words) in &frame.panel.labels {
            let (x, y) = frame.place(datum.x, datum.y);
            items.push(Item::text((x, y - 8.0), Anchor::Middle, 0.0, words));
        }
        Item::group("panel", None, items)
    });
    Drawing {
        width_pt: layout.width.pt(),
        height_pt: layout.height_pt,
        description: layout.description.to_owned(),
        items: panels.chain(legend(layout)).collect(),
    }
}

/// Lines of text under each other, the first centred in height on `(x, y)`.
fn centred(lines: &[String], (x, y): Position) -> impl Iterator<Item = Item> {
    (0..).zip(lines).map(move |(index, line)| {
        let at = (x, y + LINE_PT * f64::from(index));
        Item::text(at, Anchor::Middle, 0.0, line)
    })
}

fn axes(frame: &Frame) -> Vec<Item> {
    let (panel, left, bottom) = (&frame.panel, frame.left, frame.bottom());
    let mut items = Vec::new();
    for (value, label) in &frame.y_ticks {
        let (_, y) = frame.place(panel.x.min, *value);
        let mut tick = Vec::new();
        if !panel.y.has_names() {
            tick.push(GRID.line([(left, y), (frame.right(), y)]));
            tick.push(AXIS.line([(left - TICK_PT, y), (left, y)]));
        }
        let at = (left - GAP_PT - 0.5, y);
        tick.extend((!label.is_empty()).then(|| Item::text(at, Anchor::End, 0.0, label)));
        items.push(Item::group("y-tick", None, tick));
    }
    for (value, lines) in &frame.x_ticks {
        let (x, _) = frame.place(*value, panel.y.min);
        let mut tick = vec![AXIS.line([(x, bottom), (x, bottom + TICK_PT)])];
        if !panel.x.has_names() {
            tick.push(GRID.line([(x, frame.top), (x, bottom)]));
        }
        let y = bottom + GAP_PT + LINE_PT / 2.0;
        match frame.is_slanted {
            true => tick.push(Item::text(
                (x + 1.0, y - 2.0),
                Anchor::End,
                SLANT_DEGREES,
                &lines[0],
            )),
            false => tick.extend(centred(lines, (x, y))),
        }
        items.push(Item::group("x-tick", None, tick));
    }
    let edge = Outline::rectangle((left, frame.top), (frame.right(), bottom));
    items.push(Item::Shape(edge, Some(AXIS), None));
    items
}

fn words(frame: &Frame) -> Vec<Item> {
    let middle = frame.left + frame.width / 2.0;
    let title_y = frame.top - 2.0 - LINE_PT * (frame.title.len() as f64 - 0.5);
    let label_y = frame.bottom() + frame.x_depth + LINE_PT / 2.0;
    let y_label = (0..).zip(&frame.y_label).map(|(index, line)| {
        let lines_after = frame.y_label.len() as f64 - f64::from(index) - 0.5;
        let x = frame.left - frame.y_depth - LINE_PT * lines_after;
        Item::text(
            (x, frame.top + frame.height / 2.0),
            Anchor::Middle,
            90.0,
            line,
        )
    });
    vec![
        Item::group(
            "title",
            None,
            centred(&frame.title, (middle, title_y)).collect(),
        ),
        Item::group(
            "x-label",
            None,
            centred(&frame.x_label, (middle, label_y)).collect(),
        ),
        Item::group("y-label", None, y_label.collect()),
    ]
}

fn legend(layout: &Layout) -> Vec<Item> {
    let (legend, (left, top)) = (&layout.legend, layout.legend_at);
    let mut items = Vec::new();
    if legend.place.corner().is_some() && !legend.entries.is_empty() {
        let end = (left + legend.width_pt() + 2.0, top + legend.height_pt());
        let edge = Outline::rectangle((left - 2.0, top), end);
        items.push(Item::Shape(edge, Some(GRID), Some(Colour::WHITE)));
    }
    for (index, (name, series)) in legend.entries.iter().enumerate() {
        let count = legend.columns_pt.len();
        let before = legend.columns_pt[..index % count].iter();
        let x = left + before.map(|width| width + COLUMN_GAP_PT).sum::<f64>();
        let y = top + ROW_PT * ((index / count) as f64 + 0.5);
        let mut entry = marks::swatch(series, x, x + SWATCH_PT, y);
        let at = (x + SWATCH_PT + SWATCH_GAP_PT, y);
        entry.push(Item::text(at, Anchor::Start, 0.0, name));
        items.push(Item::group("legend", None, entry));
    }
    items
}
