//! The columns that say which point a line is about.

use serde_json::Value;

use crate::render::layout::wording::device_key;
use crate::render::{Cell, Column, Format, Table};
use crate::results::Labelled;

/// The first columns of a table. Programs get every key; people only those that vary.
pub(super) struct KeyColumns(Vec<String>);

const SOURCE: &str = "source";
const BASELINE: &str = "baseline";

impl KeyColumns {
    pub(super) fn new(points: &[Labelled], format: Format) -> KeyColumns {
        let mut keys = vec![SOURCE.to_owned()];
        for key in points.iter().flat_map(|one| one.point.keys.keys()) {
            if !keys.contains(key) {
                keys.push(key.clone());
            }
        }
        keys.extend(format.is_data().then(|| BASELINE.to_owned()));
        let varies =
            |key: &str| (points.iter()).any(|one| value(one, key) != value(&points[0], key));
        keys.retain(|key| format.is_data() || varies(key));
        KeyColumns(keys)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = Column> {
        self.0.iter().map(Column::new)
    }

    pub(super) fn cells(&self, one: &Labelled) -> Vec<Cell> {
        self.0.iter().map(|key| (&value(one, key)).into()).collect()
    }
}

/// Tells under `table` which group each device is of, if that is the same at every point.
pub(super) fn explain_devices(table: &mut Table, points: &[Labelled]) {
    for (is_baseline, heading) in [(false, "Devices"), (true, "In the baseline")] {
        let alike = points
            .iter()
            .filter(|one| one.point.is_baseline() == is_baseline);
        let mut keys = alike.map(|one| device_key(one.point.network.as_ref()?));
        match keys.next().flatten() {
            Some(first) if keys.all(|key| key.as_ref() == Some(&first)) => {
                table.note(format!("{heading}: {first}."));
            }
            _ => return,
        }
    }
}

fn value(one: &Labelled, key: &str) -> Value {
    match key {
        SOURCE => one.source.key().into(),
        BASELINE => one.point.is_baseline().into(),
        _ => one.point.value(key).clone(),
    }
}
