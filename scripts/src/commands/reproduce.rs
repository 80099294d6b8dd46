//! `nstr reproduce`: the paper's three experiments, beside the figures that it prints.

use anyhow::Result;
use nstr_core::scenario::Scenario;

use super::output::print;
use crate::error::{tell, warn};
use crate::keys::parse_seconds;
use crate::render::{Format, Reproduction};
use crate::results::{published, rows_beside_published};
use crate::runs::{RunOptions, run_networks};

/// The arguments of `nstr reproduce`.
#[derive(Clone, Debug, clap::Args)]
pub struct ReproduceArgs {
    /// Measured seconds of each run; the paper measures 5
    #[arg(long, value_name = "TIME", default_value = "5", value_parser = parse_seconds, allow_hyphen_values = true)]
    duration: f64,
    /// Output format
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    runs: RunOptions,
}

/// Runs the experiments, prints the tables and, with `--out`, writes the figures and the report.
pub fn reproduce(arguments: ReproduceArgs) -> Result<()> {
    let out = arguments.runs.out.as_deref();
    out.map(Reproduction::check_destination).transpose()?;
    let base = Scenario {
        duration_s: arguments.duration,
        ..Scenario::default()
    };
    let points = published::points();
    let scenarios: Vec<_> = points.iter().map(|p| p[0].scenario(&base).into()).collect();
    let sweep = run_networks(&scenarios, &arguments.runs)?;

    let mut rows = Vec::new();
    let mut notes = Vec::new();
    for (published, runs) in points.iter().zip(&sweep.points) {
        rows.extend(rows_beside_published(published, &base, runs, &mut notes)?);
    }
    notes.iter().for_each(warn);
    notes.extend(sweep.notes.iter().cloned());
    notes.extend(sweep.check_complete().err().map(|error| error.to_string()));

    let reproduction = Reproduction::new(&rows, arguments.runs.engine.into(), notes);
    print(&reproduction.render(arguments.format))?;
    match out {
        Some(out) => {
            reproduction.save(out)?;
            tell(format_args!(
                "report: {}",
                out.join("report.html").display()
            ));
        }
        None => tell("add --out DIR to keep the runs and get the figures and the HTML report"),
    }
    sweep.check_complete()
}
