//! The row of flats of `scenarios/flats.toml`, and one that is ten times as long.

use std::fs;

use toml::{Table, Value};

use crate::cost::simulate;
use crate::support::repository;

/// From one flat to the next.
const SPACING_M: i64 = 10;

pub fn lengthen_row() {
    let text = fs::read_to_string(repository().join("scenarios/flats.toml")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    println!("| BSSs | CPU s | Peak MB | Link Mbit/s | Violations |");
    println!("|--:|--:|--:|--:|--:|");
    let [short, long] = [1, 10].map(|copies| {
        let row = repeated(text.parse().unwrap(), copies);
        let file = folder.path().join("flats.toml");
        fs::write(&file, row.to_string()).unwrap();
        let run = simulate(&format!(
            "'{}' --warm-up 0.3 --duration 0.7",
            file.display()
        ));
        crate::print_row(&row["bss"].as_array().unwrap().len().to_string(), &run);
        run
    });
    println!(
        "\nTen times the flats carry {:.1} times the traffic, in {:.1} times the time and {:.1} times \
         the memory.",
        long.link_mbps / short.link_mbps,
        long.cost.cpu_s / short.cost.cpu_s,
        long.cost.peak_mb / short.cost.peak_mb
    );
}

/// `copies` of the row, end to end.
fn repeated(mut row: Table, copies: i64) -> Table {
    let length_m = SPACING_M * row["bss"].as_array().unwrap().len() as i64;
    for list in ["bss", "stations"] {
        let entries = row[list].as_array().unwrap();
        let all =
            (0..copies).flat_map(|copy| entries.iter().map(move |it| moved(it, copy, length_m)));
        row[list] = Value::Array(all.collect());
    }
    row
}

fn moved(entry: &Value, copy: i64, length_m: i64) -> Value {
    let mut entry = entry.clone();
    for key in ["name", "bss"] {
        if let Some(Value::String(name)) = entry.get_mut(key) {
            *name += &format!("-{copy}");
        }
    }
    if let Some(Value::Integer(x_m)) = entry.get_mut("position").and_then(|it| it.get_mut(0)) {
        *x_m += copy * length_m;
    }
    entry
}
