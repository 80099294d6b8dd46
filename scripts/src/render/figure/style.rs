//! How series are told apart: by colour, and for print in grey also by dashes and marker.

use sha2::{Digest, Sha256};

use crate::render::drawing::{Colour, Pen};
use crate::render::layout::wording::BASELINE;
use crate::results::Source;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Marker {
    Circle,
    /// A regular polygon, with a corner this many degrees clockwise from the top.
    Corners(u8, f64),
    /// Strokes from the centre, turned likewise.
    Rays(u8, f64),
}

use Marker::{Circle, Corners, Rays};

/// The most series that one figure can tell apart.
pub(in crate::render) const MOST_LOOKS: usize = 13;

/// Each built-in policy's look. The first colours are Okabe and Ito's, for colour-blind readers.
/// Papers are compared across releases, so add to this but do not change it.
#[rustfmt::skip]
const LOOKS: [(&str, u32, &[f64], Marker); MOST_LOOKS] = [
    ("wait", 0x0072B2, &[], Circle),
    ("async", 0xD55E00, &[5.0, 2.0], Corners(3, 0.0)),
    ("adaptive", 0x56B4E9, &[5.0, 1.5, 1.0, 1.5], Corners(4, 45.0)),
    ("pifs", 0xCC79A7, &[1.0, 1.5], Corners(4, 0.0)),
    ("primary", 0xE69F00, &[9.0, 2.0], Corners(3, 180.0)),
    ("aware", 0x009E73, &[5.0, 1.5, 1.0, 1.5, 1.0, 1.5], Corners(5, 0.0)),
    ("single-link", 0x777777, &[1.0, 3.0], Rays(4, 0.0)),
    ("pifs-compensated", 0x882255, &[2.5, 1.2], Corners(3, 90.0)),
    ("ca-async", 0x8C510A, &[5.0, 4.0], Corners(3, 270.0)),
    ("conservative", 0x332288, &[9.0, 1.5, 2.5, 1.5], Rays(5, 0.0)),
    ("tokens", 0x999933, &[2.5, 1.2, 1.0, 1.2], Rays(3, 0.0)),
    ("split", 0x44AA99, &[14.0, 2.0], Corners(5, 180.0)),
    (BASELINE, 0x000000, &[3.0, 3.0], Rays(4, 45.0)),
];

const PLAIN_COLOURS: [u32; 8] = [
    0x222222, 0xC51B7D, 0x2A788E, 0xB8860B, 0x5E3C99, 0x4D9221, 0x808080, 0x3366CC,
];
/// Neighbouring bars differ in grey.
const TINTS_PERCENT: [u32; 4] = [55, 15, 80, 35];

/// For users' policies, which so never look like a built-in.
const OWN_COLOURS: [u32; 6] = [0xC21807, 0x6A3D9A, 0x1B5E20, 0xAA4499, 0x00838F, 0x5D4037];
const OWN_DASHES: [&[f64]; 4] = [
    &[7.0, 1.2],
    &[3.5, 1.2, 3.5, 3.0],
    &[7.0, 1.2, 1.0, 1.2],
    &[1.0, 1.0, 1.0, 3.0],
];

/// Slanting lines across a block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::render) enum Hatch {
    Rising,
    Falling,
}

/// The look of one series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::render) struct Style {
    pub(super) colour: Colour,
    pub(super) dashes_pt: &'static [f64],
    pub(super) line_pt: f64,
    pub(super) marker: Marker,
    /// Simulations are filled. Models are open, and larger, so that agreement hides neither.
    pub(super) is_filled: bool,
    /// How much of its colour a bar or block is filled with.
    pub(super) tint_percent: u32,
    pub(super) hatch: Option<Hatch>,
}

impl Style {
    /// For a series that is no policy, and so must not look like one.
    pub fn numbered(index: usize) -> Style {
        Style {
            colour: Colour(PLAIN_COLOURS[index % PLAIN_COLOURS.len()]),
            tint_percent: TINTS_PERCENT[index % TINTS_PERCENT.len()],
            ..Style::built_in(index)
        }
    }

