//! A finished picture as shapes and words on a page, which becomes SVG or PDF.

mod pdf;
mod svg;

use super::canvas::{Anchor, Position};

/// The size of all text. IEEE asks for no less.
pub(super) const FONT_PT: f64 = 8.0;
/// From the middle of a line of text down to its baseline.
const BASELINE_PT: f64 = 0.34 * FONT_PT;

/// Red, green and blue, as in `0xRRGGBB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour(pub u32);

impl Colour {
    pub const BLACK: Colour = Colour(0);
    pub const WHITE: Colour = Colour(0xFFFFFF);

    fn channels(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }

    /// `percent` of this, and the rest white.
    pub fn tint(self, percent: u32) -> Colour {
        let mixed = |channel| 255 - (255 - u32::from(channel)) * percent / 100;
        let [red, green, blue] = self.channels().map(mixed);
        Colour(red << 16 | green << 8 | blue)
    }

    pub fn hex(self) -> String {
        format!("{:06X}", self.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width_pt: f64,
    /// The lengths of dashes and gaps, in turn.
    pub dashes_pt: &'static [f64],
}

impl Pen {
    pub const fn solid(colour: Colour, width_pt: f64) -> Pen {
        Pen {
            colour,
            width_pt,
            dashes_pt: &[],
        }
    }

    pub fn line(self, points: impl Into<Vec<Position>>) -> Item {
        Item::Shape(Outline::Open(points.into()), Some(self), None)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Outline {
    Open(Vec<Position>),
    Closed(Vec<Position>),
    Circle(Position, f64),
}

impl Outline {
    pub fn rectangle((left, top): Position, (right, bottom): Position) -> Outline {
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)];
        Outline::Closed(corners.into())
    }
}

/// Later ones cover earlier ones.
#[derive(Clone, Debug)]
pub(super) enum Item {
    /// With its edge and its filling.
    Shape(Outline, Option<Pen>, Option<Colour>),
    /// Centred in height on `at`, and turned anticlockwise about it.
    Text {
        at: Position,
        anchor: Anchor,
        degrees: f64,
        words: String,
    },
    /// What a browser shows a tooltip for, and an editor selects as one.
    Group {
        class: &'static str,
        tooltip: Option<String>,
        items: Vec<Item>,
    },
}

impl Item {
    pub fn text(at: Position, anchor: Anchor, degrees: f64, words: &str) -> Item {
        Item::Text {
            at,
            anchor,
            degrees,
            words: words.to_owned(),
        }
    }

    pub fn group(class: &'static str, tooltip: Option<String>, items: Vec<Item>) -> Item {
        Item::Group {
            class,
            tooltip,
            items,
        }
    }
}

/// Positions are in points from the top left corner.
pub(super) struct Drawing {
    pub width_pt: f64,
    pub height_pt: f64,
    /// For those who cannot see it. It is not drawn.
    pub description: String,
    pub items: Vec<Item>,
}
