//! How series are told apart: by colour, and for print in grey also by dashes and marker.

use svg::node::element::{Group, Polyline};

use crate::render::canvas::{self, Position};

/// The most series that one figure can tell apart.
pub(super) const MOST_SERIES: usize = 8;

/// Colours from Okabe and Ito's palette for colour-blind readers, without its pale yellow.
const LOOKS: [(&str, &str, Marker); MOST_SERIES] = [
    ("#000000", "none", Marker::Circle),
    ("#D55E00", "7 3", Marker::Corners(3, 0.0)),
    ("#0072B2", "2 2.5", Marker::Corners(4, 45.0)),
    ("#009E73", "8 2.5 2 2.5", Marker::Corners(4, 0.0)),
    ("#CC79A7", "4 4", Marker::Corners(3, 180.0)),
    ("#E69F00", "12 3", Marker::Corners(3, 90.0)),
    ("#56B4E9", "7 2 2 2 2 2", Marker::Corners(3, 270.0)),
    ("#777777", "1.5 4.5", Marker::Corners(5, 0.0)),
];

#[derive(Clone, Copy, Debug)]
enum Marker {
    Circle,
    /// A regular polygon, with a corner this many degrees clockwise from the top.
    Corners(u8, f64),
}

/// The look of one series.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub colour: &'static str,
    dashes: &'static str,
    marker: Marker,
    /// Simulations are filled. Models are open, and larger, so that agreement hides neither.
    filled: bool,
}

impl Style {
    pub fn new(index: usize, filled: bool) -> Style {
        let (colour, dashes, marker) = LOOKS[index];
        Style {
            colour,
            dashes,
            marker,
            filled,
        }
    }

    pub fn line(self, points: impl IntoIterator<Item = Position>) -> Polyline {
        canvas::polyline(points, self.colour)
            .set("stroke-width", 1.4)
            .set("stroke-dasharray", self.dashes)
    }

    pub fn marker(self, (x, y): Position) -> Group {
        let radius = if self.filled { 2.8 } else { 4.0 };
        let group = Group::new()
            .set("stroke", self.colour)
            .set("stroke-width", 1.3)
            .set("fill", if self.filled { self.colour } else { "none" });
        let Marker::Corners(corners, turn_degrees) = self.marker else {
            return group.add(canvas::circle((x, y), radius));
        };
        // Fewer corners need a longer reach to look the same size.
        let reach = radius * (1.0 + 1.0 / f64::from(corners));
        group.add(canvas::polygon((0..corners).map(|corner| {
            let degrees = turn_degrees + 360.0 * f64::from(corner) / f64::from(corners);
            let (sine, cosine) = degrees.to_radians().sin_cos();
            (x + reach * sine, y - reach * cosine)
        })))
    }
}