    fn built_in(index: usize) -> Style {
        let (_, colour, dashes_pt, marker) = LOOKS[index % MOST_LOOKS];
        Style {
            colour: Colour(colour),
            dashes_pt,
            line_pt: 0.9,
            marker,
            is_filled: true,
            tint_percent: 40,
            hatch: None,
        }
    }

    /// The look of each of the policies of one figure. It depends on the name alone, unless two of
    /// a user's own would then differ only in colour.
    pub fn of_policies(names: &[String]) -> Vec<Style> {
        let mut styles: Vec<Style> = Vec::new();
        for name in names {
            let hash = Sha256::digest(name);
            let [colour, dashes, marker] = [0, 1, 2].map(|at| usize::from(hash[at]));
            let own = |shift: usize| Style {
                colour: Colour(OWN_COLOURS[colour % OWN_COLOURS.len()]),
                dashes_pt: OWN_DASHES[(dashes + shift) % OWN_DASHES.len()],
                ..Style::built_in(marker + shift / OWN_DASHES.len())
            };
            let in_grey = |style: &Style| (style.marker, style.dashes_pt);
            let is_free = |style: &Style| styles.iter().all(|it| in_grey(it) != in_grey(style));
            let style = match LOOKS.iter().position(|look| look.0 == name) {
                Some(index) => Style::built_in(index),
                None => (0..names.len()).map(own).find(is_free).unwrap_or(own(0)),
            };
            styles.push(style);
        }
        styles
    }

    /// Where series are sources, each looks the same in every figure.
    pub fn of_source(source: Source) -> Style {
        let index = match source {
            Source::Ns3 => 0,
            Source::PaperModel => 1,
            Source::RefinedModel => 2,
            Source::PublishedSimulation => 3,
            Source::PublishedAnalysis => 4,
            Source::Fast => 5,
            Source::Trace => 6,
            Source::PaperPreset => 7,
        };
        Style {
            tint_percent: TINTS_PERCENT[0],
            ..Style::numbered(index)
        }
    }

    /// The same colour and marker for the `index`th of several series of one policy.
    pub fn variant(self, index: usize) -> Style {
        Style {
            dashes_pt: LOOKS[index % MOST_LOOKS].2,
            is_filled: index.is_multiple_of(2),
            tint_percent: TINTS_PERCENT[index % TINTS_PERCENT.len()],
            ..self
        }
    }

    pub fn as_model(self) -> Style {
        Style {
            is_filled: false,
            tint_percent: 15,
            ..self
        }
    }

    pub fn is_filled(self) -> bool {
        self.is_filled
    }

    pub fn of_ap() -> Style {
        Style {
            marker: Rays(5, 0.0),
            is_filled: false,
            ..Style::numbered(0)
        }
    }

    /// For blocks.
    pub fn area(colour: u32, hatch: Option<Hatch>) -> Style {
        Style {
            tint_percent: 100,
            hatch,
            ..Style::stroke(colour, 0.4)
        }
    }

    /// For segments.
    pub fn stroke(colour: u32, line_pt: f64) -> Style {
        Style {
            colour: Colour(colour),
            line_pt,
            ..Style::numbered(0)
        }
    }

    pub(super) fn pen(self) -> Pen {
        Pen {
            dashes_pt: self.dashes_pt,
            ..Pen::solid(self.colour, self.line_pt)
        }
    }

    /// From a marker's centre to its furthest point. Fewer corners need more to look as large.
    pub(super) fn marker_reach_pt(self) -> f64 {
        let radius = if self.is_filled { 1.7 } else { 2.4 };
        match self.marker {
            Circle => radius,
            Corners(corners, _) => radius * (1.0 + 1.0 / f64::from(corners)),
            Rays(..) => 1.6 * radius,
        }
    }
}
