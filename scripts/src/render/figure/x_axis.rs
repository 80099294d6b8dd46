//! The axis of the key that a figure sweeps: numbers, or names side by side.

use svg::Node;
use svg::node::element::Group;

use super::Figure;
use crate::render::canvas::{self, Anchor, INK, SMALL_FONT_PX};

const LONGEST_NAME_PX: f64 = 145.0;
const SLANT_DEGREES: f64 = 40.0;

/// An axis of a given width, which any panel of the figure can use.
pub(super) struct XAxis {
    width: f64,
    /// The values at its two ends; their logarithms if `log`.
    ends: (f64, f64),
    log: bool,
    ticks: Vec<(f64, String)>,
    slanted: bool,
}

impl XAxis {
    pub fn of(figure: &Figure, width: f64) -> XAxis {
        if figure.categories.is_empty() {
            XAxis::of_numbers(figure.values().map(|&(x, _)| x).collect(), width)
        } else {
            XAxis::of_names(&figure.categories, width)
        }
    }

    fn of_names(names: &[String], width: f64) -> XAxis {
        let room = width / names.len() as f64 - 4.0;
        let shown = |name: &String| canvas::shortened(name, LONGEST_NAME_PX, SMALL_FONT_PX);
        XAxis {
            width,
            ends: (-0.5, names.len() as f64 - 0.5),
            log: false,
            ticks: (0..).map(f64::from).zip(names.iter().map(shown)).collect(),
            slanted: names
                .iter()
                .any(|name| canvas::text_width(&shown(name), SMALL_FONT_PX) > room),
        }
    }

    fn of_numbers(mut values: Vec<f64>, width: f64) -> XAxis {
        values.sort_by(f64::total_cmp);
        values.dedup();
        let (first, last) = (values[0], values[values.len() - 1]);
        // Values that grow by factors would crowd one end of a linear axis.
        let median = values[(values.len() - 1) / 2];
        let log = values.len() > 2 && first > 0.0 && last > 20.0 * first && 4.0 * median < last;
        let (low, high) = if log {
            (first.ln(), last.ln())
        } else {
            (first, last)
        };
        let margin = if high > low { 0.06 * (high - low) } else { 1.0 };
        let mut axis = XAxis {
            width,
            ends: (low - margin, high + margin),
            log,
            ticks: values.iter().map(|&x| (x, x.to_string())).collect(),
            slanted: false,
        };
        let spaced = axis.ticks_that_fit();
        if log {
            axis.ticks = spaced;
        } else if spaced.len() < values.len() {
            let mut step = canvas::round_step(last - first, 7.0);
            if values.iter().all(|value| value.fract() == 0.0) {
                step = step.max(1.0);
            }
            let indices = (axis.ends.0 / step).ceil() as i64..=(axis.ends.1 / step).floor() as i64;
            let multiples = indices.map(|index| index as f64 * step);
            axis.ticks = multiples
                .map(|x| (x, canvas::tick_label(x, step)))
                .collect();
        }
        axis
    }

    fn ticks_that_fit(&self) -> Vec<(f64, String)> {
        let mut taken = f64::NEG_INFINITY;
        let mut ticks = self.ticks.clone();
        ticks.retain(|(x, label)| {
            let half = canvas::text_width(label, SMALL_FONT_PX) / 2.0 + 3.0;
            let fits = self.offset(*x) - half >= taken;
            if fits {
                taken = self.offset(*x) + half;
            }
            fits
        });
        ticks
    }

    pub fn is_log(&self) -> bool {
        self.log
    }

    /// How far from the left end `x` lies.
    pub fn offset(&self, x: f64) -> f64 {
        let x = if self.log { x.ln() } else { x };
        self.width * (x - self.ends.0) / (self.ends.1 - self.ends.0)
    }

    /// The room that its labels take below it.
    pub fn depth(&self) -> f64 {
        let labels = self.ticks.iter();
        let widths = labels.map(|(_, label)| canvas::text_width(label, SMALL_FONT_PX));
        match self.slanted {
            true => 18.0 + widths.fold(0.0, f64::max) * SLANT_DEGREES.to_radians().sin(),
            false => 22.0,
        }
    }

    pub fn draw(&self, left: f64, y: f64) -> Group {
        let mut group = Group::new().add(canvas::line((left, y), (left + self.width, y), INK));
        for (value, label) in &self.ticks {
            let x = left + self.offset(*value);
            group.append(canvas::line((x, y), (x, y + 4.0), INK));
            group.append(match self.slanted {
                true => canvas::small_text((x + 2.0, y + 9.0), Anchor::End, label).set(
                    "transform",
                    canvas::turned(SLANT_DEGREES, (x + 2.0, y + 9.0)),
                ),
                false => canvas::small_text((x, y + 13.0), Anchor::Middle, label),
            });
        }
        group
    }
}
