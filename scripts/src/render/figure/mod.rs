//! What a figure shows, and how that is put on a page as SVG, PDF or pgfplots source.

mod axis;
mod draw;
mod frame;
mod layout;
mod legend;
mod marks;
mod pgfplots;
mod style;
mod ticks;

pub(super) use axis::{Axis, Ticks};
pub(crate) use axis::{AxisChoice, Scale};
pub(crate) use layout::{Page, Width};
pub(crate) use legend::LegendPlace;
pub(super) use style::{Hatch, MOST_LOOKS, Style};

use self::layout::Layout;
use super::drawing::FONT_PT;
use super::{escape, font};

/// What a figure shows, before anything is placed on a page.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    /// How it was measured. It is never drawn.
    pub(super) description: String,
    pub(super) panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
pub(super) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// Earlier ones lie on top.
    pub series: Vec<Series>,
    /// Words that stand above a place.
    pub labels: Vec<(Datum, String)>,
    /// Whether a unit is as long on one axis as on the other.
    pub is_map: bool,
}

impl Panel {
    pub fn new(title: String, x: Axis, y: Axis, series: Vec<Series>) -> Panel {
        Panel {
            title,
            x,
            y,
            series,
            labels: Vec::new(),
            is_map: false,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Series {
    pub name: String,
    /// Its place in the legend, if it has one.
    pub rank: Option<usize>,
    pub style: Style,
    pub shape: Shape,
    pub data: Vec<Datum>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// Markers with intervals, joined by a line.
    Line,
    /// The same on top of bars this wide.
    Bars(f64),
    /// Markers alone.
    Dots,
    /// A line through many points, of which few get a marker.
    Curve,
    /// A line from each even point to the next.
    Segments,
    /// On each row y, a block that is x long and covers its span.
    Blocks,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Datum {
    pub x: f64,
    pub y: f64,
    /// The ends of the interval of y, or of a block.
    pub span: Option<(f64, f64)>,
}

impl Datum {
    pub fn at(x: f64, y: f64) -> Datum {
        Datum { x, y, span: None }
    }
}

/// The kinds of file that a figure can become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Svg,
    Pdf,
    Pgfplots,
}

impl FileKind {
    /// The width of `words` as this kind sets them.
    fn width_pt(self, words: &str) -> f64 {
        match self {
            FileKind::Svg => font::width_on_screen(words, FONT_PT),
            FileKind::Pdf => font::width(&font::spelt_out(words), FONT_PT),
            FileKind::Pgfplots => font::width(&escape::as_latex_sets(words), FONT_PT),
        }
    }
}

impl Figure {
    pub(super) fn to_svg(&self, page: &Page) -> String {
        draw::drawing(&Layout::of(self, page, FileKind::Svg)).to_svg()
    }

    pub fn to_file(&self, page: &Page, kind: FileKind) -> Vec<u8> {
        let layout = Layout::of(self, page, kind);
        match kind {
            FileKind::Svg => draw::drawing(&layout).to_svg().into_bytes(),
            FileKind::Pdf => draw::drawing(&layout).to_pdf(),
            FileKind::Pgfplots => pgfplots::source(&layout).into_bytes(),
        }
    }

    pub fn height_pt(&self, page: &Page, kind: FileKind) -> f64 {
        Layout::of(self, page, kind).height_pt
    }

    /// The name of each line that no panel shows, with that of the one that covers it.
    pub(super) fn hidden_lines(&self) -> Vec<(&str, &str)> {
        let mut hidden = Vec::new();
        let mut seen = Vec::new();
        for panel in &self.panels {
            for (index, series) in panel.series.iter().enumerate() {
                let covers = |upper: &&Series| {
                    matches!(upper.shape, Shape::Line | Shape::Curve) && upper.data == series.data
                };
                match panel.series[..index].iter().find(covers) {
                    Some(upper) => hidden.push((&*series.name, &*upper.name)),
                    None => seen.push(&*series.name),
                }
            }
        }
        hidden.retain(|(name, _)| !seen.contains(name));
        hidden.sort_unstable();
        hidden.dedup();
        hidden
    }

    /// With `sentences` at the start of its description.
    pub(super) fn introduced_by(mut self, sentences: String) -> Figure {
        self.description = format!("{sentences} {}", self.description)
            .trim()
            .to_owned();
        self
    }

    /// Adds `sentence` at the end of its description.
    pub(super) fn conclude_with(&mut self, sentence: &str) {
        self.description = format!("{} {sentence}", self.description)
            .trim_start()
            .to_owned();
    }

    /// What a caption should say.
    pub fn caption(&self) -> String {
        let arrows = self
            .has_arrows()
            .then_some(" An arrow stands for a value beyond its axis.");
        escape::printable(&self.description) + arrows.unwrap_or_default()
    }

    /// Every name of a series, a panel or a place on an axis.
    pub fn names_mut(&mut self) -> Vec<&mut String> {
        let mut names = Vec::new();
        for panel in &mut self.panels {
            names.push(&mut panel.title);
            names.extend(panel.series.iter_mut().map(|series| &mut series.name));
            names.extend(panel.labels.iter_mut().map(|(_, words)| words));
            for axis in [&mut panel.x, &mut panel.y] {
                if let Ticks::Names(own) = &mut axis.ticks {
                    names.extend(own);
                }
            }
        }
        names.retain(|name| !name.is_empty());
        names
    }

    /// Whether an arrow stands for a value that its axis does not reach.
    pub fn has_arrows(&self) -> bool {
        let mut panels = self.panels.iter();
        panels.any(|panel| (panel.series.iter()).any(|one| !panel.beyond(one).is_empty()))
    }
}

impl Panel {
    fn shows(&self, datum: &Datum) -> bool {
        self.x.contains(datum.x) && self.y.contains(datum.y)
    }

    /// The values of `series` that lie above or below the y axis.
    fn beyond<'s>(&self, series: &'s Series) -> Vec<&'s Datum> {
        let has_values = matches!(series.shape, Shape::Line | Shape::Bars(_));
        let is_beyond = |datum: &&Datum| self.x.contains(datum.x) && !self.y.contains(datum.y);
        let data = series.data.iter().filter(|_| has_values);
        data.filter(is_beyond).collect()
    }

    /// Which points of a curve get a marker: a few, evenly along it, and elsewhere on each curve.
    fn marked(&self, curve: &Series) -> Vec<usize> {
        const MARKERS: usize = 4;
        let shown = |(_, datum): &(usize, &Datum)| self.shows(datum);
        let along = |datum: &Datum| (self.x.share(datum.x), self.y.share(datum.y));
        let mut lengths: Vec<(usize, f64)> = Vec::new();
        for (index, datum) in curve.data.iter().enumerate().filter(shown) {
            let length = lengths.last().map_or(0.0, |&(last, length)| {
                let (from, to) = (along(&curve.data[last]), along(datum));
                length + (to.0 - from.0).hypot(to.1 - from.1)
            });
            lengths.push((index, length));
        }
        let whole = lengths.last().map_or(0.0, |last| last.1);
        let phase = (0.5 + 0.382 * curve.rank.unwrap_or(0) as f64).fract();
        let reached = (0..MARKERS).filter_map(|marker| {
            let wanted = whole * (marker as f64 + phase) / MARKERS as f64;
            Some(lengths.iter().find(|(_, length)| *length >= wanted)?.0)
        });
        let mut indices: Vec<usize> = reached.collect();
        indices.dedup();
        indices
    }
}
