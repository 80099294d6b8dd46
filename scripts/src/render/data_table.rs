//! The columns of rows in JSON and CSV.

use std::collections::HashMap;

use super::{Cell, Table};
use crate::results::{FlowClass, Grid, Row};

/// One line for each row. Which columns there are depends only on the keys and details present.
pub(in crate::render) fn data_table(rows: &[Row]) -> Table {
    let grid = Grid::of(rows);
    let keys = grid.keys();
    let mut details: Vec<&str> = Vec::new();
    for (name, _) in rows.iter().flat_map(|row| &row.details) {
        if !details.contains(&name.as_str()) && !keys.contains(&name.as_str()) {
            details.push(name);
        }
    }

    let mut names = vec!["source".to_owned()];
    names.extend(keys.iter().map(|&key| key.to_owned()));
    names.extend(["runs", "violations"].map(str::to_owned));
    for suffix in ["mbps", "mbps_ci95", "error_pct"] {
        names.extend(
            FlowClass::ALL
                .iter()
                .map(|f| format!("{}_{suffix}", f.key())),
        );
    }
    names.extend(details.iter().map(|&name| name.to_owned()));

    let mut references = HashMap::new();
    for site in &grid.sites {
        for &row in &site.rows {
            references.insert(std::ptr::from_ref(row), site.reference(row.source));
        }
    }
    let mut table = Table::with_keys(names);
    for row in rows {
        let reference = references[&std::ptr::from_ref(row)];
        let flows = || FlowClass::ALL.iter().copied();
        let mut line = vec![Cell::from(row.source.key())];
        line.extend(keys.iter().map(|key| Cell::from(row.point.value(key))));
        line.extend([Cell::from(row.runs), Cell::from(row.violations)]);
        line.extend(flows().map(|flow| row.throughput_mbps(flow).map(|e| e.mean).into()));
        line.extend(flows().map(|flow| row.throughput_mbps(flow).and_then(|e| e.ci95).into()));
        line.extend(flows().map(|flow| row.error(reference, flow)));
        line.extend(details.iter().map(|name| Cell::from(row.detail(name))));
        table.push(line);
    }
    table
}
