//! Fits each panel's frame between the words around it.

use super::ticks::{Tick, ticks};
use super::{Axis, Datum, Figure, FileKind, Panel};
use crate::render::canvas::Position;
use crate::render::font;

pub(super) const LINE_PT: f64 = 9.5;
pub(super) const SLANT_DEGREES: f64 = 40.0;
/// Between an axis and its ticks' labels, and between those and its own.
pub(super) const GAP_PT: f64 = 3.0;
pub(super) const EDGE_PT: f64 = 3.0;
const LONGEST_SLANTED_PT: f64 = 110.0;
/// The height of a row of blocks.
const ROW_PT: f64 = 12.0;

/// A panel in its place. Words come as the lines that they are set in.
pub(super) struct Frame {
    /// With a map's axes widened to the frame's shape.
    pub panel: Panel,
    pub column: usize,
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
    pub title: Vec<String>,
    pub x_label: Vec<String>,
    pub y_label: Vec<String>,
    pub x_ticks: Vec<(f64, Vec<String>)>,
    pub y_ticks: Vec<Tick>,
    pub is_slanted: bool,
    /// The room that the ticks' labels take below it, and to its left.
    pub x_depth: f64,
    pub y_depth: f64,
}

impl Frame {
    pub fn place(&self, x: f64, y: f64) -> Position {
        let up = self.panel.y.share(y);
        // Names are read from the top down.
        let down = if self.panel.y.has_names() {
            up
        } else {
            1.0 - up
        };
        (
            self.left + self.width * self.panel.x.share(x),
            self.top + self.height * down,
        )
    }

    pub fn right(&self) -> f64 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f64 {
        self.top + self.height
    }
}

pub(super) fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// Fits the words around the panels.
pub(super) struct Setter<'f> {
    pub figure: &'f Figure,
    pub kind: FileKind,
    pub across: usize,
    /// The page's width for each panel.
    pub pitch: f64,
}

