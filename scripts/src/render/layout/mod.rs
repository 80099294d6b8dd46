//! Chooses the tables in which people are shown a set of rows.

mod baseline;
pub(super) mod by_flow;
mod by_point;
mod contention;
pub(super) mod wording;

use super::Table;
use crate::results::{Grid, Row};

/// The tables for `rows`. Between them they show every row but a baseline's predictions.
pub(super) fn tables(rows: &[Row]) -> Vec<Table> {
    let grid = Grid::of(rows);
    let simulated = grid.filtered(|_, row| row.source.is_engine());
    let mut predicted = grid.filtered(|site, _| site.rows.iter().any(|row| row.source.is_model()));
    let mut tables = if let Some((subjects, baselines)) = simulated.against_baselines() {
        predicted = predicted.filtered(|site, _| site.point.has_nstr());
        baseline::tables(&subjects, &baselines)
    } else if simulated.varying_keys().contains(&"policy") {
        vec![by_point::table(&simulated)]
    } else if let [site] = &grid.sites[..]
        && site.rows.iter().all(|row| row.source.is_model())
    {
        return vec![by_flow::table(&grid), contention::table(site)];
    } else if grid.sources().len() == 1 && grid.sites.len() > 1 {
        return vec![by_point::table(&grid)];
    } else {
        return vec![by_flow::table(&grid)];
    };
    // The models cover one policy, so they would leave the table of policies mostly empty.
    if !predicted.sites.is_empty() {
        tables.push(by_flow::table(&predicted));
    }
    tables
}
