//! Where a figure's panels, labels and legend go on a page. Every kind of file follows this.

use super::frame::{EDGE_PT, Frame, GAP_PT, LINE_PT, Setter, greatest};
use super::legend::{Legend, LegendPlace};
use super::{Figure, FileKind, Panel};
use crate::render::canvas::Position;

/// How many of the two columns of an IEEE page a figure spans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Width {
    /// One column, for `figure`
    #[value(alias = "1")]
    Column,
    /// Both, for `figure*`
    #[value(alias = "2")]
    Page,
}

impl Width {
    /// IEEEtran's 252 and 516 of TeX's points, in whole points of PDF, which are slightly larger.
    pub(super) fn pt(self) -> f64 {
        match self {
            Width::Column => 251.0,
            Width::Page => 514.0,
        }
    }
}

/// What a user has decided about the page. The figure decides the rest.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Page {
    pub width: Option<Width>,
    /// Panels side by side.
    pub across: Option<usize>,
    /// Of a panel's frame.
    pub height_pt: Option<f64>,
    pub legend: LegendPlace,
}

impl Page {
    pub fn of_width(width: Width) -> Page {
        Page {
            width: Some(width),
            ..Page::default()
        }
    }
}

pub(super) struct Layout<'f> {
    pub description: &'f str,
    pub width: Width,
    pub height_pt: f64,
    pub across: usize,
    pub frames: Vec<Frame>,
    pub legend: Legend<'f>,
    /// Its top left corner.
    pub legend_at: Position,
}

impl<'f> Layout<'f> {
    pub fn of(figure: &'f Figure, page: &Page, kind: FileKind) -> Layout<'f> {
        let count = figure.panels.len();
        let is_crowded = page
            .across
            .map_or(count > 3, |across| across.min(count) > 2)
            || figure.panels.iter().any(is_long);
        let width = (page.width).unwrap_or(if is_crowded {
            Width::Page
        } else {
            Width::Column
        });
        let across = page.across.unwrap_or(match (width, count) {
            (Width::Column, _) => 1,
            _ if figure.panels.iter().any(is_long) => 1,
            (Width::Page, 4) => 2,
            (Width::Page, _) => 3,
        });
        let across = across.min(count);
        let setter = Setter {
            figure,
            kind,
            across,
            pitch: width.pt() / across as f64,
        };
        let mut frames = setter.frames(page.height_pt);
        let room_pt = match page.legend.corner() {
            Some(_) => frames[0].width - 12.0,
            None => width.pt() - 4.0 * EDGE_PT,
        };
        let legend = Legend::of(figure, page.legend, room_pt, kind);
        let (legend_width, legend_height) = (legend.width_pt(), legend.height_pt());
        let reserved = |place| match legend.place == place && legend_height > 0.0 {
            true => legend_height + GAP_PT,
            false => 0.0,
        };
        let bottom = stack(&mut frames, across, reserved(LegendPlace::Above));
        let first = &frames[0];
        let centred = (width.pt() - legend_width) / 2.0;
        let legend_at = match legend.place.corner() {
            Some((is_right, is_top)) => (
                if is_right {
                    first.right() - legend_width - 6.0
                } else {
                    first.left + 6.0
                },
                if is_top {
                    first.top + 4.0
                } else {
                    first.bottom() - legend_height - 4.0
                },
            ),
            None if legend.place == LegendPlace::Below => (centred, bottom + 1.0),
            None => (centred, 1.0),
        };
        Layout {
            description: &figure.description,
            width,
            height_pt: (bottom + reserved(LegendPlace::Below)).ceil(),
            across,
            frames,
            legend,
            legend_at,
        }
    }
}

/// Whether it needs the page's width to itself: for its many names, or as the map of a row.
fn is_long(panel: &Panel) -> bool {
    let [across, up] = [&panel.x, &panel.y].map(|axis| axis.max - axis.min);
    (panel.x.has_names() && across > 14.0) || (panel.is_map && across > 3.0 * up)
}

/// Puts the rows of frames under each other from `y` on, and gives where they end.
fn stack(frames: &mut [Frame], across: usize, mut y: f64) -> f64 {
    for row in frames.chunks_mut(across) {
        let lines = |words: &[String]| LINE_PT * words.len() as f64;
        y += 2.0 + greatest(row.iter().map(|frame| lines(&frame.title))).max(3.0) + 2.0;
        row.iter_mut().for_each(|frame| frame.top = y);
        let depth = |frame: &Frame| frame.height + frame.x_depth + lines(&frame.x_label);
        y += greatest(row.iter().map(depth)) + EDGE_PT;
    }
    y
}
