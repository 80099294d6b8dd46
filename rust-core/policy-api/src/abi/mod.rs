//! The C ABI between a simulator (the host) and a policy library. A policy's author needs only
//! [`export_policy!`](crate::export_policy).
//!
//! A library has one symbol, [`ENTRY_POINT`], which returns its [`Exports`]. Within one
//! [`VERSION`] the ABI grows by these rules, so that either side may be the older:
//!
//! - Each record starts with its size in bytes, and new fields go at the end. A reader ignores
//!   fields that it does not know, and takes those that are missing as zero.
//! - Every field is eight bytes wide, so a new one never lands in what used to be padding.
//! - Codes are never renumbered. A library takes an unknown activity as `Unidentified`; a host
//!   refuses an unknown action.

mod answers;
mod export;
mod fault;
mod layout;
mod views;

pub use answers::WireAction;
pub use fault::panic_text;
pub use layout::{
    Choose, Decide, ENTRY_POINT, Exports, RawControls, RawDecision, RawDestination, RawLink,
    RawMetric, RawOutcome, RawParam, RawQueue, RawSetting, RawView, Record, STATUS_OK,
    STATUS_PANIC, STATUS_REJECTED, TellTime, Text, VERSION, VisitMetric, VisitParam,
};