impl Setter<'_> {
    fn wrapped(&self, words: &str, room_pt: f64, most: usize) -> Vec<String> {
        font::wrapped(words, room_pt, most, |line| self.kind.width_pt(line))
    }

    fn shortened(&self, words: &str, room_pt: f64) -> String {
        font::shortened(words, room_pt, |line| self.kind.width_pt(line))
    }

    pub fn frames(&self, height_pt: Option<f64>) -> Vec<Frame> {
        let count = self.figure.panels.len();
        let mut margins = vec![0.0; self.across];
        let mut overhang = EDGE_PT;
        let mut frames: Vec<Frame> = Vec::new();
        // Labels depend on the frames' width and that on the labels, so margins grow until all fit.
        for _ in 0..6 {
            let taken: f64 = margins.iter().map(|margin| margin + overhang).sum();
            let width = (self.pitch - taken / self.across as f64).max(20.0);
            frames = Vec::from_iter((0..count).map(|index| self.frame(index, width, height_pt)));
            let before = (margins.clone(), overhang);
            for frame in &mut frames {
                let column = frame.column;
                frame.left =
                    (width + before.1) * column as f64 + before.0[..=column].iter().sum::<f64>();
                let (left, right) = self.reach(frame);
                margins[column] = margins[column].max((left + EDGE_PT).ceil());
                overhang = overhang.max((right + EDGE_PT).ceil());
            }
            if (&margins, overhang) == (&before.0, before.1) {
                break;
            }
        }
        frames
    }

    /// How far words reach beyond the left and the right of `frame`.
    fn reach(&self, frame: &Frame) -> (f64, f64) {
        let (mut left, mut right) = (frame.y_depth + LINE_PT * frame.y_label.len() as f64, 0.0);
        for (value, lines) in &frame.x_ticks {
            let at = frame.width * frame.panel.x.share(*value);
            let width = greatest(lines.iter().map(|line| self.kind.width_pt(line)));
            let (before, after) = match frame.is_slanted {
                true => (width * SLANT_DEGREES.to_radians().cos() + 4.0, 4.0),
                false => (width / 2.0, width / 2.0),
            };
            left = left.max(before - at);
            right = f64::max(right, at + after - frame.width);
        }
        (left, right)
    }

    fn frame(&self, index: usize, width: f64, height_pt: Option<f64>) -> Frame {
        let panels = &self.figure.panels;
        let mut panel = panels[index].clone();
        let column = index % self.across;
        let spans = [&panel.x, &panel.y].map(|axis| axis.max - axis.min);
        let height = height_pt.unwrap_or(match () {
            () if panel.y.has_names() => ROW_PT * spans[1] + 4.0,
            () if panel.is_map => (width * spans[1] / spans[0]).clamp(70.0, 200.0),
            () if panels.len() > self.across => (0.45 * self.pitch).clamp(90.0, 130.0),
            () => (0.5 * self.pitch).clamp(100.0, 170.0),
        });
        if panel.is_map {
            let metres_per_pt = (spans[0] / width).max(spans[1] / height);
            widen(&mut panel.x, metres_per_pt * width);
            widen(&mut panel.y, metres_per_pt * height);
            self.fit_labels(&mut panel, width, metres_per_pt);
        }
        // What a neighbour says already is left out.
        let beside = (column > 0).then(|| &panels[index - 1].y);
        let below = panels.get(index + self.across).map(|other| &other.x);
        let unless = |axis: &Axis, neighbour: Option<&Axis>, room_pt| {
            let is_said = neighbour.is_some_and(|other| other.label == axis.label);
            self.wrapped(if is_said { "" } else { &axis.label }, room_pt, 3)
        };
        let mut y_ticks = ticks(&panel.y, height, |_| 1.2 * LINE_PT);
        let repeats_names = panel.y.has_names() && beside == Some(&panel.y);
        for (_, label) in &mut y_ticks {
            let room_pt = (0.5 * self.pitch * self.across as f64).min(170.0);
            *label = self.shortened(if repeats_names { "" } else { label }, room_pt);
        }
        let (x_ticks, is_slanted, x_depth) = self.x_ticks(&panel.x, width);
        let title = match (panels.len(), ('a'..='z').nth(index)) {
            (2.., Some(letter)) => format!("({letter}) {}", panel.title),
            _ => panel.title.clone(),
        };
        Frame {
            column,
            left: 0.0,
            top: 0.0,
            width,
            height,
            title: self.wrapped(title.trim_end(), width, 2),
            x_label: unless(&panel.x, below, width),
            y_label: unless(&panel.y, beside, height + 6.0),
            x_ticks,
            is_slanted,
            x_depth,
            y_depth: 2.0 * GAP_PT + greatest(y_ticks.iter().map(|it| self.kind.width_pt(&it.1))),
            y_ticks,
            panel,
        }
    }

    /// Moves a map's labels into its frame, and leaves out those that would cover another.
    fn fit_labels(&self, panel: &mut Panel, width: f64, metres_per_pt: f64) {
        let mut labels = std::mem::take(&mut panel.labels);
        labels.retain(|(at, _)| panel.shows(at));
        let half_width = |words: &str| metres_per_pt * (self.kind.width_pt(words) / 2.0 + 1.0);
        for (mut at, words) in labels {
            let words = self.shortened(&words, 0.4 * width);
            let half = half_width(&words);
            at.x = at.x.max(panel.x.min + half).min(panel.x.max - half);
            at.y = at.y.min(panel.y.max - metres_per_pt * 1.5 * LINE_PT);
            let is_clear = |(other_at, other): &(Datum, String)| {
                (at.x - other_at.x).abs() >= half + half_width(other)
                    || (at.y - other_at.y).abs() >= metres_per_pt * LINE_PT
            };
            if panel.labels.iter().all(is_clear) {
                panel.labels.push((at, words));
            }
        }
    }

    /// The ticks, whether their labels slant, and how deep they reach.
    fn x_ticks(&self, axis: &Axis, width: f64) -> (Vec<(f64, Vec<String>)>, bool, f64) {
        let ticks = ticks(axis, width, |label| self.kind.width_pt(label));
        let room_pt = match axis.has_names() {
            true => width / ticks.len() as f64 - 3.0,
            false => f64::INFINITY,
        };
        let upright = |(value, label): &Tick| {
            let lines = self.wrapped(label, room_pt, 2);
            (lines.join(" ") == *label).then_some((*value, lines))
        };
        if let Some(upright) = ticks.iter().map(upright).collect::<Option<Vec<_>>>() {
            let lines = greatest(upright.iter().map(|(_, lines)| lines.len() as f64));
            return (upright, false, GAP_PT + LINE_PT * lines + 1.0);
        }
        let slanted =
            |(value, label): Tick| (value, vec![self.shortened(&label, LONGEST_SLANTED_PT)]);
        let slanted: Vec<_> = ticks.into_iter().map(slanted).collect();
        let longest = greatest(
            slanted
                .iter()
                .map(|(_, lines)| self.kind.width_pt(&lines[0])),
        );
        let depth = GAP_PT + LINE_PT + longest * SLANT_DEGREES.to_radians().sin();
        (slanted, true, depth)
    }
}

fn widen(axis: &mut Axis, span: f64) {
    let middle = (axis.min + axis.max) / 2.0;
    (axis.min, axis.max) = (middle - span / 2.0, middle + span / 2.0);
}
