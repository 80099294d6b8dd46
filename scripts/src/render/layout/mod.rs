//! Chooses the tables in which people are shown a set of rows.

pub(super) mod by_flow;
mod by_point;
mod contention;
mod delivery;
mod lineup;
pub(super) mod wording;

use self::lineup::Lineup;
use super::Table;
use crate::results::{Grid, Row};

/// The tables for `rows`. Between them they show every row but a baseline's predictions.
pub(super) fn tables(rows: &[Row]) -> Vec<Table> {
    let grid = Grid::of(rows);
    let simulated = grid.filtered(|_, row| row.source.is_engine());
    let lineup = Lineup::of(&simulated);
    let by_group = simulated.rows().any(|row| row.point.has_named_groups())
        && simulated.rows().all(Row::has_groups);
    let mut tables = if by_group || simulated.rows().any(Row::has_load) {
        delivery::tables(&lineup, by_group)
    } else if lineup.compared().is_some() || simulated.varying_keys().contains(&"policy") {
        by_point::tables(&lineup)
    } else if let [site] = &grid.sites[..]
        && site.rows.iter().all(|row| row.source.is_model())
    {
        return with_delays(&grid)
            .chain([contention::table(site)])
            .collect();
    } else if grid.sources().len() == 1 && grid.sites.len() > 1 {
        return by_point::tables(&Lineup::of(&grid));
    } else {
        return with_delays(&grid).collect();
    };
    // The models cover few policies, so they would leave the table of policies mostly empty.
    let with_baseline = lineup.has_baseline();
    let predicted = grid.filtered(|site, _| {
        site.rows.iter().any(|row| row.source.is_model())
            && (site.point.has_nstr() || !with_baseline)
    });
    if !predicted.sites.is_empty() {
        tables.extend(with_delays(&predicted));
    }
    tables
}

/// The sources side by side: their throughputs, and their access delays if a model gives those.
fn with_delays(grid: &Grid) -> impl Iterator<Item = Table> + use<> {
    [by_flow::table(grid)]
        .into_iter()
        .chain(by_flow::access_delays(grid))
}

/// The tables of each flow of each group, from every source.
pub(super) fn by_group(rows: &[Row]) -> Vec<Table> {
    delivery::tables(&Lineup::of(&Grid::of(rows)), true)
}
