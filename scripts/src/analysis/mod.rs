//! Turns a trace into figures, and audits it against the NSTR rules.

mod ascii;
mod audit;
mod backlog;
mod command;
mod delays;
mod excerpt;
mod figures;
mod folder;
mod output;
mod run;
mod scope;
mod stalls;
mod tally;

pub use audit::{Audit, DeafSpell, Excuse, Finding, PairedData, Rule};
pub use backlog::filling_queues_note;
pub use command::{AnalyzeArgs, run};
pub use excerpt::{Excerpt, excerpt};
pub use figures::{
    ClassFigures, Delay, DeviceFigures, Figures, FlowFigures, LinkFigures, RunFigures, Throughputs,
};
pub use folder::find_runs;
pub use output::{Breakdown, breakdown_tables};
pub use run::{analyze_run, analyze_trace};
pub use stalls::Stall;
