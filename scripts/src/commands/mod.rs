//! The subcommands, and the way from a command line to an exit status.

pub(crate) mod analyze;
mod examples;
mod kept;
mod keys;
mod network;
pub(crate) mod output;
mod plot;
pub(crate) mod policy;
pub(crate) mod reproduce;
mod selection;
mod study;
pub(crate) mod timeline;
mod usage;

use std::process::ExitCode;

use anyhow::Result;
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches, Parser, Subcommand};
use clap_complete::Shell;

use self::output::print;
use self::study::Study;
use crate::error::{bad_input, exit_status, tell};
use crate::render::Format;
use crate::{input, runs};

/// Wi-Fi 7 NSTR multi-link operation in ns-3: simulate it, predict it, and compare the two
#[derive(Parser)]
#[command(name = "nstr", version = version(), after_help = examples::OVERVIEW, max_term_width = 120)]
struct CommandLine {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Predict, simulate, and show both with the error
    #[command(after_help = examples::COMPARE)]
    Compare(ScenarioFlags),
    /// Solve an analytical model
    #[command(after_help = examples::PREDICT)]
    Predict(ScenarioFlags),
    /// Simulate in ns-3 or in the fast engine
    #[command(after_help = examples::SIMULATE)]
    Simulate(ScenarioFlags),
    /// Figures and rule violations from a trace or a folder of runs
    Analyze(analyze::AnalyzeArgs),
    /// Draw a figure for a paper from a folder of runs, as SVG, PDF or pgfplots
    #[command(after_help = examples::PLOT)]
    Plot(Box<plot::PlotArgs>),
    /// Run the paper's three experiments, and write their tables, figures and report
    #[command(after_help = examples::REPRODUCE)]
    Reproduce(reproduce::ReproduceArgs),
    /// Draw a window of a run as an SVG, with a lane for each device and link
    #[command(after_help = examples::TIMELINE)]
    Timeline(timeline::TimelineArgs),
    /// List, scaffold and check channel-access policies
    #[command(subcommand)]
    Policy(policy::PolicyCommand),
    /// List the keys of a scenario file, with their defaults and ranges
    Keys {
        /// Output format
        #[arg(long, value_enum, default_value_t, ignore_case = true)]
        format: Format,
    },
    /// Print a script that completes commands and flags in a shell
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: Shell,
    },
}

/// A scenario file and the flags of the table of keys, not yet read.
struct ScenarioFlags(ArgMatches);

impl FromArgMatches for ScenarioFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(ScenarioFlags(matches.clone()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = matches.clone();
        Ok(())
    }
}

impl clap::Args for ScenarioFlags {
    fn augment_args(command: Command) -> Command {
        let common = match command.get_name() {
            "predict" => examples::COMMON_TO_PREDICT,
            _ => examples::COMMON_TO_SIMULATE,
        };
        input::with_all_flags(command, common)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

/// Runs this process's command line.
pub fn main() -> ExitCode {
    // The first two are not for users, so they stay out of help, suggestions and completions.
    let words = || std::env::args_os().map(input::with_flag_normalized);
    let outcome = match words().nth(1) {
        Some(word) if word == runs::TASK_COMMAND => runs::execute_from_input(),
        Some(word) if word == network::COMMAND => network::run(words().skip(1)),
        _ => match CommandLine::try_parse_from(words()) {
            Ok(line) => run(line.action),
            Err(error) => match usage::unknown_flag(&error, &CommandLine::command(), words()) {
                Some(message) => Err(bad_input(message)),
                None => error.exit(),
            },
        },
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            tell(format_args!("error: {error:#}"));
            exit_status(&error).into()
        }
    }
}

fn run(action: Action) -> Result<()> {
    match action {
        Action::Compare(flags) => study::run(Study::Compare, &flags.0),
        Action::Predict(flags) => study::run(Study::Predict, &flags.0),
        Action::Simulate(flags) => study::run(Study::Simulate, &flags.0),
        Action::Analyze(args) => analyze::run(&args),
        Action::Plot(args) => plot::run(*args),
        Action::Reproduce(arguments) => reproduce::reproduce(arguments),
        Action::Timeline(arguments) => timeline::timeline(arguments),
        Action::Policy(command) => policy::run(command),
        Action::Keys { format } => print(&keys::table().render(format)),
        Action::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "nstr", &mut script);
            print(&String::from_utf8_lossy(&script))
        }
    }
}

fn version() -> String {
    let own = env!("CARGO_PKG_VERSION");
    match runs::ns3_version() {
        Some(ns3) => format!("{own} (ns-{ns3})"),
        None => format!("{own} (built without ns-3)"),
    }
}
