//! The public paths of release 0.1.0 whose items now live elsewhere. They are for other crates only.
//!
//! `analysis` and `input` are still folders, so each takes its part from here with one line.

pub(crate) mod analysis {
    pub use crate::commands::analyze::{AnalyzeArgs, run};
    pub use crate::render::analysis::breakdown_tables;
    pub use crate::results::Breakdown;
}

pub(crate) mod input {
    pub use nstr_core::trace::Engine;

    pub use crate::keys::{
        parse_seconds, reproduce_command, scenario_text, settings, this_command, varying_columns,
    };
}

/// Lists, scaffolds, builds and checks policies.
pub mod policy_tools {
    pub use crate::commands::policy::{CheckArgs, PolicyCommand, run};
    pub use crate::toolchain::{parameters, resolve};
}

/// Tables, figures and reports.
pub mod report {
    pub use crate::commands::output::print;
    pub use crate::commands::reproduce::{ReproduceArgs, reproduce};
    pub use crate::commands::timeline::{TimelineArgs, timeline};
    pub use crate::render::{
        Cell, Column, Format, Table, check_destination, render, save_report, tables,
    };
    pub use crate::results::{
        Estimate, FlowClass, Point, Row, Source, other_policy_keys, str_baseline,
    };
}
