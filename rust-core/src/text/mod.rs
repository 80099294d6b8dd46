//! Users' text files, however an editor or a spreadsheet has saved them.

mod cell;
mod encoding;
mod error;
mod lines;

pub(crate) use cell::fixed_point;
pub use cell::{shown, split_cells, unquoted, whole_number};
pub use encoding::decoded;
pub use error::TextError;
pub use lines::Lines;
