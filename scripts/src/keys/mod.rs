//! The names and values of settings, which input, rows, reports and messages all spell alike.

pub(crate) mod address;
pub(crate) mod defaults;
pub(crate) mod describe;
pub(crate) mod entries;
pub(crate) mod nearest;
pub(crate) mod points;
pub(crate) mod quantity;
mod shell;
pub(crate) mod table;
pub(crate) mod value;

pub(crate) use describe::{scenario_text, settings, varying_columns};
pub use quantity::parse_seconds;
pub use shell::reproduce_command;
pub use shell::this_command;
