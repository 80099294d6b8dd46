//! The attempt and collision probabilities behind the predictions of one point.

use super::wording::DEVICES;
use crate::render::{Cell, Column, Table};
use crate::results::{CHANCES, Row, Site, chance_key};

pub(super) fn table(site: &Site) -> Table {
    let figures = || {
        site.rows
            .iter()
            .flat_map(|row| CHANCES.map(|chance| (row, chance)))
    };
    let heading = |(row, chance): (&&Row, &str)| Column::new(row.source.title()).subtitled(chance);
    let mut table = Table::new(
        [Column::new("Device")]
            .into_iter()
            .chain(figures().map(heading)),
    );
    for (device, title) in DEVICES {
        let values = figures().map(|(row, chance)| row.detail(&chance_key(device, chance)));
        let values: Vec<Option<f64>> = values.collect();
        if values.iter().any(Option::is_some) {
            let cells = values.into_iter().map(Cell::from);
            table.push([title.into()].into_iter().chain(cells).collect());
        }
    }
    table.caption("The probability of an attempt in a slot, and that an attempt collides.");
    table
}
