//! Draws one panel: its axes, lines, error bars and markers.

use svg::Node;
use svg::node::element::Group;

use super::x_axis::XAxis;
use super::y_axis::{YAxis, bounds};
use super::{Figure, Panel};
use crate::render::canvas::{self, Anchor, Position, SMALL_FONT_PX};
use crate::render::table::digits;
use crate::results::Estimate;

pub(super) const PLOT_HEIGHT: f64 = 190.0;

/// The panel whose axes meet `PLOT_HEIGHT` below `(left, top)`.
pub(super) fn draw(
    figure: &Figure,
    panel: &Panel,
    x_axis: &XAxis,
    (left, top): Position,
    width: f64,
) -> Group {
    let bottom = top + PLOT_HEIGHT;
    let values: Vec<Estimate> = panel.series.iter().flatten().map(|v| v.1).collect();
    let y_axis = YAxis::fitting(&values, top, bottom);
    let scale = |is_log| if is_log { ", log scale" } else { "" };
    let y_label = format!("Throughput (Mbit/s){}", scale(y_axis.is_log()));
    let y_label_at = (left - 50.0, (top + bottom) / 2.0);
    let x_label = format!("{}{}", figure.x_label, scale(x_axis.is_log()));
    let x_label = canvas::shortened(&x_label, width + 40.0, SMALL_FONT_PX);
    let x_label_at = (left + width / 2.0, bottom + x_axis.depth() + 9.0);
    let mut group = Group::new()
        .add(
            canvas::text((left, top - 15.0), Anchor::Start, &panel.title)
                .set("font-weight", "bold"),
        )
        .add(y_axis.draw(left, left + width))
        .add(x_axis.draw(left, bottom))
        .add(canvas::small_text(x_label_at, Anchor::Middle, &x_label))
        .add(
            canvas::small_text(y_label_at, Anchor::Middle, &y_label)
                .set("transform", canvas::turned(90.0, y_label_at)),
        );

    let joined = figure.categories.is_empty();

    // The first series is the simulation, which should lie on top.
    for (index, series) in panel.series.iter().enumerate().rev() {
        let (name, style) = &figure.legend[index];
        let shift = |x| {
            if joined {
                0.0
            } else {
                side_step(panel, index, x)
            }
        };
        let at = |x: f64, y: f64| (left + x_axis.offset(x + shift(x)), y_axis.place(y));
        let stretches = series.split(|(_, value)| !y_axis.is_continuous_at(value.mean));
        for stretch in stretches.filter(|stretch| joined && stretch.len() > 1) {
            group.append(style.line(stretch.iter().map(|(x, value)| at(*x, value.mean))));
        }
        for &(x, value) in series {
            let mut words = format!("{name}: {}", digits::number(value.mean));
            if let Some(ci95) = value.ci95 {
                let (low, high) = bounds(value);
                group.append(error_bar(at(x, low), at(x, high), low > 0.0, style.colour));
                words += &format!(" ± {}", digits::number(ci95));
            }
            group.append(style.marker(at(x, value.mean)).add(canvas::tooltip(&words)));
        }
    }
    group
}

/// How far series `index` moves aside, so that those that share category `x` do not cover each other.
fn side_step(panel: &Panel, index: usize, x: f64) -> f64 {
    let present = |series: &[Vec<(f64, Estimate)>]| {
        series
            .iter()
            .filter(|values| values.iter().any(|value| value.0 == x))
            .count() as f64
    };
    let count = present(&panel.series);
    (present(&panel.series[..index]) - (count - 1.0) / 2.0) * (0.7 / count).min(0.17)
}

/// A bar that was cut off at zero has no lower cap, and is paler because it can be very long.
fn error_bar(low: Position, high: Position, capped_below: bool, colour: &str) -> Group {
    let cap = |(x, y): Position| canvas::line((x - 3.5, y), (x + 3.5, y), colour);
    let bar = Group::new()
        .set("class", "error-bar")
        .add(canvas::line(low, high, colour))
        .add(cap(high));
    if capped_below {
        bar.add(cap(low))
    } else {
        bar.set("stroke-opacity", 0.5)
    }
}
