//! JSON and CSV: flat columns at full precision.

use serde_json::{Map, Number, Value};

use super::{Cell, Table};

pub(super) fn json(table: &Table) -> String {
    let (keys, lines) = flatten(table);
    let objects = lines
        .into_iter()
        .map(|line| Value::Object(Map::from_iter(keys.iter().cloned().zip(line))));
    format!("{:#}\n", Value::Array(objects.collect()))
}

pub(super) fn csv(table: &Table) -> String {
    const IN_MEMORY: &str = "writing even lines to memory cannot fail";
    let (keys, lines) = flatten(table);
    let mut writer = csv::Writer::from_writer(Vec::new());
    let header = keys.into_iter().map(Value::String).collect();
    for line in std::iter::once(header).chain(lines) {
        writer
            .write_record(line.into_iter().map(csv_field))
            .expect(IN_MEMORY);
    }
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect("every field is UTF-8")
}

fn csv_field(value: Value) -> String {
    match value {
        Value::Null => String::new(),
        // The apostrophe is a spreadsheet's own sign that a cell is text.
        Value::String(text) if is_formula(&text) => format!("'{text}"),
        Value::String(text) => text,
        other => other.to_string(),
    }
}

fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@'])
        && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// The keys and the lines, with each interval in a column of its own.
fn flatten(table: &Table) -> (Vec<String>, Vec<Vec<Value>>) {
    let (mut keys, mut lines) = (Vec::new(), vec![Vec::new(); table.lines.len()]);
    for (key, cells) in table.flat_columns() {
        keys.push(key);
        (lines.iter_mut().zip(&cells)).for_each(|(line, cell)| line.push(value(cell)));
    }
    (keys, lines)
}

fn value(cell: &Cell) -> Value {
    match *cell {
        Cell::Missing => Value::Null,
        Cell::Text(ref text) => text.as_str().into(),
        Cell::Flag(flag) => flag.into(),
        Cell::Integer(integer) => {
            Number::from_i128(integer).map_or((integer as f64).into(), Value::Number)
        }
        Cell::Number(number) | Cell::Exact(number) => number.into(),
        Cell::Estimate(estimate) | Cell::Pooled { estimate, .. } => estimate.mean.into(),
        Cell::Difference { percent, .. } => percent.into(),
    }
}
