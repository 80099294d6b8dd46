//! Places a figure's legend, panels and footnote on the page.

use svg::Node;
use svg::node::element::Group;

use super::Figure;
use super::panel::{self, PLOT_HEIGHT};
use super::x_axis::XAxis;
use crate::render::canvas::{self, Anchor, FAINT_INK, FONT_PX, SMALL_FONT_PX};

/// At the width of a two-column page, the small font comes out at 8 points.
const PAGE_WIDTH: f64 = 740.0;
const LEFT_MARGIN: f64 = 66.0;
const RIGHT_MARGIN: f64 = 16.0;
const LINE_HEIGHT: f64 = 20.0;
const SWATCH_WIDTH: f64 = 38.0;

impl Figure {
    /// The figure as an SVG document.
    pub fn to_svg(&self) -> String {
        let across = self.panels.len().min(2);
        let pitch = PAGE_WIDTH / across as f64;
        let plot_width = pitch - LEFT_MARGIN - RIGHT_MARGIN;
        let x_axis = XAxis::of(self, plot_width);
        let (mut drawing, mut y) = self.draw_legend();
        for panels in self.panels.chunks(across) {
            y += 34.0;
            for (column, panel) in panels.iter().enumerate() {
                let corner = (LEFT_MARGIN + pitch * column as f64, y);
                drawing.append(panel::draw(self, panel, &x_axis, corner, plot_width));
            }
            y += PLOT_HEIGHT + x_axis.depth() + if self.x_label.is_empty() { 2.0 } else { 20.0 };
        }
        y += 4.0;
        for line in self.footnote() {
            y += 15.0;
            let text = canvas::small_text((PAGE_WIDTH / 2.0, y - 5.0), Anchor::Middle, &line);
            drawing.append(text.set("fill", FAINT_INK));
        }
        let page = canvas::page(PAGE_WIDTH, y + 8.0, &self.caption);
        canvas::source(page.add(drawing))
    }

    /// The legend, and how far down it reaches.
    fn draw_legend(&self) -> (Group, f64) {
        let room = PAGE_WIDTH - 3.0 * SWATCH_WIDTH;
        let shown = |(name, _): &(String, _)| canvas::shortened(name, room, FONT_PX);
        let names: Vec<String> = self.legend.iter().map(shown).collect();
        let width = |name: &String| SWATCH_WIDTH + 6.0 + canvas::text_width(name, FONT_PX);
        let widths: Vec<f64> = names.iter().map(width).collect();
        let places = canvas::flow_into_lines(&widths, 14.0, PAGE_WIDTH);
        let mut group = Group::new();
        let mut y = 0.0;
        for ((name, (_, style)), (left, line)) in names.iter().zip(&self.legend).zip(places) {
            y = 16.0 + LINE_HEIGHT * line as f64;
            let right = left + SWATCH_WIDTH;
            let mut marker_x = right - 6.0;
            if self.categories.is_empty() {
                group.append(style.line([(left, y), (right, y)]));
                marker_x = (left + right) / 2.0;
            }
            group.append(style.marker((marker_x, y)));
            group.append(canvas::text((right + 6.0, y), Anchor::Start, name));
        }
        (group, y + 8.0)
    }

    /// The caption, broken between sentences.
    fn footnote(&self) -> Vec<String> {
        let room = PAGE_WIDTH - 2.0 * RIGHT_MARGIN;
        let mut lines: Vec<String> = Vec::new();
        for sentence in self.caption.split_inclusive(". ") {
            let fits =
                |line: &str| canvas::text_width(&[line, sentence].concat(), SMALL_FONT_PX) < room;
            match lines.last_mut() {
                Some(line) if fits(line) => line.push_str(sentence),
                _ => lines.push(canvas::shortened(sentence, room, SMALL_FONT_PX)),
            }
        }
        lines
    }
}
