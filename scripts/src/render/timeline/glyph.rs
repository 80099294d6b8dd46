//! How each thing on a timeline looks. Shapes and places differ, so that grey print loses nothing.

use svg::node::element::{Definitions, Group, Pattern};

use crate::render::canvas::{self, FAINT_INK, INK};

/// Half the height of a PPDU's bar.
pub(super) const HALF_BAR: f64 = 9.0;
/// A spell of a few microseconds is drawn at least this wide.
const THINNEST: f64 = 1.5;
pub(super) const ALARM: &str = "#C21807";
const BLUE: &str = "#0072B2";

/// Something on a lane, in the order of the legend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Glyph {
    Data,
    Padding,
    Control,
    Lost,
    Hold,
    Redraw,
    Skip,
    SyncStart,
    Deaf,
    Unsynchronised,
    Violation,
    Unavoidable,
}

/// The patterns that glyphs refer to.
pub(super) fn definitions() -> Definitions {
    let hatching = Pattern::new()
        .set("id", "deaf")
        .set("width", 5)
        .set("height", 5)
        .set("patternUnits", "userSpaceOnUse")
        .set("patternTransform", "rotate(45)")
        .add(canvas::line((2.5, 0.0), (2.5, 5.0), "#808080").set("stroke-width", 1.2));
    Definitions::new().add(hatching)
}

impl Glyph {
    /// Its name as an SVG class, and its words in the legend.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Glyph::Data => ("data", "Data"),
            Glyph::Padding => ("padding", "Padding"),
            Glyph::Control => ("control", "Control or management"),
            Glyph::Lost => ("lost", "Not received"),
            Glyph::Hold => ("hold", "Hold at zero"),
            Glyph::Redraw => ("redraw", "Redraw"),
            Glyph::Skip => ("skip", "Destination skipped"),
            Glyph::SyncStart => ("sync-start", "Synchronous start"),
            Glyph::Deaf => ("deaf", "Deaf"),
            Glyph::Unsynchronised => ("sync-lost", "Medium sync lost"),
            Glyph::Violation => ("violation", "Violation"),
            Glyph::Unavoidable => ("unavoidable", "Unavoidable overlap"),
        }
    }

    pub fn class(self) -> &'static str {
        self.names().0
    }

    pub fn label(self) -> &'static str {
        self.names().1
    }

    /// The glyph from `left` to `right` on the lane whose middle is at `y`.
    pub fn draw(self, left: f64, right: f64, y: f64) -> Group {
        let middle = (left + right) / 2.0;
        // Padding grows to the left, so that its PPDU still ends where it did.
        let (left, right) = match self {
            Glyph::Padding => (left.min(right - THINNEST), right),
            _ => (left, right.max(left + THINNEST)),
        };
        let (top, bottom) = (y - HALF_BAR, y + HALF_BAR);
        let bar = || canvas::rectangle((left, top), (right, bottom));
        let wedge = |tip: f64, base: f64| {
            canvas::polygon([(middle, tip), (middle - 3.0, base), (middle + 3.0, base)])
        };
        let group = Group::new();
        match self {
            Glyph::Data => group.add(
                bar()
                    .set("fill", "#BFE0F5")
                    .set("stroke", BLUE)
                    .set("stroke-width", 0.7),
            ),
            Glyph::Padding => group.add(bar().set("fill", "#E69F00")),
            Glyph::Control => group.add(bar().set("fill", INK)),
            Glyph::Lost => group.add(
                bar()
                    .set("fill", "white")
                    .set("stroke", INK)
                    .set("stroke-dasharray", "3 2")
                    .set("stroke-width", 0.9),
            ),
            Glyph::Hold => {
                let under = canvas::rectangle((left, y + 2.0), (right, bottom));
                group.add(under.set("fill", "#009E73"))
            }
            Glyph::Redraw => group.add(wedge(bottom + 0.5, bottom + 6.0).set("fill", INK)),
            Glyph::Skip => group.add(
                wedge(bottom + 6.0, bottom + 1.0)
                    .set("fill", "white")
                    .set("stroke", INK),
            ),
            Glyph::SyncStart => {
                let tie = canvas::line((middle, top), (middle, bottom), INK);
                group.add(tie).add(canvas::circle((middle, y), 3.0))
            }
            Glyph::Deaf => group.add(bar().set("fill", "url(#deaf)")),
            Glyph::Unsynchronised => {
                let above = canvas::line((left, top - 3.0), (right, top - 3.0), "#A4407C");
                group.add(above.set("stroke-width", 2).set("stroke-dasharray", "2 2"))
            }
            Glyph::Violation => {
                let stroke = |slope: f64| {
                    canvas::line((middle - 5.0, y - slope), (middle + 5.0, y + slope), ALARM)
                };
                group
                    .set("stroke-width", 2.5)
                    .add(stroke(5.0))
                    .add(stroke(-5.0))
            }
            Glyph::Unavoidable => {
                let ring = canvas::circle((middle, y), 4.5).set("fill", "none");
                group.add(ring.set("stroke", FAINT_INK).set("stroke-width", 1.5))
            }
        }
    }
}
