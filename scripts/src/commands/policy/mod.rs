//! `nstr policy`: lists, scaffolds, builds and checks policies.

mod check;
mod list;
mod new;

use std::path::PathBuf;

use anyhow::Result;
use clap::Subcommand;
use nstr_core::policy::is_built_in;
use nstr_core::scenario::PolicySpec;

use super::output::print;
use crate::error::bad_input;
use crate::render::Format;
use crate::toolchain::resolve;

pub use check::CheckArgs;

/// The subcommands of `nstr policy`.
#[derive(Debug, Subcommand)]
#[non_exhaustive]
pub enum PolicyCommand {
    /// Show each policy's behaviour and parameters, and whether it keeps to the audited rules
    #[command(after_help = "Examples:\n  nstr policy list\n  nstr policy list ./my-policy")]
    List {
        /// Built-in names, crates, libraries or Python files [default: every built-in]
        #[arg(value_name = "POLICY")]
        policies: Vec<String>,
        /// Output format
        #[arg(long, value_enum, default_value_t, ignore_case = true)]
        format: Format,
    },
    /// Write a working policy: a Rust crate with a unit test, or a Python file
    #[command(after_help = "Examples:\n  nstr policy new my-policy\n  nstr policy new mine.py")]
    New {
        /// A new or empty folder, or a new file that ends in .py
        #[arg(value_name = "DIR|FILE.py")]
        dir: PathBuf,
    },
    /// Run a policy through random scenarios, looking for violations, stalls, panics and
    /// non-determinism
    #[command(after_help = "Examples:\n  nstr policy check ./my-policy\n  \
        nstr policy check primary --param link=1 --allow-violations --engine ns3")]
    Check(CheckArgs),
    /// Build a policy crate and print its library's path, for use from C++
    #[command(after_help = "Example:\n  nstr policy build ./my-policy")]
    Build {
        /// The crate's folder
        dir: String,
    },
}

/// Carries out `command`.
pub fn run(command: PolicyCommand) -> Result<()> {
    match command {
        PolicyCommand::List { policies, format } => list::run(&policies, format),
        PolicyCommand::Check(args) => check::run(&args),
        PolicyCommand::New { dir } => new::run(&dir),
        PolicyCommand::Build { dir } if is_built_in(&dir) => Err(bad_input(format!(
            "`{dir}` is built in and needs no library; for a folder of that name, write `./{dir}`"
        ))),
        PolicyCommand::Build { dir } => print(&(resolve(&PolicySpec::named(&dir))?.name + "\n")),
    }
}
