//! The trace from its writer to figures, the audit, and `nstr analyze`.

mod airtime;
mod ascii;
mod audit_carrier_sense;
mod audit_group_frames;
mod audit_hearing;
mod audit_medium_sync;
mod audit_overlaps;
mod audit_triggers;
mod command;
mod figures;
mod input;
mod properties;
mod radios;
mod script;
mod stalls;
#[path = "../support/mod.rs"]
mod support;
#[path = "../support/svg.rs"]
mod svg;
mod writer;
