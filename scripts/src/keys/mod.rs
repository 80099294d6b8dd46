//! The names and values of settings, which input, rows, reports and messages all spell alike.

pub(crate) mod address;
pub(crate) mod describe;
pub(crate) mod nearest;
pub(crate) mod quantity;
mod shell;
pub(crate) mod table;
pub(crate) mod value;

pub use describe::{scenario_text, settings, varying_columns};
pub use quantity::parse_seconds;
pub use shell::{reproduce_command, this_command};
