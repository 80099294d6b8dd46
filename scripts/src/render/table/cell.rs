//! One value in a table.

use serde_json::Value;

use crate::analysis::pooled::{Doubts, Measured};
use crate::results::Estimate;

/// One value in a table. JSON and CSV keep all of a number's digits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// No value: null in JSON, empty in CSV and a dash elsewhere.
    Missing,
    /// Words.
    Text(String),
    /// Yes or no.
    Flag(bool),
    /// A count.
    Integer(i128),
    /// A measured or computed figure, shown to three or four digits.
    Number(f64),
    /// A setting or a quoted figure, shown with the digits that it has.
    Exact(f64),
    /// A mean with its interval. JSON and CSV give the interval a column `KEY_ci95`.
    Estimate(Estimate),
    /// A signed difference in percent.
    Difference {
        /// The difference.
        percent: f64,
        /// Whether it was taken from a figure with a wide interval.
        noisy: bool,
    },
    /// An estimate over all runs' packets, or by how much two differ.
    #[doc(hidden)]
    Pooled {
        estimate: Estimate,
        ends: Option<[f64; 2]>,
        doubts: Doubts,
        is_difference: bool,
    },
}

impl Cell {
    pub(in crate::render) fn of(figure: Option<&Measured>) -> Cell {
        figure.map_or(Cell::Missing, |figure| Cell::pooled(figure, false))
    }

    /// By how much the first of two figures exceeds the second.
    pub(in crate::render) fn difference(pair: Option<[&Measured; 2]>) -> Cell {
        pair.map_or(Cell::Missing, |[own, other]| {
            Cell::pooled(&own.minus(other), true)
        })
    }

    fn pooled(figure: &Measured, is_difference: bool) -> Cell {
        Cell::Pooled {
            estimate: Estimate::from_measured(figure),
            ends: figure.ends,
            doubts: figure.doubts,
            is_difference,
        }
    }

    pub(in crate::render) fn estimate(&self) -> Option<Estimate> {
        match *self {
            Cell::Estimate(estimate) | Cell::Pooled { estimate, .. } => Some(estimate),
            _ => None,
        }
    }

    /// Those of a lopsided interval.
    pub(super) fn ends(&self) -> Option<[f64; 2]> {
        match *self {
            Cell::Pooled { ends, .. } => ends,
            _ => None,
        }
    }

    pub(super) fn doubts(&self) -> Doubts {
        match *self {
            Cell::Pooled { doubts, .. } => doubts,
            _ => Doubts::default(),
        }
    }

    /// The same figure in percent, if it is a share.
    pub(super) fn in_percent(&self) -> Cell {
        let mut cell = self.clone();
        match &mut cell {
            Cell::Number(share) => *share *= 100.0,
            Cell::Estimate(estimate) | Cell::Pooled { estimate, .. } => {
                estimate.mean *= 100.0;
                estimate.ci95 = estimate.ci95.map(|ci95| 100.0 * ci95);
            }
            _ => {}
        }
        cell
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Cell {
        Cell::Text(text.to_owned())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Cell {
        Cell::Text(text)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Cell {
        Cell::Flag(flag)
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Cell {
        Cell::Number(number)
    }
}

impl From<Estimate> for Cell {
    fn from(estimate: Estimate) -> Cell {
        Cell::Estimate(estimate)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Cell {
        value.map_or(Cell::Missing, Into::into)
    }
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Cell {
        match value {
            Value::Null => Cell::Missing,
            Value::Bool(flag) => Cell::Flag(*flag),
            Value::String(text) => Cell::Text(text.clone()),
            Value::Number(number) => match number.as_i128() {
                Some(integer) => Cell::Integer(integer),
                None => number.as_f64().map_or(Cell::Missing, Cell::Exact),
            },
            Value::Array(_) | Value::Object(_) => Cell::Text(value.to_string()),
        }
    }
}

macro_rules! cell_from_integer {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Cell {
            fn from(integer: $integer) -> Cell {
                Cell::Integer(integer as i128)
            }
        }
    )*};
}
cell_from_integer!(u8, u32, u64, usize, i32, i64);
