//! Turns a trace into figures, and audits it against the NSTR rules.

mod audit;
mod delays;
mod excerpt;
mod figures;
mod run;
mod scope;
mod stalls;
mod tally;

pub use audit::{Audit, DeafSpell, Excuse, Finding, PairedData, Rule};
pub use excerpt::{Excerpt, excerpt};
pub use figures::{
    Delay, DeviceFigures, Figures, FlowFigures, LinkFigures, RunFigures, Throughputs,
};
pub use run::{analyze_run, analyze_trace};
pub use stalls::Stall;
