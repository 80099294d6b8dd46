//! The legend's entries, and the grid that they stand in.

use super::{Figure, FileKind, Series};
use crate::render::font;

pub(super) const SWATCH_PT: f64 = 20.0;
pub(super) const SWATCH_GAP_PT: f64 = 3.0;
pub(super) const COLUMN_GAP_PT: f64 = 7.0;
pub(super) const ROW_PT: f64 = 11.0;

/// Where the legend stands: outside all panels, or in a corner of the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum LegendPlace {
    #[default]
    Above,
    Below,
    TopLeft,
    TopRight,
    BottomLeft,
    BottomRight,
    None,
}

impl LegendPlace {
    /// For a corner, whether it is on the right and whether at the top.
    pub(super) fn corner(self) -> Option<(bool, bool)> {
        match self {
            LegendPlace::TopLeft => Some((false, true)),
            LegendPlace::TopRight => Some((true, true)),
            LegendPlace::BottomLeft => Some((false, false)),
            LegendPlace::BottomRight => Some((true, false)),
            LegendPlace::Above | LegendPlace::Below | LegendPlace::None => None,
        }
    }
}

/// Its entries fill the grid row by row.
pub(super) struct Legend<'f> {
    pub place: LegendPlace,
    pub entries: Vec<(String, &'f Series)>,
    /// With the swatch, without the gap to the next.
    pub columns_pt: Vec<f64>,
}

impl<'f> Legend<'f> {
    /// In as few rows as fit into `room_pt`; in a corner, one column.
    pub fn of(figure: &'f Figure, place: LegendPlace, room_pt: f64, kind: FileKind) -> Legend<'f> {
        let all = figure.panels.iter().flat_map(|panel| &panel.series);
        let mut listed: Vec<&Series> = all.filter(|series| series.rank.is_some()).collect();
        listed.retain(|_| place != LegendPlace::None);
        listed.sort_by_key(|series| series.rank);
        listed.dedup_by_key(|series| series.rank);
        let before_pt = SWATCH_PT + SWATCH_GAP_PT;
        let entry = |series: &'f Series| {
            let name = font::shortened(&series.name, room_pt - before_pt, |it| kind.width_pt(it));
            (name, series)
        };
        let entries: Vec<_> = listed.into_iter().map(entry).collect();
        let columns_pt = |rows: usize| {
            let count = entries.len().div_ceil(rows);
            let widest = |column| {
                let names = entries.iter().skip(column).step_by(count);
                before_pt + names.fold(0.0, |most, (name, _)| kind.width_pt(name).max(most))
            };
            Vec::from_iter((0..count).map(widest))
        };
        let fits = |columns: &Vec<f64>| {
            columns.len() == 1 || (place.corner().is_none() && width_pt(columns) <= room_pt)
        };
        Legend {
            place,
            columns_pt: (1..=entries.len())
                .map(columns_pt)
                .find(fits)
                .unwrap_or_default(),
            entries,
        }
    }

    pub fn width_pt(&self) -> f64 {
        width_pt(&self.columns_pt)
    }

    pub fn height_pt(&self) -> f64 {
        ROW_PT * self.entries.len().div_ceil(self.columns_pt.len().max(1)) as f64
    }
}

fn width_pt(columns_pt: &[f64]) -> f64 {
    columns_pt
        .iter()
        .map(|width| width + COLUMN_GAP_PT)
        .sum::<f64>()
        - COLUMN_GAP_PT
}
