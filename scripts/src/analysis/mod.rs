//! Turns a trace into figures, and audits it against the NSTR rules.

mod airtime;
pub(crate) mod ascii;
mod audit;
mod backlog;
mod delays;
mod distribution;
mod excerpt;
mod figures;
mod folder;
mod live;
mod metrics;
mod multi_user;
pub(crate) mod pooled;
mod radios;
mod run;
mod scope;
mod stalls;
mod streams;
mod tally;

pub use crate::released::analysis::*;
pub(crate) use airtime::{AirUse, LinkAirtime, PairUse};
pub use audit::{Audit, DeafSpell, Excuse, Finding, PairedData, Rule};
pub(crate) use backlog::FILLING;
pub use backlog::filling_queues_note;
pub(crate) use distribution::{DelayDistribution, PackedDelays};
pub(crate) use excerpt::all_findings;
pub use excerpt::{Excerpt, excerpt};
pub use figures::{
    ClassFigures, Delay, DeviceFigures, Figures, FlowFigures, LinkFigures, RunFigures, Throughputs,
};
pub use folder::find_runs;
pub(crate) use folder::{Replications, gather};
pub(crate) use live::analyze_live;
pub use run::{analyze_run, analyze_trace};
pub use stalls::Stall;
pub(crate) use streams::{StreamFigures, frames_due};
