//! `nstr analyze`.

use std::path::PathBuf;

use anyhow::Result;

use super::kept::Kept;
use super::output::print;
use crate::analysis::{all_findings, ascii, find_runs};
use crate::error::{bad_input, warn};
use crate::keys::parse_seconds;
use crate::render::{Format, Table, analysis as tables};
use crate::results::Breakdown;
use crate::trace::RunTrace;
use crate::trace::ascii::{find_files, is_ascii_trace};

const EXAMPLES: &str = "\
Examples:
  nstr analyze runs                          the rows of a sweep, from its files alone
  nstr analyze runs --per-device             delay, loss, airtime and more for each device
  nstr analyze runs --findings --format csv  every breach of a rule
  nstr analyze wifi.tr --from 1s --to 11s    an ASCII trace written by ns-3";

/// The arguments of `nstr analyze`.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct AnalyzeArgs {
    /// A run, a folder of runs, a ppdus.csv, or an ns-3 ASCII Wi-Fi trace or a folder of them
    path: PathBuf,
    /// Figures for each link; with --per-device, for each link of each device
    #[arg(long, conflicts_with = "view")]
    per_link: bool,
    /// Figures for each device
    #[arg(long, conflicts_with = "view")]
    per_device: bool,
    /// Figures for each class of device
    #[arg(long, group = "view")]
    per_class: bool,
    /// Packets, loss and delay for each flow
    #[arg(long, group = "view")]
    per_flow: bool,
    /// Figures for all devices and links together
    #[arg(long, group = "view")]
    total: bool,
    /// What the audit checked and how much it found
    #[arg(long, group = "view")]
    audit: bool,
    /// Every finding of the audit, with its time, link, device and rule
    #[arg(long, group = "view")]
    findings: bool,
    /// Start of an ASCII trace's measured window [default: its first data frame]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    from: Option<f64>,
    /// End of that window [default: its last data frame]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    to: Option<f64>,
    /// Output format
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

fn parse_time(text: &str) -> Result<f64, String> {
    match parse_seconds(text)? {
        time_s if time_s >= 0.0 => Ok(time_s),
        _ => Err("a time cannot be negative".to_owned()),
    }
}

impl AnalyzeArgs {
    fn breakdown(&self) -> Option<Breakdown> {
        Breakdown::of(self.per_link, self.per_device)
            .or(self.per_class.then_some(Breakdown::Class))
            .or(self.per_flow.then_some(Breakdown::Flow))
            .or(self.total.then_some(Breakdown::Total))
    }
}

/// Prints the figures of whatever kind of trace is at the path.
pub fn run(args: &AnalyzeArgs) -> Result<()> {
    let path = &args.path;
    let runs = match path.is_dir() {
        true => find_runs(path)?,
        false if is_ascii_trace(path)? => Vec::new(),
        false => vec![path.clone()],
    };
    let text = match runs.is_empty() {
        true => of_ascii_trace(args)?,
        false => of_runs(args, runs)?,
    };
    print(&text)
}

fn of_runs(args: &AnalyzeArgs, paths: Vec<PathBuf>) -> Result<String> {
    if args.from.is_some() || args.to.is_some() {
        return Err(bad_input(
            "--from and --to are for ns-3's ASCII traces; a run has its own measured window",
        ));
    }
    let kept = Kept::read(&args.path, paths)?;
    let labelled = kept.labelled();
    if args.findings {
        let paths = kept.points.iter().flat_map(|point| &point.paths);
        let findings = paths.map(|path| all_findings(&RunTrace::open(path)?));
        let findings = findings.collect::<Result<Vec<_>>>()?;
        return Ok(tables::findings_table(&labelled, findings, args.format).render(args.format));
    }
    Ok(match args.breakdown() {
        Some(by) => {
            let detail = tables::breakdown(&labelled, by, args.format);
            detail.warnings.iter().for_each(warn);
            Table::render_all(&detail.tables, args.format)
        }
        None if args.audit => tables::audit_table(&labelled, args.format).render(args.format),
        None => tables::overview(&labelled, args.format),
    })
}

fn of_ascii_trace(args: &AnalyzeArgs) -> Result<String> {
    let path = args.path.display();
    if find_files(&args.path)?.is_empty() {
        return Err(bad_input(format!(
            "{path} holds no finished run (a folder with run.json) and no ASCII trace (*.tr)"
        )));
    }
    if args.per_class || args.total || args.audit || args.findings {
        return Err(bad_input(format!(
            "{path} is an ASCII trace, which tells neither a device's class nor when a PPDU ends; \
             for these figures, write a trace with NstrTraceHelper"
        )));
    }
    let figures = ascii::analyze(&args.path, args.from, args.to)?;
    Ok(tables::ascii_table(&figures, args.per_link).render(args.format))
}
