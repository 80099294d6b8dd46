//! `nstr analyze`.

use std::path::PathBuf;

use anyhow::Result;

use super::kept::Kept;
use super::output::print;
use super::selection::Selection;
use crate::analysis::{all_findings, ascii, find_runs};
use crate::error::{bad_input, warn};
use crate::keys::parse_seconds;
use crate::keys::points::warnings_at;
use crate::render::analysis::Detail;
use crate::render::naming::{Filter, parse_filter};
use crate::render::{Format, Table, View, analysis as tables};
use crate::results::{Breakdown, Labelled, Row};
use crate::trace::RunTrace;
use crate::trace::ascii::{find_files, is_ascii_trace};

const EXAMPLES: &str = "\
Examples:
  nstr analyze runs                          the rows of a sweep, from its files alone
  nstr analyze runs --per-group              delay and missed deadlines of each group's flows
  nstr analyze runs --per-device             delay, loss, airtime and more for each device
  nstr analyze runs --findings --format csv  every breach of a rule
  nstr analyze wifi.tr --from 1s --to 11s    an ASCII trace written by ns-3";

const OTHER_THAN_ROWS: [&str; 7] = [
    "per_link",
    "per_device",
    "per_class",
    "per_flow",
    "total",
    "audit",
    "findings",
];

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
    /// Load, delay, loss and missed deadlines for each flow of each group
    #[arg(long, group = "view")]
    per_group: bool,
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
    /// Print only these columns, in this order, such as policy,mld_dl_delay_p99_ms
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',')]
    columns: Vec<String>,
    /// With --columns, only the lines that have these values, such as flow=video or load=30,60
    #[arg(long = "where", value_name = "KEY=VALUES", value_parser = parse_filter, requires = "columns")]
    filters: Vec<Filter>,
    /// With --columns, another name for a policy, a group or a flow
    #[arg(long, value_name = "OLD=NEW", requires = "columns")]
    rename: Vec<String>,
    /// The policy that the others are compared with [default: the baseline, or else the first]
    #[arg(long, value_name = "POLICY", conflicts_with_all = OTHER_THAN_ROWS)]
    versus: Option<String>,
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

    fn selection(&self) -> Selection {
        Selection {
            view: View {
                format: self.format,
                per_group: self.per_group,
                columns: self.columns.iter().map(|it| it.trim().to_owned()).collect(),
                filters: self.filters.clone(),
                renamings: self.rename.clone(),
            },
            versus: self.versus.clone(),
            breakdown: self.breakdown(),
        }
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
    let mut labelled = kept.labelled();
    let (selection, format) = (args.selection(), args.format);
    if args.findings || args.audit {
        let paths = kept.points.iter().flat_map(|point| &point.paths);
        let findings =
            (paths.filter(|_| args.findings)).map(|it| all_findings(&RunTrace::open(it)?));
        let findings = findings.collect::<Result<Vec<_>>>()?;
        (labelled.iter_mut()).for_each(|one| one.point.add_settings(&selection.view.columns));
        let tables = selection.view.of_tables(|format| match args.findings {
            true => vec![tables::findings_table(&labelled, findings, format)],
            false => vec![tables::audit_table(&labelled, format)],
        })?;
        return Ok(Table::render_all(&tables, format));
    }
    let is_overview = selection.breakdown.is_none() && !selection.is_one_table() && !args.per_group;
    let summary = is_overview.then(|| tables::audit_summary(&labelled, format));
    let shown = match selection.breakdown {
        Some(_) => selection.detail(labelled)?,
        None => of_rows(&labelled, &selection)?,
    };
    shown.warnings.iter().for_each(warn);
    let texts = [Table::render_all(&shown.tables, format)].into_iter();
    Ok(Vec::from_iter(texts.chain(summary)).join("\n"))
}

/// The rows that the sweep printed.
fn of_rows(points: &[Labelled], selection: &Selection) -> Result<Detail> {
    let mut rows: Vec<Row> = points.iter().map(Labelled::row).collect();
    selection.prepare(&mut rows)?;
    if selection.view.is_by_group(&rows) {
        const NO_GROUPS: &str = "a run of your own program has no groups; see --per-flow";
        if !rows.iter().any(Row::has_groups) {
            return Err(bad_input(NO_GROUPS));
        }
        let left_out = (points.iter().zip(&rows)).filter(|(_, row)| !row.has_groups());
        let left_out = left_out.map(|(point, _)| (point.place(), NO_GROUPS.to_owned()));
        (warnings_at(left_out, "there are no groups").iter()).for_each(warn);
    }
    selection.of_rows(&rows)
}

fn of_ascii_trace(args: &AnalyzeArgs) -> Result<String> {
    let path = args.path.display();
    if find_files(&args.path)?.is_empty() {
        return Err(bad_input(format!(
            "{path} holds no finished run (a folder with run.json) and no ASCII trace (*.tr)"
        )));
    }
    if args.per_class
        || args.per_group
        || args.versus.is_some()
        || args.total
        || args.audit
        || args.findings
    {
        return Err(bad_input(format!(
            "{path} is an ASCII trace, which tells neither a device's class nor when a PPDU ends; \
             for these figures, write a trace with NstrTraceHelper"
        )));
    }
    let figures = ascii::analyze(&args.path, args.from, args.to)?;
    let view = args.selection().view;
    let tables = view.of_tables(|_| vec![tables::ascii_table(&figures, args.per_link)])?;
    Ok(Table::render_all(&tables, args.format))
}
