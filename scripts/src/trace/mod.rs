//! Reads traces as streams, however an editor or a spreadsheet has saved them since.

pub(crate) mod ascii;
mod records;
mod roster;
mod run;
mod survey;
mod table;
mod text;

pub(crate) use nstr_core::trace::ledger::{DelayBin, FlowCounts};
pub(crate) use roster::Roster;
pub use run::RunTrace;
pub(crate) use text::open_text;
pub use text::read_text;
